//! Keeping users' text as text in HTML, XML and Markdown.

use std::fmt::{Display, Write};

pub(super) use files::escaped;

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
