//! The plain path: the GS one pixel at a time, a file for each unit.

mod clut;
pub(crate) mod lod;
mod output;
mod raster;
mod sampler;
mod shade;
mod stages;
mod step;
mod transfer;

pub use clut::Clut;
pub use lod::Levels;
pub use sampler::{Axis, Texel};
pub use stages::{Hardware, Stages};
pub use step::Step;
pub use transfer::copy_batches;

use gs::{Backend, BackendError, Command, Memory};

/// The backend that defines every result.
#[derive(Clone, Debug)]
pub struct Plain<S = Hardware> {
    pub(crate) memory: Memory,
    pub(crate) clut: Clut,
    stages: S,
    watched: Option<(u32, u32)>,
    steps: Vec<Step>,
}

impl Plain {
    /// The GS as it is, with memory all zeros.
    pub fn new() -> Self {
        Self::with_stages(Hardware)
    }
}

impl Default for Plain {
    fn default() -> Self {
        Self::new()
    }
}

impl<S: Stages> Plain<S> {
    /// A GS in which `stages` replace some of the hardware's.
    pub fn with_stages(stages: S) -> Self {
        Self { memory: Memory::new(), clut: Clut::default(), stages, watched: None, steps: vec![] }
    }

    /// A GS that carries on from the given memory and CLUT buffer.
    pub fn resume(stages: S, memory: Memory, clut: Clut) -> Self {
        Self { memory, clut, stages, watched: None, steps: vec![] }
    }

    /// Ends the GS, and returns its memory.
    pub fn into_memory(self) -> Memory {
        self.memory
    }

    /// The CLUT buffer.
    pub fn clut(&self) -> &Clut {
        &self.clut
    }

    /// From now on, records what every primitive does at (`x`, `y`) of its frame.
    pub fn watch(&mut self, x: u32, y: u32) {
        self.watched = Some((x, y));
    }

    /// What has happened to the watched pixel since the last call.
    pub fn take_steps(&mut self) -> Vec<Step> {
        std::mem::take(&mut self.steps)
    }
}

impl<S: Stages> Backend for Plain<S> {
    fn load(&mut self, memory: &Memory) {
        self.memory.clone_from(memory);
        self.clut = Clut::default();
    }

    fn execute(&mut self, command: &Command<'_>) {
        self.stages.before(command, &self.memory);
        match command {
            Command::Upload(upload) => transfer::upload(&mut self.memory, upload),
            Command::Copy(copy) => transfer::copy(&mut self.memory, copy),
            Command::LoadClut(load) => self.clut.load(load, &self.memory, &self.stages),
            Command::Draw(draw) => self.draw(draw),
            other => unimplemented!("{other:?} is newer than this version of gs-soft"),
        }
    }

    fn memory(&mut self) -> Result<&Memory, BackendError> {
        Ok(&self.memory)
    }
}
