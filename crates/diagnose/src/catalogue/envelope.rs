//! All the pictures that a GPU renderer with certain traits could draw of one scene.
//!
//! A nudge, or Z as a float, gives a pixel one of a few distinct colours, and nothing in between.
//! Rounding and low colours then widen each of those into a range. The model draws both ends of it,
//! so a pixel that nothing blends gets no leeway for blending, and one under ten layers gets ten's.

use std::collections::HashMap;
use std::rc::Rc;
use std::sync::atomic::AtomicBool;

use faults::{Fault, Take, extreme};
use gs::{Picture, Profile};
use judge::{Tolerance, distance};

use super::allowance::Allowance;
use crate::evidence::Wrong;
use crate::simulate::Simulator;

/// No range is wider than this either way, even if its end tips a test.
const MOST_LEVELS: u8 = 24;

pub(super) struct Envelope<'a> {
    simulator: &'a Simulator<'a>,
    /// The faults and the profile that every picture has.
    take: Take<'a>,
    tolerance: Tolerance,
    pictures: HashMap<Vec<Fault>, Rc<Picture>>,
}

impl<'a> Envelope<'a> {
    pub(super) fn new(
        simulator: &'a Simulator<'a>,
        faults: &'a [Fault],
        profile: Profile,
        tolerance: Tolerance,
        stop: Option<&'a AtomicBool>,
    ) -> Self {
        let take = Take { faults, profile, window: None, stop };
        Self { simulator, take, tolerance, pictures: HashMap::new() }
    }

    /// The picture with no trait.
    pub(super) fn centre(&mut self) -> Rc<Picture> {
        self.picture(Vec::new())
    }

    /// Those of `allowances` that `wrong` cannot do without, if it lies within them all.
    pub(super) fn needed(
        &mut self,
        wrong: &Wrong,
        allowances: &[Allowance],
    ) -> Option<Vec<Allowance>> {
        let mut needed: Vec<Allowance> = Allowance::ALL.to_vec();
        needed.retain(|allowance| allowances.contains(allowance));
        if !self.holds(wrong, &needed) {
            return None;
        }
        for allowance in Allowance::ALL.iter().rev() {
            let rest: Vec<_> = needed.iter().copied().filter(|kept| kept != allowance).collect();
            if rest.len() < needed.len() && self.holds(wrong, &rest) {
                needed = rest;
            }
        }
        Some(needed)
    }

    pub(super) fn holds(&mut self, wrong: &Wrong, allowances: &[Allowance]) -> bool {
        let (levels, most) = (self.tolerance.levels, self.tolerance.pixels as usize);
        let actual: &[[u8; 4]] = wrong.picture.bytes().as_chunks().0;
        let place = |(x, y)| (y * wrong.picture.width() + x) as usize;
        let mut left: Vec<usize> = wrong.window.pixels().map(place).collect();
        let mut far = left.clone();
        let mut centres = Vec::new();
        for placing in self.placings(allowances) {
            let is_first = placing.is_empty();
            let centre = self.picture(placing.clone());
            let pixels: &[[u8; 4]] = centre.bytes().as_chunks().0;
            if (centre.width(), pixels.len()) != (wrong.picture.width(), actual.len()) {
                return false;
            }
            left.retain(|&at| distance(pixels[at], actual[at]) > levels);
            far.retain(|&at| is_far(pixels[at], actual[at], levels));
            centres.push((placing, centre));
            // Beyond the first, colour is tried only where it is all that could be wrong.
            if is_first || far.len() <= most {
                for (placing, centre) in centres.drain(..) {
                    if left.len() > most {
                        self.excuse_colours(&mut left, actual, (&placing, &centre), allowances);
                    }
                }
            }
            far.retain(|at| left.binary_search(at).is_ok());
            if left.len() <= most {
                return true;
            }
        }
        false
    }

    /// Each way in which the allowances can place samples and order depths.
    fn placings(&self, allowances: &[Allowance]) -> Vec<Vec<Fault>> {
        let mut placings = vec![Vec::new()];
        for allowance in [Allowance::Nudge, Allowance::FloatZ] {
            let ways = self.extremes(allowance, allowances);
            let with = |way: Fault| {
                placings.iter().map(move |rest: &Vec<Fault>| [&rest[..], &[way]].concat())
            };
            let more: Vec<_> = ways.into_iter().flat_map(with).collect();
            placings.extend(more);
        }
        placings
    }

