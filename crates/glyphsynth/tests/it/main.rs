//! The `glyphsynth` binary, run as a user runs it.

mod check;
mod check_emulator;
mod check_reports;
mod draws;
mod font;
mod frame;
#[cfg(feature = "wgpu")]
mod gpu;
mod inspect;
mod overwriting;
mod reduce;
mod render;
mod render_errors;
mod replay;
mod sandbox;
mod simulate;
mod subjects;
#[cfg(all(feature = "viewer", target_os = "linux"))]
mod view;
#[cfg(all(feature = "viewer", target_os = "linux"))]
mod xvfb;
