//! What became of one scene.

use std::time::Duration;

use gs::Picture;

use super::{Error, Trial};
use crate::{Mismatch, Tolerance, compare};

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
    pub(super) trial: Trial,
    pub(super) failure: Option<Failure>,
    /// It is in the list of known failures.
    pub(super) listed: bool,
    pub(super) time: Duration,
}

#[derive(Clone, Debug)]
pub(super) enum Failure {
    Wrong(Difference),
    Misframed(Difference),
    /// The emulator gave nothing to judge.
    NoPicture(NoPicture),
    /// Something that is no emulator's doing, such as a missing golden.
    Other(String),
}

#[derive(Clone, Debug)]
pub(super) struct Difference {
    /// The expected picture, then what the other profiles draw.
    pub(super) answers: Vec<Picture>,
    pub(super) actual: Picture,
    pub(super) mismatch: Mismatch,
}

#[derive(Clone, Debug)]
pub(super) struct NoPicture {
    pub(super) reason: String,
    /// The last lines that the emulator printed.
    pub(super) log: String,
}

impl From<String> for NoPicture {
    fn from(reason: String) -> Self {
        Self { reason, log: String::new() }
    }
}

impl Failure {
    pub(super) fn no_golden(trial: &Trial) -> Result<Self, Error> {
        let golden = trial.golden()?.path().display();
        Ok(Self::Other(format!("there is no golden {golden}; make it with --bless")))
    }

    /// Judges one of our own backends, from which nothing less than the same bits will do.
    pub(super) fn of_backend(expected: Picture, actual: Picture) -> Option<Self> {
        let mismatch = compare(&expected, &actual, Tolerance::EXACT)?;
        Some(Self::Wrong(Difference { answers: vec![expected], actual, mismatch }))
    }

    pub(super) fn of_emulator(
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

    pub(super) fn difference(&self) -> Option<&Difference> {
        match self.failure.as_ref()? {
            Failure::Wrong(difference) | Failure::Misframed(difference) => Some(difference),
            _ => None,
        }
    }

    pub(super) fn log(&self) -> Option<&str> {
        match self.failure.as_ref()? {
            Failure::NoPicture(NoPicture { log, .. }) if !log.is_empty() => Some(log),
            _ => None,
        }
    }
}
