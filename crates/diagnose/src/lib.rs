//! From the pattern of right and wrong pictures to the names of faults.
//!
//! Each step takes the failures that it can account for, and leaves the rest to the next:
//! 1. `framing`: pictures of the wrong size.
//! 2. `distortion`: whole pictures flipped, shifted, or with channels swapped.
//! 3. `catalogue`: faults whose simulation draws the very same wrong pictures.
//! 4. `common`: what the remaining failures share.

mod capture;
mod catalogue;
mod common;
mod evidence;
mod features;
mod finding;
mod harm;
mod simulate;

use std::cmp::Reverse;
use std::num::NonZeroUsize;
use std::sync::atomic::AtomicBool;

use trial::Failure;
use trial::Outcome;

use capture::{distortion, framing};
use evidence::Evidence;
pub use finding::{Finding, scenes};

/// The findings, the most harmful to text first.
pub fn diagnose(outcomes: &[Outcome], jobs: NonZeroUsize) -> Vec<Finding> {
    let mut findings: Vec<Finding> = framing::find(outcomes).into_iter().collect();
    let mut evidence = Evidence::new(outcomes, jobs);
    findings.extend(distortion::find_and_undo(&mut evidence));

    let (kinds, unexplained) = catalogue::name(&evidence, &AtomicBool::new(false));
    findings.extend(kinds);

    let right = evidence.scenes().filter(|scene| !unexplained.contains(scene));
    let right: Vec<&Outcome> = right.map(|scene| evidence.outcome(scene)).collect();
    findings.extend(common::no_known_kind(&evidence, &unexplained, &right));
    let silent = |outcome: &&Outcome| matches!(outcome.failure, Some(Failure::NoPicture(_)));
    let (silent, others): (Vec<_>, Vec<_>) = outcomes.iter().partition(silent);
    findings.extend(common::no_picture(silent, &others));

    // What is new comes before what the list of known failures already has. A fault of
    // capture spoils every picture, so it comes before those of drawing.
    let is_new = |name: &String| outcomes.iter().any(|at| !at.listed && at.name() == name);
    findings.sort_by_cached_key(|finding| {
        (!finding.scenes.iter().any(is_new), finding.cure.is_none(), Reverse(finding.harm))
    });
    findings
}
