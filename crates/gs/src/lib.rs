//! The vocabulary of the PlayStation 2's Graphics Synthesizer (GS): its registers, its memory
//! layout, the GIF packets that drive it, and the front end that turns those into [`Command`]s.
//!
//! This crate draws nothing. A [`Backend`], such as the one in `gs-soft`, carries the commands out.
//!
//! ```
//! use gs::reg::{Prim, PrimKind, Rgbaq, Xyz};
//! use gs::{Command, Gs, Packet, Path};
//!
//! let mut packet = Packet::new();
//! packet.set(Prim::default().with_kind(PrimKind::Sprite));
//! packet.set(Rgbaq::default().with_r(255));
//! packet.set(Xyz::at(0, 0)).set(Xyz::at(8 * 16, 8 * 16));
//!
//! # #[derive(Default)] struct CountDraws(usize, gs::Memory);
//! # impl gs::Backend for CountDraws {
//! #     fn load(&mut self, _: &gs::Memory) {}
//! #     fn execute(&mut self, c: &Command<'_>) { self.0 += matches!(c, Command::Draw(_)) as usize }
//! #     fn memory(&mut self) -> Result<&gs::Memory, gs::BackendError> { Ok(&self.1) }
//! # }
//! let mut gs = Gs::new(CountDraws::default());
//! gs.transfer(Path::Three, packet.as_bytes())?;
//! assert_eq!(gs.backend().0, 1);
//! # Ok::<(), gs::Error>(())
//! ```
//!
//! Comments mark a rule as *measured* when others found it on a console, and as *guessed* when
//! nobody has. The rest is documented behaviour.

#[cfg(target_endian = "big")]
compile_error!("GS memory is viewed both as words and as little-endian bytes");

mod backend;
mod colour;
mod command;
pub mod display;
mod draw;
mod front;
pub mod gif;
mod memory;
mod picture;
mod profile;
mod psm;
mod rect;
pub mod reg;
pub mod setup;
mod swizzle;
mod warning;

pub use backend::{Backend, BackendError};
pub use colour::Rgba;
pub use command::{ClutLoad, Command, LocalCopy, Upload};
pub use draw::{Draw, DrawState, Shape, Vertex};
pub use front::{Error, Gs, MAX_PIXELS_PER_PACKET, Snapshot, State, UploadProgress};
pub use gif::{Packet, Path};
pub use memory::{Block, Buffer, BufferWidth, Location, Memory, Page};
pub use picture::Picture;
pub use profile::{Profile, UnknownProfile};
pub use psm::Psm;
pub use rect::Rect;
pub use warning::Warning;
