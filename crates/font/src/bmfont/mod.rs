//! AngelCode's BMFont: a descriptor in one of four syntaxes, and pictures that hold the glyphs.

mod binary;
mod channels;
mod dds;
mod descriptor;
mod json;
mod load;
mod pages;
mod record;
mod renamed;
mod text;
mod write;
mod xml;

use std::path::Path;

use files::{Encoding, TextError};

use crate::error::{Error, Result};
use crate::limits;
use crate::model::Font;
use crate::options::OpenOptions;
use descriptor::Descriptor;

#[derive(Clone, Copy)]
enum Syntax {
    Binary,
    Text,
    Xml,
    Json,
}

pub(crate) fn recognises(data: &[u8]) -> bool {
    syntax(data).is_some()
}

/// Only ASCII is looked at, which makes this blind to the encoding and its byte order mark.
fn syntax(data: &[u8]) -> Option<Syntax> {
    let is_tag = |line: &str| {
        let tag = line.split_whitespace().next();
        matches!(tag, Some("info" | "common" | "page" | "char")) && line.contains('=')
    };
    let start = ascii_start(data);
    match start.trim_start().chars().next()? {
        _ if data.starts_with(b"BMF") => Some(Syntax::Binary),
        '<' if start.contains("<font") => Some(Syntax::Xml),
        '{' if start.contains('"') => Some(Syntax::Json),
        _ if start.split(['\n', '\r']).any(is_tag) => Some(Syntax::Text),
        // Something stands before the JSON, and its parser will say where.
        _ => {
            (start.contains("\"xadvance\"") || start.contains("\"common\"")).then_some(Syntax::Json)
        }
    }
}

fn ascii_start(data: &[u8]) -> String {
    let ascii = data.iter().take(16 << 10).filter(|byte| (1..0x80).contains(*byte));
    ascii.map(|byte| char::from(byte.to_ascii_lowercase())).collect()
}

/// Reads the descriptor in `data`, and its pages from beside `path`.
pub(crate) fn read(data: &[u8], path: Option<&Path>, options: &OpenOptions) -> Result<Font> {
    if data.len() > limits::DESCRIPTOR_BYTES {
        let limit = limits::DESCRIPTOR_BYTES >> 20;
        return Err(Error::Unsuitable(format!(
            "is past the limit of {limit} MiB for a descriptor"
        )));
    }
    let mut decoder = Decoder { encoding: options.encoding, doubt: None };
    let source;
    let descriptor = match syntax(data).unwrap_or(Syntax::Text) {
        Syntax::Binary => binary::parse(data, &mut decoder)?,
        syntax => {
            decoder.encoding =
                decoder.encoding.or_else(|| xml::declared_encoding(&ascii_start(data)));
            source = decoder.decode(data)?;
            let mut descriptor = Descriptor::new(Some(&source));
            let parse = match syntax {
                Syntax::Xml => xml::parse,
                Syntax::Json => json::parse,
                _ => text::parse,
            };
            parse(&source, &mut descriptor).map_err(|error| decoder.blame(error))?;
            descriptor
        }
    };
    let no_folder = || Error::Unsuitable("a BMFont's pages are found only through its path".into());
    let path = path.ok_or_else(no_folder)?;
    let (pages, renamed) =
        pages::find(&descriptor, path, options.allow_outside_pages, decoder.doubt.as_ref())?;
    let mut font = load::font(&descriptor, pages)?;
    font.warnings.extend(descriptor.warnings.into_iter().chain(renamed));
    font.warnings
        .extend(decoder.doubt.map(|doubt| format!("names were read as windows-1252: {doubt}")));
    Ok(font)
}

/// Decodes a descriptor, or a name in a binary one.
struct Decoder {
    encoding: Option<Encoding>,
    /// Why the text was not Unicode, if the code page had to be assumed.
    doubt: Option<TextError>,
}

impl Decoder {
    /// In the wrong code page, half of a character can read as a backslash and break the syntax.
    fn blame(&self, error: Error) -> Error {
        match (error, &self.doubt) {
            (Error::Line { line, problem }, Some(doubt)) => {
                Error::Line { line, problem: format!("{problem} ({doubt})") }
            }
            (error, _) => error,
        }
    }

    /// The generator writes names in the system's code page and does not say which. The numbers
    /// are the same in all of them, so a font is not refused over that.
    fn decode(&mut self, bytes: &[u8]) -> Result<String> {
        let doubt = match files::decode_text(bytes, None) {
            Ok(text) => return Ok(text),
            Err(doubt) => doubt,
        };
        let encoding = self.encoding.or_else(|| {
            self.doubt.get_or_insert(doubt);
            "windows-1252".parse().ok()
        });
        files::decode_text(bytes, encoding).map_err(|error| Error::Unsuitable(error.to_string()))
    }
}
