//! Keeps fuzzed GS work small enough to repeat thousands of times.

use std::io::{self, Read};

use gs::{Backend, BackendError, Command, Memory};

/// In a `dump` input, this stands for the 4 MiB of a saved memory that is all zeros.
pub const BLANK_MEMORY: &[u8] = b"<4 MiB of zeros>";
/// The bytes that [`BLANK_MEMORY`] stands for.
pub const MEMORY_BYTES: usize = 4 << 20;

/// The dump that an input spells.
pub fn expand(input: &[u8]) -> impl Read {
    let mark = input.windows(BLANK_MEMORY.len()).position(|window| window == BLANK_MEMORY);
    let (head, zeros, tail) = match mark {
        Some(place) => (&input[..place], MEMORY_BYTES, &input[place + BLANK_MEMORY.len()..]),
        None => (input, 0, &[][..]),
    };
    head.chain(io::repeat(0).take(zeros as u64)).chain(tail)
}

/// A backend that skips any command for which its allowance of pixels has run out.
pub struct Rationed<B> {
    backend: B,
    pixels: u64,
}

impl<B> Rationed<B> {
    /// Allows about as much as the largest reference case draws.
    pub fn new(backend: B) -> Self {
        Self { backend, pixels: 1 << 16 }
    }
}

impl<B: Backend> Backend for Rationed<B> {
    fn load(&mut self, memory: &Memory) {
        self.backend.load(memory);
    }

    fn execute(&mut self, command: &Command<'_>) {
        let area = |rect: gs::Rect| u64::from(rect.width) * u64::from(rect.height);
        let cost = match command {
            Command::Draw(draw) => {
                draw.primitives().filter_map(|it| draw.state.reach(it)).map(area).sum()
            }
            Command::Copy(copy) => area(copy.to),
            _ => 0,
        };
        if let Some(left) = self.pixels.checked_sub(cost) {
            self.pixels = left;
            self.backend.execute(command);
        }
    }

    fn end_frame(&mut self) {
        self.backend.end_frame();
    }

    fn memory(&mut self) -> Result<&Memory, BackendError> {
        self.backend.memory()
    }
}
