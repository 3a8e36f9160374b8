//! Players: whatever turns a program into a picture.
//!
//! [`Engine`] is our own backends. Each way to reach someone else's emulator is a [`Player`].

mod emulator;
mod engine;
mod error;
pub mod parallel;
mod pictures;
mod piece;
mod player;
mod command;

pub use emulator::{Emulator, InProcess};
pub use engine::{BackendChoice, Disagreement, Engine, NoGpu, UnknownBackend};
pub use error::Error;
pub use pictures::Pictures;
pub use piece::{Content, Piece};
pub use player::{Found, NoPicture, Player};
pub use command::Command;
