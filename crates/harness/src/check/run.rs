//! The four things that a check can be made of.

use std::path::{Path, PathBuf};
use std::time::Instant;

use gs::Picture;
use play::{BackendChoice, Cause, Command, Emulator, Engine, Error};
use play::{Found, InProcess, Pictures, Player};
use trial::{Failure, Notes, Outcome, Source, Trial, folder};

use super::report::Subject;
use super::watchdog::Watchdog;
use super::{Check, Report, Scale};

impl Check {
    /// Runs the scenes on one of our own backends, whose pictures must be exact.
    pub fn backend(&self, choice: BackendChoice) -> Result<Report, Error> {
        self.need_native("our own backends")?;
        let subject = match Engine::new(choice)?.adapter() {
            Some(adapter) => format!("{choice} ({adapter})"),
            None => choice.to_string(),
        };
        let results = self.each(|trial| {
            let mut warnings = Vec::new();
            let outcome = self.judge(trial, |_| {
                let Some(expected) = trial.expected()? else { return no_golden(trial) };
                let mut engine = Engine::new(choice)?;
                let actual;
                (actual, warnings) = trial.draw_with_warnings(&mut engine, trial.profiles()[0])?;
                match engine.disagreement() {
                    Some(at) => Ok(Some(Failure::Other(format!("the backends differ: {at}")))),
                    None => Failure::of_backend(trial, expected, actual),
                }
            })?;
            Ok((outcome, warnings))
        })?;
        let (outcomes, warnings): (Vec<_>, Vec<_>) = results.into_iter().unzip();
        let mut report = self.report(Subject::Backend(subject), outcomes);
        report.warnings.extend(warnings.concat());
        Ok(report)
    }

    /// Runs the scenes on an emulator in this process, one at a time. Dumps cannot be run so.
    pub fn emulator(&self, emulator: &mut impl Emulator) -> Result<Report, Error> {
        self.need_native("emulators that return memory")?;
        let name = std::any::type_name_of_val(emulator);
        let (player, mut outcomes) = (InProcess::new(emulator), Vec::new());
        for trial in self.chosen()? {
            let play = |frame: &Picture| Some(self.play(&player, trial, frame));
            outcomes.push(self.judge_emulator(trial, play)?);
            (self.progress)(outcomes.len());
        }
        Ok(self.diagnosed(name.into(), outcomes, Some(&player)))
    }

    /// Runs an emulator's command once for each scene. It gives up on one that always hangs.
    pub fn command(&self, command: &Command) -> Result<Report, Error> {
        let command = self.crop.into_iter().fold(command.clone(), Command::crop);
        let command = &self.scale.map(Scale::get).into_iter().fold(command, Command::scale);
        let chosen = self.chosen()?;
        let watchdog = Watchdog::new(&chosen);
        let outcomes = self.each(|trial| {
            let may_hang =
                self.known_failures.as_ref().is_some_and(|it| it.expects_time_out(trial));
            let play = |frame: &Picture| {
                watchdog.play(trial, may_hang, |trial| self.play(command, trial, frame))
            };
            self.judge_emulator(trial, play)
        })?;
        let gave_up = watchdog.verdict();
        let player = gave_up.is_none().then_some(command as &dyn Player);
        let mut report = self.diagnosed(command.to_string(), outcomes, player);
        report.gave_up = gave_up;
        Ok(report)
    }

    /// Judges the pictures that an emulator has left in a folder, one picture, or a saved log.
    pub fn pictures(&self, folder: impl AsRef<Path>) -> Result<Report, Error> {
        let pieces: Vec<_> = self.chosen()?.into_iter().map(Trial::piece).collect();
        let names: Vec<_> = self.trials.iter().map(|trial| trial.name.as_str()).collect();
        let pictures = Pictures::among(folder.as_ref(), &pieces, &names)?;
        let pictures = self.crop.into_iter().fold(pictures, Pictures::crop);
        let pictures = self.scale.map(Scale::get).into_iter().fold(pictures, Pictures::scale);
        let outcomes = self.each(|trial| {
            self.judge_emulator(trial, |frame| Some(self.play(&pictures, trial, frame)))
        })?;
        Ok(self.diagnosed(format!("the pictures in {}", folder.as_ref().display()), outcomes, None))
    }

