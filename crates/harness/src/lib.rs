//! Scenes with known answers for the Graphics Synthesizer, and the means to run and judge them.

mod engine;
mod replay;

pub use engine::{BackendChoice, Disagreement, Engine, NoGpu, UnknownBackend};
pub use replay::{Replay, Timing};
