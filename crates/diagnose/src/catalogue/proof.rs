//! What all the scenes together say of a fault, and whether that is enough to name it.

use std::cmp::Reverse;

use faults::{Fault, Kind};
use play::parallel;

use super::bench::Bench;
use super::testimony::Testimony;
use super::wider;
use crate::common::is_blank;
use crate::evidence::{Evidence, SceneId};

/// All that is held against a fault that no scene refutes.
pub(super) struct Charge {
    pub(super) fault: Fault,
    /// The scenes whose wrong picture it draws.
    pub(super) drawn: Vec<SceneId>,
    /// Some of those are drawn only within the slack.
    pub(super) is_rough: bool,
    /// The scenes in which it is seen beside something else.
    pub(super) shown: Vec<SceneId>,
    /// The scenes that it would change, which are wrong in another way.
    pub(super) differing: Vec<SceneId>,
    /// Scenes that it would spoil, which other faults have already spoilt in the same way.
    pub(super) shared: Vec<SceneId>,
}

impl Charge {
    /// `None` as soon as a scene refutes `fault`, in an emulator that has the `others` too.
    pub(super) fn bring(bench: &Bench<'_>, others: &[Fault], fault: Fault) -> Option<Self> {
        let evidence = bench.evidence;
        let hear = |&scene: &SceneId| {
            match bench.touches(scene, fault) {
                true => Some(bench.hear(scene, others, fault))
                    .filter(|&said| said != Testimony::Refutes),
                false => Some(Testimony::Idle),
            }
            .ok_or(())
        };
        bench.probes(fault.kind()).iter().try_for_each(|probe| hear(probe).map(drop)).ok()?;
        parallel::try_map(&evidence.passing(), evidence.jobs(), hear).ok()?;
        let failing = evidence.failing();
        let heard = parallel::try_map(&failing, evidence.jobs(), hear).ok()?;
        let saying = |test: fn(Testimony) -> bool| -> Vec<SceneId> {
            failing.iter().zip(&heard).filter(|(_, said)| test(**said)).map(|(&at, _)| at).collect()
        };
        let mut shared = saying(|said| said == Testimony::Agrees);
        shared.retain(|&scene| !others.is_empty() && bench.hear(scene, &[], fault).is_match());
        Some(Self {
            fault,
            drawn: saying(Testimony::is_match),
            is_rough: heard.contains(&Testimony::Approaches),
            shown: saying(|said| said == Testimony::Shows),
            differing: saying(|said| said == Testimony::Differs),
            shared,
        })
    }

    /// The lesser is the better.
    pub(super) fn rank(&self, evidence: &Evidence<'_>) -> impl Ord + use<> {
        let doubts = (self.differing.len() + self.shown.len(), self.is_rough);
        (Reverse(self.drawn.len()), doubts, self.first_probe(evidence).unwrap_or(usize::MAX))
    }

    /// The place of the first of its kind's probes that it draws.
    fn first_probe(&self, evidence: &Evidence<'_>) -> Option<usize> {
        self.fault.kind().proofs.iter().position(|proof| self.draws(evidence, proof.scene))
    }

    fn draws(&self, evidence: &Evidence<'_>, name: &str) -> bool {
        evidence.named(name).is_some_and(|scene| self.drawn.contains(&scene))
    }

    /// The controls of the probes that it draws, as far as they were run.
    pub(super) fn controls(&self, evidence: &Evidence<'_>) -> Vec<SceneId> {
        let drawn =
            self.fault.kind().proofs.iter().filter(|proof| self.draws(evidence, proof.scene));
        drawn.flat_map(|proof| proof.controls).filter_map(|name| evidence.named(name)).collect()
    }

    /// Whether it may be named, when the scenes in `open` are left unexplained.
    pub(super) fn is_proved(&self, bench: &Bench<'_>, others: &[Fault], open: &[SceneId]) -> bool {
        let evidence = bench.evidence;
        let is_open = |scene: &&SceneId| open.contains(scene);
        let differing = self.differing.iter().filter(is_open).count();
        let doubts = differing + self.shown.iter().filter(is_open).count();
        // Only a second fault excuses a scene that this one touches and does not draw. That must
        // then be seen where this one plays no part.
        if self.drawn.len() <= differing || (doubts > 0 && doubts == open.len()) {
            return false;
        }
        if wider::exists(bench, self.fault, &self.drawn, open) {
            return false;
        }
        if self.first_probe(evidence).is_none() {
            // Many faults end in a blank picture, and a picture or two tell few kinds apart.
            let has_shapes =
                |&at: &SceneId| evidence.wrong(at).is_some_and(|at| !is_blank(&at.picture));
            return self.drawn.iter().any(has_shapes) && self.rival(bench, others).is_none();
        }
        // If all that its probes need fails too, and much else, they may fail for a wider reason.
        // A control that is a level off, as on a GPU, has done its work.
        let is_lost = |scene: &SceneId| open.contains(scene) && !bench.is_near(*scene, 1);
        // A probe that it would spare, and that fails by itself, shows another form of the fault.
        let lost = |name: &str| evidence.named(name).filter(is_lost);
        let shows_more = |proof: &faults::Proof| {
            let is_spared = |at| !self.differing.contains(&at) && !self.shown.contains(&at);
            lost(proof.scene).is_some_and(is_spared)
                && proof.controls.iter().all(|name| lost(name).is_none())
        };
        if self.fault.kind().proofs.iter().any(shows_more) {
            return false;
        }
        let controls = self.controls(evidence);
        controls.is_empty() || !controls.iter().all(is_lost) || open.len() <= self.drawn.len()
    }

    /// Another kind that would draw all the same pictures, and that no scene refutes.
    pub(super) fn rival(&self, bench: &Bench<'_>, others: &[Fault]) -> Option<&'static Kind> {
        let does_as_well = |&rival: &Fault| {
            let all = [others, &[rival]].concat();
            let may_draw = |&scene: &SceneId| {
                bench.touches(scene, rival) && bench.glance(scene).allows(bench, scene, &all)
            };
            self.drawn.iter().all(|at| may_draw(at) && bench.hear(*at, others, rival).is_match())
                && Self::bring(bench, others, rival)
                    .is_some_and(|it| it.differing.len() <= self.differing.len())
        };
        exact_faults()
            .filter(|rival| rival.kind() != self.fault.kind())
            .find(does_as_well)
            .map(Fault::kind)
    }
}

/// The faults that are named only for the very pictures that their simulation draws.
pub(super) fn exact_faults() -> impl Iterator<Item = Fault> {
    Fault::all().filter(|fault| super::Allowance::of(fault.kind()).is_none())
}

/// The failing scenes that no charge accounts for.
pub(super) fn unexplained(evidence: &Evidence<'_>, charges: &[Charge]) -> Vec<SceneId> {
    let mut open = evidence.failing();
    for explained in charges.iter().flat_map(|charge| [&charge.drawn, &charge.shared]) {
        open.retain(|scene| explained.binary_search(scene).is_err());
    }
    open
}

/// The faults of `charges`, but for `fault`.
pub(super) fn all_but(charges: &[Charge], fault: Fault) -> Vec<Fault> {
    charges.iter().map(|charge| charge.fault).filter(|&other| other != fault).collect()
}

/// Whether another bench draws all the same pictures for these charges.
pub(super) fn hold_on(bench: &Bench<'_>, charges: &[Charge]) -> bool {
    charges.iter().all(|charge| {
        let others = all_but(charges, charge.fault);
        charge.drawn.iter().all(|&scene| bench.hear(scene, &others, charge.fault).is_match())
    })
}
