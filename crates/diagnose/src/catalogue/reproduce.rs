//! The search for faults whose simulation draws the emulator's wrong pictures.

use std::collections::BTreeMap;

use crate::common::is_blank;
use crate::evidence::{Evidence, SceneId};
use faults::{Fault, Kind};
use play::parallel;

/// A kind that [lacks its probe](Reproduced::lacks_probe) is tried on this many other failures.
const STAND_IN_PROBES: usize = 4;

/// Faults, and the wrong pictures that they account for.
#[derive(Clone, Default)]
pub(crate) struct Reproduced {
    pub(crate) faults: Vec<Fault>,
    /// The faults, none of them needless, that draw each picture. An emulator's own form of a fault
    /// may spare a scene that the simulated one does not, so each scene has its own set.
    pub(crate) scenes: BTreeMap<SceneId, Vec<Fault>>,
}

impl Reproduced {
    /// Whether the scene is right, or wrong in a way that is fully understood.
    pub(crate) fn is_settled(&self, evidence: &Evidence<'_>, scene: SceneId) -> bool {
        evidence.wrong(scene).is_none() || self.scenes.contains_key(&scene)
    }

    pub(crate) fn unsettled(&self, evidence: &Evidence<'_>) -> Vec<SceneId> {
        evidence.scenes().filter(|&scene| !self.is_settled(evidence, scene)).collect()
    }

    /// The scenes that cannot be accounted for without `fault`.
    pub(crate) fn owed_to(&self, fault: Fault) -> impl Iterator<Item = SceneId> {
        self.scenes.iter().filter(move |(_, set)| set.contains(&fault)).map(|(&scene, _)| scene)
    }

    /// Whether the kind's first probe can say nothing: it was not run, or other faults hide it.
    fn lacks_probe(&self, evidence: &Evidence<'_>, kind: &Kind) -> bool {
        let by_others = |set: &Vec<Fault>| set.iter().all(|fault| fault.kind() != kind);
        evidence.named(kind.scene()).is_none_or(|at| self.scenes.get(&at).is_some_and(by_others))
    }

    /// The set with `fault` that draws the scene's picture: it alone, it and all, or it and one.
    fn set_for(&self, evidence: &Evidence<'_>, scene: SceneId, fault: Fault) -> Option<Vec<Fault>> {
        let pairs = self.faults.iter().map(|&other| vec![other, fault]);
        let all = [&self.faults[..], &[fault]].concat();
        let mut sets = [vec![fault], all].into_iter().chain(pairs);
        let mut set = sets.find(|set| evidence.is_reproduced(scene, set))?;
        for other in &self.faults {
            let without: Vec<_> = set.iter().copied().filter(|kept| kept != other).collect();
            if without.len() < set.len() && evidence.is_reproduced(scene, &without) {
                set = without;
            }
        }
        Some(set)
    }

    fn with(&self, evidence: &Evidence<'_>, fault: Fault) -> Self {
        let unsettled = self.unsettled(evidence);
        let sets =
            parallel::map(&unsettled, evidence.jobs(), |&at| self.set_for(evidence, at, fault));
        let mut grown = self.clone();
        grown.faults.push(fault);
        grown
            .scenes
            .extend(unsettled.into_iter().zip(sets).filter_map(|(at, set)| Some((at, set?))));
        grown
    }

    fn of(evidence: &Evidence<'_>, faults: impl Iterator<Item = Fault>) -> Self {
        faults.fold(Self::default(), |so_far, fault| so_far.with(evidence, fault))
    }
}

/// Adds the fault that accounts for most, again and again. Then strikes out any that the others
/// make needless, or that is not proved, and looks again without it.
pub(crate) fn search(evidence: &Evidence<'_>) -> Reproduced {
    let mut candidates: Vec<Fault> = Fault::all().collect();
    let mut found = Reproduced::default();
    loop {
        while let Some(grown) = grow(evidence, &found, &candidates) {
            found = grown;
        }
        let without =
            |fault| Reproduced::of(evidence, found.faults.iter().copied().filter(|&f| f != fault));
        let needless = |&fault: &Fault| is_needless(evidence, &found, fault);
        let unproved = |&fault: &Fault| !is_proved(evidence, &found, fault);
        let mut faults = found.faults.iter().copied();
        let Some(struck) = faults.clone().find(needless).or_else(|| faults.rfind(unproved)) else {
            return found;
        };
        candidates.retain(|&fault| fault != struck);
        found = without(struck);
    }
}

