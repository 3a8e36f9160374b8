//! A program for the Graphics Synthesizer, as data: GIF packets, played from a known state.

mod program;
mod replay;

pub use program::Program;
pub use replay::{Replay, Timing, cut_short};
