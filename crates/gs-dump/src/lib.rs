//! PCSX2's GS dumps: a saved GS, then everything that was sent to it.
//!
//! [`Reader`] streams a dump, plain or in xz, zstd, gzip or a zip, recognised by content, and
//! [`Player`] plays what it yields. [`write()`] and [`Writer`] make dumps that PCSX2 accepts, and
//! [`Packer`] compresses them.
//!
//! ```
//! use gs::display::Privileged;
//! use gs::{Block, Buffer, BufferWidth, Packet, Profile, Psm, Rect};
//! use gs_dump::{Player, Reader};
//!
//! let frame = Buffer::new(Block(0), BufferWidth(1), Psm::Ct32);
//! let mut packet = Packet::new();
//! packet.upload(frame, Rect::new(0, 0, 1, 1), &[255, 0, 0, 0x80]);
//! let mut file = Vec::new();
//! gs_dump::write(&mut file, packet.as_bytes(), &Privileged::showing(frame, 64, 32))?;
//!
//! let (start, records) = Reader::new(file.as_slice())?;
//! let mut player = Player::new(gs_soft::Soft::new(), Profile::Ideal, &start);
//! for record in records {
//!     player.play(&record?)?;
//! }
//! assert_eq!(player.picture()?.unwrap().pixel(0, 0).r, 255);
//! # Ok::<(), gs::BackendError>(())
//! ```

mod compression;
mod dump;
mod error;
mod file;
mod header;
pub mod name;
mod packer;
mod player;
mod privileged;
mod reader;
mod source;
mod state;
mod writer;
mod zip;

pub use dump::{Dump, Record, Start};
pub use error::Error;
pub use file::{file_of, open, open_watched, unpack};
pub use header::looks_like_dump;
pub use packer::Packer;
pub use player::Player;
pub use privileged::Video;
pub use reader::Reader;
pub use writer::{Writer, write};

/// A stream of bytes from anywhere.
type Input<'a> = Box<dyn std::io::Read + 'a>;
