//! Where a step lies in the dump, by the numbers that `draws` and `explain` use.

use std::fmt;

use files::Error;
use gs::{Backend, BackendError, Command, Memory, Profile};
use gs_dump::Player;
use inspect::{Position, Subject, describe_buffer};
use program::script::Work;

use crate::parts::{Part, primitives};

/// A draw or a transfer of the original.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Origin {
    /// Its frame, from 1.
    pub frame: u64,
    /// The draw's number among all the dump's. For a transfer, that of the draw before it, or 0.
    pub draw: u64,
    /// `draw`, `upload`, `copy` or `palette load`.
    pub what: &'static str,
    /// The buffer that it writes, in words.
    pub target: Option<String>,
}

impl fmt::Display for Origin {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { frame, draw, what, target } = self;
        match (*what, draw) {
            ("draw", _) => write!(f, "frame {frame}, draw {draw}"),
            (_, 0) => write!(f, "frame {frame}, the {what} before the first draw"),
            _ => write!(f, "frame {frame}, the {what} after draw {draw}"),
        }?;
        target.iter().try_for_each(|target| write!(f, " (to {target})"))
    }
}

/// Places step `number` of `part`. Only the front end knows where one draw ends, so it is asked.
pub(crate) fn of(subject: &Subject, part: &Part, number: usize) -> Result<Option<Origin>, Error> {
    let steps = part.whole.script.steps();
    let Some(step) = steps.get(number) else { return Ok(None) };
    let left = part.before + primitives(&steps[..=number]);
    let (start, records) = subject.records()?;
    let counter = Counter { position: Position::START, left, found: None };
    let mut player = Player::new(counter, Profile::Ideal, &start);
    for record in records {
        player.play(&record?).map_err(|error| Error::new(subject.path(), error))?;
    }
    let mut target = None;
    part.whole.script.each_step(|at, settings| match at.work {
        _ if at != *step => {}
        Work::Primitive | Work::Suppressed => target = Some(settings.frame()),
        Work::Upload | Work::Copy => target = Some(settings.destination().0),
        _ => {}
    });
    let what = match step.work {
        Work::Upload => "upload",
        Work::Copy => "copy",
        Work::Load => "palette load",
        Work::OtherTransfer => "write to TRXDIR",
        _ => "draw",
    };
    let frame = part.ends.iter().find(|end| end.steps > number).map_or(1, |end| end.frame);
    let draw = player.into_gs().into_backend().found.unwrap_or(0);
    Ok(Some(Origin { frame, draw, what, target: target.map(describe_buffer) }))
}

/// Finds the draw that holds a given primitive.
struct Counter {
    position: Position,
    left: u64,
    found: Option<u64>,
}

impl Backend for Counter {
    fn load(&mut self, _: &Memory) {}

    fn execute(&mut self, command: &Command<'_>) {
        self.position.advance(command);
        if let (Command::Draw(draw), 1..) = (command, self.left) {
            self.left = self.left.saturating_sub(draw.primitives().len() as u64);
            self.found = Some(self.position.draws);
        }
    }

    fn memory(&mut self) -> Result<&Memory, BackendError> {
        Err("draws are counted without drawing".into())
    }
}
