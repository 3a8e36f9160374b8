//! Where to cut, from a first reading that draws nothing.

use files::Error;
use gs::display::Privileged;
use gs::{Backend, BackendError, Command, Memory, Profile};
use gs_dump::{Player, Record, Video};

use super::options::{Trim, Trimmed};
use crate::{Numbers, Position, Subject};

/// A place in a dump.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Cut {
    /// After this many vsyncs.
    Frames(u64),
    /// After the quadword that completes this many primitives. Unlike a count of draws, that does
    /// not depend on where the dump is stopped to look.
    Primitives(u64),
}

pub(super) struct Plan {
    pub(super) start: Cut,
    pub(super) end: Cut,
    /// How the last frame is displayed, for a cut that comes before its vsync.
    pub(super) screen: (Privileged, Video),
    pub(super) kept: Trimmed,
}

/// A backend that only counts primitives.
#[derive(Clone, Debug, Default)]
pub(super) struct Counter(pub(super) u64);

impl Backend for Counter {
    fn load(&mut self, _: &Memory) {}

    fn execute(&mut self, command: &Command<'_>) {
        if let Command::Draw(draw) = command {
            self.0 += draw.primitives().len() as u64;
        }
    }

    fn memory(&mut self) -> Result<&Memory, BackendError> {
        Err("a counter has no memory".into())
    }
}

/// A draw that is kept, and the primitives before and after it.
#[derive(Clone, Copy)]
struct Kept {
    position: Position,
    primitives: [u64; 2],
    /// Whether an earlier draw is in the same frame.
    has_predecessor: bool,
}

struct Survey<'a> {
    trim: &'a Trim,
    counter: Counter,
    position: Position,
    /// The frames of the latest command and of the latest draw.
    busy_frame: u64,
    drawn_frame: u64,
    /// The first and the latest draw that is kept.
    kept: Option<[Kept; 2]>,
    /// Whether the frames asked for have draws before and after those.
    surplus: [bool; 2],
    /// Whether the last kept draw's own frame has one after it.
    has_successor: bool,
}

impl Backend for Survey<'_> {
    fn load(&mut self, _: &Memory) {}

    fn execute(&mut self, command: &Command<'_>) {
        let before = self.counter.0;
        self.counter.execute(command);
        self.position.advance(command);
        let position @ Position { frame, draws, .. } = self.position;
        // Loading a saved state may load a palette, which begins no frame.
        if !matches!(command, Command::LoadClut(_)) {
            self.busy_frame = frame;
        }
        if !matches!(command, Command::Draw(_)) {
            return;
        }
        let has_predecessor = std::mem::replace(&mut self.drawn_frame, frame) == frame;
        if !self.trim.frames.contains(frame) {
            return;
        }
        if self.trim.draws.contains(draws) {
            let draw = Kept { position, primitives: [before, self.counter.0], has_predecessor };
            self.kept.get_or_insert([draw; 2])[1] = draw;
        } else {
            self.surplus[usize::from(self.trim.draws.end_before(draws))] = true;
            self.has_successor |= self.kept.is_some_and(|[_, last]| last.position.frame == frame);
        }
    }

    fn end_frame(&mut self) {
        self.position.frame += 1;
    }

    fn memory(&mut self) -> Result<&Memory, BackendError> {
        self.counter.memory()
    }
}

impl Plan {
    pub(super) fn new(
        trim: &Trim,
        subject: &Subject,
        profile: Profile,
        progress: &mut dyn FnMut(f64),
    ) -> Result<Self, Error> {
        let (start, mut records) = subject.records()?;
        let (counter, busy_frame, drawn_frame, kept, surplus, has_successor) = Default::default();
        let position = Position::START;
        let survey = Survey {
            trim,
            counter,
            position,
            busy_frame,
            drawn_frame,
            kept,
            surplus,
            has_successor,
        };
        let (mut player, mut screen) = (Player::new(survey, profile, &start), None);
        while let Some(record) = records.next().transpose()? {
            player.play(&record).map_err(|error| subject.error(error))?;
            progress(records.progress());
            if record == Record::Vsync {
                let shown = *player.privileged();
                let survey = player.gs().backend();
                if survey.has_successor && screen.is_none() {
                    screen = Some((shown, records.video().clone()));
                }
                // What follows is not even read, so a damaged dump can be cut before the damage.
                if survey.surplus[1] || trim.frames.end_before(survey.position.frame) {
                    break;
                }
            }
        }
        let screen = screen.unwrap_or_else(|| (*player.privileged(), records.video().clone()));
        let survey = player.into_gs().into_backend();
        survey.plan(screen, records.warnings()).map_err(|cause| subject.error(cause))
    }
}

impl Survey<'_> {
    fn plan(self, screen: (Privileged, Video), mut warnings: Vec<String>) -> Result<Plan, String> {
        let Trim { frames, draws, .. } = *self.trim;
        let read = (self.position.frame - 1).max(self.busy_frame).max(1);
        if frames.first > read && !self.surplus[1] {
            return Err(format!("there is no frame {}: the last is {read}", frames.first));
        }
        let (mut first, mut last) = (frames.first, frames.last.unwrap_or(read).min(read));
        let (mut start, mut end) = (None, None);
        match self.kept {
            Some([from, to]) => {
                if self.surplus[0] {
                    first = from.position.frame;
                    start = from.has_predecessor.then_some(Cut::Primitives(from.primitives[0]));
                }
                if self.surplus[1] {
                    last = to.position.frame;
                    end = self.has_successor.then_some(Cut::Primitives(to.primitives[1]));
                }
            }
            None if draws == Numbers::default() => {}
            None if frames == Numbers::default() => {
                let count = self.position.draws;
                return Err(format!("there is no draw {}: the last is {count}", draws.first));
            }
            None => {
                return Err(format!(
                    "no draw of {draws} is in a frame of {frames}; draws count through the whole dump"
                ));
            }
        }
        if frames.last.is_some_and(|wanted| wanted > read) && !self.surplus[1] {
            warnings.push(format!("the dump ends with frame {read}"));
        }
        let numbers = |first, last| Numbers { first, last: Some(last) };
        let draws = self.kept.map(|[from, to]| numbers(from.position.draws, to.position.draws));
        Ok(Plan {
            start: start.unwrap_or(Cut::Frames(first - 1)),
            end: end.unwrap_or(Cut::Frames(last)),
            screen,
            kept: Trimmed { frames: numbers(first, last), draws, warnings },
        })
    }
}
