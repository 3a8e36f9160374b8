//! The `glyphsynth` binary, run as a user runs it.

mod frame;
mod sandbox;
