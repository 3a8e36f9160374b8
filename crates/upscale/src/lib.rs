//! What a program should look like at a multiple of its native size, and whether a frame does.
//!
//! In the [`Ideal`] picture each glyph or tile covers exactly the native pixels that it covers on
//! the GS, and reads only its own cell of the texture. [`Ideal::judge`] forgives what any good
//! upscaler may do, and names the rest as [`Flaw`]s.
//!
//! ```no_run
//! use upscale::Ideal;
//!
//! let ideal = Ideal::of_dump("menu.gs".as_ref(), gs::Profile::Ideal, "3".parse()?)?;
//! match ideal.judge(&judge::read_picture("menu-3x.png")?) {
//!     Ok(flaws) => flaws.iter().for_each(|flaw| println!("{}: {flaw}", flaw.kind().name())),
//!     Err(size) => println!("{size}"),
//! }
//! # Ok::<(), gs::BackendError>(())
//! ```

mod draw;
mod flaw;
mod ideal;
mod inspect;
mod piece;
mod scale;
mod sheet;

pub use flaw::{Flaw, Kind};
pub use ideal::{Ideal, TooLarge, Upscaler};
pub use piece::Side;
pub use scale::{BadScale, Scale};
