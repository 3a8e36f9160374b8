//! What every way to reach an emulator has in common.

use std::num::NonZeroUsize;
use std::sync::atomic::AtomicBool;

use gs::{Memory, Picture};
use ps2_elf::Missing;

use crate::{Error, Piece};

/// The emulator's picture, or why it gave none. The outer error ends the whole run.
pub type Found<T = Picture> = Result<Result<T, NoPicture>, Error>;

/// Someone else's emulator.
pub trait Player {
    /// Plays one piece, unless `stop` is set first.
    fn play(&self, piece: &Piece<'_>, stop: &AtomicBool) -> Found;

    /// Plays one piece from all of its memory, and returns all that it leaves there. `None` if
    /// this player shows only pictures.
    fn memory(&self, _piece: &Piece<'_>, _stop: &AtomicBool) -> Option<Found<Memory>> {
        None
    }

    /// Plays several, at most `jobs` at once.
    fn play_all(&self, pieces: &[Piece<'_>], _jobs: NonZeroUsize, stop: &AtomicBool) -> Vec<Found> {
        pieces.iter().map(|piece| self.play(piece, stop)).collect()
    }
}

/// Why an emulator gave nothing to judge.
#[derive(Clone, Debug)]
pub struct NoPicture {
    /// The kind of reason.
    pub cause: Cause,
    /// What it did instead, as a clause.
    pub reason: String,
    /// The last lines that the emulator printed.
    pub log: String,
}

/// The kinds of reason for [`NoPicture`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Cause {
    /// This way into the emulator cannot carry the piece, so the emulator was not run.
    Skipped,
    /// The emulator did not end in time.
    TimedOut,
    /// It crashed, panicked, or ended with a status other than 0.
    Crashed,
    /// It printed nothing of a PS2 program's.
    NeverRan,
    /// It ran a PS2 program, whose packets did not reach the GS.
    Stalled,
    /// It ran a PS2 program, which could not read pixels back from the GS.
    ReadBack,
    /// Its picture is missing or cannot be read.
    Other,
}

impl Cause {
    /// One word for it, for lists and reports.
    pub fn name(self) -> &'static str {
        match self {
            Self::Skipped => "skipped",
            Self::TimedOut => "timed-out",
            Self::Crashed => "crashed",
            Self::NeverRan => "never-ran",
            Self::Stalled => "stalled",
            Self::ReadBack => "read-back",
            Self::Other => "no-picture",
        }
    }

    /// What to try, where the reason alone does not say.
    pub fn cure(self) -> Option<&'static str> {
        Some(match self {
            Self::NeverRan => {
                "Check that the emulator boots an ELF given so, and prints each byte stored at \
                 0x1000F180. If it prints to a file, pass {log} as that file's name."
            }
            Self::Stalled => "DMA channel 2 must clear CHCR.STR once it has sent QWC quadwords.",
            Self::ReadBack => {
                "This says nothing against the drawing. Until transfers from the GS to memory \
                 work, add {png} to the command, and a screenshot is judged instead."
            }
            _ => return None,
        })
    }
}

impl NoPicture {
    /// A reason, with nothing that the emulator printed.
    pub fn new(cause: Cause, reason: impl Into<String>) -> Self {
        Self { cause, reason: reason.into(), log: String::new() }
    }

    pub(crate) fn skipped(reason: impl ToString) -> Self {
        Self::new(Cause::Skipped, reason.to_string())
    }
}

impl From<String> for NoPicture {
    fn from(reason: String) -> Self {
        Self::new(Cause::Other, reason)
    }
}

impl From<Missing> for NoPicture {
    fn from(missing: Missing) -> Self {
        let cause = match missing {
            Missing::NeverRan => Cause::NeverRan,
            Missing::Stalled => Cause::Stalled,
            Missing::ReadBack(_) => Cause::ReadBack,
            _ => Cause::Other,
        };
        Self::new(cause, missing.to_string())
    }
}
