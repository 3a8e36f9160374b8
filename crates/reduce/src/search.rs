//! The course of a reduction.

use std::cell::Cell;
use std::io;
use std::rc::Rc;
use std::sync::atomic::AtomicBool;

use experiment::{Example, Inquiry, Lab, Leeway, Run, Specimen};
use gs::{Memory, Picture, Profile};
use gs_dump::Record;
use inspect::Subject;
use judge::Tolerance;
use play::{Content, Error, NoPicture, Piece, Player};

use crate::parts::{End, Part, Parts};
use crate::reduction::Smallest;
use crate::survey::{self, Lead};
use crate::{Culprit, Options, Reduction, Symptom, origin};

/// The most times that the emulator is started.
const RUNS: usize = 150;
/// Of those, the runs that are kept for making and trying the scene file.
const LAST_RUNS: usize = 20;
/// The most frames that are compared. In a longer dump they are spread evenly.
const FRAMES: u64 = 24;
/// The leads that are kept, and followed if those before turn out to be free.
const LEADS: usize = 3;
/// A scene file with more steps than this is of no use to a reader, or to the parser.
const SCENE_STEPS: usize = 5000;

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

/// What the frames showed.
#[derive(Default)]
struct Survey {
    /// The most promising first.
    leads: Vec<Lead>,
    /// The frames in which anything differs.
    frames: std::collections::BTreeSet<u64>,
    /// The whole of the last part, as it is displayed.
    displayed: Option<Specimen>,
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
            Some(Ok(picture)) => {
                if play().is_some_and(|again| again.ok().as_ref() != Some(picture)) {
                    self.note_erratic();
                }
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
            None => {}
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

    fn survey(&mut self, leeway: &Leeway, frames: u64) -> Result<Survey, Error> {
        let (mut survey, mut parts) =
            (Survey::default(), Parts::new(self.subject, leeway.profiles[0])?);
        let (stride, mut asked, mut next) = (frames.div_ceil(FRAMES), 0, 1);
        self.result.frames = (0, 0);
        while let Some(part) = parts.next()?.map(Rc::new) {
            let mut first = 0;
            for (at, &end) in part.ends.iter().enumerate() {
                let is_new = end.steps > first
                    || at > 0 && end.display.frame() != part.ends[at - 1].display.frame();
                let is_last = end.steps == part.ends[part.ends.len() - 1].steps;
                self.result.frames.0 += u64::from(is_new);
                let is_wanted = self
                    .options
                    .frame
                    .map_or(is_new && (end.frame >= next || is_last), |frame| frame == end.frame);
                if is_wanted && self.lab.runs_left() > RUNS / 2 {
                    (asked, next) = (asked + 1, end.frame + stride);
                    self.look(&mut survey, leeway, &part, first, end);
                    first = end.steps;
                } else if self.options.frame.is_some() {
                    first = end.steps;
                }
            }
            let has_crashed = survey.leads.iter().any(|lead| lead.seen.is_err());
            let is_past = part
                .ends
                .last()
                .zip(self.options.frame)
                .is_some_and(|(end, frame)| end.frame > frame);
            survey.displayed = part.ends.last().and_then(|end| {
                Some(part.whole.with_view(experiment::View::through(end.display)?))
            });
            if has_crashed || is_past || self.lab.is_stopped() {
                break;
            }
        }
        self.result.notes.extend(
            parts
                .warnings()
                .into_iter()
                .filter(|_| leeway.fixed.is_none() || self.options.tolerance.is_some()),
        );
        if asked > 0 && self.result.frames.1 == 0 && self.lab.runs_left() > 0 {
            let why = "the emulator's pictures are not of the frame's size, or this way into it cannot carry the dump; `check` says which";
            return Err(Error::Usage(why.into()));
        }
        Ok(survey)
    }

    fn look(
        &mut self,
        survey: &mut Survey,
        leeway: &Leeway,
        part: &Rc<Part>,
        first: usize,
        end: End,
    ) {
        if survey.leads.iter().any(|lead| lead.seen.is_err()) {
            return;
        }
        let Some(leads) =
            survey::look(self.lab, leeway, part, (first..end.steps, end), self.options.region)
        else {
            return;
        };
        self.result.frames.1 += 1;
        survey.frames.extend(leads.first().map(|lead| lead.frame));
        survey.leads.extend(leads);
        // The worst comes first, and of those that are nearly as bad, the earliest.
        let harm = |lead: &Lead| match lead.seen {
            Ok(_) => {
                f64::from(lead.damage.worst()) * f64::from(lead.damage.count(1).min(1024)).sqrt()
            }
            Err(_) => f64::INFINITY,
        };
        let worst = survey.leads.iter().map(harm).fold(0.0, f64::max);
        survey.leads.sort_by_cached_key(|lead| (4.0 * harm(lead) < worst, lead.frame));
        survey.leads.truncate(LEADS);
    }

    /// Cuts a lead down. `false` if it turns out to be only rounding that has piled up.
    fn follow(&mut self, lead: &Lead, leeway: Leeway) -> Result<bool, Error> {
        self.stage.set(Stage::Shrinking);
        let mut inquiry = Inquiry::new(self.lab, leeway, lead.run(), lead.region);
        if self.lab.runs_left() > 0 && !inquiry.recurs() && self.lab.runs_left() > 0 {
            self.note_erratic();
        }
        let step = inquiry.shrink(lead.steps.start);
        if !inquiry.is_confirmed() {
            return Ok(false);
        }
        let origin = origin::of(self.subject, &lead.part, step)?;
        self.conclude(inquiry, origin, leeway);
        Ok(true)
    }

    fn conclude(
        &mut self,
        mut inquiry: Inquiry<'_>,
        origin: Option<origin::Origin>,
        leeway: Leeway,
    ) {
        self.stage.set(Stage::Experimenting);
        inquiry.simplify();
        self.lab.budget.set(RUNS);
        let found = inquiry.conclude(&[]);
        let Run { specimen, seen, .. } = inquiry.best().clone();
        let mut culprit = Culprit {
            symptom: seen
                .as_ref()
                .map_or_else(|it| Symptom::NoPicture(it.reason.clone()), |_| Symptom::Picture),
            origin,
            suspects: found.suspects.iter().map(ToString::to_string).collect(),
            summary: found.summary,
            evidence: found.evidence,
            expected: specimen.draw(leeway.profiles[0]),
            actual: seen.ok(),
            smallest: Smallest::Whole,
            passing: None,
            history: None,
        };
        if let Some(it) = found.smallest {
            (culprit.expected, culprit.actual) =
                (it.failing.expected.clone(), it.failing.actual.clone());
            (culprit.passing, culprit.history) = (it.passing, it.history);
            add_known_kinds(&mut culprit, &it.failing);
            culprit.smallest = Smallest::Scene(it.failing.into());
        } else {
            let fits = specimen.script.ops.len() < SCENE_STEPS && specimen.view.screen.is_none();
            culprit.smallest =
                Smallest::Program(specimen, fits.then(|| inquiry.untried_scene().into()));
            self.result.notes.push(match fits {
                true => "reduced.gs shows the fault from the memory saved in it. The scene file, which uploads that instead, was not seen to.".into(),
                false => "No scene file can hold what is left, so there is only reduced.gs.".into(),
            });
        }
        self.result.culprit = Some(culprit);
    }

    /// Every buffer is right when the dump's packets are sent plainly. If its own picture is still
    /// wrong, the fault is in the display, or in how the dump is read.
    fn blame_the_rest(
        &mut self,
        seen: Result<Picture, NoPicture>,
        displayed: Specimen,
        leeway: Leeway,
    ) {
        let size = (displayed.view.width, displayed.view.height);
        if seen.as_ref().is_ok_and(|picture| (picture.width(), picture.height()) != size) {
            return self.result.notes.push("The emulator's picture of the dump itself has another size than the display's, and was not judged.".into());
        }
        let is_wrong = |run: &mut Run| {
            run.damage
                .pixels
                .retain(|&((x, y), _)| self.options.region.is_none_or(|it| it.contains(x, y)));
            run.seen.is_err() || run.damage.is_beyond_doubt()
        };
        let mut saved = Run::new(displayed.clone(), seen, &leeway);
        if self.result.is_erratic || !is_wrong(&mut saved) {
            return;
        }
        let again =
            self.lab.picture(&displayed).map(|seen| Run::new(displayed.clone(), seen, &leeway));
        if let Some(again) = again.and_then(|mut run| is_wrong(&mut run).then_some(run)) {
            let mut inquiry = Inquiry::new(self.lab, leeway, again, self.options.region);
            inquiry.shrink(0);
            return self.conclude(inquiry, None, leeway);
        }
        self.result.culprit = Some(Culprit {
            symptom: saved.seen.as_ref().map_or_else(|it| Symptom::NoPicture(it.reason.clone()), |_| Symptom::Picture),
            origin: None,
            suspects: vec!["GIF.PATH".into()],
            summary: "Wrong only in the dump as it was saved; right when the same writes come down one path in \
                      whole packets. Look at how paths take turns, at packets that are cut, at vsyncs, and at how \
                      the saved registers are loaded."
                .into(),
            evidence: Vec::new(),
            smallest: Smallest::Whole,
            expected: displayed.draw(leeway.profiles[0]),
            actual: saved.seen.ok(),
            passing: None,
            history: None,
        });
    }

    fn say_what_else(&mut self, lead: &Lead, survey: &Survey) {
        if lead.seen.is_ok() {
            let (pixels, frame) = (lead.damage.pixels.len(), lead.frame);
            let (frames, compared) = (survey.frames.len(), self.result.frames.1);
            self.result.notes.push(format!(
                "At the end of frame {frame}, {pixels} pixels of that buffer differ, and something differs in {frames} of the \
                 {compared} frames compared. Other faults may be among them: run this again after the fix, or with --region."
            ));
        }
    }
}

/// Consults the catalogue. One small scene cannot convict a kind, so it only lends a suspect.
fn add_known_kinds(culprit: &mut Culprit, example: &Example) {
    let Some(actual) = &example.actual else { return };
    let mut faults = diagnose::reproducing(&example.program, &Memory::new(), actual);
    faults.dedup_by_key(|fault| fault.kind());
    // When many draw it, it is a picture that any fault could draw, such as none.
    for fault in faults.iter().filter(|_| faults.len() <= 2) {
        let (kind, how) = (fault.kind().name(), fault.description());
        culprit.evidence.push(format!(
            "Simulating {kind} ({how}) draws the same picture; `check` can confirm that."
        ));
        let is_listed = |name: &&str| culprit.suspects.iter().take(3).any(|it| it == name);
        if let Some(&name) =
            fault.suspects().first().filter(|_| !fault.suspects().iter().take(2).any(is_listed))
        {
            culprit.suspects.retain(|it| it != name);
            culprit.suspects.insert(culprit.suspects.len().min(1), name.to_owned());
        }
    }
}
