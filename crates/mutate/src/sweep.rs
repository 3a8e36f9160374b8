//! Running mutants against the suite, cheaply.

use gs::{Block, Memory, Path, Picture};
use scene::Tier;
use suite::Case;

use crate::machine::Machine;
use crate::{Family, Mutant};

/// Finds the scenes that catch mutants.
///
/// A scene is drawn only if the mutant alters one of its writes or commands, and only the blocks
/// that it wrote are put back. The scene that caught one mutant is tried first on the next.
#[derive(Debug)]
pub struct Sweep {
    cases: Vec<&'static Case>,
    memory: Option<Memory>,
}

impl Sweep {
    /// A sweep over the built-in scenes of one tier.
    pub fn new(tier: Tier) -> Self {
        Self::over(suite::cases().iter().filter(|case| case.tier() == tier).collect())
    }

    /// A sweep over any scenes.
    pub fn over(cases: Vec<&'static Case>) -> Self {
        Self { cases, memory: None }
    }

    /// A scene that an emulator with `mutant` would fail, if there is one.
    pub fn catch(&mut self, mutant: Mutant) -> Option<&'static Case> {
        let found = (0..self.cases.len()).find(|&n| self.catches(self.cases[n], mutant))?;
        self.cases[..=found].rotate_right(1);
        Some(self.cases[0])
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
        for (n, mutant) in Mutant::sample(1, 400).into_iter().enumerate() {
            let case = &cases[n * 7 % cases.len()];
            let picture = sweep.draw(case, mutant);
            assert!(sweep.memory.as_ref().is_none_or(|memory| memory == suite::unused_memory()));
            let is_same = picture.as_ref() == Some(case.expected());
            assert!(is_same || may_differ(case, mutant), "{mutant} on {}", case.name());
        }
    }
}
