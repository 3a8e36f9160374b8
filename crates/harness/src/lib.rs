//! Scenes with known answers for the Graphics Synthesizer, and the means to run and judge them.
//!
//! This crate runs a [`check`] and writes its reports. The rest is re-exported from the crates
//! below it, so an emulator needs only this one.

pub mod check;
#[cfg(feature = "wgpu")]
mod checkup;

#[cfg(feature = "wgpu")]
pub use checkup::check_device;
pub use judge::{Blessed, Golden, Mismatch, Tolerance, compare, diff_picture};
pub use judge::{encode_png, read_picture, write_png};
pub use play::{BackendChoice, Disagreement, Engine, NoGpu, UnknownBackend};
pub use program::{Program, Replay, Timing};
pub use {faults, inspect, scene, suite};
