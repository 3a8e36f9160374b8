//! How a list was saved, so that an update can save it in the same way.

use files::Encoding;

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Form {
    units: Units,
    has_mark: bool,
    has_crlf: bool,
}

#[derive(Clone, Copy, Debug, Default)]
enum Units {
    #[default]
    Utf8,
    Utf16(fn(u16) -> [u8; 2]),
    Legacy(Encoding),
}

impl Form {
    /// UTF-32, which no editor writes unasked, becomes UTF-8.
    pub(super) fn of(bytes: &[u8], encoding: Option<Encoding>) -> Self {
        let legacy = encoding.filter(|encoding| !encoding.name().starts_with("UTF"));
        let (units, has_mark) = match bytes {
            [0xFF, 0xFE, 0, 0, ..] | [0, 0, 0xFE, 0xFF, ..] => (Units::Utf8, false),
            [0xEF, 0xBB, 0xBF, ..] => (Units::Utf8, true),
            [0xFF, 0xFE, ..] => (Units::Utf16(u16::to_le_bytes), true),
            [0xFE, 0xFF, ..] => (Units::Utf16(u16::to_be_bytes), true),
            [_, 0, ..] => (Units::Utf16(u16::to_le_bytes), false),
            [0, _, ..] => (Units::Utf16(u16::to_be_bytes), false),
            _ => (legacy.map_or(Units::Utf8, Units::Legacy), false),
        };
        let has_crlf = bytes.windows(2).any(|pair| pair == b"\r\n")
            || bytes.windows(3).any(|three| three == b"\r\0\n");
        Self { units, has_mark, has_crlf }
    }

    /// Text that a legacy encoding cannot hold is saved as marked UTF-8, which any `--encoding` reads.
    pub(super) fn encode(self, lines: &[String]) -> Vec<u8> {
        let end = if self.has_crlf { "\r\n" } else { "\n" };
        let mark = if self.has_mark { "\u{FEFF}" } else { "" };
        let text = lines.iter().fold(mark.to_owned(), |text, line| text + line + end);
        match self.units {
            Units::Utf8 => text.into_bytes(),
            Units::Utf16(bytes) => text.encode_utf16().flat_map(bytes).collect(),
            Units::Legacy(encoding) => {
                let codes: Option<Vec<u32>> = text.chars().map(|c| encoding.code(c)).collect();
                let bytes = |code: u32| code.to_be_bytes().into_iter().skip_while(|&it| it == 0);
                codes.map_or_else(
                    || format!("\u{FEFF}{text}").into_bytes(),
                    |codes| codes.into_iter().flat_map(bytes).collect(),
                )
            }
        }
    }
}
