//! Pictures that are right but for what befell all of them on the way to a file.

use gs::{Picture, Rect};
use judge::distance;
use play::parallel;
use trial::Outcome;

use super::colours;
use super::geometry::Distortion;
use crate::common;
use crate::evidence::{Evidence, SceneId, agrees};
use crate::finding::{Finding, scenes};
use crate::simulate::simulate;

/// Every distortion is tried on this many failing scenes, and only the best on the rest.
const SAMPLE: usize = 12;
/// And before all of a scene's pixels, on this many of its wrong ones.
const TELLTALES: usize = 32;

/// If one distortion or change of colours accounts for most failures, takes it out of every wrong
/// picture, so that other faults can be found behind it.
pub(crate) fn find_and_undo(evidence: &mut Evidence<'_>) -> Vec<Finding> {
    let failing = evidence.failing();
    let sample: Vec<_> =
        failing.iter().copied().step_by(failing.len().div_ceil(SAMPLE).max(1)).collect();
    let lossless = lossless(evidence, &sample);
    // A grey picture is right under any order of channels, so a few scenes prove little.
    let mended = lossless.as_ref().map_or(0, |(_, mended)| mended.len());
    if let Some(findings) = colours::find_and_undo(evidence, &sample, mended) {
        return findings;
    }
    let Some((distortion, mended)) = lossless else { return Vec::new() };

    let passing: Vec<_> = evidence.passing().into_iter().map(|at| evidence.outcome(at)).collect();
    for scene in failing {
        let undone = evidence.wrong(scene).map(|wrong| distortion.undo(&wrong.picture));
        undone.into_iter().for_each(|undone| evidence.correct(scene, undone));
    }
    let mended: Vec<_> = mended.into_iter().map(|scene| evidence.outcome(scene)).collect();
    let mut sentences = vec![format!("Undoing that makes {} right.", scenes(mended.len()))];
    if passing.len() > mended.len() / 4 {
        sentences.extend(common::shared(&mended, &passing));
    }
    let finding = |(name, explanation, cure)| Finding {
        evidence: sentences.clone(),
        cure: Some(cure),
        suspects: suspects(name).iter().map(|&suspect| suspect.to_owned()).collect(),
        ..Finding::new(name, explanation, mended.clone())
    };
    distortion.parts().into_iter().map(finding).collect()
}

/// The distortion that mends most, and the scenes that it mends, if they are enough.
fn lossless(evidence: &Evidence<'_>, sample: &[SceneId]) -> Option<(Distortion, Vec<SceneId>)> {
    let sample: Vec<_> = sample.iter().map(|&at| Suspect::new(evidence.outcome(at))).collect();
    let all = Distortion::all();
    let count = |&at: &Distortion| sample.iter().filter(|scene| scene.is_mended_by(at)).count();
    let counts = parallel::map(&all, evidence.jobs(), count);
    let best = all.into_iter().zip(counts).rev().max_by_key(|&(_, count)| count);
    let (distortion, _) = best.filter(|&(_, count)| count > 0)?;

    let (failing, passing) = (evidence.failing(), evidence.passing());
    let mends = |scene| Suspect::new(evidence.outcome(scene)).is_mended_by(distortion);
    let mended = evidence.select(&failing, mends);
    // A fault that moves some shapes, or every texture, leaves other scenes where they were.
    let moves_only_some = || {
        let spared = || evidence.select(&passing, |at| shows_in(distortion, evidence.outcome(at)));
        mended.len() <= passing.len() || 10 * spared().len() > mended.len()
    };
    let is_enough = 4 * mended.len() >= failing.len() && !(distortion.moves() && moves_only_some());
    is_enough.then_some((distortion, mended))
}

/// Whether the distortion would show in a scene's right picture.
fn shows_in(distortion: Distortion, Outcome { trial, .. }: &Outcome) -> bool {
    simulate(trial, &[], trial.profiles()[0]).is_some_and(|right| {
        let distorted = |x, y| distortion.pixel(&right, x, y);
        !agrees(distortion.window(&right), distorted, &right, trial.tolerance)
    })
}

/// A failing scene, with some of its wrong pixels. Text is mostly background, on which nearly
/// every distortion looks right, so those pixels are tried first.
struct Suspect<'a> {
    outcome: &'a Outcome,
    telltales: Vec<(u32, u32)>,
}

impl<'a> Suspect<'a> {
    fn new(outcome: &'a Outcome) -> Self {
        let wrong = outcome.difference().into_iter().flat_map(|difference| {
            let (right, actual) = (&difference.answers[0], &difference.actual);
            Rect::new(0, 0, right.width(), right.height()).pixels().filter(|&(x, y)| {
                let levels = distance(right.pixel(x, y).to_array(), actual.pixel(x, y).to_array());
                levels > outcome.trial.tolerance.levels
            })
        });
        let wrong: Vec<_> = wrong.collect();
        let step = wrong.len().div_ceil(TELLTALES).max(1);
        Self { outcome, telltales: wrong.into_iter().step_by(step).collect() }
    }

    fn is_mended_by(&self, distortion: Distortion) -> bool {
        let Some(difference) = self.outcome.difference() else { return false };
        let (actual, tolerance) = (&difference.actual, self.outcome.trial.tolerance);
        let (window, undone) = (distortion.window(actual), |x, y| distortion.pixel(actual, x, y));
        let may_be = |right: &Picture| {
            let is_far = |&&(x, y): &&(u32, u32)| {
                window.contains(x, y)
                    && distance(undone(x, y).to_array(), right.pixel(x, y).to_array())
                        > tolerance.levels
            };
            self.telltales.iter().filter(is_far).nth(tolerance.pixels as usize).is_none()
        };
        // A shift must mend the wrong pixels, not just push them out of the window.
        difference.answers.iter().any(|right| {
            may_be(right)
                && agrees(window, undone, right, tolerance)
                && !agrees(window, |x, y| actual.pixel(x, y), right, tolerance)
        })
    }
}

/// Where in the GS the same could come from, if the capture is sound.
fn suspects(finding: &str) -> &'static [&'static str] {
    match finding {
        "whole-pixel shift" => &["XYOFFSET", "XYZ2.X", "XYZ2.Y", "XYOFFSET.OFX", "XYOFFSET.OFY"],
        "swapped channels" | "rotated channels" => &["FRAME.PSM"],
        _ => &[],
    }
}
