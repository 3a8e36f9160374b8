//! A scene or a dump as a list of commands, in which any moment can be reached quickly.

mod checkpoints;
mod deck;
mod recorder;
#[cfg(test)]
mod tests;

pub(crate) use deck::Deck;

use std::ops::Range;

use gs::display::Privileged;
use gs::{Command, Draw, DrawState, Upload, Vertex};
use harness::inspect::Position;

use checkpoints::Checkpoints;

/// What a tape may take.
#[derive(Clone, Copy)]
struct Limits {
    /// The memory for commands and frames. The rest of a dump is left out.
    max_bytes: usize,
    /// The memory for checkpoints.
    checkpoint_budget: usize,
    /// The work between checkpoints until that runs out, in pixels.
    first_interval: u64,
}

/// The interval is about one frame of dense text.
const LIMITS: Limits =
    Limits { max_bytes: 1 << 30, checkpoint_budget: 256 << 20, first_interval: 2_000_000 };

/// Every command that the front end gave, and checkpoints among them.
pub(crate) struct Tape {
    pub(crate) events: Vec<Event>,
    /// There is at least one.
    pub(crate) frames: Vec<Frame>,
    pub(crate) warnings: Vec<String>,
    checkpoints: Checkpoints,
}

/// One command, with its own copy of what it borrowed.
pub(crate) struct Event {
    /// With this command counted.
    pub(crate) position: Position,
    body: Body,
}

enum Body {
    Draw(Box<DrawState>, Box<[Vertex]>),
    Upload(Upload<'static>, Box<[u8]>),
    Copy(gs::LocalCopy),
    LoadClut(gs::ClutLoad),
}

pub(crate) struct Frame {
    pub(crate) events: Range<usize>,
    /// The display registers at its end.
    pub(crate) display: Privileged,
}

/// A moment on a tape.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Cursor {
    /// An index into [`Tape::frames`]. A frame may have no events, so `events` does not settle it.
    pub(crate) frame: usize,
    /// How many events have run. The last of them is the selected one.
    pub(crate) events: usize,
    /// If the selected event is a draw that has run only in part: its last primitive to have run.
    pub(crate) primitive: Option<usize>,
}

impl Event {
    pub(crate) fn command(&self) -> Command<'_> {
        match &self.body {
            Body::Draw(state, vertices) => Command::Draw(Draw::new(state, vertices)),
            Body::Upload(upload, data) => Command::Upload(upload.with_data(data)),
            Body::Copy(copy) => Command::Copy(*copy),
            Body::LoadClut(load) => Command::LoadClut(*load),
        }
    }

    pub(crate) fn draw(&self) -> Option<Draw<'_>> {
        if let Command::Draw(draw) = self.command() { Some(draw) } else { None }
    }
}

/// A way to move along a tape.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Stride {
    Primitive,
    Command,
    Draw,
    Frame,
}

impl Tape {
    /// The moment when `events` have run.
    pub(crate) fn after(&self, events: usize) -> Cursor {
        let events = events.min(self.events.len());
        let frame = self.frames.partition_point(|frame| frame.events.end < events);
        Cursor { frame, events, primitive: None }
    }

    pub(crate) fn end_of(&self, frame: usize) -> Cursor {
        let frame = frame.min(self.frames.len() - 1);
        Cursor { frame, events: self.frames[frame].events.end, primitive: None }
    }

    /// When everything has run. Frames that merely repeat the picture are left out.
    pub(crate) fn end(&self) -> Cursor {
        let last = self.frames.len() - 1;
        let busy = self.after(self.events.len());
        let repeats = self.frames[busy.frame].display == self.frames[last].display;
        if repeats { busy } else { self.end_of(last) }
    }

    pub(crate) fn selected(&self, cursor: Cursor) -> Option<&Event> {
        self.events.get(cursor.events.checked_sub(1)?)
    }

    /// The selected draw, cut down to its selected primitive if there is one.
    pub(crate) fn selected_draw(&self, cursor: Cursor) -> Option<Draw<'_>> {
        let draw = self.selected(cursor)?.draw()?;
        let one = cursor.primitive.and_then(|index| draw.primitives().nth(index));
        Some(Draw::new(draw.state, one.unwrap_or(draw.vertices)))
    }

    /// The selected draw or, for a transfer, the draw that it prepares.
    pub(crate) fn nearest_draw(&self, cursor: Cursor) -> Option<(u64, Draw<'_>)> {
        let draws = self.events.last()?.position.draws;
        let number = match self.selected(cursor) {
            Some(event) => event.position.draws + u64::from(event.draw().is_none()),
            None => 1,
        };
        let number = number.min(draws);
        Some((number, self.events[self.index_of(number)?].draw()?))
    }

    /// Where draw `number` lies among the events.
    pub(crate) fn index_of(&self, number: u64) -> Option<usize> {
        let index = self.events.partition_point(|event| event.position.draws < number);
        (number > 0 && index < self.events.len()).then_some(index)
    }

    pub(crate) fn draws(&self) -> u64 {
        self.events.last().map_or(0, |event| event.position.draws)
    }

    /// One step on, or back. At either end it stays.
    pub(crate) fn step(&self, from: Cursor, stride: Stride, forward: bool) -> Cursor {
        let by_one = |n: usize| if forward { n + 1 } else { n.saturating_sub(1) };
        match stride {
            Stride::Primitive => self.step_primitive(from, forward),
            Stride::Command if forward && from.events == self.events.len() => {
                Cursor { primitive: None, ..from }
            }
            Stride::Command => self.after(by_one(from.events)),
            Stride::Draw => match self.neighbouring_draw(from, forward) {
                Some(index) => self.after(index + 1),
                None if forward => Cursor { primitive: None, ..from },
                None => self.after(0),
            },
            Stride::Frame if forward && from != self.end_of(from.frame) => self.end_of(from.frame),
            Stride::Frame if !forward && from.frame == 0 => self.after(0),
            Stride::Frame => self.end_of(by_one(from.frame)),
        }
    }

    fn neighbouring_draw(&self, from: Cursor, forward: bool) -> Option<usize> {
        let selected = self.selected(from);
        let done = selected.map_or(0, |event| event.position.draws);
        let on_draw = selected.is_some_and(|event| event.draw().is_some());
        self.index_of(if forward { done + 1 } else { done - u64::from(on_draw) })
    }

    /// From a whole draw, the first step back selects its last primitive.
    fn step_primitive(&self, from: Cursor, forward: bool) -> Cursor {
        let count =
            |cursor| self.selected(cursor).and_then(Event::draw).map(|d| d.primitives().len());
        let within = match (count(from), from.primitive) {
            (Some(count), Some(index)) if forward => Some(index + 1).filter(|&next| next < count),
            (Some(_), Some(index)) => index.checked_sub(1),
            (Some(count), None) if !forward => Some(count - 1),
            _ => None,
        };
        if within.is_some() {
            return Cursor { primitive: within, ..from };
        }
        let Some(index) = self.neighbouring_draw(from, forward) else { return from };
        let next = self.after(index + 1);
        Cursor { primitive: count(next).map(|count| if forward { 0 } else { count - 1 }), ..next }
    }

    /// The memory that the checkpoints take.
    pub(crate) fn checkpoint_bytes(&self) -> usize {
        self.checkpoints.bytes()
    }
}
