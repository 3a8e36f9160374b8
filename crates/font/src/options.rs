//! What the caller asks of a format's reader.

use files::Encoding;

use crate::code_set::CodeSet;
use crate::error::{Error, Result};

/// How to open a font. The default suits most files.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct OpenOptions {
    /// Which font of an Oni family or a TrueType collection, counted from 0.
    pub face: usize,
    /// The code page that the font's codes are in. They are then turned into Unicode.
    pub code_page: Option<Encoding>,
    /// The encoding of a BMFont descriptor that is not in Unicode.
    pub encoding: Option<Encoding>,
    /// Whether a BMFont page may lie outside its descriptor's folder tree.
    pub allow_outside_pages: bool,
    /// Pixels to the em at which to rasterise an outline font. Without it, one is refused. Bitmap
    /// fonts ignore it.
    pub size: Option<f32>,
    /// The codes to keep, after the code page. By default, all.
    pub chars: Option<CodeSet>,
}

pub(crate) fn check_face(face: usize, faces: usize) -> Result<()> {
    let has = match faces {
        _ if face < faces => return Ok(()),
        0 => "none".to_owned(),
        1 => "only face 0".to_owned(),
        _ => format!("faces 0 to {}, which `font info` lists", faces - 1),
    };
    Err(Error::Unsuitable(format!("there is no face {face}: the file has {has}")))
}
