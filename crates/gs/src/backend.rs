//! The boundary between the front end and whatever draws.

use crate::{Command, Memory};

/// Holds local memory and the CLUT buffer, and carries out commands on them in order.
///
/// A backend may put work off, as long as [`memory`](Self::memory) shows all of it.
pub trait Backend {
    /// Starts afresh from `memory`, with a CLUT buffer of zeros.
    fn load(&mut self, memory: &Memory);

    /// Carries out one command. A failure is kept for [`memory`](Self::memory) to report.
    fn execute(&mut self, command: &Command<'_>);

    /// Marks a vertical sync: the moment to hand over work that was put off.
    fn end_frame(&mut self) {}

    /// Local memory after every command so far.
    fn memory(&mut self) -> Result<&Memory, BackendError>;
}

/// Why a backend has no memory to show, such as a lost GPU.
pub type BackendError = Box<dyn std::error::Error + Send + Sync>;

macro_rules! forward {
    ($($pointer:ty),+) => {$(
        impl<B: Backend + ?Sized> Backend for $pointer {
            fn load(&mut self, memory: &Memory) {
                (**self).load(memory);
            }

            fn execute(&mut self, command: &Command<'_>) {
                (**self).execute(command);
            }

            fn end_frame(&mut self) {
                (**self).end_frame();
            }

            fn memory(&mut self) -> Result<&Memory, BackendError> {
                (**self).memory()
            }
        }
    )+};
}

forward!(&mut B, Box<B>);
