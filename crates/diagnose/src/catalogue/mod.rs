//! Naming the kinds of fault that are in the catalogue.
//!
//! 1. `search` finds the faults whose simulation draws the emulator's wrong pictures, and `proof`
//!    strikes out each that the other scenes do not bear out.
//! 2. `traits` finds what GPU renderers do, which no one simulation draws exactly.
//! 3. `verdict` puts both into words.

mod allowance;
mod bench;
mod envelope;
mod glance;
mod proof;
mod search;
mod testimony;
#[cfg(test)]
mod tests;
mod traits;
mod verdict;
mod wider;

use std::sync::atomic::AtomicBool;

use faults::{Fault, Take};
use gs::{Memory, Picture, Profile};
use judge::{Tolerance, compare};
use program::Program;

pub use allowance::{Allowance, UnknownAllowance, allowed};
use bench::Bench;
use proof::Charge;

use crate::evidence::{Evidence, SceneId};
use crate::finding::Finding;
use crate::simulate::{Simulator, Start};

/// So few scenes may well be drawn alike by two different faults.
const FEW: usize = 2;

/// A finding for each kind that is proved, and the failing scenes that none accounts for.
/// Once `stop` is set, nothing is proved.
pub(crate) fn name(evidence: &Evidence<'_>, stop: &AtomicBool) -> (Vec<Finding>, Vec<SceneId>) {
    let given = Bench::new(evidence, Start::Given, stop);
    let zeros = Bench::new(evidence, Start::Zeros, stop);
    let (mut bench, mut charges) = (&given, search::search(&given));
    let open = |charges: &[Charge]| proof::unexplained(evidence, charges);

    // An emulator that is sent packets alone starts from zeros, and a wrong read then finds those.
    let may_misread =
        |&scene: &SceneId| evidence.outcome(scene).trial.path().is_none() && !given.is_ideal(scene);
    if open(&charges).iter().any(may_misread) {
        let others = search::search(&zeros);
        if open(&others).len() < open(&charges).len() && !proof::hold_on(&given, &others) {
            (bench, charges) = (&zeros, others);
        }
    }
    // Without its own probe, a kind gives way to a milder trait that draws the same.
    charges.retain(|charge| {
        let is_probe = |&at: &SceneId| evidence.outcome(at).name() == charge.fault.kind().scene();
        let is_covered = |found: &traits::Trait| found.scenes.len() == charge.drawn.len();
        charge.drawn.len() > FEW
            || charge.drawn.iter().any(is_probe)
            || !traits::find(bench, &[], &charge.drawn).iter().any(is_covered)
    });
    let mut open = open(&charges);
    let faults: Vec<Fault> = charges.iter().map(|charge| charge.fault).collect();
    let traits = traits::find(bench, &faults, &open);
    if bench.is_stopped() {
        return (Vec::new(), evidence.failing());
    }
    open.retain(|scene| !traits.iter().any(|found| found.scenes.contains(scene)));
    let mut findings = verdict::kinds(bench, &charges, &open);
    findings.extend(traits.iter().map(|found| verdict::of_trait(evidence, found)));
    (findings, open)
}

/// The faults that each, alone, make the model draw exactly the `wrong` picture of `program`, which
/// starts from `memory`. One small program seldom tells kinds apart, so these are leads, not names.
pub fn reproducing(program: &Program, memory: &Memory, wrong: &Picture) -> Vec<Fault> {
    let simulator = Simulator::of_program(program, memory);
    let draws_it = |faults: &[Fault], profile| {
        let drawn = simulator.draw(Take { faults, profile, ..Take::default() });
        compare(&drawn, wrong, Tolerance::EXACT).is_none()
    };
    let mut profiles: Vec<Profile> = Profile::ALL.to_vec();
    profiles.retain(|&profile| !draws_it(&[], profile));
    let touching = Fault::all().filter(|&fault| simulator.is_touched_by(fault));
    touching.filter(|&fault| profiles.iter().any(|&profile| draws_it(&[fault], profile))).collect()
}
