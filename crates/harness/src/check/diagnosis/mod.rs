//! From the pattern of right and wrong pictures to the names of faults.
//!
//! Each step takes the failures that it can account for, and leaves the rest to the next:
//! 1. [`framing`]: pictures of the wrong size.
//! 2. [`distortion`]: whole pictures flipped, shifted, or with channels swapped.
//! 3. [`reproduce`]: faults whose simulation draws the very same wrong pictures.
//! 4. [`isolate`]: kinds whose probe fails while its controls pass, in a way that is not simulated.
//! 5. [`common`]: what the remaining failures share.

mod common;
mod distortion;
mod evidence;
mod features;
mod framing;
mod isolate;
mod reproduce;
mod verdict;

use std::num::NonZeroUsize;

use super::Outcome;
use super::outcome::Failure;
use crate::faults::Kind;
use evidence::Evidence;

/// One thing that is wrong with an emulator.
#[derive(Clone, Debug)]
pub struct Finding {
    pub(super) name: &'static str,
    pub(super) kind: Option<&'static Kind>,
    pub(super) explanation: String,
    pub(super) evidence: Vec<String>,
    pub(super) cure: Option<&'static str>,
    /// The one that shows it best comes first.
    pub(super) scenes: Vec<String>,
}

impl Finding {
    /// The name of its [`kind`](Self::kind), or one of `no known kind`, `no picture`,
    /// `swapped channels`, `flipped picture`, `whole-pixel shift`, `stretched frame`,
    /// `upscaled frame`, `bordered frame` and `cropped frame`.
    pub fn name(&self) -> &str {
        self.name
    }

    /// The rule that is broken, if it is in the catalogue.
    pub fn kind(&self) -> Option<&'static Kind> {
        self.kind
    }

    /// What the emulator does.
    pub fn explanation(&self) -> &str {
        &self.explanation
    }

    /// Why we think so, a sentence each.
    pub fn evidence(&self) -> &[String] {
        &self.evidence
    }

    /// What to change, if it is the way that pictures are saved.
    pub fn cure(&self) -> Option<&str> {
        self.cure
    }

    /// The failing scenes that it accounts for, the smallest that shows it first.
    pub fn scenes(&self) -> &[String] {
        &self.scenes
    }

    /// A finding about `outcomes`, of which there is at least one.
    fn new(
        name: &'static str,
        explanation: impl Into<String>,
        mut outcomes: Vec<&Outcome>,
    ) -> Self {
        let size = |outcome: &&Outcome| {
            outcome.trial.program().map_or(usize::MAX, |program| program.packet.as_bytes().len())
        };
        outcomes.sort_by_key(|outcome| (outcome.listed, size(outcome)));
        let scenes = outcomes.iter().map(|outcome| outcome.name().to_owned()).collect();
        let explanation = explanation.into();
        Self { name, kind: None, explanation, evidence: Vec::new(), cure: None, scenes }
    }
}

/// The findings, the weightiest first.
pub(super) fn diagnose(outcomes: &[Outcome], jobs: NonZeroUsize) -> Vec<Finding> {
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

/// `1 scene` or `2 scenes`.
pub(super) fn scenes(count: usize) -> String {
    format!("{count} scene{}", if count == 1 { "" } else { "s" })
}
