//! The four things that a check can be made of.

use std::path::Path;
use std::time::Instant;

use gs::Picture;
use play::{BackendChoice, Command, Emulator, Engine, Error, InProcess, Pictures, Player};
use trial::{Failure, Outcome, Source, Trial};

use super::report::Subject;
use super::{Check, Report};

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
        let name = std::any::type_name_of_val(emulator);
        let (player, mut outcomes) = (InProcess::new(emulator), Vec::new());
        for trial in self.chosen()? {
            outcomes.push(self.judge_emulator(trial, &player)?);
            (self.progress)(outcomes.len());
        }
        Ok(self.diagnosed(name.into(), outcomes))
    }

    /// Runs an emulator's command once for each scene.
    pub fn command(&self, command: &Command) -> Result<Report, Error> {
        let run = |trial: &Trial| self.judge_emulator(trial, command);
        Ok(self.diagnosed(command.to_string(), self.each(run)?))
    }

    /// Judges the pictures that an emulator has left in `folder`.
    pub fn pictures(&self, folder: impl AsRef<Path>) -> Result<Report, Error> {
        let pieces: Vec<_> = self.chosen()?.into_iter().map(Trial::piece).collect();
        let pictures = Pictures::list(folder.as_ref(), &pieces)?;
        let outcomes = self.each(|trial| self.judge_emulator(trial, &pictures))?;
        Ok(self.diagnosed(format!("the pictures in {}", folder.as_ref().display()), outcomes))
    }

    fn diagnosed(&self, subject: String, outcomes: Vec<Outcome>) -> Report {
        let findings = diagnose::diagnose(&outcomes, self.jobs);
        Report::new(Subject::Emulator(subject), outcomes, findings, Vec::new())
    }

    fn judge_emulator(&self, trial: &Trial, player: &dyn Player) -> Result<Outcome, Error> {
        self.judge(trial, |expected| match player.play(&trial.piece(), &self.stop)? {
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
