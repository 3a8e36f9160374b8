//! Scenes with known answers for the Graphics Synthesizer, and the means to run and judge them.

pub mod check;
mod compare;
mod engine;
pub mod faults;
mod golden;
pub mod inspect;
mod picture;
mod program;
mod replay;
pub mod scene;
pub mod suite;

pub use compare::{Mismatch, Tolerance, compare, diff_picture};
#[cfg(feature = "wgpu")]
pub use engine::check_device;
pub use engine::{BackendChoice, Disagreement, Engine, NoGpu, UnknownBackend};
pub use golden::{Blessed, Golden};
pub use picture::{encode_png, read_picture, write_png};
pub use program::Program;
pub use replay::{Replay, Timing};
