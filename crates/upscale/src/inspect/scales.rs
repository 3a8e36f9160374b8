//! Weighing ink: how far the pixels of some glyphs lie from their ground, all told.

use std::collections::HashMap;

use gs::Rect;

use super::frame::{Colour, Frame, Pixels};
use super::shift::Shift;
use crate::Side;
use crate::piece::overlap;

/// Fainter text cannot be weighed in 256 levels.
const LEAST_CONTRAST: f32 = 24.0;

/// Amounts of ink are in levels times native pixels.
#[derive(Debug, Default)]
pub(super) struct Weight {
    pub(super) ink: f32,
    pub(super) lost: f32,
    /// What half a pixel's shift within the cell would lose.
    pub(super) by_shift: f32,
    /// What half a pixel's shift of everything would take out of the pixels weighed.
    pub(super) doubt: f32,
    /// The share by which the strongest sample falls short.
    pub(super) dimmed: f32,
}

/// One native pixel in the native picture, the ideal, and the frame once it is moved back.
struct Reading {
    at: (u32, u32),
    means: [f32; 3],
    /// The strongest sample.
    peaks: [f32; 3],
}

/// What lies on and next to one piece.
struct Pan {
    ground: f32,
    readings: Vec<Reading>,
}

/// Weighs the ink of one run.
pub(super) struct Scales<'a> {
    frame: &'a Frame<'a>,
    /// How much each channel counts, so that the run's strongest colour weighs its `contrast`.
    hue: [f32; 3],
    pub(super) contrast: f32,
    pans: HashMap<usize, Pan>,
    /// What the frame adds even where there is no ink, as a host's blender may.
    bias: f32,
}

impl<'a> Scales<'a> {
    /// `None` if the run is too faint, or just as it should be.
    pub(super) fn new(frame: &'a Frame<'a>, pieces: &[usize], shift: Shift) -> Option<Self> {
        let own =
            |piece, area: Rect| area.pixels().filter(move |&(x, y)| frame.belongs(piece, x, y));
        let around = || pieces.iter().flat_map(|&piece| own(piece, frame.reach(piece)));
        around().find(|&(x, y)| frame.differs(x, y))?;

        let grounds: Vec<Colour> = pieces.iter().map(|&piece| frame.ground(piece)).collect();
        let length = |[r, g, b]: [i32; 3]| r * r + g * g + b * b;
        let changes = pieces.iter().zip(&grounds).flat_map(|(&piece, ground)| {
            own(piece, frame.piece(piece).area).map(|(x, y)| {
                let change = |i: usize| i32::from(frame.native.at(x, y)[i]) - i32::from(ground[i]);
                [change(0), change(1), change(2)]
            })
        });
        let strongest = changes.max_by_key(|&change| length(change))?;
        let contrast = strongest.into_iter().map(i32::abs).max()? as f32;
        if contrast < LEAST_CONTRAST {
            return None;
        }
        let hue = strongest.map(|part| part as f32 * contrast / length(strongest) as f32);
        let mut scales = Self { frame, hue, contrast, pans: HashMap::new(), bias: 0.0 };

        let alike = around().filter(|&(x, y)| !frame.differs(x, y)).take(256);
        let excess = |(x, y)| {
            let samples = frame.sheet.enlarged(Rect::new(x, y, 1, 1));
            scales.read(frame.actual, samples).0 - scales.read(frame.ideal, samples).0
        };
        let mut biases: Vec<f32> = alike.map(excess).collect();
        biases.sort_unstable_by(f32::total_cmp);
        scales.bias = biases.get(biases.len() / 2).copied().unwrap_or(0.0);
        let pan = |(&piece, ground)| {
            (piece, Pan { ground: scales.of(ground), readings: scales.readings(piece, shift) })
        };
        scales.pans = pieces.iter().zip(grounds).map(pan).collect();
        Some(scales)
    }

