//! The one place where Glyphsynth touches files: bounded reads, atomic writes, text as people
//! save it, and pictures. Every [`Error`] names the file and the cause.
//!
//! ```
//! # let folder = tempfile::tempdir()?;
//! # let path = folder.path().join("greeting.txt");
//! files::write(&path, b"\xEF\xBB\xBFone\r\ntwo")?;
//! assert_eq!(files::read_text(&path, files::MIB, None)?, "one\ntwo");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod encoding;
mod error;
mod identity;
mod markup;
mod picture;
mod read;
mod roles;
mod text;
mod write;

pub use encoding::{Encoding, UnknownEncoding};
pub use error::Error;
pub use identity::has_extension;
pub use image::{Rgba, RgbaImage};
pub use markup::escaped;
pub use picture::{PictureError, decode_picture, encode_png, read_picture, write_png};
pub use read::{list, open, read, read_stdin};
pub use roles::{Roles, guard_inputs, protect_inputs};
pub use text::{TextError, decode_text, read_text};
pub use write::{Output, abandon_outputs, create_dir, write};

/// A mebibyte, the unit in which limits on files are stated.
pub const MIB: u64 = 1 << 20;
