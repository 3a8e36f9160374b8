//! The `glyphsynth` binary, run as a user runs it.

mod font;
mod frame;
mod render;
mod render_errors;
mod sandbox;
