//! A sample of what `cargo xtask mutate` does in full.

use mutate::{Family, Mutant, Sweep};
use scene::Tier;

#[test]
fn the_core_tier_catches_a_sample_of_the_mutants() {
    let mut mutants = Mutant::sample(3, 200);
    mutants.extend(Mutant::all().filter(|mutant| mutant.family() == Family::Display));
    mutants.sort();
    let mut sweep = Sweep::new(Tier::Core);
    mutants.retain(|&mutant| sweep.catch(mutant).is_none());
    assert_eq!(mutants, []);
}

#[test]
fn the_console_tier_catches_what_the_core_tier_must_leave_to_it() {
    let is_left = |mutant: &Mutant| mutant.excuse().is_some_and(|why| why.contains("console tier"));
    let mut sweep = Sweep::new(Tier::Console);
    let missed = Mutant::all().filter(is_left).filter(|&mutant| sweep.catch(mutant).is_none());
    assert_eq!(missed.collect::<Vec<_>>(), []);
}
