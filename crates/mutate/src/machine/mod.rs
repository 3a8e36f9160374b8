//! A GS with mutants. Its GIF and its register writes are mutated on the way to the real front
//! end, and its commands on the way to the plain path.

mod backend;
mod gif;
mod output;
mod primitives;
pub(crate) mod slots;
mod stages;
mod writes;

use std::cell::Cell;
use std::rc::Rc;

use gs::{Block, Gs, Memory, Path, Profile, State};

use crate::Mutant;
use crate::catalogue::{Change, Rule};
use backend::Mutated;

/// The changes in force, which every part of the machine shares.
struct Changes {
    list: Vec<Change>,
    rules: Vec<bool>,
    /// One of them has been seen to make a difference to a write or a command.
    acted: Cell<bool>,
}

impl Changes {
    fn has(&self, rule: Rule) -> bool {
        self.rules[rule as usize]
    }

    /// Whether `change` is in force, for a caller that is about to carry it out.
    fn acts(&self, change: Change) -> bool {
        self.note(self.list.contains(&change))
    }

    fn note(&self, differs: bool) -> bool {
        self.acted.set(self.acted.get() || differs);
        differs
    }
}

pub(crate) struct Machine {
    changes: Rc<Changes>,
    gif: gif::Reader,
    writes: writes::Writes,
    gs: Gs<Mutated>,
}

/// What a machine leaves.
pub(crate) struct Remains {
    pub(crate) memory: Option<Memory>,
    /// The blocks that it may have written, some of them more than once.
    pub(crate) written: Vec<Block>,
    /// Unless this is set, it has done just what the GS does.
    pub(crate) may_differ: bool,
}

impl Machine {
    /// Without `memory` it draws nothing, and only finds out whether the mutants act.
    pub(crate) fn new(mutants: &[Mutant], profile: Profile, memory: Option<Memory>) -> Self {
        let list: Vec<Change> = mutants.iter().map(|mutant| mutant.change()).collect();
        let rules = Rule::ALL.iter().map(|&rule| list.contains(&Change::Rule(rule))).collect();
        // These lie deep in the pipeline, and do not say when they act.
        let acted = list.iter().any(|change| matches!(change, Change::Rule(_) | Change::Order(..)));
        let changes = Rc::new(Changes { list, rules, acted: acted.into() });
        Self {
            gif: gif::Reader::new(changes.clone()),
            writes: writes::Writes::new(changes.clone()),
            gs: Gs::with_profile(Mutated::new(changes.clone(), memory), profile),
            changes,
        }
    }

    pub(crate) fn restore(&mut self, state: &State, memory: &Memory) {
        let mut state = state.clone();
        self.gif.state = std::mem::take(&mut state.gif);
        self.writes.restore(&mut state.registers);
        self.gs.restore(&state, memory);
    }

    pub(crate) fn transfer(&mut self, path: Path, data: &[u8]) -> Result<(), gs::Error> {
        let (quadwords, []) = data.as_chunks() else {
            return Err(gs::Error::PartialQuadword(data.len()));
        };
        self.gif.feed(path, quadwords, &mut self.writes);
        self.gs.transfer(Path::Three, self.writes.take().as_bytes())
    }

    pub(crate) fn finish(self) -> Remains {
        let Mutated { memory, written, .. } = self.gs.into_backend();
        Remains { memory, written, may_differ: self.changes.acted.get() }
    }
}
