//! Most faults can be ruled out by a few of a picture's wrong pixels.

use faults::{Fault, Take};
use gs::{Picture, Rect};
use judge::{compare, distance};

use super::bench::Bench;
use super::testimony::loosened;
use crate::evidence::SceneId;
use crate::simulate::crop;

const WINDOW: (u32, u32) = (12, 8);
/// A scene with more work than this is not tried with every fault.
const HEAVY: u64 = 1_500_000;

pub(super) enum Glance {
    /// A part of the scene cannot be drawn without the rest.
    Whole,
    /// The place of the worst pixel, and what the emulator drew there.
    Window(Rect, Picture),
    TooHeavy,
}

impl Glance {
    pub(super) fn new(bench: &Bench<'_>, scene: SceneId) -> Self {
        let (Some(simulator), Some(wrong)) = (bench.simulator(scene), bench.evidence.wrong(scene))
        else {
            return Self::TooHeavy;
        };
        let (work, outcome) = (simulator.work(None), bench.evidence.outcome(scene));
        let whole = if work > HEAVY / 8 { Self::TooHeavy } else { Self::Whole };
        let Some(right) = outcome.difference().map(|at| &at.answers[0]) else {
            return whole;
        };
        let error = |&(x, y): &(u32, u32)| {
            distance(right.pixel(x, y).to_array(), wrong.picture.pixel(x, y).to_array())
        };
        let Some((x, y)) = wrong.window.pixels().max_by_key(error) else { return whole };
        let around = |at: u32, size: u32| at as i32 - size as i32 / 2..(at + size / 2) as i32;
        let window = wrong.window.clip(around(x, WINDOW.0), around(y, WINDOW.1));
        let Some(window) = window.filter(|&window| simulator.work(Some(window)) <= HEAVY) else {
            return whole;
        };
        // It is no use if the scene samples its own frame, or is displayed from another place.
        let profile = outcome.trial.profiles()[0];
        let part = simulator.draw(Take {
            faults: &[],
            profile,
            window: Some(window),
            stop: Some(bench.stop),
        });
        match compare(&crop(right, window), &part, outcome.trial.tolerance) {
            None => Self::Window(window, crop(&wrong.picture, window)),
            Some(_) => whole,
        }
    }

    /// `false` if `faults` surely do not draw the emulator's picture.
    pub(super) fn allows(&self, bench: &Bench<'_>, scene: SceneId, faults: &[Fault]) -> bool {
        let Self::Window(window, wrong) = self else { return true };
        let Some(simulator) = bench.simulator(scene) else { return false };
        let mut loose = loosened(bench.evidence.outcome(scene).trial.tolerance, 1);
        loose.levels =
            loose.levels.saturating_add(bench.evidence.wrong(scene).map_or(0, |it| it.blur));
        bench.profiles(scene).into_iter().any(|profile| {
            let take = Take { faults, profile, window: Some(*window), stop: Some(bench.stop) };
            compare(&simulator.draw(take), wrong, loose).is_none()
        })
    }
}
