//! Bitmap fonts, from the file to texels that the PlayStation 2's GS can take.
//!
//! A [`Font`] holds what its file held and loses nothing. A [`GsFont`] is a view of it in one of
//! the GS's five texture formats; all quantising happens there. [`Font::open`] reads libpfont,
//! PSP PGF, BMFont and Oni files, and with the `opentype` feature rasterises outline fonts.
//!
//! ```
//! use font::{ColorMode, Font, GsFont};
//!
//! let view = GsFont::new(Font::builtin(), Some(ColorMode::T8));
//! let glyph = view.glyph('Ж'.into()).unwrap();
//! let picture = glyph.block().picture();
//! assert_eq!(glyph.texels().len() as u32, picture.width * picture.height);
//! assert_eq!(glyph.block().palette().len(), 256);
//!
//! let file = Font::builtin().to_libpfont(Some(ColorMode::Ct32))?.data;
//! assert_eq!(Font::from_bytes(&file)?.name(), "Glyphsynth Sans");
//! # Ok::<(), font::Error>(())
//! ```

mod bmfont;
mod code;
mod code_page;
mod code_set;
mod color;
mod error;
mod export;
mod glyph;
mod gs_font;
mod info;
mod libpfont;
mod limits;
mod model;
mod oni;
mod open;
#[cfg(feature = "opentype")]
mod opentype;
mod options;
mod pgf;
mod reader;
mod sheet;
mod sibling;
mod table;

pub use code::Code;
pub use code_set::CodeSet;
pub use color::{ColorMode, GsColor};
pub use error::Error;
pub use export::Export;
pub use glyph::{Fan, GlyphId, Size};
pub use gs_font::{GsBlock, GsFont, GsGlyph};
pub use info::Info;
pub use libpfont::{Finding, Lint, Severity};
pub use model::{Font, Format, LineMetrics};
pub use options::OpenOptions;
pub use sheet::SheetOptions;
pub use table::Table;
