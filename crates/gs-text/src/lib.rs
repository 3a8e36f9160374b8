//! Text as the PlayStation 2's font library, libpfont, draws it. GIF packets are the only output.
//!
//! A [`Text`] is set in a font to give a [`Layout`]. A [`Painter`] clears a [`Canvas`], keeps the
//! glyph cache in GS memory, and turns layouts into one self-contained packet.
//!
//! ```
//! use font::{Font, GsFont};
//! use gs_text::{Canvas, Layout, Options, Painter, Point};
//!
//! let font = GsFont::new(Font::builtin(), None);
//! let layout = Layout::new(&font, &"Hello".parse()?, &Options::default())?;
//! let mut painter = Painter::new(&Canvas::new(64, 32), [&layout])?;
//! painter.draw(&layout, Point::new(4.0, 24.0))?;
//! assert_eq!(painter.cache_use().uploads, 4); // The second l is already there.
//! let gif_data = painter.into_packet();
//! # Ok::<(), gs_text::Error>(())
//! ```
//!
//! Comments mark as *observed* what others saw the console's library send. The rest is our choice.

mod accents;
mod cache;
mod canvas;
mod error;
mod geometry;
mod layout;
mod options;
mod painter;
mod placement;
mod shape;
mod text;

pub use cache::{CacheGrid, CacheUse};
pub use canvas::Canvas;
pub use error::Error;
pub use geometry::{Bounds, Point};
pub use layout::Layout;
pub use options::{Options, Style};
pub use painter::Painter;
pub use text::Text;
