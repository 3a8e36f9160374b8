//! Players: whatever turns a program into a picture.
//!
//! [`Engine`] is our own backends. Each way to reach someone else's emulator is a [`Player`].

mod command;
mod emulator;
mod engine;
mod error;
mod packets;
pub mod parallel;
mod pictures;
mod piece;
mod player;
mod screenshot;
pub mod shell;

pub use command::{Command, abandon_runs};
pub use emulator::{Emulator, InProcess};
pub use engine::{BackendChoice, Disagreement, Engine, NoGpu, UnknownBackend};
pub use error::Error;
pub use packets::Packets;
pub use pictures::Pictures;
pub use piece::{Content, Piece};
pub use player::{Cause, Found, NoPicture, Player};
pub use ps2_elf::Purpose;
pub use screenshot::{is_picture, parse_crop};
