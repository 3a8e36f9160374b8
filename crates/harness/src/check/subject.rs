//! The four things that a check can be made of.

use std::panic::{self, AssertUnwindSafe};
use std::path::Path;
use std::time::Instant;

use gs::{Memory, Picture};

use super::outcome::{Failure, NoPicture};
use super::pictures::Pictures;
use super::report::Subject;
use super::trial::Source;
use super::{Check, Command, Error, Outcome, Report, Trial, diagnosis};
use crate::{BackendChoice, Engine, suite};

/// A GS written in Rust.
pub trait Emulator {
    /// Fills local memory from `memory`, sends `packet` down PATH3, and returns all of local
    /// memory once everything is drawn. The packet sets every register that it depends on.
    ///
    /// A panic fails the scene, and the next one is run.
    fn run(&mut self, memory: &Memory, packet: &[u8]) -> Memory;
}

impl Check {
    /// Runs the scenes on one of our own backends, whose pictures must be exact.
    pub fn backend(&self, choice: BackendChoice) -> Result<Report, Error> {
        let subject = match Engine::new(choice)?.adapter() {
            Some(adapter) => format!("{choice} ({adapter})"),
            None => choice.to_string(),
        };
        let results = self.each(|trial| {
            let mut warnings = Vec::new();
            let outcome = self.judge(trial, |expected| {
                let mut engine = Engine::new(choice)?;
                let actual;
                (actual, warnings) = trial.draw_with_warnings(&mut engine, trial.profiles()[0])?;
                let differ = |at| Failure::Other(format!("the backends differ: {at}"));
                Ok(engine.disagreement().map(differ).or(Failure::of_backend(expected, actual)))
            })?;
            Ok((outcome, warnings))
        })?;
        let (outcomes, warnings): (Vec<_>, Vec<_>) = results.into_iter().unzip();
        Ok(Report::new(Subject::Backend(subject), outcomes, Vec::new(), warnings.concat()))
    }

    /// Runs the scenes on an emulator in this process, one at a time. Dumps cannot be run so.
    pub fn emulator(&self, emulator: &mut impl Emulator) -> Result<Report, Error> {
        let mut outcomes = Vec::new();
        for trial in self.chosen()? {
            let refused = || Error::Usage(format!("{} is a dump, not a packet", trial.name));
            let program = trial.program().ok_or_else(refused)?;
            outcomes.push(self.judge_emulator(trial, || {
                let run = || emulator.run(&trial.memory(), program.packet.as_bytes());
                let memory = panic::catch_unwind(AssertUnwindSafe(run));
                Ok(memory.map(|memory| program.picture(&memory)).map_err(|cause| panicked(&*cause)))
            })?);
            (self.progress)(outcomes.len());
        }
        Ok(self.diagnosed(std::any::type_name_of_val(emulator).into(), outcomes))
    }

    /// Runs an emulator's command once for each scene.
    pub fn command(&self, command: &Command) -> Result<Report, Error> {
        let run = |trial: &Trial| self.judge_emulator(trial, || command.run(trial, &self.stop));
        Ok(self.diagnosed(command.to_string(), self.each(run)?))
    }

    /// Judges the pictures that an emulator has left in `folder`.
    pub fn pictures(&self, folder: impl AsRef<Path>) -> Result<Report, Error> {
        let pictures = Pictures::list(folder.as_ref(), &self.chosen()?)?;
        let outcomes = self.each(|trial| self.judge_emulator(trial, || pictures.of(trial)))?;
        Ok(self.diagnosed(format!("the pictures in {}", folder.as_ref().display()), outcomes))
    }

    fn diagnosed(&self, subject: String, outcomes: Vec<Outcome>) -> Report {
        let findings = diagnosis::diagnose(&outcomes, self.jobs);
        Report::new(Subject::Emulator(subject), outcomes, findings, Vec::new())
    }

    fn judge_emulator(
        &self,
        trial: &Trial,
        draw: impl FnOnce() -> Result<Result<Picture, NoPicture>, Error>,
    ) -> Result<Outcome, Error> {
        self.judge(trial, |expected| match draw()? {
            Ok(actual) => Failure::of_emulator(trial, expected, actual),
            Err(nothing) => Ok(Some(Failure::NoPicture(nothing))),
        })
    }

    /// Makes sure of the expected picture, and hands it to `test`.
    fn judge(
        &self,
        trial: &Trial,
        test: impl FnOnce(Picture) -> Result<Option<Failure>, Error>,
    ) -> Result<Outcome, Error> {
        let start = Instant::now();
        let failure = match (trial.expected()?, &trial.source) {
            (_, Source::BuiltIn(case)) if !suite::is_pinned(case) => Some(Failure::Other(
                "this build of Glyphsynth is broken: its model does not draw the known answer"
                    .into(),
            )),
            (Some(expected), _) => test(expected)?,
            (None, _) => Some(Failure::no_golden(trial)?),
        };
        let listed = self.known_failures.iter().any(|pattern| pattern.matches(&trial.name));
        Ok(Outcome { trial: trial.clone(), failure, listed, time: start.elapsed() })
    }
}

fn panicked(cause: &(dyn std::any::Any + Send)) -> NoPicture {
    let text = cause.downcast_ref::<String>().map(String::as_str);
    let log = text.or(cause.downcast_ref::<&str>().copied()).unwrap_or_default().into();
    NoPicture { reason: "the emulator panicked".into(), log }
}
