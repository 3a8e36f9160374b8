//! One [`Backend`] for whichever of ours a user chooses.

#[cfg(feature = "wgpu")]
mod blame;
mod choice;
#[cfg(feature = "wgpu")]
mod cross_check;
#[cfg(feature = "wgpu")]
mod log;

pub use choice::{BackendChoice, UnknownBackend};

use gs::{Backend, BackendError, Command, Memory};
use gs_soft::Soft;
#[cfg(feature = "wgpu")]
use {
    cross_check::CrossCheck,
    gs_wgpu::{Device, Gpu},
};

/// The software model, the GPU, or both in step. Memory starts as zeros.
#[derive(Debug)]
pub struct Engine {
    running: Running,
    fallback: Option<NoGpu>,
}

#[derive(Debug)]
enum Running {
    Soft(Box<Soft>),
    #[cfg(feature = "wgpu")]
    Wgpu(Box<Gpu>),
    #[cfg(feature = "wgpu")]
    Both(Box<CrossCheck>),
}

/// Why the wgpu backend cannot run, and what to do about it.
#[derive(Clone, Debug, thiserror::Error)]
#[error("{0}")]
pub struct NoGpu(String);

/// Where the two backends first differ: the draw or transfer, the pixel, and both values.
#[derive(Clone, Debug, thiserror::Error)]
#[error("{0}")]
pub struct Disagreement(String);

impl Engine {
    /// Opens the chosen backend. The engines of a process share one device.
    pub fn new(choice: BackendChoice) -> Result<Self, NoGpu> {
        Self::with_soft(choice, Soft::new())
    }

    /// As [`new`](Self::new), with a software model that is set up and not yet used.
    pub fn with_soft(choice: BackendChoice, soft: Soft) -> Result<Self, NoGpu> {
        #[cfg(feature = "wgpu")]
        let gpu = || {
            Device::shared().map(|device| Gpu::new(&device)).map_err(|why| NoGpu(why.to_string()))
        };
        let running = match choice {
            BackendChoice::Soft => Running::Soft(soft.into()),
            #[cfg(feature = "wgpu")]
            BackendChoice::Wgpu => Running::Wgpu(gpu()?.into()),
            #[cfg(feature = "wgpu")]
            BackendChoice::Both => Running::Both(CrossCheck::new(soft, gpu()?).into()),
            #[cfg(not(feature = "wgpu"))]
            _ => {
                return Err(NoGpu(
                    "this build has no GPU backend: build it with the `wgpu` feature".into(),
                ));
            }
        };
        Ok(Self { running, fallback: None })
    }

    /// Opens both backends or, if there is no adapter, the software model alone.
    pub fn both_or_soft() -> Self {
        Self::new(BackendChoice::Both)
            .unwrap_or_else(|why| Self { fallback: Some(why), ..Soft::new().into() })
    }

    /// Both backends, with the GPU's on a `device` other than the shared one.
    #[cfg(feature = "wgpu")]
    pub fn both_on(device: &Device) -> Self {
        let running = Running::Both(CrossCheck::new(Soft::new(), Gpu::new(device)).into());
        Self { running, fallback: None }
    }

    /// Why [`both_or_soft`](Self::both_or_soft) fell back, if it did.
    pub fn fallback(&self) -> Option<&NoGpu> {
        self.fallback.as_ref()
    }

    /// The backend that runs.
    pub fn choice(&self) -> BackendChoice {
        match self.running {
            Running::Soft(_) => BackendChoice::Soft,
            #[cfg(feature = "wgpu")]
            Running::Wgpu(_) => BackendChoice::Wgpu,
            #[cfg(feature = "wgpu")]
            Running::Both(_) => BackendChoice::Both,
        }
    }

    /// The GPU backend, if it runs.
    #[cfg(feature = "wgpu")]
    pub fn gpu(&self) -> Option<&Gpu> {
        match &self.running {
            Running::Soft(_) => None,
            Running::Wgpu(gpu) => Some(gpu),
            Running::Both(both) => Some(both.gpu()),
        }
    }

    /// The name of the adapter, if the GPU runs.
    pub fn adapter(&self) -> Option<String> {
        #[cfg(feature = "wgpu")]
        if let Some(gpu) = self.gpu() {
            return Some(gpu.device().adapter().to_string());
        }
        None
    }

    /// Where the backends first differed, between the last [`load`](Backend::load) and the last
    /// call of [`memory`](Backend::memory). Memory is the software model's in either case.
    pub fn disagreement(&self) -> Option<&Disagreement> {
        match &self.running {
            #[cfg(feature = "wgpu")]
            Running::Both(both) => both.disagreement(),
            _ => None,
        }
    }

    fn backend(&mut self) -> &mut dyn Backend {
        match &mut self.running {
            Running::Soft(soft) => &mut **soft,
            #[cfg(feature = "wgpu")]
            Running::Wgpu(gpu) => &mut **gpu,
            #[cfg(feature = "wgpu")]
            Running::Both(both) => &mut **both,
        }
    }
}

impl From<Soft> for Engine {
    fn from(soft: Soft) -> Self {
        Self { running: Running::Soft(soft.into()), fallback: None }
    }
}

impl Backend for Engine {
    fn load(&mut self, memory: &Memory) {
        self.backend().load(memory);
    }

    fn execute(&mut self, command: &Command<'_>) {
        self.backend().execute(command);
    }

    fn end_frame(&mut self) {
        self.backend().end_frame();
    }

    fn memory(&mut self) -> Result<&Memory, BackendError> {
        self.backend().memory()
    }
}