    /// The files that [`pictures`](Self::pictures) may read.
    pub fn pictures_in(path: impl AsRef<Path>) -> Result<Vec<PathBuf>, files::Error> {
        match path.as_ref() {
            file if file.is_file() => Ok(vec![file.to_owned()]),
            folder => {
                Ok(folder::list(folder)?.into_iter().filter(|it| play::is_picture(it)).collect())
            }
        }
    }

    fn need_native(&self, who: &str) -> Result<(), Error> {
        let refusal = |_| Err(Error::Usage(format!("{who} draw only at the native size")));
        self.scale.map_or(Ok(()), refusal)
    }

    fn play(&self, player: &dyn Player, trial: &Trial, frame: &Picture) -> Found {
        // A scene that has outgrown its golden must not be cropped to it, as if the rest were border.
        let size = trial.program().and_then(|program| program.display().size());
        match size.is_some_and(|(width, height)| width > frame.width() || height > frame.height()) {
            true => player.play(&trial.piece(), &self.stop),
            false => player.play(&trial.piece().expecting(frame), &self.stop),
        }
    }

    /// `play` is told what the frame should look like. It may decline to run the scene.
    fn judge_emulator(
        &self,
        trial: &Trial,
        play: impl FnOnce(&Picture) -> Option<Found>,
    ) -> Result<Outcome, Error> {
        self.judge(trial, |notes| match self.scale {
            Some(scale) => {
                let ideal = trial.ideal(scale)?;
                notes.skipped = ideal.skip_reason().map(str::to_owned);
                if notes.skipped.is_some() {
                    return Ok(None);
                }
                let judge = |actual, notes: &mut _| Ok(Failure::of_upscaler(&ideal, actual, notes));
                received(play(ideal.native()), notes, judge)
            }
            None => {
                let Some(expected) = trial.expected()? else { return no_golden(trial) };
                received(play(&expected), notes, |actual, notes| {
                    let failure = Failure::of_emulator(trial, expected, actual, notes)?;
                    // A golden that is out of date must still be told of.
                    let excusable = failure.as_ref().filter(|_| !notes.stale_golden);
                    notes.allowed = excusable.and_then(|it| self.allowed(trial, it));
                    Ok(failure.filter(|_| notes.allowed.is_none()))
                })
            }
        })
    }

    /// The allowances that excuse a failure, as `--allow` takes them.
    fn allowed(&self, trial: &Trial, failure: &Failure) -> Option<String> {
        let Failure::Wrong(wrong) = failure else { return None };
        let allowances = Some(&self.allowances).filter(|all| !all.is_empty())?;
        let needed = diagnose::allowed(trial, wrong, allowances)?;
        Some(needed.iter().map(|it| it.name()).collect::<Vec<_>>().join(","))
    }

    /// Makes sure of our own model, and then has `test` say how the scene fails.
    fn judge(
        &self,
        trial: &Trial,
        test: impl FnOnce(&mut Notes) -> Judged,
    ) -> Result<Outcome, Error> {
        let (start, mut notes) = (Instant::now(), Notes::default());
        let failure = match trial.source {
            Source::BuiltIn(case) if !suite::is_pinned(case) => Some(Failure::Other(
                "this build of Glyphsynth is broken: its model does not draw the known answer"
                    .into(),
            )),
            _ => test(&mut notes)?,
        };
        Ok(Outcome { time: start.elapsed(), notes, ..Outcome::new(trial.clone(), failure) })
    }
}

type Judged = Result<Option<Failure>, Error>;

fn no_golden(trial: &Trial) -> Judged {
    Failure::no_golden(trial).map(Some)
}

/// Has `judge` look at the emulator's picture, if there is one.
fn received(
    found: Option<Found>,
    notes: &mut Notes,
    judge: impl FnOnce(Picture, &mut Notes) -> Judged,
) -> Judged {
    notes.skipped = Some(match found.transpose()? {
        Some(Ok(actual)) => return judge(actual, notes),
        Some(Err(nothing)) if nothing.cause == Cause::Skipped => nothing.reason,
        Some(Err(nothing)) => return Ok(Some(Failure::NoPicture(nothing))),
        None => "not run, as the emulator kept timing out".into(),
    });
    Ok(None)
}
