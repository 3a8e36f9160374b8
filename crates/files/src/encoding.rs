//! Character encodings, by the names that people call them.

use std::fmt;
use std::str::FromStr;

/// A character encoding, parsed from a label such as `shift_jis`, `cp1251`, `932` or `mac-roman`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Encoding(pub(crate) &'static encoding_rs::Encoding);

/// A label that names no [`Encoding`].
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error(
    "unknown encoding `{0}`; try utf-8, utf-16le, shift_jis, euc-jp, gbk, big5, euc-kr, \
     mac-roman, koi8-r, windows-125N or iso-8859-N"
)]
pub struct UnknownEncoding(String);

impl Encoding {
    /// The standard name, which parses back to the same encoding.
    pub fn name(self) -> &'static str {
        self.0.name()
    }

    /// The character's number in this code page, with any lead byte on top.
    ///
    /// In UTF-8 and UTF-16 that is its Unicode code point.
    pub fn code(self, character: char) -> Option<u32> {
        if self.0.output_encoding() == encoding_rs::UTF_8 {
            return Some(character.into());
        }
        let mut buffer = [0; 4];
        let (bytes, _, unmapped) = self.0.encode(character.encode_utf8(&mut buffer));
        let code = bytes.iter().fold(0, |code, &byte| code << 8 | u32::from(byte));
        (!unmapped && bytes.len() <= 4).then_some(code)
    }

    /// The inverse of [`Encoding::code`].
    pub fn character(self, code: u32) -> Option<char> {
        if self.0.output_encoding() == encoding_rs::UTF_8 {
            return char::from_u32(code);
        }
        let bytes = &code.to_be_bytes()[(code | 1).leading_zeros() as usize / 8..];
        self.0.decode_without_bom_handling_and_without_replacement(bytes)?.parse().ok()
    }
}

impl FromStr for Encoding {
    type Err = UnknownEncoding;

    fn from_str(label: &str) -> Result<Self, Self::Err> {
        let standard =
            |label: &str| encoding_rs::Encoding::for_label_no_replacement(label.as_bytes());
        standard(label)
            .or_else(|| standard(&standard_label(label)))
            .map(Self)
            .ok_or_else(|| UnknownEncoding(label.to_owned()))
    }
}

/// Turns Windows code page numbers and loose spellings into labels of the Encoding Standard.
fn standard_label(label: &str) -> String {
    let mut bare = label.to_ascii_lowercase();
    bare.retain(|c| !matches!(c, '-' | '_' | ' '));
    let prefixes = ["windows", "win", "cp", "ms"];
    let name = prefixes.iter().find_map(|prefix| bare.strip_prefix(prefix)).unwrap_or(&bare);
    let known = match name {
        "932" | "shiftjis" => "shift_jis",
        "936" => "gbk",
        "949" | "euckr" | "uhc" => "euc-kr",
        "950" => "big5",
        "874" => "windows-874",
        "20932" | "51932" | "eucjp" => "euc-jp",
        "10000" | "macroman" | "macosroman" => "macintosh",
        "10007" | "maccyrillic" => "x-mac-cyrillic",
        "20866" | "koi8r" => "koi8-r",
        "21866" | "koi8u" => "koi8-u",
        "1200" | "utf16" | "utf16le" => "utf-16le",
        "1201" | "utf16be" => "utf-16be",
        "65001" | "utf8sig" => "utf-8",
        _ if name.starts_with("125") => return format!("windows-{name}"),
        _ => name,
    };
    known.to_owned()
}

impl fmt::Display for Encoding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}
