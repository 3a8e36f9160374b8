//! What became of one scene.

use std::time::Duration;

use gs::Picture;

use play::{Error, NoPicture};

use crate::Trial;
use judge::{Mismatch, Tolerance, compare};

/// How a scene counts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Status {
    /// Its picture is right.
    Passed,
    /// Its picture is wrong or missing.
    Failed,
    /// It fails, and is listed as known to.
    ExpectedFailure,
    /// It is listed as known to fail, and passes.
    UnexpectedPass,
    /// The emulator's picture has another size, so its pixels were not compared.
    Misframed,
}

/// What became of one scene.
#[derive(Clone, Debug)]
pub struct Outcome {
    #[doc(hidden)]
    pub trial: Trial,
    #[doc(hidden)]
    pub failure: Option<Failure>,
    /// It is in the list of known failures.
    #[doc(hidden)]
    pub listed: bool,
    #[doc(hidden)]
    pub time: Duration,
}

/// How a scene failed.
#[derive(Clone, Debug)]
pub enum Failure {
    /// The picture is out of tolerance.
    Wrong(Difference),
    /// The picture has another size.
    Misframed(Difference),
    /// The emulator gave nothing to judge.
    NoPicture(NoPicture),
    /// Something that is no emulator's doing, such as a missing golden.
    Other(String),
}

/// A wrong picture beside the right ones.
#[derive(Clone, Debug)]
pub struct Difference {
    /// The expected picture, then what the other profiles draw.
    pub answers: Vec<Picture>,
    /// What was drawn.
    pub actual: Picture,
    /// How that differs from the expected picture.
    pub mismatch: Mismatch,
}

impl Failure {
    /// A user's scene whose golden has yet to be made.
    pub fn no_golden(trial: &Trial) -> Result<Self, Error> {
        let golden = trial.golden()?.path().display();
        Ok(Self::Other(format!("there is no golden {golden}; make it with --bless")))
    }

    /// Judges one of our own backends, from which nothing less than the same bits will do.
    pub fn of_backend(expected: Picture, actual: Picture) -> Option<Self> {
        let mismatch = compare(&expected, &actual, Tolerance::EXACT)?;
        Some(Self::Wrong(Difference { answers: vec![expected], actual, mismatch }))
    }

    /// Judges an emulator, which may follow either profile within the tolerance.
    pub fn of_emulator(
        trial: &Trial,
        expected: Picture,
        actual: Picture,
    ) -> Result<Option<Self>, Error> {
        let Some(mismatch) = compare(&expected, &actual, trial.tolerance) else { return Ok(None) };
        let mut answers = trial.alternatives(&expected)?;
        if answers.iter().any(|other| compare(other, &actual, trial.tolerance).is_none()) {
            return Ok(None);
        }
        answers.insert(0, expected);
        let difference = Difference { answers, actual: actual.opaque(), mismatch };
        Ok(Some(match mismatch {
            Mismatch::Size { .. } => Self::Misframed(difference),
            _ => Self::Wrong(difference),
        }))
    }
}

impl Outcome {
    /// The scene's name.
    pub fn name(&self) -> &str {
        &self.trial.name
    }

    /// How it counts.
    pub fn status(&self) -> Status {
        match (&self.failure, self.listed) {
            (Some(Failure::Misframed(_)), _) => Status::Misframed,
            (Some(_), false) => Status::Failed,
            (Some(_), true) => Status::ExpectedFailure,
            (None, false) => Status::Passed,
            (None, true) => Status::UnexpectedPass,
        }
    }

    /// What went wrong, in one line, if anything did.
    pub fn message(&self) -> Option<String> {
        Some(match self.failure.as_ref()? {
            Failure::Wrong(wrong) | Failure::Misframed(wrong) => wrong.mismatch.to_string(),
            Failure::NoPicture(NoPicture { reason, .. }) | Failure::Other(reason) => reason.clone(),
        })
    }

    #[doc(hidden)]
    pub fn difference(&self) -> Option<&Difference> {
        match self.failure.as_ref()? {
            Failure::Wrong(difference) | Failure::Misframed(difference) => Some(difference),
            _ => None,
        }
    }

    #[doc(hidden)]
    pub fn log(&self) -> Option<&str> {
        match self.failure.as_ref()? {
            Failure::NoPicture(NoPicture { log, .. }) if !log.is_empty() => Some(log),
            _ => None,
        }
    }
}
