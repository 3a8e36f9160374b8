//! No kind is named for a fault that nobody listed, unless it does just what the kind says.

use mutate::{Mutant, Sweep};
use scene::Tier;

use super::*;

fn outcomes_of(mutant: Mutant, sweep: &mut Sweep, spare: &mut Option<gs::Memory>) -> Vec<Outcome> {
    let mut outcomes = outcomes(WHOLE, |case| {
        if case.tier() != Tier::Core || !sweep.catches(case, mutant) {
            return case.expected().clone();
        }
        let (program, mut memory) = (case.program(), spare.take().unwrap_or_default());
        memory.clone_from(suite::unused_memory());
        let drawn = mutate::run(&[mutant], case.profile(), memory, program.packet.as_bytes());
        let mut program = program.clone();
        program.screen = program.screen.map(|screen| mutate::display(&[mutant], screen));
        program.picture(spare.insert(drawn.unwrap_or_default()))
    });
    outcomes.retain(|outcome| outcome.trial.tier == Tier::Core);
    outcomes
}

/// With one fault in the emulator, a true name leaves no failure unexplained.
fn check(mutants: Vec<Mutant>) {
    let (mut sweep, mut spare) = (Sweep::new(Tier::Core), None);
    let (mut true_names, mut false_names) = (0, Vec::new());
    for (done, &mutant) in mutants.iter().enumerate() {
        let named = Named::of(&outcomes_of(mutant, &mut sweep, &mut spare));
        let (names, left) = (named.names(), named.unexplained.len());
        let evidence: Vec<_> =
            named.findings.iter().map(|at| (&at.evidence, &at.scenes[0])).collect();
        println!("{done} {mutant}: {names:?}, and {left} unexplained {evidence:?}");
        match (names.len(), left) {
            (0, _) => {}
            (1, 0) => true_names += 1,
            _ => false_names.push(mutant.to_string()),
        }
    }
    println!("{} mutants: {true_names} truly named, {} falsely", mutants.len(), false_names.len());
    assert_eq!(false_names, [""; 0]);
}

#[test]
fn mutants_get_no_false_name() {
    check(Mutant::sample(1, 2));
}

/// `MUTANTS` may narrow them to those whose names start with one of its words.
#[test]
#[ignore = "slow"]
fn hundreds_of_mutants_get_no_false_name() {
    let words = std::env::var("MUTANTS").unwrap_or_default();
    let is_wanted = |mutant: &Mutant| {
        words.is_empty()
            || words.split_whitespace().any(|word| mutant.to_string().starts_with(word))
    };
    check(Mutant::sample(2, Mutant::all().len()).into_iter().filter(is_wanted).take(300).collect());
}
