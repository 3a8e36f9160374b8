//! An emulator in this process.

use std::cell::RefCell;
use std::panic::{self, AssertUnwindSafe};
use std::sync::atomic::AtomicBool;

use gs::Memory;

use crate::{Cause, Content, Error, Found, NoPicture, Piece, Player};

/// A GS written in Rust.
pub trait Emulator {
    /// Fills local memory from `memory`, sends `packet` down PATH3, and returns all of local
    /// memory once everything is drawn. The packet sets every register that it depends on.
    ///
    /// A panic fails the scene, and the next one is run.
    fn run(&mut self, memory: &Memory, packet: &[u8]) -> Memory;
}

/// An [`Emulator`] as a [`Player`]. It cannot play dumps.
pub struct InProcess<'a>(RefCell<&'a mut dyn Emulator>);

impl<'a> InProcess<'a> {
    /// Borrows `emulator`.
    pub fn new(emulator: &'a mut dyn Emulator) -> Self {
        Self(RefCell::new(emulator))
    }

    fn run(&self, piece: &Piece<'_>) -> Found<Memory> {
        let Content::Program(program, memory) = piece.content else {
            return Err(Error::Usage(format!("{} is a dump, not a packet", piece.name)));
        };
        let run = || self.0.borrow_mut().run(memory, program.packet.as_bytes());
        Ok(panic::catch_unwind(AssertUnwindSafe(run)).map_err(|cause| panicked(&*cause)))
    }
}

impl Player for InProcess<'_> {
    fn play(&self, piece: &Piece<'_>, _: &AtomicBool) -> Found {
        piece.shown_by(self.run(piece)?)
    }

    fn memory(&self, piece: &Piece<'_>, _: &AtomicBool) -> Option<Found<Memory>> {
        Some(self.run(piece))
    }
}

fn panicked(cause: &(dyn std::any::Any + Send)) -> NoPicture {
    let text = cause.downcast_ref::<String>().map(String::as_str);
    let log = text.or(cause.downcast_ref::<&str>().copied()).unwrap_or_default().into();
    NoPicture { log, ..NoPicture::new(Cause::Crashed, "the emulator panicked") }
}
