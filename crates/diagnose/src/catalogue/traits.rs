//! Recognising the traits of a GPU renderer.
//!
//! No two GPUs round alike, and a renderer uses the host's blender for only some draws. So a trait
//! is a range of pictures, the right one among them, and scenes vote on it: for, if they lie in the
//! range and lean the way that the simulation does.

use std::cmp::Reverse;

use faults::Fault;
use gs::Picture;
use judge::{Tolerance, compare};
use play::parallel;

use super::allowance::Allowance;
use super::bench::Bench;
use super::envelope::Envelope;
use super::testimony::SLACK;
use crate::evidence::{SceneId, Wrong};

/// Besides its probes, a trait is tried on this many failures before it is given up.
const SAMPLE: usize = 12;
/// Of the scenes that a trait's simulation fails, at least one in so many must vote for it.
const QUORUM: usize = 3;
/// A low colour hides the rounding of a blend until it is itself accounted for.
const ORDER: [Allowance; 4] =
    [Allowance::LowColour, Allowance::Rounding, Allowance::FloatZ, Allowance::Nudge];

pub(super) struct Trait {
    pub(super) allowance: Allowance,
    /// The simulation that comes nearest.
    pub(super) fault: Fault,
    /// The failing scenes that it accounts for, alone or with the other traits and named faults.
    pub(super) scenes: Vec<SceneId>,
    /// Some of those need another finding too.
    pub(super) is_shared: bool,
    /// The number of scenes that pass, though the simulation would fail them.
    pub(super) spared: usize,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Vote {
    Against,
    None,
    For,
}

/// The traits that account for scenes in `open`, in an emulator that has `faults`.
pub(super) fn find(bench: &Bench<'_>, faults: &[Fault], open: &[SceneId]) -> Vec<Trait> {
    let mut found: Vec<Trait> = Vec::new();
    for allowance in ORDER {
        let poll = Poll { bench, faults, traits: found.iter().map(|at| at.fault).collect(), open };
        let elected = allowance.kind().faults().filter_map(|fault| poll.elect(allowance, fault));
        let best = elected.min_by_key(|at| (Reverse(at.scenes.len()), at.spared));
        found.extend(best);
    }
    if found.is_empty() {
        return found;
    }
    let allowances: Vec<Allowance> = found.iter().map(|at| at.allowance).collect();
    let needs = parallel::map(open, bench.evidence.jobs(), |&scene| {
        within(bench, scene, faults, |envelope, wrong| envelope.needed(wrong, &allowances))
    });
    let voters: Vec<Vec<SceneId>> =
        found.iter_mut().map(|at| std::mem::take(&mut at.scenes)).collect();
    for (&scene, needed) in open.iter().zip(needs) {
        let Some(needed) = needed else { continue };
        let has_part = |at: usize| needed.contains(&allowances[at]) || voters[at].contains(&scene);
        let parts: Vec<usize> = (0..found.len()).filter(|&at| has_part(at)).collect();
        for &at in &parts {
            found[at].scenes.push(scene);
            found[at].is_shared |= parts.len() > 1 || !bench.touching(scene, faults).is_empty();
        }
    }
    found.retain(|at| !at.scenes.is_empty());
    found
}

/// What `ask` says of a failing scene's envelope, in the first profile in which it says anything.
fn within<T>(
    bench: &Bench<'_>,
    scene: SceneId,
    faults: &[Fault],
    ask: impl Fn(&mut Envelope<'_>, &Wrong) -> Option<T>,
) -> Option<T> {
    let (simulator, wrong) = (bench.simulator(scene)?, bench.evidence.wrong(scene)?);
    let tolerance = bench.evidence.outcome(scene).trial.tolerance;
    bench.profiles(scene).into_iter().find_map(|profile| {
        ask(&mut Envelope::new(&simulator, faults, profile, tolerance, Some(bench.stop)), wrong)
    })
}

struct Poll<'a, 'b> {
    bench: &'a Bench<'b>,
    faults: &'a [Fault],
    /// Those that have been elected.
    traits: Vec<Fault>,
    open: &'a [SceneId],
}

impl Poll<'_, '_> {
    fn elect(&self, allowance: Allowance, fault: Fault) -> Option<Trait> {
        let (bench, evidence) = (self.bench, self.bench.evidence);
        // Rounding leaves every pixel near its answer, and the others, if they show, do not.
        let is_subtle = matches!(allowance, Allowance::Rounding | Allowance::LowColour);
        let likely = evidence.select(self.open, |scene| bench.is_near(scene, 2) == is_subtle);
        let mut first = bench.probes(fault.kind());
        first.retain(|probe| self.open.contains(probe));
        let all = [self.faults, &self.traits, &[fault]].concat();
        let sample = bench.sample(&likely, fault, SAMPLE).into_iter();
        first.extend(sample.filter(|&scene| bench.glance(scene).allows(bench, scene, &all)));
        first.iter().find(|&&scene| self.vote(scene, fault) == Vote::For)?;

        let scenes: Vec<SceneId> =
            evidence.passing().into_iter().chain(self.open.iter().copied()).collect();
        let votes = parallel::map(&scenes, evidence.jobs(), |&scene| self.vote(scene, fault));
        let voting =
            |vote| scenes.iter().zip(&votes).filter(move |at| *at.1 == vote).map(|at| *at.0);
        let (ayes, noes): (Vec<_>, Vec<_>) =
            (voting(Vote::For).collect(), voting(Vote::Against).collect());
        let spared = noes.iter().filter(|&&scene| evidence.wrong(scene).is_none()).count();
        (QUORUM * ayes.len() >= ayes.len() + noes.len()).then_some(Trait {
            allowance,
            fault,
            scenes: ayes,
            is_shared: false,
            spared,
        })
    }

    fn vote(&self, scene: SceneId, fault: Fault) -> Vote {
        let bench = self.bench;
        if !bench.touches(scene, fault) {
            return Vote::None;
        }
        let others = bench.touching(scene, &[self.faults, &self.traits].concat());
        let all = [&others[..], &[fault]].concat();
        let (tolerance, wrong) =
            (bench.evidence.outcome(scene).trial.tolerance, bench.evidence.wrong(scene));
        let mut best = Vote::Against;
        for profile in bench.profiles(scene) {
            let with = bench.draw(scene, &all, profile);
            let without = bench.base(scene, if wrong.is_some() { &others } else { &[] }, profile);
            let is_alike = |other: &Picture| compare(other, &with, tolerance).is_none();
            match wrong {
                None if bench
                    .profiles(scene)
                    .iter()
                    .any(|&any| is_alike(&bench.base(scene, &[], any))) =>
                {
                    return Vote::None;
                }
                _ if is_alike(&without) => best = Vote::None,
                Some(wrong) if wrong.matches(&without, tolerance) => return Vote::None,
                Some(wrong) if wrong.matches(&with, tolerance) => return Vote::For,
                Some(wrong) if leans(wrong, &with, &without, tolerance) => {
                    // What the elected traits can do by themselves speaks for no further one.
                    let elected = self.traits.iter().filter_map(|at| Allowance::of(at.kind()));
                    let elected: Vec<Allowance> = elected.collect();
                    let holds = |at: &mut Envelope<'_>, wrong: &Wrong| {
                        (at.holds(wrong, Allowance::ALL) && !at.holds(wrong, &elected))
                            .then_some(())
                    };
                    if within(bench, scene, self.faults, holds).is_some() {
                        return Vote::For;
                    }
                }
                _ => {}
            }
        }
        best
    }
}

/// Whether the emulator goes with the simulation in most of the values that it changes: in each
/// of R, G and B, so that a lost bit of one colour is not taken for rounding.
fn leans(wrong: &Wrong, with: &Picture, without: &Picture, tolerance: Tolerance) -> bool {
    let pictures = [&wrong.picture, with, without];
    if pictures.iter().any(|at| (at.width(), at.height()) != (with.width(), with.height())) {
        return false;
    }
    let mut leads = [0i64; 3];
    for (x, y) in wrong.window.pixels() {
        let [actual, with, without] = pictures.map(|picture| picture.pixel(x, y).to_array());
        for at in (0..3).filter(|&at| with[at].abs_diff(without[at]) > tolerance.levels) {
            let miss = actual[at].abs_diff(with[at]);
            let follows = miss < actual[at].abs_diff(without[at])
                && miss.saturating_sub(SLACK) <= tolerance.levels;
            leads[at] += if follows { 1 } else { -1 };
        }
    }
    leads.iter().all(|&lead| lead >= 0) && leads != [0; 3]
}
