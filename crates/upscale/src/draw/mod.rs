//! Drawing the ideal picture, and keeping track of the glyphs and tiles in it.

mod easel;
mod figure;
mod ledger;
mod mapping;
mod palette;
mod placing;
mod planes;
mod screen;
mod state;

pub(crate) use easel::Easel;
pub(crate) use screen::Screen;
