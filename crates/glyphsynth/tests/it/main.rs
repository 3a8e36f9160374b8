//! The `glyphsynth` binary, run as a user runs it.

mod frame;
mod render;
mod render_errors;
mod sandbox;
