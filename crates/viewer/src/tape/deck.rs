//! Bringing a backend to a moment on a tape.

use gs::{Backend, Command, Draw};
use gs_soft::Soft;
use harness::inspect::{History, Pixel, Tracer};

use super::{Cursor, Tape};
use crate::lane::Job;

/// A pixel's history reaches back at least this many frames, and keeps this many entries.
const HISTORY_FRAMES: usize = 8;
const HISTORY_ENTRIES: usize = 256;

/// A backend and its place on one tape.
pub(crate) struct Deck<B> {
    pub(crate) backend: B,
    /// The events that have run in full, and the vertices of the next that have.
    place: Option<(usize, usize)>,
}

impl<B: Backend> Deck<B> {
    pub(crate) fn new(backend: B) -> Self {
        Self { backend, place: None }
    }

    /// Forgets its place, for another tape.
    pub(crate) fn eject(&mut self) {
        self.place = None;
    }

    /// Plays up to `cursor`. The backend itself carries out every event from number `own_from` on;
    /// the earlier ones may come from a checkpoint.
    pub(crate) fn seek(&mut self, tape: &Tape, cursor: Cursor, own_from: usize) {
        let goal = match (tape.selected_draw(cursor), cursor.primitive) {
            (Some(one), Some(index)) => (cursor.events - 1, (index + 1) * one.vertices.len()),
            _ => (cursor.events, 0),
        };
        let checkpoint = tape.checkpoints.before(goal.0.min(own_from));
        let start = (checkpoint.events(), 0);
        let (first, done) = match self.place {
            Some(place) if (start..=goal).contains(&place) => place,
            _ => {
                checkpoint.restore(&mut self.backend);
                start
            }
        };
        for (index, event) in tape.events.iter().enumerate().take(cursor.events).skip(first) {
            let Command::Draw(draw) = event.command() else {
                self.backend.execute(&event.command());
                continue;
            };
            let from = if index == first { done } else { 0 };
            let to = if index == goal.0 { goal.1 } else { draw.vertices.len() };
            if from < to {
                let part = Draw::new(draw.state, &draw.vertices[from..to]);
                self.backend.execute(&Command::Draw(part));
            }
        }
        self.place = Some(goal);
    }
}

impl Tape {
    /// What reaches `pixel` up to the end of `frame`. `None` if the job was cancelled.
    pub(crate) fn trace(&self, pixel: Pixel, frame: usize, job: &Job) -> Option<History> {
        let first = self.frames[frame.saturating_sub(HISTORY_FRAMES - 1)].events.start;
        let checkpoint = self.checkpoints.before(first);
        let mut soft = Soft::new();
        checkpoint.restore(&mut soft);
        let mut tracer = Tracer::new(soft, checkpoint.position, pixel, HISTORY_ENTRIES);
        let mut current = checkpoint.position.frame;
        for event in &self.events[checkpoint.events()..self.frames[frame].events.end] {
            (current..event.position.frame).for_each(|_| tracer.end_frame());
            current = event.position.frame;
            tracer.execute(&event.command());
            job.is_wanted().then_some(())?;
        }
        Some(tracer.finish())
    }
}
