//! Telling a fault from what is free, in a program that nobody has given a tolerance.
//!
//! The model draws it in each profile, and again with every inexact gradient pushed to each side.
//! A pixel is right if it lies among those answers, give or take the rounding of its primitives.

use gs::{Picture, Profile, Rect};
use judge::{Tolerance, compare, distance};

use crate::model::{self, Freedom, Nudge};
use crate::{Specimen, View};

/// The pixels that a free gradient may spoil in spite of the nudges.
const STRAYS: u32 = 2;
/// And one more for each this many pixels that a program draws.
const PIXELS_A_STRAY: u32 = 400;

/// How far a right emulator may be from the model.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Leeway {
    /// The profiles that it may follow. The first draws the expected picture.
    pub profiles: &'static [Profile],
    /// A tolerance for every program alike. By default each gets what its draws leave open.
    pub fixed: Option<Tolerance>,
}

/// The pixels of a picture that are out of bounds.
#[derive(Clone, Debug, Default)]
pub struct Damage {
    /// Each such pixel, and by how many levels it is out.
    pub pixels: Vec<((u32, u32), u8)>,
    /// How many of them may yet be free.
    pub strays: u32,
    /// The levels of rounding that were forgiven.
    pub(crate) slack: u8,
    /// The levels more that blended primitives may add up to.
    pub(crate) piled: u8,
}

impl Leeway {
    /// What the draws leave open, in any of `profiles`.
    pub fn new(profiles: &'static [Profile]) -> Self {
        Self { profiles, fixed: None }
    }

    /// `tolerance` for every program, in any of `profiles`.
    pub fn fixed(profiles: &'static [Profile], tolerance: Tolerance) -> Self {
        Self { profiles, fixed: Some(tolerance) }
    }

    /// Judges what an emulator drew of `specimen`. The picture has the view's size.
    pub fn judge(&self, specimen: &Specimen, actual: &Picture) -> Damage {
        self.judge_views(specimen, &[(specimen.view, actual)]).remove(0)
    }

    /// Judges several views of one run.
    pub fn judge_views(&self, specimen: &Specimen, seen: &[(View, &Picture)]) -> Vec<Damage> {
        let packet = specimen.script.encode();
        let draw = |profile, nudge| {
            let read =
                |memory: &_| seen.iter().map(|(view, _)| view.picture(memory)).collect::<Vec<_>>();
            model::play_nudged(&packet, specimen.memory(), profile, nudge, read)
        };
        let (expected, freedom) = draw(self.profiles[0], None);
        let mut doubts: Vec<Doubts> = (seen.iter().zip(&expected))
            .map(|(&(view, actual), expected)| {
                let before = || view.picture(specimen.memory());
                Doubts::new(expected, actual, self.allowance(freedom, expected, before))
            })
            .collect();
        for (profile, nudge) in self.variants(freedom) {
            if doubts.iter().any(|doubts| !doubts.pixels.is_empty()) {
                doubts
                    .iter_mut()
                    .zip(draw(profile, nudge).0)
                    .for_each(|(at, other)| at.admit(&other));
            }
        }
        doubts.into_iter().map(Doubts::damage).collect()
    }

    /// A tolerance for a scene file, which any right picture meets if that still fails `wrong`.
    pub(crate) fn tolerance(&self, specimen: &Specimen, wrong: Option<&Picture>) -> Tolerance {
        let packet = specimen.script.encode();
        let draw = |(profile, nudge)| {
            model::play_nudged(&packet, specimen.memory(), profile, nudge, |at| {
                specimen.view.picture(at)
            })
        };
        let (expected, freedom) = draw((self.profiles[0], None));
        let Damage { slack, strays, .. } = self.allowance(freedom, &expected, || expected.clone());
        let mut spread = vec![0; (expected.width() * expected.height()) as usize];
        for (other, _) in self.variants(freedom).filter(|(_, nudge)| nudge.is_some()).map(draw) {
            let pairs = pixels(&expected).iter().zip(pixels(&other));
            spread
                .iter_mut()
                .zip(pairs)
                .for_each(|(most, (&a, &b))| *most = distance(a, b).max(*most));
        }
        let widest = spread.iter().copied().max().unwrap_or(0);
        let moved = spread.iter().filter(|&&levels| levels > 0).count() as u32;
        let choices = [
            (slack.saturating_add(widest), strays),
            (slack, strays + moved),
            (slack, strays),
            (slack, 0),
        ];
        let fails = |tolerance: &Tolerance| {
            wrong.is_none_or(|wrong| compare(&expected, wrong, *tolerance).is_some())
        };
        let mut choices = choices.map(|(levels, pixels)| Tolerance::new(levels, pixels));
        if widest > 40 {
            // Whole texels change places, which is a matter of pixels and not of levels.
            choices.swap(0, 1);
        }
        choices.into_iter().find(fails).unwrap_or(Tolerance::EXACT)
    }

