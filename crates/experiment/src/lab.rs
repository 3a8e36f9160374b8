//! The emulator, and the budget of runs.

use std::cell::{Cell, RefCell};
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Instant;

use gs::{Memory, Picture};
use play::{Cause, Content, Error, Found, NoPicture, Piece, Player};

use crate::Specimen;

/// Where experiments are run.
pub struct Lab<'a> {
    player: Option<&'a dyn Player>,
    stop: &'a AtomicBool,
    progress: &'a dyn Fn(usize),
    runs: Cell<usize>,
    /// The runs allowed in all.
    pub budget: Cell<usize>,
    /// No run begins after this.
    pub deadline: Option<Instant>,
    error: RefCell<Option<Error>>,
}

impl<'a> Lab<'a> {
    /// `progress` is told the number of runs after each. With no player, nothing can be asked.
    pub fn new(
        player: Option<&'a dyn Player>,
        budget: usize,
        stop: &'a AtomicBool,
        progress: &'a dyn Fn(usize),
    ) -> Self {
        let (runs, error) = Default::default();
        Self { player, stop, progress, runs, budget: budget.into(), deadline: None, error }
    }

    /// How often the emulator has been started.
    pub fn runs(&self) -> usize {
        self.runs.get()
    }

    /// How many more runs there can be.
    pub fn runs_left(&self) -> usize {
        let is_late = self.deadline.is_some_and(|deadline| Instant::now() > deadline);
        let is_over = self.player.is_none() || self.is_stopped() || self.error.borrow().is_some();
        if is_over || is_late { 0 } else { self.budget.get().saturating_sub(self.runs()) }
    }

    /// Whether the user has asked for an end.
    pub fn is_stopped(&self) -> bool {
        self.stop.load(Ordering::Relaxed)
    }

    /// What ended the experiments early, if it was an error.
    pub fn take_error(&self) -> Option<Error> {
        self.error.take().filter(|error| !matches!(error, Error::Stopped))
    }

    /// The emulator's picture. `None` if it could not be asked.
    pub fn picture(&self, specimen: &Specimen) -> Option<Result<Picture, NoPicture>> {
        let program = specimen.program();
        let piece = Piece::new("experiment", Content::Program(&program, specimen.memory()));
        let size = program.display().size();
        let seen = self.ask(|player, stop| Some(player.play(&piece, stop)))?;
        // A picture of another size says nothing of the pixels.
        Some(seen.map(Picture::opaque)).filter(|seen| {
            seen.as_ref().map_or(true, |picture| Some((picture.width(), picture.height())) == size)
        })
    }

    /// All that the emulator leaves in memory, if it can show that.
    pub fn memory(&self, specimen: &Specimen) -> Option<Result<Memory, NoPicture>> {
        let program = specimen.program();
        let piece = Piece::new("experiment", Content::Program(&program, specimen.memory()));
        self.ask(|player, stop| player.memory(&piece, stop))
    }

    /// Makes one run, if the budget has one.
    pub fn ask<T>(
        &self,
        run: impl FnOnce(&dyn Player, &AtomicBool) -> Option<Found<T>>,
    ) -> Option<Result<T, NoPicture>> {
        let player = self.player.filter(|_| self.runs_left() > 0)?;
        match run(player, self.stop)? {
            Ok(Err(NoPicture { cause: Cause::Skipped, .. })) => None,
            Ok(seen) => {
                self.runs.set(self.runs() + 1);
                (self.progress)(self.runs());
                Some(seen)
            }
            Err(error) => {
                self.error.replace(Some(error));
                None
            }
        }
    }
}
