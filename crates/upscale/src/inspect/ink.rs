//! The ink that glyphs have lost. A thinned stroke lies within half a pixel of a whole one
//! everywhere, so only its weight gives it away.

use std::collections::HashMap;

use gs::Rect;

use super::frame::{Colour, Frame, Pixels};
use super::shift::Shift;
use super::spot::Spot;
use crate::piece::overlap;
use crate::{Kind, Side};

/// What may be lost: a share of the ink, or what a shift within the cell costs and a little more.
struct Limit {
    share: f32,
    beyond_shift: f32,
}

/// A line may lose a twelfth: half a pixel from one side of glyphs that are six pixels wide.
const LINE: Limit = Limit { share: 1.0 / 12.0, beyond_shift: 0.02 };
/// One glyph may be little more than a stem at its edge.
const GLYPH: Limit = Limit { share: 1.0 / 3.0, beyond_shift: 0.1 };
/// A filter may take a quarter off the peak of a thin stroke, but then it adds as much beside it.
const FAINT: Limit = Limit { share: 1.0 / 4.0, beyond_shift: 0.1 };
/// Fainter text cannot be weighed in 256 levels.
const LEAST_CONTRAST: f32 = 24.0;

type Place = (u32, u32);

/// The clipped glyphs of a run, and those that are faint or missing.
pub(super) fn losses(frame: &Frame<'_>, pieces: &[usize], shift: Shift) -> Vec<Spot> {
    let is_glyph = |&piece: &usize| frame.piece(piece).cell.is_some() && !frame.layout.tiled[piece];
    let pieces: Vec<usize> = pieces.iter().copied().filter(is_glyph).collect();
    let Some(scales) = Scales::new(frame, &pieces, shift) else { return Vec::new() };
    let each = pieces.iter().map(|&piece| (piece, scales.weigh(&[piece])));
    let (faint, others): (Vec<_>, Vec<_>) = each.partition(|(_, weight)| weight.is_faint());
    let line = scales.weigh(&others.iter().map(|(piece, _)| *piece).collect::<Vec<_>>());
    let is_clipped = |(_, weight): &&(usize, Weight)| {
        let shares_in_line = weight.ink > 0.0 && weight.share() >= line.share() / 2.0;
        weight.is_clipped(&GLYPH) || (line.is_clipped(&LINE) && shares_in_line)
    };
    let clipped = others.iter().filter(is_clipped).map(|&(index, ref weight)| {
        let (piece, side) = (frame.piece(index), scales.thinnest_side(index));
        let (amount, focus) = (100.0 * weight.share().min(1.0), piece.area);
        let mut text = format!("{piece} has lost {amount:.0}% of its ink, most at its {side}");
        if line.is_clipped(&LINE) && others.len() > 1 {
            text += &format!(", and its line {:.0}%", 100.0 * line.share());
        }
        let (kind, side, weight) = (Kind::Clipped, Some(side), amount * weight.lost);
        Spot { kind, piece: index, side, amount, weight, focus, text }
    });
    let faint = faint.iter().map(|&(index, ref weight)| {
        let (piece, amount) = (frame.piece(index), weight.dimmed * scales.contrast);
        let text = format!("{piece} is missing, faint or discoloured, by {amount:.0} levels");
        let (kind, weight) = (Kind::Wrong, 256.0 * amount);
        Spot { kind, piece: index, side: None, amount, weight, focus: piece.area, text }
    });
    clipped.chain(faint).collect()
}

/// Amounts of ink are in levels times native pixels.
#[derive(Debug, Default)]
struct Weight {
    ink: f32,
    lost: f32,
    /// What half a pixel's shift within the cell would lose.
    by_shift: f32,
    /// What half a pixel's shift of everything would take out of the pixels weighed.
    doubt: f32,
    /// The share by which the strongest sample falls short.
    dimmed: f32,
}

impl Weight {
    fn share(&self) -> f32 {
        self.lost / self.ink.max(1.0)
    }

    /// Clipping leaves the strokes that remain at full strength.
    fn is_clipped(&self, limit: &Limit) -> bool {
        self.exceeds(limit) && self.dimmed <= self.share() / 2.0
    }

