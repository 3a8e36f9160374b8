//! Bitmap fonts, from the file to texels that the PlayStation 2's GS can take.
//!
//! A [`Font`] holds what its file held and loses nothing. A [`GsFont`] is a view of it in one of
//! the GS's five texture formats; all quantising happens there.

mod code;
mod code_set;
mod color;
mod error;
mod export;
mod glyph;
mod gs_font;
mod libpfont;
mod limits;
mod model;
mod open;
#[cfg(feature = "opentype")]
mod opentype;
mod reader;
mod table;

pub use code::Code;
pub use code_set::CodeSet;
pub use color::{ColorMode, GsColor};
pub use error::Error;
pub use export::Export;
pub use glyph::{Fan, GlyphId, Size};
pub use gs_font::{GsBlock, GsFont, GsGlyph};
pub use model::{Font, Format, LineMetrics};
pub use open::OpenOptions;
pub use table::Table;
