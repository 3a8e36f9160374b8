//! libpfont, the format of the PlayStation 2's own font library.

mod layout;
mod lint;
mod maxima;
mod packed;
mod read;
mod write;

use crate::error::Result;
use crate::model::Font;

pub use lint::{Finding, Lint, Severity};

/// Whether the file starts as a libpfont file does.
pub(crate) fn recognises(data: &[u8]) -> bool {
    data.starts_with(&[0; 4]) || packed::is_packed(data)
}

/// Reads a plain or a packed file.
pub(crate) fn read(data: &[u8]) -> Result<Font> {
    if !packed::is_packed(data) {
        return read::font(data);
    }
    let font = read::font(&packed::unpack(data)?).map_err(|error| error.within("once unpacked"))?;
    Ok(Font { variant: "packed".to_owned(), ..font })
}