    pub(super) fn weigh(&self, pieces: &[usize]) -> Weight {
        let pans = pieces.iter().map(|piece| &self.pans[piece]);
        let mut readings: Vec<_> =
            pans.flat_map(|pan| pan.readings.iter().map(|reading| (reading, pan.ground))).collect();
        readings.sort_by_key(|(reading, _)| (reading.at.1, reading.at.0));
        readings.dedup_by_key(|(reading, _)| reading.at);

        let mut weight = Weight::default();
        let (mut sums, mut strongest, mut leaving) = ([0.0f64; 3], [0.0f32; 3], [0.0; 4]);
        for (&Reading { at: (x, y), means, peaks }, ground) in readings {
            let native = means[0];
            for i in 0..3 {
                sums[i] += f64::from(means[i] - ground);
                if native - ground > self.contrast / 4.0 {
                    strongest[i] = strongest[i].max(peaks[i] - ground);
                }
            }
            weight.ink += (native - ground).abs();
            for (side, (x, y)) in
                [(x - 1, y), (x, y - 1), (x + 1, y), (x, y + 1)].into_iter().enumerate()
            {
                leaving[side] += (native - self.native(x, y)) / 2.0;
            }
        }
        weight.lost = (sums[0].min(sums[1]) - sums[2]) as f32;
        weight.dimmed = 1.0 - strongest[2] / strongest[0].min(strongest[1]).max(1.0);
        weight.doubt = (0..2).map(|axis| leaving[axis].max(leaving[axis + 2]).max(0.0)).sum();
        // Samples that start at the native one and keep to the cell see half a pixel less of the
        // first row and column, and half a pixel more of the last.
        let rims =
            Side::ALL.map(|side| pieces.iter().map(|&piece| self.rim(piece, side)).sum::<f32>());
        weight.by_shift = ((rims[0] - rims[2]).abs() + (rims[1] - rims[3]).abs()) / 2.0;
        // Less than a pixel's worth says nothing.
        if weight.ink < self.contrast { Weight::default() } else { weight }
    }

    /// The side along which the frame lacks the most.
    pub(super) fn thinnest_side(&self, piece: usize) -> Side {
        let lost = |side: Side| {
            let band = side.band(self.frame.piece(piece).area, 1, self.frame.pitch());
            let along =
                self.pans[&piece].readings.iter().filter(|it| band.contains(it.at.0, it.at.1));
            along.map(|reading| reading.means[1] - reading.means[2]).sum::<f32>()
        };
        Side::ALL.into_iter().max_by(|&a, &b| lost(a).total_cmp(&lost(b))).unwrap_or(Side::Left)
    }

    /// The native ink in a piece's outermost pixels.
    fn rim(&self, piece: usize, side: Side) -> f32 {
        let band = overlap(side.band(self.frame.piece(piece).area, 0, 1), self.frame.sheet.inner());
        let ground = self.pans[&piece].ground;
        band.pixels().map(|(x, y)| self.native(x, y) - ground).sum()
    }

    /// Reads the pixels of a piece that are its run's own, and that the shift leaves in the frame.
    fn readings(&self, piece: usize, Shift { whole: [across, down], .. }: Shift) -> Vec<Reading> {
        let Frame { sheet, layout, ideal, actual, .. } = *self.frame;
        let (run, inner) = (layout.run(piece), sheet.enlarged(sheet.inner()));
        let reading = |(x, y)| {
            self.frame.owner(x, y).filter(|owner| run.contains(owner))?;
            let samples = sheet.enlarged(Rect::new(x, y, 1, 1));
            let (left, top) =
                (samples.x.checked_add_signed(across)?, samples.y.checked_add_signed(down)?);
            let moved =
                Some(Rect { x: left, y: top, ..samples }).filter(|&it| overlap(it, inner) == it)?;
            let (native, ideal, actual) =
                (self.native(x, y), self.read(ideal, samples), self.read(actual, moved));
            let (means, peaks) =
                ([native, ideal.0, actual.0 - self.bias], [native, ideal.1, actual.1]);
            Some(Reading { at: (x, y), means, peaks })
        };
        self.frame.reach(piece).pixels().filter_map(reading).collect()
    }

    /// The mean and the greatest weight of some samples.
    fn read(&self, pixels: Pixels<'_>, samples: Rect) -> (f32, f32) {
        let (mut sum, mut peak) = (0.0, f32::MIN);
        for y in samples.rows() {
            for &colour in pixels.row(samples.x, y, samples.width) {
                let weight = self.of(colour);
                (sum, peak) = (sum + weight, if weight > peak { weight } else { peak });
            }
        }
        (sum / samples.area() as f32, peak)
    }

    #[inline]
    fn native(&self, x: u32, y: u32) -> f32 {
        self.of(self.frame.native.at(x, y))
    }

    #[inline]
    fn of(&self, [r, g, b, _]: Colour) -> f32 {
        self.hue[0] * f32::from(r) + self.hue[1] * f32::from(g) + self.hue[2] * f32::from(b)
    }
}
