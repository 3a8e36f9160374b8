//! Naming the kinds of fault that are in the catalogue.

mod isolate;
mod reproduce;
mod verdict;

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use crate::evidence::{Evidence, SceneId};
use crate::finding::Finding;

/// A finding for each kind that is proved, and the failing scenes that none accounts for.
/// Once `stop` is set, nothing more is proved.
pub(crate) fn name(evidence: &Evidence<'_>, stop: &AtomicBool) -> (Vec<Finding>, Vec<SceneId>) {
    if stop.load(Relaxed) {
        return (Vec::new(), evidence.failing());
    }
    let reproduced = reproduce::search(evidence);
    let isolated = isolate::search(evidence, &reproduced);
    verdict::kinds(evidence, &reproduced, &isolated)
}
