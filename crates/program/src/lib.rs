//! A program for the Graphics Synthesizer, as data: GIF packets, played from a known state.
//!
//! A [`Program`] is ready to play. A [`script::Script`] is one taken apart, to be edited.

mod noise;
mod program;
mod replay;
pub mod script;

pub use noise::{noise, noise_pixels};
pub use program::Program;
pub use replay::{Replay, Timing, cut_short};
