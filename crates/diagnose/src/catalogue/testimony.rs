//! What one scene says of one fault.

use faults::Fault;
use gs::{Picture, Profile};
use judge::{Tolerance, compare, distance};

use super::bench::Bench;
use crate::evidence::{SceneId, Wrong};

/// An emulator's own rounding of a fault may be this many levels from the simulation's.
pub(super) const SLACK: u8 = 3;

/// Of what the profiles say, the greatest counts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Testimony {
    /// The fault would change the picture, and the emulator's is wrong in some other way.
    Differs,
    /// The fault would change nothing in a picture that is wrong for another reason.
    Idle,
    /// The pixels that the fault would change are as it would make them, and others are wrong too.
    Shows,
    /// The emulator's picture is the one without the fault.
    Refutes,
    /// The fault would change nothing in a picture that is accounted for.
    Agrees,
    /// With the fault, and not without it, the model draws the emulator's picture within [`SLACK`].
    Approaches,
    /// As `Approaches`, within the scene's tolerance.
    Reproduces,
}

pub(super) fn loosened(tolerance: Tolerance, slacks: u8) -> Tolerance {
    Tolerance::new(tolerance.levels.saturating_add(slacks * SLACK), tolerance.pixels)
}

impl Testimony {
    pub(super) fn is_match(self) -> bool {
        self >= Self::Approaches
    }

    pub(super) fn of(bench: &Bench<'_>, scene: SceneId, others: &[Fault], fault: Fault) -> Self {
        let all = [others, &[fault]].concat();
        let tolerance = bench.evidence.outcome(scene).trial.tolerance;
        let mut best = Self::Differs;
        for profile in bench.profiles(scene) {
            let with = bench.draw(scene, &all, profile);
            best = best.max(match bench.evidence.wrong(scene) {
                None => Self::of_passing(bench, scene, &with),
                Some(wrong) => {
                    Self::of_failing(wrong, &with, &bench.base(scene, others, profile), tolerance)
                }
            });
            if best == Self::Reproduces
                || (best == Self::Agrees && bench.evidence.wrong(scene).is_none())
            {
                break;
            }
        }
        best
    }

    fn of_passing(bench: &Bench<'_>, scene: SceneId, with: &Picture) -> Self {
        // Where a scene leaves something free, an emulator may just pass what the model just fails.
        let Tolerance { levels, pixels, .. } = bench.evidence.outcome(scene).trial.tolerance;
        let margin = Tolerance::new(levels.saturating_add(levels.min(SLACK)), pixels + pixels / 2);
        let is_near =
            |profile: Profile| compare(&bench.base(scene, &[], profile), with, margin).is_none();
        if bench.profiles(scene).into_iter().any(is_near) { Self::Agrees } else { Self::Refutes }
    }

    fn of_failing(wrong: &Wrong, with: &Picture, without: &Picture, tolerance: Tolerance) -> Self {
        let differ = |tolerance| compare(without, with, tolerance).is_some();
        let loose = loosened(tolerance, 1);
        if !differ(tolerance) {
            return if wrong.matches(with, loose) { Self::Agrees } else { Self::Idle };
        }
        // The slack is for faults that plainly show. It must not make a near miss into a match.
        let near = if differ(loosened(tolerance, 2)) { loose } else { tolerance };
        match (wrong.matches(with, near), wrong.matches(without, near)) {
            (true, _) if wrong.matches(with, tolerance) && !wrong.matches(without, tolerance) => {
                Self::Reproduces
            }
            (true, true) => Self::Agrees,
            (true, false) => Self::Approaches,
            (false, true) => Self::Refutes,
            _ if shows(wrong, with, without, tolerance, near) => Self::Shows,
            _ if wrong.matches(with, loose) => Self::Idle,
            _ => Self::Differs,
        }
    }
}

fn shows(
    wrong: &Wrong,
    with: &Picture,
    without: &Picture,
    tolerance: Tolerance,
    near: Tolerance,
) -> bool {
    let size = |picture: &Picture| (picture.width(), picture.height());
    let apart = |a: &Picture, b: &Picture, (x, y)| {
        distance(a.pixel(x, y).to_array(), b.pixel(x, y).to_array())
    };
    let changed = wrong.window.pixels().filter(|&at| apart(with, without, at) > tolerance.levels);
    let mut missed = changed.filter(|&at| apart(with, &wrong.picture, at) > near.levels);
    [with, without].map(size) == [size(&wrong.picture); 2]
        && missed.nth(tolerance.pixels as usize).is_none()
}
