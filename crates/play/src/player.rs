//! What every way to reach an emulator has in common.

use std::num::NonZeroUsize;
use std::sync::atomic::AtomicBool;

use gs::Picture;

use crate::{Error, Piece};

/// The emulator's picture, or why it gave none. The outer error ends the whole run.
pub type Found = Result<Result<Picture, NoPicture>, Error>;

/// Someone else's emulator.
pub trait Player {
    /// Plays one piece, unless `stop` is set first.
    fn play(&self, piece: &Piece<'_>, stop: &AtomicBool) -> Found;

    /// Plays several, at most `jobs` at once.
    fn play_all(&self, pieces: &[Piece<'_>], _jobs: NonZeroUsize, stop: &AtomicBool) -> Vec<Found> {
        pieces.iter().map(|piece| self.play(piece, stop)).collect()
    }
}

/// Why an emulator gave nothing to judge.
#[derive(Clone, Debug)]
pub struct NoPicture {
    /// What it did instead, as a clause.
    pub reason: String,
    /// The last lines that the emulator printed.
    pub log: String,
}

impl From<String> for NoPicture {
    fn from(reason: String) -> Self {
        Self { reason, log: String::new() }
    }
}