fn grow(evidence: &Evidence<'_>, found: &Reproduced, candidates: &[Fault]) -> Option<Reproduced> {
    let unsettled = found.unsettled(evidence);
    let promising = parallel::map(candidates, evidence.jobs(), |&fault| {
        let fits = |scene| found.set_for(evidence, scene, fault).is_some();
        let is_new = !found.faults.contains(&fault);
        (is_new && probes(evidence, found, fault.kind(), &unsettled).into_iter().any(fits))
            .then_some(fault)
    });
    let mut grown: Vec<_> =
        promising.into_iter().flatten().map(|f| (f, found.with(evidence, f))).collect();
    let most = grown.iter().map(|(_, grown)| grown.scenes.len()).max()?;
    grown.retain(|(_, grown)| grown.scenes.len() == most);
    if grown.len() > 1 {
        let lacks_probe = |fault: Fault| found.lacks_probe(evidence, fault.kind());
        grown.sort_by_cached_key(|&(fault, _)| (spared(evidence, fault).len(), lacks_probe(fault)));
    }
    grown.into_iter().next().map(|(_, grown)| grown)
}

/// The unsettled scenes on which a kind is worth trying.
fn probes(
    evidence: &Evidence<'_>,
    found: &Reproduced,
    kind: &Kind,
    unsettled: &[SceneId],
) -> Vec<SceneId> {
    let own = kind.proofs.iter().map(|proof| evidence.named(proof.scene));
    let mut probes: Vec<_> = own.flatten().filter(|at| unsettled.contains(at)).collect();
    if found.lacks_probe(evidence, kind) {
        let step = unsettled.len().div_ceil(STAND_IN_PROBES).max(1);
        probes.extend(unsettled.iter().step_by(step));
    }
    probes
}

/// The scenes that pass although the simulated fault would fail them.
pub(crate) fn spared(evidence: &Evidence<'_>, fault: Fault) -> Vec<SceneId> {
    evidence.select(&evidence.passing(), |scene| evidence.breaks(scene, fault))
}

/// Another kind that would draw all the same pictures, if the run lacks the scenes to tell.
pub(crate) fn rival(
    evidence: &Evidence<'_>,
    found: &Reproduced,
    fault: Fault,
) -> Option<&'static Kind> {
    let has_controls =
        fault.kind().proofs[0].controls.iter().all(|at| evidence.named(at).is_some());
    if has_controls && !found.lacks_probe(evidence, fault.kind()) {
        return None;
    }
    let does_as_well = |&other: &Fault| {
        found.owed_to(fault).all(|scene| {
            let set = found.scenes[&scene].iter().map(|&at| if at == fault { other } else { at });
            evidence.is_reproduced(scene, &set.collect::<Vec<_>>())
        }) && spared(evidence, other).is_empty()
    };
    Fault::all().filter(|other| other.kind() != fault.kind()).find(does_as_well).map(Fault::kind)
}

fn is_needless(evidence: &Evidence<'_>, found: &Reproduced, fault: Fault) -> bool {
    let others: Vec<_> = found.faults.iter().copied().filter(|&other| other != fault).collect();
    found.owed_to(fault).all(|scene| {
        let alone = |&other: &Fault| evidence.is_reproduced(scene, &[other]);
        others.iter().any(alone) || (others.len() > 1 && evidence.is_reproduced(scene, &others))
    })
}

/// A fault is proved by one of its kind's probes, with no control in doubt. If those can say
/// nothing, it must draw a picture with something in it, and neither a passing scene nor a rival may
/// speak against it.
fn is_proved(evidence: &Evidence<'_>, found: &Reproduced, fault: Fault) -> bool {
    let owed: Vec<SceneId> = found.owed_to(fault).collect();
    let proofs = fault.kind().proofs;
    let in_doubt =
        |name: &&str| evidence.named(name).is_some_and(|at| !found.is_settled(evidence, at));
    let shown = |scene| evidence.named(scene).is_some_and(|scene| owed.contains(&scene));
    if proofs.iter().any(|proof| shown(proof.scene)) {
        return proofs
            .iter()
            .any(|proof| shown(proof.scene) && !proof.controls.iter().any(in_doubt));
    }
    let has_shapes = |&at: &SceneId| evidence.wrong(at).is_some_and(|at| !is_blank(&at.picture));
    found.lacks_probe(evidence, fault.kind())
        && owed.iter().any(has_shapes)
        && 2 * owed.len() > found.unsettled(evidence).len()
        && spared(evidence, fault).is_empty()
        && rival(evidence, found, fault).is_none()
}
