//! A string with its escapes and line ends resolved.

use std::str::FromStr;

use font::Code;

use crate::Error;

/// Text to draw, parsed from a string.
///
/// LF, CRLF and CR each end a line. The escapes are `\n`, `\t`, `\\` and `\u{...}`, which may name
/// a surrogate. Any other backslash is itself.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Text(pub(crate) Vec<Item>);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Item {
    Code(Code),
    Tab,
    LineEnd,
}

impl Text {
    /// The most characters that a text may have.
    pub const MAX_CHARACTERS: usize = 1_000_000;

    /// Its codes, without tabs and line ends.
    pub fn codes(&self) -> impl Iterator<Item = Code> + '_ {
        self.0
            .iter()
            .filter_map(|item| if let Item::Code(code) = item { Some(*code) } else { None })
    }
}

impl FromStr for Text {
    type Err = Error;

    fn from_str(mut rest: &str) -> Result<Self, Error> {
        let mut items = Vec::new();
        let mut line = 1;
        while let Some(first) = rest.chars().next() {
            let (item, length) = match rest.as_bytes() {
                [b'\r', b'\n', ..] | [b'\\', b'n', ..] => (Item::LineEnd, 2),
                [b'\r' | b'\n', ..] => (Item::LineEnd, 1),
                [b'\\', b't', ..] => (Item::Tab, 2),
                [b'\t', ..] => (Item::Tab, 1),
                [b'\\', b'\\', ..] => (Item::Code('\\'.into()), 2),
                [b'\\', b'u', b'{', ..] => {
                    code_escape(rest).ok_or_else(|| Error::Escape(line, excerpt(rest)))?
                }
                _ => (Item::Code(first.into()), first.len_utf8()),
            };
            if items.len() == Self::MAX_CHARACTERS {
                return Err(Error::TooLong);
            }
            items.push(item);
            line += usize::from(matches!(first, '\r' | '\n'));
            rest = &rest[length..];
        }
        Ok(Self(items))
    }
}

/// The code that `\u{...}` at the start of `text` names, and the escape's length.
fn code_escape(text: &str) -> Option<(Item, usize)> {
    let (digits, _) = text.strip_prefix("\\u{")?.split_once('}')?;
    let plain = digits.len() <= 6 && digits.bytes().all(|byte| byte.is_ascii_hexdigit());
    let code = u32::from_str_radix(digits, 16).ok().filter(|&code| plain && code <= 0x10_FFFF)?;
    Some((Item::Code(Code(code)), digits.len() + "\\u{}".len()))
}

fn excerpt(text: &str) -> String {
    let escape = text.split_inclusive('}').next().unwrap_or(text);
    escape.chars().take_while(|c| !c.is_control()).take(16).collect()
}
