//! What became of one scene.

use std::time::Duration;

use play::NoPicture;

use crate::{Difference, Failure, Trial, Upscaled};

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
    /// It was not judged, for a reason that its message gives.
    Skipped,
    /// It fails, but is newer than the list of known failures, so it does not count yet.
    NewerFailure,
}

/// What became of one scene.
#[derive(Clone, Debug)]
pub struct Outcome {
    #[doc(hidden)]
    pub trial: Trial,
    #[doc(hidden)]
    pub failure: Option<Failure>,
    /// The list of known failures excuses it.
    #[doc(hidden)]
    pub listed: bool,
    #[doc(hidden)]
    pub time: Duration,
    #[doc(hidden)]
    pub notes: Notes,
}

/// What else there is to say of an [`Outcome`].
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Notes {
    /// Why it was not judged.
    pub skipped: Option<String>,
    /// It is of a later edition than the list of known failures.
    pub newer: bool,
    /// How the list says that it fails, if it now fails in a worse way.
    pub listed_as: Option<String>,
    /// The model does not draw its golden.
    pub stale_golden: bool,
    /// It passes only because differences of these kinds are allowed.
    pub allowed: Option<String>,
    /// What is wrong with it, if it was judged upscaled.
    pub upscaled: Option<Upscaled>,
}

impl Outcome {
    #[doc(hidden)]
    pub fn new(trial: Trial, failure: Option<Failure>) -> Self {
        Self { trial, failure, listed: false, time: Duration::ZERO, notes: Notes::default() }
    }

    /// The scene's name.
    pub fn name(&self) -> &str {
        &self.trial.name
    }

    /// How it counts.
    pub fn status(&self) -> Status {
        match (&self.failure, self.listed) {
            _ if self.notes.skipped.is_some() => Status::Skipped,
            (Some(_), _) if self.notes.newer => Status::NewerFailure,
            (Some(Failure::Misframed(_)), _) => Status::Misframed,
            (Some(_), false) => Status::Failed,
            (Some(_), true) => Status::ExpectedFailure,
            (None, false) => Status::Passed,
            (None, true) => Status::UnexpectedPass,
        }
    }

    /// What went wrong, or why the scene was skipped, in one line.
    pub fn message(&self) -> Option<String> {
        let Some(failure) = &self.failure else { return self.notes.skipped.clone() };
        let mut message = match failure {
            _ if let Some(Upscaled { flaws, .. }) = &self.notes.upscaled => {
                let flaws = flaws.iter().map(|flaw| format!("{}: {flaw}", flaw.kind().name()));
                flaws.collect::<Vec<_>>().join("; ")
            }
            Failure::Wrong(wrong) | Failure::Misframed(wrong) => wrong.mismatch.to_string(),
            Failure::Stale(stale) => {
                format!("its golden is out of date ({}); renew it with --bless", stale.mismatch)
            }
            Failure::NoPicture(NoPicture { reason, .. }) | Failure::Other(reason) => reason.clone(),
        };
        if self.notes.stale_golden && !matches!(failure, Failure::Stale(_)) {
            message += "; besides, its golden is out of date or was made elsewhere";
        }
        if let Some(known) = &self.notes.listed_as {
            message += &format!("; that is worse than the known failure ({known})");
        }
        Some(message)
    }

    #[doc(hidden)]
    pub fn difference(&self) -> Option<&Difference> {
        match self.failure.as_ref()? {
            Failure::Wrong(it) | Failure::Misframed(it) | Failure::Stale(it) => Some(it),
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
