//! Running mutants against the suite, cheaply.

use std::cell::OnceCell;
use std::cmp::Reverse;
use std::collections::HashSet;

use gs::{Backend, BackendError, Block, Command, DrawState, Memory, Path, Picture};
use scene::Tier;
use suite::Case;

use crate::catalogue::{Change, User};
use crate::machine::{Machine, slots};
use crate::{Family, Mutant};

/// Finds the scenes that catch mutants.
///
/// A scene is drawn only if the mutant alters one of its writes or commands, and only the blocks
/// that it wrote are put back. The scenes that caught the last mutants are tried first, and then
/// those whose names share words with this one's.
#[derive(Debug)]
pub struct Sweep {
    entries: Vec<Entry>,
    memory: Option<Memory>,
}

#[derive(Debug)]
struct Entry {
    case: &'static Case,
    /// Each state that it draws under.
    states: OnceCell<Vec<DrawState>>,
}

/// How many of the last catchers go before any likelier name.
const RECENT: usize = 2;

impl Sweep {
    /// A sweep over the built-in scenes of one tier.
    pub fn new(tier: Tier) -> Self {
        Self::over(suite::all().iter().filter(|case| case.tier() == tier).collect())
    }

    /// A sweep over any scenes.
    pub fn over(cases: Vec<&'static Case>) -> Self {
        let entries = cases.into_iter().map(|case| Entry { case, states: OnceCell::new() });
        Self { entries: entries.collect(), memory: None }
    }

    /// A scene that an emulator with `mutant` would fail, if there is one.
    pub fn catch(&mut self, mutant: Mutant) -> Option<&'static Case> {
        let name = format!("{mutant} {:?}", mutant.family()).to_lowercase().replace("psmc", "c");
        let name = name.replace(":psm", ":");
        let words: Vec<&str> = name.split(|c: char| !c.is_alphanumeric()).collect();
        let mut order: Vec<usize> = (0..self.entries.len()).collect();
        order.sort_by_cached_key(|&n| {
            let shared = self.entries[n].case.name().split('-').filter(|word| words.contains(word));
            Reverse(if n < RECENT { usize::MAX } else { shared.count() })
        });
        let found = order.into_iter().find(|&n| {
            self.entries[n].has_a_state_for(mutant) && self.catches(self.entries[n].case, mutant)
        })?;
        self.entries[..=found].rotate_right(1);
        Some(self.entries[0].case)
    }

    /// Whether an emulator with `mutant` would fail `case`.
    pub fn catches(&mut self, case: &Case, mutant: Mutant) -> bool {
        if !may_differ(case, mutant) {
            return false;
        }
        let is_right = |actual: &Picture| {
            let mut answers = case.answers().iter();
            answers.any(|answer| judge::compare(answer, actual, case.tolerance()).is_none())
        };
        !self.draw(case, mutant).is_some_and(|actual| is_right(&actual))
    }

    fn draw(&mut self, case: &Case, mutant: Mutant) -> Option<Picture> {
        let (program, unused) = (case.program(), suite::unused_memory());
        let memory = self.memory.take().unwrap_or_else(|| unused.clone());
        let mut machine = Machine::new(&[mutant], case.profile(), Some(memory));
        machine.transfer(Path::Three, program.packet.as_bytes()).ok()?;
        let remains = machine.finish();
        let mut memory = remains.memory?;
        let picture = match program.screen {
            Some(screen) => crate::display(&[mutant], screen).picture(&memory),
            None => Some(program.picture(&memory)),
        };
        for block in remains.written {
            let words =
                usize::from(block.0) * Block::WORDS..(usize::from(block.0) + 1) * Block::WORDS;
            memory.words_mut()[words.clone()].copy_from_slice(&unused.words()[words]);
        }
        self.memory = Some(memory);
        picture
    }
}

impl Entry {
    /// A quick way to rule a scene out, for the mutants that need a certain state.
    fn has_a_state_for(&self, mutant: Mutant) -> bool {
        let states = || self.states.get_or_init(|| states(self.case)).iter().copied();
        match mutant.change() {
            Change::Pair(lost, condition, value) => states().any(|state| {
                slots::read(state, condition) == value && slots::read(state, lost) != lost.neutral()
            }),
            Change::Coordinate(User::Texture, psm, ..) => {
                states().any(|state| state.prim.tme() && state.tex0.psm() == psm)
            }
            _ => true,
        }
    }
}

fn states(case: &Case) -> Vec<DrawState> {
    #[derive(Default)]
    struct States(HashSet<DrawState>);

    impl Backend for States {
        fn load(&mut self, _: &Memory) {}

        fn execute(&mut self, command: &Command<'_>) {
            if let Command::Draw(draw) = command {
                self.0.insert(*draw.state);
            }
        }

        fn memory(&mut self) -> Result<&Memory, BackendError> {
            Err("this run draws nothing".into())
        }
    }

    let played = case.program().play(States::default(), case.profile());
    played.map(|gs| gs.into_backend().0.into_iter().collect()).unwrap_or_default()
}

fn may_differ(case: &Case, mutant: Mutant) -> bool {
    if mutant.family() == Family::Display {
        return case.program().screen.is_some();
    }
    let mut dry = Machine::new(&[mutant], case.profile(), None);
    dry.transfer(Path::Three, case.program().packet.as_bytes()).is_err() || dry.finish().may_differ
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The short cuts must give what a fresh, whole run gives.
    #[test]
    fn a_sweep_skips_nothing_that_differs_and_leaves_memory_as_it_was() {
        let (mut sweep, cases) = (Sweep::new(Tier::Core), suite::cases());
        for (n, mutant) in Mutant::sample(1, 150).into_iter().enumerate() {
            let case = &cases[n * 7 % cases.len()];
            let picture = sweep.draw(case, mutant);
            assert!(sweep.memory.as_ref().is_none_or(|memory| memory == suite::unused_memory()));
            let is_same = picture.as_ref() == Some(case.expected());
            let entry = Entry { case, states: OnceCell::new() };
            assert!(
                is_same || entry.has_a_state_for(mutant) && may_differ(case, mutant),
                "{mutant} on {}",
                case.name()
            );
        }
    }
}
