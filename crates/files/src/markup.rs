//! Keeping users' text as text in HTML and XML.

use std::fmt::{self, Display, Write};

/// Displays `text` so that it is safe between tags and in a quoted attribute.
pub fn escaped(text: impl Display) -> impl Display {
    fmt::from_fn(move |f| {
        text.to_string().chars().try_for_each(|c| match c {
            '&' => f.write_str("&amp;"),
            '<' => f.write_str("&lt;"),
            '>' => f.write_str("&gt;"),
            '"' => f.write_str("&quot;"),
            '\'' => f.write_str("&#39;"),
            '\n' | '\t' => write!(f, "&#{};", u32::from(c)),
            // XML has no way to write these, and the others would reorder the text around them.
            '\0'..='\x1F' | '\x7F'..='\u{9F}' | '\u{FFFE}' | '\u{FFFF}' => {
                write!(f, "{}", c.escape_unicode())
            }
            '\u{202A}'..='\u{202E}' | '\u{2066}'..='\u{2069}' => {
                write!(f, "{}", c.escape_unicode())
            }
            _ => f.write_char(c),
        })
    })
}
