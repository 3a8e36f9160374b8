//! Command lines, split and quoted as this system's users write them.

use std::borrow::Cow;

/// The rules by which a line is divided into words.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Shell {
    /// `sh` and its kin.
    Posix,
    /// `cmd` and PowerShell, where a backslash divides a path and escapes nothing.
    Windows,
}

/// `word`, written so that this system's shell takes it as it is.
pub fn quote(word: &str) -> Cow<'_, str> {
    Shell::HERE.quote(word)
}

impl Shell {
    /// The rules of this system.
    pub const HERE: Self = if cfg!(windows) { Self::Windows } else { Self::Posix };

    /// The words of `line`, unless a quote is left open.
    pub fn split(self, line: &str) -> Option<Vec<String>> {
        match self {
            Self::Posix => shell_words::split(line).ok(),
            Self::Windows => split_as_windows(line),
        }
    }

    /// `word`, in quotes if it needs them.
    pub fn quote(self, word: &str) -> Cow<'_, str> {
        let plain = if self == Self::Posix { "-_./:,+@=" } else { "-_./:+=\\" };
        let is_plain = |c: char| c.is_ascii_alphanumeric() || plain.contains(c);
        match self {
            _ if word.chars().all(is_plain) && !word.starts_with('=') && !word.is_empty() => {
                word.into()
            }
            Self::Posix => quote_as_posix(word).into(),
            Self::Windows => quote_as_windows(word).into(),
        }
    }
}

/// Characters that a terminal acts on, or that reorder the text round them. A command that is
/// shown must not hold them as they are.
fn is_unseen(c: char) -> bool {
    let is_bidi = matches!(c, '\u{61C}' | '\u{200E}' | '\u{200F}' | '\u{202A}'..='\u{202E}' | '\u{2066}'..='\u{2069}');
    is_bidi || (c.is_control() && c != '\n')
}

fn quote_as_posix(word: &str) -> String {
    let mut quoted = String::from("'");
    for c in word.chars() {
        match c {
            '\'' => quoted.push_str(r"'\''"),
            // Not `$'...'`, which dash lacks.
            _ if is_unseen(c) => {
                let octal: String =
                    c.to_string().bytes().map(|byte| format!("\\{byte:03o}")).collect();
                quoted.push_str(&format!("'\"$(printf '{octal}')\"'"));
            }
            _ => quoted.push(c),
        }
    }
    quoted + "'"
}

/// The C runtime halves the backslashes before a quote, and takes two quotes for one.
fn quote_as_windows(word: &str) -> String {
    let doubled = |part: &str| format!("{part}{}", &part[part.trim_end_matches('\\').len()..]);
    format!("\"{}\"", word.split('"').map(doubled).collect::<Vec<_>>().join("\"\""))
}

/// Double quotes group anywhere. Single ones, which PowerShell's users write, do so only from the
/// start of a word or after `=`, so that `C:\Users\O'Neill` is a plain word. Within either, two of
/// them stand for one.
fn split_as_windows(line: &str) -> Option<Vec<String>> {
    let (mut words, mut word, mut open) = (Vec::new(), None::<String>, None);
    let mut chars = line.chars().peekable();
    while let Some(c) = chars.next() {
        let may_open = c == '"' || (c == '\'' && word.as_ref().is_none_or(|it| it.ends_with('=')));
        match open {
            Some(quote) if c == quote && chars.next_if_eq(&quote).is_none() => open = None,
            None if may_open => (open, word) = (Some(c), word.or(Some(String::new()))),
            None if c.is_ascii_whitespace() => words.extend(word.take()),
            _ => word.get_or_insert_default().push(c),
        }
    }
    words.extend(word);
    open.is_none().then_some(words)
}
