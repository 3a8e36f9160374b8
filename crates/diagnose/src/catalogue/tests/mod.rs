//! Whether the catalogue tells the truth. Only the scenes that a fault touches
//! are drawn again, which makes these many times cheaper than a check.
//!
//! The ignored tests try everything that the others sample:
//! `cargo test -p glyphsynth-diagnose --lib -- --ignored --nocapture`.

mod gpu;
mod kinds;
mod mutants;

use std::cmp::Reverse;
use std::collections::HashSet;
use std::num::NonZeroUsize;
use std::sync::atomic::AtomicBool;

use faults::{Fault, Kind, Take};
use gs::{Picture, Profile};
use suite::{Case, cases};
use trial::{Failure, Outcome, Trial};

use crate::evidence::Evidence;
use crate::finding::Finding;
use crate::simulate::{Simulator, Start};

fn fault(name: &str) -> Fault {
    name.parse().unwrap()
}

/// The tests that always run take the probes, their controls, and one in this many other scenes.
const SAMPLED: usize = 16;
const WHOLE: usize = 1;

fn scenes(step: usize) -> impl Iterator<Item = &'static Case> {
    let proofs = Kind::all().flat_map(|kind| kind.proofs);
    let own: HashSet<&str> =
        proofs.flat_map(|at| at.controls.iter().copied().chain([at.scene])).collect();
    let is_taken = move |(at, case): &(usize, &Case)| at % step == 0 || own.contains(case.name());
    cases().iter().enumerate().filter(is_taken).map(|(_, case)| case)
}

/// The outcome of the [`scenes`], for an emulator that draws what `draw` does.
fn outcomes(step: usize, mut draw: impl FnMut(&'static Case) -> Picture) -> Vec<Outcome> {
    let judge = |case: &'static Case| {
        let trial = Trial::built_in(case);
        let failure = judged(&trial, case, draw(case));
        Outcome::new(trial, failure)
    };
    scenes(step).map(judge).collect()
}

fn judged(trial: &Trial, case: &Case, picture: Picture) -> Option<Failure> {
    Failure::of_emulator(trial, case.expected().clone(), picture, &mut Default::default()).unwrap()
}

fn draw(case: &'static Case, faults: &[Fault], profile: Profile) -> Picture {
    draw_from(Start::Given, case, faults, profile)
}

fn draw_from(start: Start, case: &'static Case, faults: &[Fault], profile: Profile) -> Picture {
    let trial = Trial::built_in(case);
    let simulator = Simulator::new(&trial, start).unwrap();
    match trial.profiles().iter().position(|&own| own == profile) {
        Some(at) if !faults.iter().any(|&fault| simulator.is_touched_by(fault)) => {
            case.answers()[at].clone()
        }
        _ => simulator.draw(Take { faults, profile, ..Take::default() }),
    }
}

/// What the catalogue makes of some outcomes.
#[derive(Debug)]
struct Named {
    /// The most harmful first.
    findings: Vec<Finding>,
    unexplained: Vec<String>,
}

impl Named {
    fn of(outcomes: &[Outcome]) -> Self {
        let evidence = Evidence::new(outcomes, NonZeroUsize::MIN);
        let (mut findings, open) = super::name(&evidence, &AtomicBool::new(false));
        findings.sort_by_key(|finding| Reverse(finding.harm));
        let unexplained = open.iter().map(|&scene| evidence.outcome(scene).name().into()).collect();
        Self { findings, unexplained }
    }

    fn simulating(step: usize, faults: &[Fault]) -> Self {
        Self::of(&outcomes(step, |case| draw(case, faults, Profile::Console)))
    }

    fn names(&self) -> Vec<&str> {
        self.findings.iter().map(Finding::name).collect()
    }
}
