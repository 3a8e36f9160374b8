//! From the pattern of right and wrong pictures to the names of faults.
//!
//! Each step takes the failures that it can account for, and leaves the rest to the next:
//! 1. `framing`: pictures of the wrong size.
//! 2. `distortion`: whole pictures flipped, shifted, or with channels swapped.
//! 3. `catalogue`: faults whose simulation draws the very same wrong pictures.
//! 4. `causes`: experiments on the rest, which give a finding for each cause.

mod capture;
mod catalogue;
mod causes;
mod common;
mod evidence;
mod features;
mod finding;
mod harm;
mod simulate;

use std::cmp::Reverse;
use std::num::NonZeroUsize;
use std::sync::atomic::AtomicBool;

use play::Player;
use trial::Outcome;

use capture::{distortion, framing};
pub use catalogue::{Allowance, UnknownAllowance, allowed, reproducing};
use evidence::Evidence;
pub use experiment::{Example, Smallest};
pub use finding::{Finding, scenes};

/// What the diagnosis may ask of the emulator.
#[derive(Clone, Copy)]
pub struct Experiments<'a> {
    /// The emulator, if it can be run again.
    pub player: Option<&'a dyn Player>,
    /// The most runs. By default, they take about as long as the scenes did.
    pub budget: Option<usize>,
    /// Once this is set, the diagnosis ends with what it knows.
    pub stop: &'a AtomicBool,
    /// Is told the runs made and the most that there may be, after each.
    pub progress: &'a dyn Fn(usize, usize),
}

/// The findings, the most harmful to text first.
pub fn diagnose_with(
    outcomes: &[Outcome],
    jobs: NonZeroUsize,
    mut experiments: Experiments<'_>,
) -> Vec<Finding> {
    let mut findings: Vec<Finding> = framing::find(outcomes).into_iter().collect();
    let mut evidence = Evidence::new(outcomes, jobs);
    findings.extend(distortion::find_and_undo(&mut evidence));

    // An experiment's picture would be spoilt by the capture too.
    let is_general = |finding: &Finding| 8 * finding.scenes.len() > outcomes.len();
    experiments.player = experiments.player.filter(|_| !findings.iter().any(is_general));

    let (mut kinds, unexplained) = catalogue::name(&evidence, experiments.stop);
    let causes = causes::find(outcomes, &evidence, &unexplained, &mut kinds, experiments);
    findings.extend(kinds.into_iter().chain(causes));

    // What is new comes before what the list of known failures already has. A fault of
    // capture spoils every picture, so it comes before those of drawing.
    let is_new = |name: &String| outcomes.iter().any(|at| !at.listed && at.name() == name);
    findings.sort_by_cached_key(|finding| {
        (!finding.scenes.iter().any(is_new), finding.cure.is_none(), Reverse(finding.harm))
    });
    findings
}
