//! From the pattern of right and wrong pictures to the names of faults.
//!
//! Each step takes the failures that it can account for, and leaves the rest to the next:
//! 1. `framing`: pictures of the wrong size.
//! 2. `distortion`: whole pictures flipped, shifted, or with channels swapped.
//! 3. `reproduce`: faults whose simulation draws the very same wrong pictures.
//! 4. `isolate`: kinds whose probe fails while its controls pass, in a way that is not simulated.
//! 5. `common`: what the remaining failures share.

mod capture;
mod catalogue;
mod common;
mod evidence;
mod features;
mod finding;
mod simulate;

use std::num::NonZeroUsize;

use trial::Failure;
use trial::Outcome;

use capture::{distortion, framing};
use catalogue::{isolate, reproduce, verdict};
use evidence::Evidence;
pub use finding::{Finding, scenes};

/// The findings, the weightiest first.
pub fn diagnose(outcomes: &[Outcome], jobs: NonZeroUsize) -> Vec<Finding> {
    let mut findings: Vec<Finding> = framing::find(outcomes).into_iter().collect();
    let mut evidence = Evidence::new(outcomes, jobs);
    findings.extend(distortion::find_and_undo(&mut evidence));

    let reproduced = reproduce::search(&evidence);
    let isolated = isolate::search(&evidence, &reproduced);
    let (kinds, unexplained) = verdict::kinds(&evidence, &reproduced, &isolated);
    findings.extend(kinds);

    let right = || evidence.scenes().filter(|&scene| reproduced.is_settled(&evidence, scene));
    let right: Vec<&Outcome> = right().map(|scene| evidence.outcome(scene)).collect();
    findings.extend(common::no_known_kind(&evidence, &unexplained, &right));
    let silent = |outcome: &&Outcome| matches!(outcome.failure, Some(Failure::NoPicture(_)));
    let (silent, others): (Vec<_>, Vec<_>) = outcomes.iter().partition(silent);
    findings.extend(common::no_picture(silent, &others));

    // What is new comes before what the list of known failures already has.
    let is_new = |name: &String| outcomes.iter().any(|at| !at.listed && at.name() == name);
    findings.sort_by_cached_key(|finding| !finding.scenes.iter().any(is_new));
    findings
}
