//! Keeping users' text as text in HTML, XML and Markdown.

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

/// Longer than any sentence of ours. A job's summary may hold only so much.
const MAX_MARKDOWN: usize = 600;

/// `text` as Markdown that shows as typed, on one line or in a table's cell.
pub(super) fn plain(text: impl Display) -> String {
    let text = text.to_string();
    let mut safe = String::new();
    for c in text.chars().take(MAX_MARKDOWN) {
        // An entity is never markup. After `@` and `#`, GitHub would still look for a person or an
        // issue, which a word joiner prevents.
        let _ = match c {
            '@' | '#' => write!(safe, "&#{};&#8288;", u32::from(c)),
            _ if "\\`*_[]|~$!".contains(c) => write!(safe, "&#{};", u32::from(c)),
            '\'' | '"' => safe.write_char(c),
            '\n' | '\t' => safe.write_char(' '),
            _ => write!(safe, "{}", escaped(c)),
        };
    }
    safe + if text.chars().nth(MAX_MARKDOWN).is_some() { "…" } else { "" }
}

/// `text` as Markdown, in a fixed-width font.
pub(super) fn code(text: &str) -> String {
    let is_simple = |c: char| c.is_alphanumeric() || " -_./{}=:,+".contains(c);
    match text.chars().all(is_simple) && text.trim() == text && text.len() < MAX_MARKDOWN {
        true => format!("`{text}`"),
        false => format!("<code>{}</code>", plain(text)),
    }
}
