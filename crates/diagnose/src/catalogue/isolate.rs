//! Kinds that an emulator has in a form of its own, which no simulation draws.
//!
//! A probe and its controls differ in nothing but one rule. If the controls are right and the probe
//! is not, that rule is broken, whatever the wrong picture looks like.

use super::reproduce::Reproduced;
use crate::evidence::{Evidence, SceneId};
use faults::{Kind, Proof};

pub(crate) struct Isolated {
    pub(crate) kind: &'static Kind,
    pub(crate) proofs: Vec<&'static Proof>,
    /// The unsettled scenes that a fault of this kind would fail.
    pub(crate) scenes: Vec<SceneId>,
}

/// Takes the kind that accounts for most, and lets no other lean on the scenes that it touches.
pub(crate) fn search(evidence: &Evidence<'_>, reproduced: &Reproduced) -> Vec<Isolated> {
    let (mut open, mut found) = (reproduced.unsettled(evidence), Vec::new());
    loop {
        let candidates = Kind::all().filter_map(|kind| isolate(evidence, reproduced, kind, &open));
        let Some(best) = candidates.min_by_key(|at| std::cmp::Reverse(at.scenes.len())) else {
            return found;
        };
        open.retain(|scene| !best.scenes.contains(scene));
        found.push(best);
    }
}

fn isolate(
    evidence: &Evidence<'_>,
    reproduced: &Reproduced,
    kind: &'static Kind,
    open: &[SceneId],
) -> Option<Isolated> {
    let is_open = |name: &str| evidence.named(name).filter(|scene| open.contains(scene));
    let holds =
        |name: &&str| evidence.named(name).is_some_and(|at| reproduced.is_settled(evidence, at));
    // A simulation that is nearly right may be all that is wrong with a scene that it touches.
    let touched = |scene| {
        let mut others = reproduced.faults.iter().filter(|fault| fault.kind() != kind);
        others.any(|&fault| {
            let inexact = fault.kind().proofs.iter().any(|proof| is_open(proof.scene).is_some());
            inexact && evidence.breaks(scene, fault)
        })
    };
    let convicts = |proof: &&Proof| {
        let failed = is_open(proof.scene).filter(|_| proof.isolates);
        proof.controls.iter().all(holds) && failed.is_some_and(|scene| !touched(scene))
    };
    let proofs: Vec<_> = kind.proofs.iter().filter(convicts).collect();
    if proofs.is_empty() {
        return None;
    }
    let mut scenes = footprint(evidence, kind, open);
    scenes.extend(kind.proofs.iter().filter_map(|proof| is_open(proof.scene)));
    // A probe that needs one of those to work cannot be expected to.
    let needs = |proof: &&Proof| {
        proof.controls.iter().filter_map(|name| is_open(name)).any(|at| scenes.contains(&at))
    };
    let dependent = Kind::all().flat_map(|kind| kind.proofs).filter(needs);
    let dependent: Vec<_> = dependent.filter_map(|proof| is_open(proof.scene)).collect();
    scenes.extend(dependent);
    scenes.sort();
    scenes.dedup();
    Some(Isolated { kind, proofs, scenes })
}

/// The open scenes that the most similar simulated fault fails, if one is similar at all.
fn footprint(evidence: &Evidence<'_>, kind: &'static Kind, open: &[SceneId]) -> Vec<SceneId> {
    let footprints = kind.faults().filter_map(|fault| {
        let hit = evidence.select(open, |scene| evidence.breaks(scene, fault));
        let margin = hit.len().checked_sub(super::reproduce::spared(evidence, fault).len())?;
        Some((margin, hit))
    });
    footprints.max_by_key(|&(margin, _)| margin).map_or(Vec::new(), |(_, hit)| hit)
}
