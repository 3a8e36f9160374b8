//! Just enough of a PS2 to run this crate's programs. It is stricter than an emulator: whatever
//! it does not know, or a console would not forgive, is a [`Trap`].

mod bus;
mod cpu;

use gs::display::Privileged;
use gs::{Backend, BackendError, Gs, Path};

use crate::elf;
use bus::Bus;
use cpu::Cpu;

/// Enough to print the largest frame several times over.
const MAX_INSTRUCTIONS: u64 = 1 << 32;

/// The GS of a [`Machine`].
pub trait Graphics {
    /// Takes GIF data.
    fn transfer(&mut self, path: Path, data: &[u8]) -> Result<(), BackendError>;
    /// Gives up to `quadwords` of the download under way.
    fn download(&mut self, quadwords: usize) -> Result<Vec<u8>, BackendError>;
}

impl<B: Backend> Graphics for Gs<B> {
    fn transfer(&mut self, path: Path, data: &[u8]) -> Result<(), BackendError> {
        Ok(Gs::transfer(self, path, data)?)
    }

    fn download(&mut self, quadwords: usize) -> Result<Vec<u8>, BackendError> {
        Gs::download(self, quadwords)
    }
}

/// What a program did that a [`Machine`] does not allow.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct Trap(String);

/// An interpreter of the instructions, registers and kernel calls that this crate's programs use.
pub struct Machine<G> {
    cpu: Cpu,
    bus: Bus<G>,
}

impl<G: Graphics> Machine<G> {
    /// Loads an ELF file.
    pub fn load(file: &[u8], graphics: G) -> Result<Self, Trap> {
        let unreadable = || Trap("is not a PS2 program, or is cut short".into());
        let (entry, address, segment) = elf::unwrap(file).ok_or_else(unreadable)?;
        let mut bus = Bus::new(graphics);
        bus.ram(address, segment.len()).map_err(Trap)?.copy_from_slice(segment);
        Ok(Self { cpu: Cpu::new(entry), bus })
    }

    /// Runs until the program exits, which gives `true`, or enters an endless loop.
    pub fn run(&mut self) -> Result<bool, Trap> {
        for _ in 0..MAX_INSTRUCTIONS {
            let pc = self.cpu.pc;
            self.cpu.step(&mut self.bus).map_err(|cause| Trap(format!("at {pc:#x}: {cause}")))?;
            if self.bus.has_exited || self.cpu.pc == pc {
                return Ok(self.bus.has_exited);
            }
        }
        Err(Trap(format!("is still running after {MAX_INSTRUCTIONS} instructions")))
    }

    /// All that went out on the serial port.
    pub fn serial(&self) -> &[u8] {
        &self.bus.serial
    }

    /// The display registers.
    pub fn display(&self) -> Privileged {
        self.bus.display
    }

    /// The GS.
    pub fn graphics(&mut self) -> &mut G {
        &mut self.bus.graphics
    }
}
