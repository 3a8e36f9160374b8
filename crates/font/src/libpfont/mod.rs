//! libpfont, the format of the PlayStation 2's own font library.

mod layout;
mod packed;
mod read;

use crate::error::Result;
use crate::model::Font;

/// Reads a plain or a packed file.
pub(crate) fn read(data: &[u8]) -> Result<Font> {
    if !packed::is_packed(data) {
        return read::font(data);
    }
    let font = read::font(&packed::unpack(data)?).map_err(|error| error.within("once unpacked"))?;
    Ok(Font { variant: "packed".to_owned(), ..font })
}
