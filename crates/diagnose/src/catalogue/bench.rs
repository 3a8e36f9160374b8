//! Every scene of a run, ready to be simulated, and what its simulations have shown so far.

use std::collections::HashMap;
use std::hash::Hash;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Arc, Mutex, OnceLock};

use faults::{Fault, Kind, Take};
use gs::{Picture, Profile};
use trial::Source;

use super::glance::Glance;
use super::testimony::{Testimony, loosened};
use crate::evidence::{Evidence, SceneId};
use crate::simulate::{Simulator, Start};

/// Each holds 8 MiB and its GIF data. Further dumps are read again whenever they are needed.
const DUMPS_KEPT: usize = 12;
/// The pictures that are kept of a scene: a few sets of faults, in both profiles.
const PICTURES_KEPT: usize = 6;
/// For each scene that a sample is to have, at most this many are looked at.
const LOOKED_AT: usize = 8;

pub(super) struct Bench<'a> {
    pub(super) evidence: &'a Evidence<'a>,
    pub(super) stop: &'a AtomicBool,
    start: Start,
    slots: HashMap<SceneId, Slot<'a>>,
}

#[derive(Default)]
struct Slot<'a> {
    is_kept: bool,
    simulator: OnceLock<Option<Arc<Simulator<'a>>>>,
    glance: OnceLock<Glance>,
    touched: Memo<Fault, bool>,
    testimonies: Memo<(Vec<Fault>, Fault), Testimony>,
    pictures: Memo<(Vec<Fault>, Profile), Arc<Picture>>,
}

struct Memo<K, V>(Mutex<HashMap<K, V>>);

impl<K, V> Default for Memo<K, V> {
    fn default() -> Self {
        Self(Mutex::default())
    }
}

impl<K: Eq + Hash, V: Clone> Memo<K, V> {
    /// Forgets all once it holds `most`.
    fn get(&self, key: K, most: usize, work_out: impl FnOnce() -> V) -> V {
        let map = || self.0.lock().expect("nothing panics while it holds the lock");
        let known = map().get(&key).cloned();
        known.unwrap_or_else(|| {
            let (value, mut map) = (work_out(), map());
            if map.len() >= most {
                map.clear();
            }
            map.insert(key, value.clone());
            value
        })
    }
}

impl<'a> Bench<'a> {
    pub(super) fn new(evidence: &'a Evidence<'a>, start: Start, stop: &'a AtomicBool) -> Self {
        let mut dumps = 0;
        let slots = evidence.failing().into_iter().chain(evidence.passing()).map(|scene| {
            let is_dump = evidence.outcome(scene).trial.program().is_none();
            dumps += usize::from(is_dump);
            (scene, Slot { is_kept: !is_dump || dumps <= DUMPS_KEPT, ..Slot::default() })
        });
        Self { evidence, stop, start, slots: slots.collect() }
    }

    pub(super) fn is_stopped(&self) -> bool {
        self.stop.load(Relaxed)
    }

