//! Running to the next draw with a given texture or target.

use gs::{Block, Draw};
use harness::inspect::{Search, parse_block};

use super::State;
use crate::tape::Event;

/// The block addresses to look for, as typed. An empty one matches anything.
#[derive(Default)]
pub(crate) struct Find {
    pub(crate) texture: String,
    pub(crate) target: String,
    /// What the last run has to say, if it did not simply arrive.
    pub(crate) note: Option<&'static str>,
}

impl Find {
    pub(super) fn new(texture: Option<Block>, target: Option<Block>) -> Self {
        Self { texture: spell(texture), target: spell(target), note: None }
    }

    fn search(&self) -> Result<Search, &'static str> {
        let block =
            |typed: &str| (!typed.trim().is_empty()).then(|| parse_block(typed)).transpose();
        let mut search = Search::default();
        (search.texture, search.target) = (block(&self.texture)?, block(&self.target)?);
        Ok(search)
    }
}

fn spell(block: Option<Block>) -> String {
    block.map(|block| format!("{:#06x}", block.0)).unwrap_or_default()
}

impl State {
    /// The texture and the target of the selected draw, spelt as they would be typed.
    pub(crate) fn selected_buffers(&self) -> [String; 2] {
        let draw = self.document.as_ref().and_then(|it| it.tape.nearest_draw(self.cursor));
        let Some((_, Draw { state, .. })) = draw else { return Default::default() };
        [state.prim.tme().then(|| state.tex0.tbp0()), Some(state.frame.buffer().base)].map(spell)
    }

    /// Runs on, or back, to the nearest draw that matches. Past either end it goes round.
    pub(crate) fn find_next(&mut self, forward: bool) {
        let Some(document) = self.document() else { return };
        let search = match self.find.search() {
            Ok(search) => search,
            Err(why) => return self.find.note = Some(why),
        };
        let (events, done) = (&document.tape.events, self.cursor.events);
        let matches = |event: &Event| event.draw().is_some_and(|it| search.matches_draw(it.state));
        let (near, round) = if forward {
            let first = |from: usize| Some(from + events[from..].iter().position(matches)?);
            (first(done), first(0))
        } else {
            let last = |before: usize| events[..before].iter().rposition(matches);
            (last(done.saturating_sub(1)), last(events.len()))
        };
        if let Some(index) = near.or(round) {
            self.go_to(document.tape.after(index + 1));
        }
        self.find.note = match (near, round) {
            (Some(_), _) => None,
            (None, Some(_)) if forward => Some("Went round to the first."),
            (None, Some(_)) => Some("Went round to the last."),
            (None, None) => Some("No draw has that."),
        };
    }

    /// Goes where the command line asked: to a draw, and then to the first match from there on.
    pub(super) fn go_to_start(&mut self, draw: Option<u64>) {
        let Some(document) = self.document() else { return };
        let (tape, first) = (&document.tape, draw.unwrap_or(1));
        match tape.index_of(first) {
            Some(index) => {
                self.go_to(tape.after(index));
                self.find_next(true);
            }
            None => {
                self.error = Some(format!("There is no draw {first}: the last is {}", tape.draws()))
            }
        }
    }
}
