//! The backend to use.

use gs::{Backend, BackendError, Command, Memory};

use crate::{Clut, Plain};

/// The software backend.
#[derive(Clone, Debug, Default)]
pub struct Soft {
    plain: Plain,
}

impl Soft {
    /// A backend whose memory is all zeros.
    pub fn new() -> Self {
        Self::default()
    }

    /// The CLUT buffer.
    pub fn clut(&self) -> &Clut {
        self.plain.clut()
    }
}

impl Backend for Soft {
    fn load(&mut self, memory: &Memory) {
        self.plain.load(memory);
    }

    fn execute(&mut self, command: &Command<'_>) {
        self.plain.execute(command);
    }

    fn memory(&mut self) -> Result<&Memory, BackendError> {
        self.plain.memory()
    }
}
