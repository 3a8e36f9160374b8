//! Recognises a font file by its content and hands it to the right reader.

use std::path::Path;
use std::sync::LazyLock;

use crate::error::{Error, Result};
use crate::libpfont::Lint;
use crate::model::{Font, Format};
use crate::options::{OpenOptions, check_face};
use crate::{bmfont, libpfont, limits, oni, pgf};

impl Font {
    /// The default font: Latin, Greek and Cyrillic at 20 pixels to the em, in PSMT4.
    pub fn builtin() -> &'static Self {
        static FONT: LazyLock<Font> = LazyLock::new(|| {
            libpfont::read(include_bytes!("../builtin/sans.pf")).expect("the tests read it")
        });
        &FONT
    }

    /// Reads a font file of any format, and the pages or raw data that belong to it. Every error
    /// names the file.
    pub fn open(path: impl AsRef<Path>, options: &OpenOptions) -> Result<Self> {
        let path = path.as_ref();
        let data = files::read(path, limits::FILE_BYTES as u64)?;
        let mut font =
            read(&data, Some(path), options).map_err(|error| error.within(path.display()))?;
        font.files.insert(0, path.to_owned());
        Ok(font)
    }

    /// Reads a font that lies wholly in `data`, with the default options. It opens no file, so a
    /// BMFont descriptor, which needs its pages, is refused.
    pub fn from_bytes(data: &[u8]) -> Result<Self> {
        read(data, None, &OpenOptions::default())
    }
}

impl Lint {
    /// Checks a file, as [`Lint::from_bytes`] does.
    pub fn open(path: impl AsRef<Path>) -> Result<Self> {
        let data = files::read(&path, limits::FILE_BYTES as u64)?;
        Self::from_bytes(&data).map_err(|error| error.within(path.as_ref().display()))
    }

    /// Checks a plain or packed file. One that cannot be read at all is an error.
    pub fn from_bytes(data: &[u8]) -> Result<Self> {
        let format = recognise(data)?;
        if format != Format::Libpfont {
            return Err(Error::Unsuitable(format!(
                "is in {format} format; only libpfont is linted"
            )));
        }
        Self::check(data)
    }
}

fn read(data: &[u8], path: Option<&Path>, options: &OpenOptions) -> Result<Font> {
    let mut font = match recognise(data)? {
        Format::OpenType => rasterise(data, options)?,
        Format::Libpfont => libpfont::read(data)?,
        Format::Pgf => pgf::read(data)?,
        Format::BmFont => bmfont::read(data, path, options)?,
        Format::Oni => oni::read(data, path, options.face)?,
    };
    check_face(options.face, font.faces.len().max(1))?;
    if let Some(page) = options.code_page {
        font.apply_code_page(page);
    }
    if let Some(chars) = &options.chars {
        font.retain(|code| chars.contains(code));
    }
    Ok(font)
}

fn recognise(data: &[u8]) -> Result<Format> {
    let is_sfnt = matches!(data.get(..4), Some(b"\0\x01\0\0" | b"OTTO" | b"true" | b"ttcf"));
    if pgf::recognises(data) {
        Ok(Format::Pgf)
    } else if oni::recognises(data) {
        Ok(Format::Oni)
    } else if libpfont::recognises(data) {
        Ok(Format::Libpfont)
    } else if is_sfnt {
        Ok(Format::OpenType)
    } else if bmfont::recognises(data) {
        Ok(Format::BmFont)
    } else {
        Err(not_a_font(data))
    }
}

fn not_a_font(data: &[u8]) -> Error {
    let problem = match data {
        [] => "the file is empty",
        [b'w', b'O', b'F', ..] => "this is a WOFF font; use the TTF or OTF that it was made from",
        [0x89, b'P', b'N', b'G', ..] | [b'D', b'D', b'S', b' ', ..] => {
            "this is a picture; if it is a BMFont's page, name the descriptor (.fnt) instead"
        }
        _ => {
            "not a font: it is none of libpfont (whose ID is 0), PGF, BMFont, Oni, TrueType and OpenType"
        }
    };
    Error::Field { field: "ID", offset: 0, problem: problem.to_owned() }
}

#[cfg(feature = "opentype")]
use crate::opentype::rasterise;

#[cfg(not(feature = "opentype"))]
fn rasterise(_: &[u8], _: &OpenOptions) -> Result<Font> {
    let advice = "is an outline font; make a bitmap font from it with `font convert --size N`";
    Err(Error::Unsuitable(advice.to_owned()))
}