    pub(super) fn simulator(&self, scene: SceneId) -> Option<Arc<Simulator<'a>>> {
        let load = || Simulator::new(&self.evidence.outcome(scene).trial, self.start).map(Arc::new);
        match &self.slots[&scene] {
            _ if self.is_stopped() => None,
            Slot { is_kept: true, simulator, .. } => simulator.get_or_init(load).clone(),
            _ => load(),
        }
    }

    /// `false` if `fault` by itself cannot change the scene.
    pub(super) fn touches(&self, scene: SceneId, fault: Fault) -> bool {
        let survey = || self.simulator(scene).is_some_and(|at| at.is_touched_by(fault));
        self.slots[&scene].touched.get(fault, usize::MAX, survey)
    }

    pub(super) fn touching(&self, scene: SceneId, faults: &[Fault]) -> Vec<Fault> {
        faults.iter().copied().filter(|&fault| self.touches(scene, fault)).collect()
    }

    pub(super) fn draw(&self, scene: SceneId, faults: &[Fault], profile: Profile) -> Picture {
        let take = Take { faults, profile, window: None, stop: Some(self.stop) };
        self.simulator(scene).map(|simulator| simulator.draw(take)).unwrap_or_default()
    }

    /// As [`draw`](Self::draw), for faults that many others are tried on top of.
    pub(super) fn base(&self, scene: SceneId, faults: &[Fault], profile: Profile) -> Arc<Picture> {
        self.slots[&scene].pictures.get((faults.to_vec(), profile), PICTURES_KEPT, || {
            let trial = &self.evidence.outcome(scene).trial;
            let place = trial.profiles().iter().position(|&own| own == profile);
            Arc::new(match (&trial.source, faults, place) {
                (Source::BuiltIn(case), [], Some(place)) => case.answers()[place].clone(),
                _ => self.draw(scene, faults, profile),
            })
        })
    }

    /// The profiles that the emulator may have followed. Where it fails a scene that is for
    /// consoles, that is any.
    pub(super) fn profiles(&self, scene: SceneId) -> Vec<Profile> {
        let mut profiles = self.evidence.outcome(scene).trial.profiles();
        if self.evidence.wrong(scene).is_some() {
            let others = Profile::ALL.iter().filter(|profile| !profiles.contains(profile));
            profiles.extend(others.copied().collect::<Vec<_>>());
        }
        profiles
    }

    /// Whether the emulator fails a scene for consoles just as the ideal profile does.
    pub(super) fn is_ideal(&self, scene: SceneId) -> bool {
        let (trial, wrong) = (&self.evidence.outcome(scene).trial, self.evidence.wrong(scene));
        let ideal = || self.base(scene, &[], Profile::Ideal);
        !trial.profiles().contains(&Profile::Ideal)
            && wrong.is_some_and(|wrong| wrong.matches(&ideal(), trial.tolerance))
    }

    /// Whether a failing scene would pass, given so many times the slack.
    pub(super) fn is_near(&self, scene: SceneId, slacks: u8) -> bool {
        let outcome = self.evidence.outcome(scene);
        let (wrong, loose) =
            (self.evidence.wrong(scene), loosened(outcome.trial.tolerance, slacks));
        let mut answers = outcome.difference().into_iter().flat_map(|at| &at.answers);
        answers.any(|answer| wrong.is_some_and(|wrong| wrong.matches(answer, loose)))
    }

    /// What the scene says of `fault`, in an emulator that has the `others` too.
    pub(super) fn hear(&self, scene: SceneId, others: &[Fault], fault: Fault) -> Testimony {
        let hear = |others: &[Fault]| {
            let key = (others.to_vec(), fault);
            let work_out = || Testimony::of(self, scene, others, fault);
            self.slots[&scene].testimonies.get(key, usize::MAX, work_out)
        };
        // One fault's rewrite can, rarely, give another something to take hold of.
        let touching = self.touching(scene, others);
        match hear(&touching) {
            doubt @ (Testimony::Refutes | Testimony::Differs) if touching.len() < others.len() => {
                hear(others).max(doubt)
            }
            testimony => testimony,
        }
    }

    /// A quick look at a failing scene, before the trouble of drawing it all.
    pub(super) fn glance(&self, scene: SceneId) -> &Glance {
        let slot = &self.slots[&scene];
        let look = || if slot.is_kept { Glance::new(self, scene) } else { Glance::TooHeavy };
        slot.glance.get_or_init(look)
    }

    /// The kind's probes that were run.
    pub(super) fn probes(&self, kind: &Kind) -> Vec<SceneId> {
        kind.proofs.iter().filter_map(|proof| self.evidence.named(proof.scene)).collect()
    }

    /// Up to `count` of `scenes` that `fault` touches, from all over the list.
    pub(super) fn sample(&self, scenes: &[SceneId], fault: Fault, count: usize) -> Vec<SceneId> {
        let looked_at = scenes.len().min(count * LOOKED_AT);
        let spread: Vec<SceneId> =
            (0..looked_at).map(|at| scenes[at * scenes.len() / looked_at]).collect();
        let step = looked_at.div_ceil(count).max(1);
        let spread = (0..step).flat_map(|first| spread.iter().skip(first).step_by(step)).copied();
        let is_light = |scene: &SceneId| !matches!(self.glance(*scene), Glance::TooHeavy);
        // A dump can take long even to survey.
        let is_fit = |scene: &SceneId| match self.evidence.outcome(*scene).trial.program() {
            Some(_) => self.touches(*scene, fault) && is_light(scene),
            None => is_light(scene) && self.touches(*scene, fault),
        };
        spread.filter(is_fit).take(count).collect()
    }
}
