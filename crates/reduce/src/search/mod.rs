//! The course of a reduction.

mod culprit;
mod frames;

use std::cell::Cell;
use std::io;
use std::sync::atomic::AtomicBool;

use experiment::{Lab, Leeway, Specimen};
use gs::{Picture, Profile};
use gs_dump::Record;
use inspect::Subject;
use judge::Tolerance;
use play::{Content, Error, NoPicture, Piece, Player};

use crate::{Options, Reduction};

/// The most times that the emulator is started.
const RUNS: usize = 150;
/// Of those, the runs that are kept for making and trying the scene file.
const LAST_RUNS: usize = 20;

/// What a reduction is doing.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Stage {
    /// Comparing frames.
    Surveying,
    /// Looking for the draw.
    Shrinking,
    /// Looking for the field.
    Experimenting,
}

/// Finds what `player` gets wrong in a dump or a scene. `progress` is told the runs so far, after
/// each. Once `stop` is set, the best so far is returned.
pub fn reduce(
    subject: &Subject,
    player: &dyn Player,
    options: &Options,
    stop: &AtomicBool,
    progress: &dyn Fn(Stage, usize),
) -> Result<Reduction, Error> {
    let stage = Cell::new(Stage::Surveying);
    let progress = |runs| progress(stage.get(), runs);
    let lab = Lab::new(Some(player), RUNS - LAST_RUNS, stop, &progress);
    let source = subject.path().display().to_string();
    let mut search = Search {
        subject,
        options,
        lab: &lab,
        stage: &stage,
        result: Reduction { source, ..Reduction::default() },
    };
    let outcome = search.run();
    lab.take_error().map_or(outcome, Err)?;
    let result = Reduction { runs: lab.runs(), was_stopped: lab.is_stopped(), ..search.result };
    if result.was_stopped && !result.differs() { Err(Error::Stopped) } else { Ok(result) }
}

struct Search<'a> {
    subject: &'a Subject,
    options: &'a Options,
    lab: &'a Lab<'a>,
    stage: &'a Cell<Stage>,
    result: Reduction,
}

impl Search<'_> {
    fn run(&mut self) -> Result<(), Error> {
        let frames = self.count_frames()?;
        let as_saved = self.as_saved()?;
        for leeway in self.leeways() {
            let survey = self.survey(&leeway, frames)?;
            for lead in &survey.leads {
                if self.follow(lead, leeway)? {
                    self.say_what_else(lead, &survey);
                    return Ok(());
                }
            }
            let is_asked = self.options.frame.is_none_or(|frame| frame == frames);
            if let Some((seen, displayed)) = as_saved
                .clone()
                .zip(survey.displayed)
                .filter(|_| is_asked && survey.leads.is_empty())
            {
                self.blame_the_rest(seen, displayed, leeway);
            }
            if self.result.differs() {
                break;
            }
        }
        Ok(())
    }

    /// Reads the dump through, so that a bad one is refused before any run.
    fn count_frames(&self) -> Result<u64, Error> {
        let (start, records) = self.subject.records()?;
        let (mut frames, mut display, mut size) = (0, start.privileged, None);
        for record in records {
            match record? {
                Record::Registers(registers) => display = registers,
                Record::Vsync => {
                    frames += 1;
                    size = display
                        .size()
                        .filter(|_| self.options.frame.is_none_or(|it| it == frames))
                        .or(size);
                }
                _ => {}
            }
        }
        let refuse = |cause: String| Err(files::Error::new(self.subject.path(), cause).into());
        let (frames, size) = (frames.max(1), size.or(display.size()));
        match (self.options.frame, self.options.region, size) {
            (Some(frame), ..) if !(1..=frames).contains(&frame) => {
                refuse(format!("there is no frame {frame}: the last is {frames}"))
            }
            (_, Some(_), None) => refuse("it displays nothing, so it has no region".into()),
            (_, Some(at), Some((width, height))) if at.x >= width || at.y >= height => {
                refuse(format!("the region lies outside its picture, which is {width}x{height}"))
            }
            _ => Ok(frames),
        }
    }

    /// A scene that states a tolerance is held to that too, as `check` would hold it.
    fn leeways(&self) -> Vec<Leeway> {
        let profiles: &[Profile] = match (self.options.profile, self.subject.profile()) {
            (Some(Profile::Console), _) | (None, Profile::Console) => &[Profile::Console],
            (Some(_), _) => &[Profile::Ideal],
            _ => &[Profile::Ideal, Profile::Console],
        };
        if let Some(levels) = self.options.tolerance {
            return vec![Leeway::fixed(&profiles[..1], Tolerance::new(levels, 0))];
        }
        let own = self
            .subject
            .case()
            .map(|case| case.tolerance())
            .or(self.subject.scene().map(|it| it.tolerance));
        [Leeway::new(profiles)]
            .into_iter()
            .chain(own.map(|own| Leeway::fixed(profiles, own)))
            .collect()
    }

    /// Plays the dump itself, twice, to see whether the emulator repeats itself.
    fn as_saved(&mut self) -> Result<Option<Result<Picture, NoPicture>>, Error> {
        let (subject, memory) = (self.subject, self.subject.memory());
        let unwritable = |error| files::Error::io(std::env::temp_dir(), "write in", &error);
        let mut copy = None;
        let content = match subject.program() {
            Some(program) => Content::Program(program, &memory),
            None if subject.path().is_file() => Content::DumpFile(subject.path()),
            None => {
                let file = copy.insert(tempfile::NamedTempFile::new().map_err(unwritable)?);
                io::copy(&mut subject.dump(|_| {})?, file).map_err(unwritable)?;
                Content::DumpFile(file.path())
            }
        };
        let play = || {
            self.lab.ask(|player, stop| Some(player.play(&Piece::new("original", content), stop)))
        };
        let first = play();
        match &first {
            Some(Ok(picture))
                if play().is_some_and(|again| again.ok().as_ref() != Some(picture)) =>
            {
                self.note_erratic()
            }
            Some(Err(nothing)) => {
                let empty = Specimen::new(
                    Default::default(),
                    Default::default(),
                    experiment::View::onto(Default::default(), Default::default()),
                );
                if self.lab.picture(&empty).is_some_and(|seen| seen.is_err()) {
                    let NoPicture { reason, log, .. } = nothing;
                    let why = format!(
                        "{reason}, and gives no picture of an empty dump either; check its command\n{log}"
                    );
                    return Err(Error::Usage(why.trim_end().to_owned()));
                }
            }
            _ => {}
        }
        Ok(first.map(|seen| seen.map(Picture::opaque)))
    }

    fn note_erratic(&mut self) {
        if !std::mem::replace(&mut self.result.is_erratic, true) {
            let note = "The emulator is not deterministic: two runs of one program gave different results. \
                        Turn off its threads if you can, and trust nothing else here until then.";
            self.result.notes.insert(0, note.into());
        }
    }
}
