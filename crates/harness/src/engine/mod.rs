//! One [`Backend`] for whichever of ours a user chooses.

mod choice;

pub use choice::{BackendChoice, UnknownBackend};

use gs::{Backend, BackendError, Command, Memory};
use gs_soft::Soft;

/// The software model, the GPU, or both in step. Memory starts as zeros.
#[derive(Debug)]
pub struct Engine {
    soft: Soft,
    fallback: Option<NoGpu>,
}

/// Why the wgpu backend cannot run, and what to do about it.
#[derive(Clone, Debug, thiserror::Error)]
#[error("{0}")]
pub struct NoGpu(String);

/// Where the two backends first differ.
#[derive(Clone, Debug, thiserror::Error)]
#[error("{0}")]
pub struct Disagreement(String);

impl Engine {
    /// Opens the chosen backend. The engines of a process share one device.
    pub fn new(choice: BackendChoice) -> Result<Self, NoGpu> {
        match choice {
            BackendChoice::Soft => Ok(Self::from(Soft::new())),
            _ => Err(NoGpu("this build has no wgpu backend".into())),
        }
    }

    /// Opens both backends or, if there is no adapter, the software model alone.
    pub fn both_or_soft() -> Self {
        Self::new(BackendChoice::Both)
            .unwrap_or_else(|why| Self { fallback: Some(why), ..Soft::new().into() })
    }

    /// Why [`both_or_soft`](Self::both_or_soft) fell back, if it did.
    pub fn fallback(&self) -> Option<&NoGpu> {
        self.fallback.as_ref()
    }

    /// The backend that runs.
    pub fn choice(&self) -> BackendChoice {
        BackendChoice::Soft
    }

    /// The name of the adapter, if the GPU runs.
    pub fn adapter(&self) -> Option<String> {
        None
    }

    /// Where the backends first differed, up to the last call of [`memory`](Backend::memory).
    /// Memory is the software model's in either case.
    pub fn disagreement(&self) -> Option<&Disagreement> {
        None
    }
}

impl From<Soft> for Engine {
    fn from(soft: Soft) -> Self {
        Self { soft, fallback: None }
    }
}

impl Backend for Engine {
    fn load(&mut self, memory: &Memory) {
        self.soft.load(memory);
    }

    fn execute(&mut self, command: &Command<'_>) {
        self.soft.execute(command);
    }

    fn end_frame(&mut self) {
        self.soft.end_frame();
    }

    fn memory(&mut self) -> Result<&Memory, BackendError> {
        self.soft.memory()
    }
}
