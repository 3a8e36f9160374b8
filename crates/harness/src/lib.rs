//! Scenes with known answers for the Graphics Synthesizer, and the means to run and judge them.

mod engine;

pub use engine::{BackendChoice, Disagreement, Engine, NoGpu, UnknownBackend};