    fn is_faint(&self) -> bool {
        self.exceeds(&FAINT) && self.dimmed > FAINT.share
    }

    fn exceeds(&self, limit: &Limit) -> bool {
        let allowed = (limit.share * self.ink).max(self.by_shift + limit.beyond_shift * self.ink);
        self.ink > 0.0 && self.lost > allowed + self.doubt
    }
}

/// Weighs the ink of one run.
struct Scales<'a> {
    frame: &'a Frame<'a>,
    shift: Shift,
    /// How much each channel counts, so that the run's strongest colour weighs its `contrast`.
    hue: [f32; 3],
    contrast: f32,
    /// The weight of each piece's ground.
    grounds: HashMap<usize, f32>,
    /// What the frame adds even where there is no ink, as a host's blender may.
    bias: f32,
}

impl<'a> Scales<'a> {
    /// `None` if the run is too faint, or just as it should be.
    fn new(frame: &'a Frame<'a>, pieces: &[usize], shift: Shift) -> Option<Self> {
        let own =
            |piece| frame.reach(piece).pixels().filter(move |&(x, y)| frame.belongs(piece, x, y));
        pieces.iter().flat_map(|&piece| own(piece)).find(|&(x, y)| frame.differs(x, y))?;
        let grounds: Vec<Colour> = pieces.iter().map(|&piece| frame.ground(piece)).collect();
        let length = |change: &[f32; 3]| change.iter().map(|part| part * part).sum::<f32>();
        let changes = pieces.iter().zip(&grounds).flat_map(|(&piece, ground)| {
            let inside = own(piece).filter(move |&(x, y)| frame.piece(piece).area.contains(x, y));
            inside.map(|(x, y)| {
                [0, 1, 2].map(|i| f32::from(frame.native.at(x, y)[i]) - f32::from(ground[i]))
            })
        });
        let strongest = changes.max_by(|a, b| length(a).total_cmp(&length(b)))?;
        let contrast = strongest.iter().fold(0.0, |most, part| part.abs().max(most));
        if contrast < LEAST_CONTRAST {
            return None;
        }
        let hue = strongest.map(|part| part * contrast / length(&strongest));
        let mut scales = Self { frame, shift, hue, contrast, grounds: HashMap::new(), bias: 0.0 };
        scales.grounds =
            pieces.iter().zip(&grounds).map(|(&piece, it)| (piece, scales.of(it))).collect();
        let blank =
            pieces.iter().flat_map(|&piece| own(piece)).filter(|&(x, y)| !frame.differs(x, y));
        let mut biases: Vec<f32> = blank
            .map(|at| scales.mean(frame.actual, at, [0, 0]) - scales.mean(frame.ideal, at, [0, 0]))
            .collect();
        biases.sort_unstable_by(f32::total_cmp);
        scales.bias = biases.get(biases.len() / 2).copied().unwrap_or(0.0);
        Some(scales)
    }

    fn of(&self, colour: &Colour) -> f32 {
        (0..3).map(|i| self.hue[i] * f32::from(colour[i])).sum()
    }

    fn native(&self, x: u32, y: u32) -> f32 {
        self.of(&self.frame.native.at(x, y))
    }

    /// The samples of a native pixel, moved `by` output pixels. Some may fall off the frame.
    fn samples(&self, (x, y): Place, by: [i32; 2]) -> Rect {
        let (sheet, n) = (self.frame.sheet, self.frame.sheet.scale.get() as i32);
        let (x, y) = (x as i32 * n + by[0], y as i32 * n + by[1]);
        sheet.enlarged(sheet.inner()).clip(x..x + n, y..y + n).unwrap_or_default()
    }

    fn mean(&self, pixels: Pixels<'_>, at: Place, by: [i32; 2]) -> f32 {
        let samples = self.samples(at, by);
        let add = |sum: [u32; 3], colour: &Colour| [0, 1, 2].map(|i| sum[i] + u32::from(colour[i]));
        let sum = pixels.within(samples).fold([0; 3], add);
        (0..3).map(|i| self.hue[i] * sum[i] as f32).sum::<f32>() / samples.area().max(1) as f32
    }

