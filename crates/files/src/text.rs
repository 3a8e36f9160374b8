//! Text as people save it: any byte order mark, any line ending, any legacy code page.

use std::path::Path;

use encoding_rs::{DecoderResult, UTF_8, UTF_16BE, UTF_16LE};

use crate::{Encoding, Error};

/// Bytes that are not text in the encoding that was tried.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error(
    "line {line}, offset {offset:#x}: byte {byte:#04x} is not valid {encoding} text; \
     name the file's encoding with --encoding (shift_jis, windows-1252, utf-16le, ...) \
     or save it as UTF-8"
)]
#[non_exhaustive]
pub struct TextError {
    /// The line of the first bad byte, counted from 1.
    pub line: usize,
    /// Its offset in the file.
    pub offset: usize,
    /// Its value.
    pub byte: u8,
    /// The name of the encoding that was tried.
    pub encoding: &'static str,
}

/// Reads a text file of at most `limit` bytes and decodes it as [`decode_text`] does.
pub fn read_text(
    path: impl AsRef<Path>,
    limit: u64,
    encoding: Option<Encoding>,
) -> Result<String, Error> {
    decode_text(&crate::read(&path, limit)?, encoding).map_err(|error| Error::new(path, error))
}

/// Decodes text, drops its byte order mark, and turns CRLF and CR into LF.
///
/// A byte order mark (UTF-8, UTF-16 or UTF-32) settles the encoding; then `encoding` does. With
/// neither, the text is UTF-16 if it plainly looks so, and otherwise UTF-8. A legacy code page is
/// never guessed.
pub fn decode_text(bytes: &[u8], encoding: Option<Encoding>) -> Result<String, TextError> {
    let text = match bytes {
        [0xFF, 0xFE, 0, 0, ..] => utf32(bytes, u32::from_le_bytes),
        [0, 0, 0xFE, 0xFF, ..] => utf32(bytes, u32::from_be_bytes),
        _ => match (encoding_rs::Encoding::for_bom(bytes), encoding) {
            (Some((marked, _)), _) => decode(bytes, marked),
            (None, Some(named)) => decode(bytes, named.0),
            (None, None) => unmarked(bytes),
        },
    }?;
    // An editor that did not know the first mark adds a second. DOS ended its files with Ctrl-Z.
    Ok(unify_line_ends(text.trim_start_matches('\u{FEFF}').trim_end_matches('\u{1A}')))
}

fn unify_line_ends(text: &str) -> String {
    // CR CR LF is a CRLF file written once more in text mode.
    text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace('\r', "\n")
}

fn unmarked(bytes: &[u8]) -> Result<String, TextError> {
    // In UTF-16, the upper byte of every alphabet up to Arabic is a value that text never holds.
    let upper_bytes = |first| bytes.iter().skip(first).step_by(2).filter(|&&b| b < b'\t').count();
    let (even, odd) = (upper_bytes(0), upper_bytes(1));
    let plainly =
        |many, few| bytes.len().is_multiple_of(2) && many > 4 * few && many >= bytes.len() / 8;
    let encoding = match (plainly(odd, even), plainly(even, odd)) {
        (true, _) => UTF_16LE,
        (_, true) => UTF_16BE,
        _ => UTF_8,
    };
    let text = decode(bytes, encoding)?;
    // A NUL is valid UTF-8, but it means a binary file or a wrong guess.
    let Some(index) = text.find('\0') else { return Ok(text) };
    let before = &text[..index];
    let offset = if encoding == UTF_8 { index } else { 2 * before.encode_utf16().count() };
    Err(invalid(bytes, offset, before, encoding.name()))
}

fn decode(bytes: &[u8], encoding: &'static encoding_rs::Encoding) -> Result<String, TextError> {
    let mut decoder = encoding.new_decoder_without_bom_handling();
    let mut text = String::new();
    let mut offset = 0;
    loop {
        text.reserve(bytes.len() - offset + 16);
        let (result, read) =
            decoder.decode_to_string_without_replacement(&bytes[offset..], &mut text, true);
        offset += read;
        match result {
            DecoderResult::InputEmpty => return Ok(text),
            DecoderResult::OutputFull => {}
            DecoderResult::Malformed(length, after) => {
                let start = offset.saturating_sub(usize::from(length) + usize::from(after));
                return Err(invalid(bytes, start, &text, encoding.name()));
            }
        }
    }
}

fn utf32(bytes: &[u8], unit: fn([u8; 4]) -> u32) -> Result<String, TextError> {
    let mut text = String::new();
    for (index, chunk) in bytes.chunks(4).enumerate() {
        match chunk.try_into().ok().map(unit).and_then(char::from_u32) {
            Some(character) => text.push(character),
            None => return Err(invalid(bytes, 4 * index, &text, "UTF-32")),
        }
    }
    Ok(text)
}

fn invalid(bytes: &[u8], offset: usize, before: &str, encoding: &'static str) -> TextError {
    let line = 1 + unify_line_ends(before).matches('\n').count();
    TextError { line, offset, byte: bytes.get(offset).copied().unwrap_or(0), encoding }
}
