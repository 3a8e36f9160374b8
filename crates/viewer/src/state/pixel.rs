//! The picked pixel, its history, and the moment from it that the side panes show.

use harness::inspect::{Entry, History, Pixel};

use super::workers::{Moment, Trace};
use super::{Document, Snapshot, State};
use crate::lane::Same;
use crate::tape::{Cursor, Tape};

impl State {
    pub(crate) fn pixel(&self) -> Option<Pixel> {
        self.pixel
    }

    /// Asks for a pixel's history, and for the side panes to show the last thing that reached it.
    pub(crate) fn pick(&mut self, pixel: Option<Pixel>) {
        (self.pixel, self.focus_due) = (pixel, pixel.is_some());
        self.focus.take_if(|_| pixel.is_none());
    }

    pub(crate) fn history(&self) -> Option<&Same<History>> {
        self.history.as_ref().map(|(_, history)| history)
    }

    pub(crate) fn focus(&self) -> Option<Cursor> {
        self.focus
    }

    pub(crate) fn focus_on(&mut self, moment: Option<Cursor>) {
        (self.focus, self.focus_due) = (moment, false);
    }

    /// Whether the picture includes what happened at `moment`.
    pub(crate) fn has_run(&self, moment: Cursor) -> bool {
        let order = |cursor: Cursor| (cursor.events, cursor.primitive.unwrap_or(usize::MAX));
        order(moment) <= order(self.cursor)
    }

    /// The entry of the pixel's history that belongs to the moment in `snapshot`, if one does.
    pub(crate) fn entry_at(&self, snapshot: &Snapshot) -> Option<&Entry> {
        let Moment { document, cursor, .. } = &snapshot.moment;
        let (_, history) =
            self.history.as_ref().filter(|(trace, _)| trace.document == *document)?;
        history.entries.iter().rfind(|entry| {
            let own = moment_of(&document.tape, entry);
            own.events == cursor.events && cursor.primitive.is_none_or(|p| own.primitive == Some(p))
        })
    }

    pub(super) fn trace(&mut self, document: &Same<Document>) {
        let frame = self.cursor.frame;
        let wanted = self.pixel.map(|pixel| Trace { document: document.clone(), frame, pixel });
        self.workers.tracer.ask(wanted.clone());
        if let Some((trace, history)) = self.workers.tracer.poll() {
            self.history = Some((trace, Same::new(history)));
        }
        self.history.take_if(|(trace, _)| wanted.is_none() || trace.document != *document);
        if self.history.as_ref().is_some_and(|(trace, _)| Some(trace) == wanted.as_ref())
            && std::mem::take(&mut self.focus_due)
        {
            let entries = self.history().into_iter().flat_map(|history| &history.entries);
            let mut moments = entries.map(|entry| moment_of(&document.tape, entry));
            self.focus = moments.rfind(|&moment| self.has_run(moment));
        }
    }
}

/// The moment just after an entry of a history.
pub(crate) fn moment_of(tape: &Tape, entry: &Entry) -> Cursor {
    let primitive = entry.primitive.map(|(index, _)| index);
    Cursor { primitive, ..tape.after(entry.position.commands as usize) }
}
