//! The front end: register writes in, [`Command`](crate::Command)s out.

mod checks;
mod port;
mod progress;
mod queue;
mod snapshot;
mod texture;
mod transfer;
mod unit;
mod work;

pub use progress::UploadProgress;
pub use snapshot::Snapshot;

use crate::gif::{Gif, QUADWORD};
use crate::reg::Registers;
use crate::{Backend, BackendError, Memory, Path, Profile, Warning};
use port::{FrontEnd, Port};

/// The most pixels that one call of [`Gs::transfer`] may draw or copy. A console fills a sixth of
/// this in a whole frame.
pub const MAX_PIXELS_PER_PACKET: u64 = 1 << 28;

/// Why GIF data was refused.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The data has this length, which is not a multiple of 16. None of it was read.
    #[error("GIF data of {0} bytes is not a whole number of 16-byte quadwords")]
    PartialQuadword(usize),
    /// The data passes [`MAX_PIXELS_PER_PACKET`]. Only part of it was drawn.
    #[error("one packet draws or copies more than the limit of {MAX_PIXELS_PER_PACKET} pixels")]
    TooMuchWork,
}

/// What a saved game or a dump keeps of the GS, apart from memory.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct State {
    /// The general registers.
    pub registers: Registers,
    /// The GIF's place in each path.
    pub gif: Gif,
    /// The upload that still waits for data, if any.
    pub upload: Option<UploadProgress>,
}

/// A Graphics Synthesizer: the front end, and a backend that draws for it.
#[derive(Clone, Debug)]
pub struct Gs<B> {
    gif: Gif,
    front: FrontEnd,
    backend: B,
}

impl<B: Backend> Gs<B> {
    /// A GS with idle registers in the [`Ideal`](Profile::Ideal) profile.
    pub fn new(backend: B) -> Self {
        Self::with_profile(backend, Profile::Ideal)
    }

    /// A GS with idle registers in the given profile.
    pub fn with_profile(backend: B, profile: Profile) -> Self {
        Self { gif: Gif::default(), front: FrontEnd::new(profile), backend }
    }

    /// Continues from a saved state. That lacks the CLUT buffer, so the TEX0 that PRIM selects
    /// is applied again, and loads a palette if its CLD says so.
    pub fn restore(&mut self, state: &State, memory: &Memory) {
        self.backend.load(memory);
        self.gif = state.gif.clone();
        self.port().restore(state);
    }

    /// Sends GIF data down a path. It may stop between any two quadwords.
    pub fn transfer(&mut self, path: Path, data: &[u8]) -> Result<(), Error> {
        if !data.len().is_multiple_of(QUADWORD) {
            return Err(Error::PartialQuadword(data.len()));
        }
        Port::new(&mut self.front, &mut self.backend).transfer(&mut self.gif, path, data)
    }

    /// Takes the next `quadwords` of the download under way, or fewer at its end.
    pub fn download(&mut self, quadwords: usize) -> Result<Vec<u8>, BackendError> {
        self.port().download(quadwords)
    }

    /// Ends a frame.
    pub fn vsync(&mut self) {
        self.backend().end_frame();
    }

    /// Local memory, with everything sent so far drawn.
    pub fn memory(&mut self) -> Result<&Memory, BackendError> {
        self.backend().memory()
    }

    /// The backend, once it has been handed everything sent so far.
    pub fn backend(&mut self) -> &mut B {
        self.port().flush();
        &mut self.backend
    }

    /// Ends the GS, and returns its backend as [`backend`](Self::backend) would.
    pub fn into_backend(mut self) -> B {
        self.port().flush();
        self.backend
    }

    /// The general registers.
    pub fn registers(&self) -> &Registers {
        &self.front.registers
    }

    /// What was asked for and is not modelled: each kind once, in the order first met.
    pub fn warnings(&self) -> &[Warning] {
        self.front.warnings.as_slice()
    }

    fn port(&mut self) -> Port<'_> {
        Port::new(&mut self.front, &mut self.backend)
    }
}
