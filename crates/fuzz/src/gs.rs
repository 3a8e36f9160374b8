//! Keeps fuzzed GS work small enough to repeat thousands of times.

use std::io::{self, Read};

use gs::{Backend, BackendError, Command, Memory};

/// In a `replay` input, this stands for the 4 MiB of a saved memory that is all zeros.
pub const BLANK_MEMORY: &[u8] = b"<4 MiB of zeros>";
/// The bytes that [`BLANK_MEMORY`] stands for.
pub const MEMORY_BYTES: usize = 4 << 20;

/// In a `dump` input, this stands for the privileged registers that do not decide the picture.
pub const BLANK_REGISTERS: &[u8] = b"<zeros>";
/// The bytes that [`BLANK_REGISTERS`] stands for.
pub const REGISTER_BYTES: usize = 0x2000 - 0xF0;

/// `input`, with so many `zeros` in place of the first `mark`.
pub fn expand<'a>(input: &'a [u8], mark: &[u8], zeros: usize) -> impl Read + use<'a> {
    let (head, zeros, tail) = match input.windows(mark.len()).position(|window| window == mark) {
        Some(place) => (&input[..place], zeros, &input[place + mark.len()..]),
        None => (input, 0, &[][..]),
    };
    head.chain(io::repeat(0).take(zeros as u64)).chain(tail)
}

/// A backend that has no memory, and checks that each command keeps its promises.
pub struct Hollow;

impl Backend for Hollow {
    fn load(&mut self, _: &Memory) {}

    fn execute(&mut self, command: &Command<'_>) {
        match command {
            Command::Draw(draw) => assert!(draw.primitives().remainder().is_empty()),
            Command::Upload(upload) => {
                assert!(u64::from(upload.first + upload.count) <= upload.area.area());
                let bits = u64::from(upload.count) * u64::from(upload.buffer.psm.bits());
                assert_eq!(upload.data.len() as u64, bits.div_ceil(8));
            }
            Command::Copy(copy) => assert!(copy.from.area() > 0),
            _ => {}
        }
    }

    fn memory(&mut self) -> Result<&Memory, BackendError> {
        Err("there is none".into())
    }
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