    /// Whether a pixel can be weighed for `piece` when the frame has it `by` output pixels away.
    fn counts(&self, piece: usize, (x, y): Place, by: [i32; 2]) -> bool {
        let whole =
            self.samples((x, y), by).area() == u64::from(self.frame.sheet.scale.get().pow(2));
        whole && self.frame.owner(x, y).is_some_and(|it| self.frame.layout.run(piece).contains(&it))
    }

    fn weigh(&self, pieces: &[usize]) -> Weight {
        let (frame, by) = (self.frame, self.shift.whole);
        let pixels = pieces.iter().flat_map(|&piece| {
            let counted = frame.reach(piece).pixels().filter(move |&at| self.counts(piece, at, by));
            counted.map(move |at| (at, piece))
        });
        let mut pixels: Vec<(Place, usize)> = pixels.collect();
        pixels.sort_unstable_by_key(|&((x, y), _)| (y, x));
        pixels.dedup_by_key(|(at, _)| *at);

        let mut weight = Weight::default();
        let (mut sums, mut peaks, mut leaving) = ([0.0f64; 3], [0.0f32; 3], [0.0; 4]);
        for &((x, y), piece) in &pixels {
            let (native, ground) = (self.native(x, y), self.grounds[&piece]);
            let actual = self.mean(frame.actual, (x, y), by) - self.bias;
            let means = [native, self.mean(frame.ideal, (x, y), [0, 0]), actual];
            let peak = |pixels: Pixels<'_>, by| {
                pixels
                    .within(self.samples((x, y), by))
                    .map(|it| self.of(it))
                    .fold(f32::MIN, f32::max)
            };
            let inked = native - ground > self.contrast / 4.0;
            let tops = if inked {
                [native, peak(frame.ideal, [0, 0]), peak(frame.actual, by)]
            } else {
                [ground; 3]
            };
            for i in 0..3 {
                sums[i] += f64::from(means[i] - ground);
                peaks[i] = peaks[i].max(tops[i] - ground);
            }
            weight.ink += (native - ground).abs();
            for (sum, (x, y)) in
                leaving.iter_mut().zip([(x - 1, y), (x, y - 1), (x + 1, y), (x, y + 1)])
            {
                *sum += (native - self.native(x, y)) / 2.0;
            }
        }
        weight.lost = (sums[0].min(sums[1]) - sums[2]) as f32;
        weight.dimmed = 1.0 - peaks[2] / peaks[0].min(peaks[1]).max(1.0);
        weight.doubt = (0..2).map(|axis| leaving[axis].max(leaving[axis + 2]).max(0.0)).sum();
        // Samples that start at the native one and keep to the cell see half a pixel less of the
        // first row and column, and half a pixel more of the last.
        let rims =
            Side::ALL.map(|side| pieces.iter().map(|&piece| self.rim(piece, side)).sum::<f32>());
        weight.by_shift = ((rims[0] - rims[2]).abs() + (rims[1] - rims[3]).abs()) / 2.0;
        // Less than a pixel's worth says nothing.
        if weight.ink < self.contrast { Weight::default() } else { weight }
    }

    /// The native ink in a piece's outermost pixels.
    fn rim(&self, piece: usize, side: Side) -> f32 {
        let band = overlap(side.band(self.frame.piece(piece).area, 0, 1), self.frame.sheet.inner());
        band.pixels().map(|(x, y)| self.native(x, y) - self.grounds[&piece]).sum()
    }

    /// The side along which the frame lacks the most, once it is moved back into place.
    fn thinnest_side(&self, piece: usize) -> Side {
        let (frame, by) = (self.frame, self.shift.whole);
        let lost = |side: Side| {
            let band =
                overlap(side.band(frame.piece(piece).area, 1, frame.pitch()), frame.sheet.inner());
            let counted = band.pixels().filter(|&at| self.counts(piece, at, by));
            counted
                .map(|at| self.mean(frame.ideal, at, [0, 0]) - self.mean(frame.actual, at, by))
                .sum::<f32>()
        };
        Side::ALL.into_iter().max_by(|&a, &b| lost(a).total_cmp(&lost(b))).unwrap_or(Side::Left)
    }
}