    /// The simulations that bound an allowance in this scene, if it is among `allowances`.
    fn extremes(&self, allowance: Allowance, allowances: &[Allowance]) -> Vec<Fault> {
        // The first so many of the kind's own variants are bounds too.
        let (own, names): (_, &[&str]) = match allowance {
            _ if !allowances.contains(&allowance) => return Vec::new(),
            Allowance::Rounding => (0, &["blend-up", "blend-down", "filter-up", "filter-down"]),
            Allowance::LowColour => (0, &["low-colours", "low-texels", "low-alpha"]),
            Allowance::Nudge => (2, &["up-left", "down-right", "up-right", "down-left"]),
            Allowance::FloatZ => (2, &[]),
        };
        let all = allowance.kind().faults().take(own).chain(names.iter().copied().map(extreme));
        all.filter(|&fault| self.simulator.is_touched_by(fault)).collect()
    }

    /// Takes from `left` the pixels whose colour lies within range of the centre's.
    fn excuse_colours(
        &mut self,
        left: &mut Vec<usize>,
        actual: &[[u8; 4]],
        (placing, centre): (&[Fault], &Picture),
        allowances: &[Allowance],
    ) {
        let bounds = [Allowance::Rounding, Allowance::LowColour].map(|allowance| {
            let extremes = self.extremes(allowance, allowances);
            let pictures = extremes.into_iter().map(|end| self.picture([placing, &[end]].concat()));
            pictures.filter(|end| end.bytes().len() == centre.bytes().len()).collect::<Vec<_>>()
        });
        // FBMSK can turn one level into any number, so these ends count whatever they are. The
        // others change alpha, and so could tip a test.
        let mut exact = Vec::new();
        for (allowance, names) in [
            (Allowance::Rounding, ["blend-up", "blend-down"]),
            (Allowance::LowColour, ["low-colours", "low-texels"]),
        ] {
            let ends = self.extremes(allowance, allowances).into_iter();
            let ends = ends.filter(|end| names.contains(&end.description()));
            exact.extend(ends.map(|end| self.picture([placing, &[end]].concat())));
        }
        // A colour can also lose its level on the way out of the frame.
        let least = [0, -i16::from(allowances.contains(&Allowance::LowColour))];
        let (levels, most) = (i16::from(self.tolerance.levels), i16::from(MOST_LEVELS));
        let is_within = |at: usize, channel: usize| {
            let level = |picture: &Picture| i16::from(picture.bytes()[4 * at + channel]);
            // Without COLCLAMP, a level too many turns white to black.
            let wraps =
                bounds.iter().flatten().any(|end| (level(end) - level(centre)).abs() >= 256 - most);
            let offset = |to: i16| {
                if wraps { ((to - level(centre)) as i8).into() } else { to - level(centre) }
            };
            let (mut below, mut above) = (0, 0);
            for (ends, least) in bounds.iter().zip(least) {
                let offsets = ends.iter().map(|end| offset(level(end)));
                below += offsets.clone().fold(least, i16::min);
                above += offsets.fold(0, i16::max);
            }
            let offset = offset(actual[at][channel].into());
            (below.max(-most) - levels..=above.min(most) + levels).contains(&offset)
                || exact
                    .iter()
                    .any(|end| end.bytes().get(4 * at + channel) == Some(&actual[at][channel]))
        };
        left.retain(|&at| !(0..3).all(|channel| is_within(at, channel)));
    }

    fn picture(&mut self, traits: Vec<Fault>) -> Rc<Picture> {
        let Self { simulator, take, pictures, .. } = self;
        Rc::clone(pictures.entry(traits).or_insert_with_key(|traits| {
            Rc::new(simulator.draw(Take { faults: &[take.faults, traits].concat(), ..*take }))
        }))
    }
}

/// Whether no rounding could make one pixel into the other, even if colours wrap.
fn is_far(a: [u8; 4], b: [u8; 4], levels: u8) -> bool {
    let apart = |channel: usize| (a[channel].wrapping_sub(b[channel]) as i8).unsigned_abs();
    (0..3).any(|channel| apart(channel) > levels.saturating_add(MOST_LEVELS))
}