    fn variants(&self, freedom: Freedom) -> impl Iterator<Item = (Profile, Option<Nudge>)> {
        let nudges =
            Nudge::ALL.into_iter().filter(move |_| freedom.gradients && self.fixed.is_none());
        let others = self.profiles[1..].iter().map(|&profile| (profile, None));
        nudges.map(|nudge| (self.profiles[0], Some(nudge))).chain(others)
    }

    /// No damage, and how much is forgiven.
    fn allowance(
        &self,
        freedom: Freedom,
        expected: &Picture,
        before: impl Fn() -> Picture,
    ) -> Damage {
        if let Some(Tolerance { levels, pixels, .. }) = self.fixed {
            return Damage { slack: levels, strays: pixels, ..Damage::default() };
        }
        let drawn =
            || pixels(&before()).iter().zip(pixels(expected)).filter(|(a, b)| a != b).count();
        let strays =
            if freedom.gradients { STRAYS + (drawn() as u32 / PIXELS_A_STRAY).min(8) } else { 0 };
        let piled = freedom.levels * (freedom.layers.isqrt().clamp(1, 4) as u8 - 1);
        Damage { slack: freedom.levels, strays, piled, pixels: Vec::new() }
    }
}

pub(crate) fn pixels(picture: &Picture) -> &[[u8; 4]] {
    picture.bytes().as_chunks().0
}

/// The pixels that no answer so far accounts for.
struct Doubts {
    width: u32,
    pixels: Vec<Doubt>,
    allowance: Damage,
}

struct Doubt {
    index: u32,
    actual: [u8; 4],
    low: [u8; 4],
    high: [u8; 4],
}

impl Doubt {
    fn outside(&self) -> u8 {
        let nearest = std::array::from_fn(|at| self.actual[at].clamp(self.low[at], self.high[at]));
        distance(self.actual, nearest)
    }
}

impl Doubts {
    fn new(expected: &Picture, actual: &Picture, allowance: Damage) -> Self {
        let pairs = (0..).zip(pixels(expected).iter().zip(pixels(actual)));
        let far = pairs.filter(|(_, (a, b))| a != b && distance(**a, **b) > allowance.slack);
        let doubt = |(index, (&right, &actual))| Doubt { index, actual, low: right, high: right };
        Self { width: expected.width(), pixels: far.map(doubt).collect(), allowance }
    }

    fn admit(&mut self, answer: &Picture) {
        self.pixels.retain_mut(|doubt| {
            let other = pixels(answer)[doubt.index as usize];
            doubt.low = std::array::from_fn(|at| doubt.low[at].min(other[at]));
            doubt.high = std::array::from_fn(|at| doubt.high[at].max(other[at]));
            doubt.outside() > self.allowance.slack
        });
    }

    fn damage(self) -> Damage {
        let place = |doubt: &Doubt| (doubt.index % self.width, doubt.index / self.width);
        let pixels = self.pixels.iter().map(|at| (place(at), at.outside() - self.allowance.slack));
        Damage { pixels: pixels.collect(), ..self.allowance }
    }
}

impl Damage {
    /// How many pixels are out by `levels` or more, less those that may be free.
    pub fn count(&self, levels: u8) -> u32 {
        let out = self.pixels.iter().filter(|&&(_, out)| out >= levels).count();
        (out as u32).saturating_sub(self.strays)
    }

    /// Whether it is more than the rounding of many layers could add up to.
    pub fn is_beyond_doubt(&self) -> bool {
        self.count(self.piled.saturating_add(1)) > 0
    }

    /// The levels by which the worst few pixels are out, or 0 if none is.
    pub fn worst(&self) -> u8 {
        let mut levels: Vec<u8> = self.pixels.iter().map(|&(_, out)| out).collect();
        levels.sort_unstable();
        let rank = self.strays as usize + (self.count(1) as usize / 8).min(16);
        levels.iter().rev().nth(rank).copied().unwrap_or(0)
    }

    /// The rectangle of `size` that holds most damage, with its corner at multiples of 8.
    pub fn hot_spot(&self, (width, height): (u32, u32)) -> Rect {
        let mut cells = std::collections::BTreeMap::<(u32, u32), u32>::new();
        for &((x, y), levels) in &self.pixels {
            for up in 0..(height / 8).min(y / 8 + 1) {
                for back in 0..(width / 8).min(x / 8 + 1) {
                    *cells.entry((y / 8 - up, x / 8 - back)).or_default() += u32::from(levels);
                }
            }
        }
        let best = cells.into_iter().rev().max_by_key(|&(_, weight)| weight);
        let (row, column) = best.map(|(corner, _)| corner).unwrap_or_default();
        Rect::new(8 * column, 8 * row, width, height)
    }
}
