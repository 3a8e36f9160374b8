//! Depth, just short of its plane: the twin of [`gs::setup::DepthRows`].
//!
//! It is summed in units of 2^-14, in which the slope across is whole. That leaves one fraction, in
//! the slope down, which rounds as in [`gradient`](crate::fast::stream::gradient).

use fearless_simd::prelude::*;
use fearless_simd::{f64x8, u32x16};

use super::anchor::Anchor;
use crate::fast::lanes::{LANE_X, LANE_Y};
use crate::fast::stream::doubles::{Doubles, ROUND};
use crate::fast::stream::gradient::Each;
use crate::fast::stream::pixels::{Spot, tag};
use crate::fast::stream::triangles::Shapes;

const BITS: u32 = 14;
const UNIT: f64 = (1 << BITS) as f64;
/// What a slope costs that is not zero.
const LOST: f64 = UNIT / 2048.0;

#[derive(Default)]
pub(super) struct Depth {
    varies: bool,
    /// The top corner's x.
    x: Each,
    /// For the walks from the top corner and from the middle one: that corner's y, and the value
    /// there above the top corner's x, plus [`ROUND`].
    starts: [[Each; 2]; 2],
    per_x: Each,
    /// The whole part, and the fraction.
    per_y: [Each; 2],
    bias: Each,
    /// What the first row gets back.
    on_first_row: Each,
}

impl Depth {
    /// Returns a bit for each triangle whose sums all fit.
    #[inline(always)]
    pub(super) fn set<S: Simd>(&mut self, shapes: &Shapes<'_, S>, anchor: &Anchor<S>) -> u64 {
        let Shapes { xs, ys, zs, ref ramps, .. } = *shapes;
        self.varies = !(zs[0].simd_eq(zs[1]) & zs[0].simd_eq(zs[2])).all_true();
        if !self.varies {
            self.starts[0][1] = (zs[0] + ROUND).to_array();
            return u64::MAX;
        }
        let (area, [across, down]) = (ramps.area, ramps.rises(zs));
        let per_x = divided(across.abs(), area).0.copysign(across);
        let (per_y, rest) = divided(down, area);
        let lost_down = (down * LOST).max(-LOST).min(LOST);
        let lost = (per_x.abs() * LOST).min(LOST) + lost_down - ROUND;
        let (x, top) = (anchor.top.of(xs), [anchor.top.of(ys), anchor.top.of(zs) * UNIT - lost]);
        let in_middle = anchor.middle.of(zs) * UNIT - per_x * (anchor.middle.of(xs) - x) - lost;
        let level = ys[0].simd_eq(ys[1]) | ys[1].simd_eq(ys[2]) | ys[2].simd_eq(ys[0]);
        let middle = [level.select(top[0], anchor.middle.of(ys)), level.select(top[1], in_middle)];

        self.starts =
            [[top[0].to_array(), top[1].to_array()], [middle[0].to_array(), middle[1].to_array()]];
        (self.x, self.per_x, self.on_first_row) =
            (x.to_array(), per_x.to_array(), lost_down.to_array());
        (self.per_y, self.bias) =
            ([per_y.to_array(), (rest / area).to_array()], (0.5 / area - 0.5).to_array());
        let terms = per_x.abs() * ramps.size[0] + per_y.abs() * ramps.size[1];
        terms.simd_lt((1u64 << 49) as f64).to_bitmask()
    }

    #[inline(always)]
    pub(super) fn at<S: Simd>(&self, simd: S, spot: Spot) -> u32x16<S> {
        let (triangle, (x, y), [top, middle]) = (tag(spot.place), spot.position(), &self.starts);
        if !self.varies {
            return u32x16::splat(simd, top[1][triangle].to_bits() as u32);
        }
        // A column's even and odd lanes lie in the same rows.
        let ys = f64x8::from_fn(simd, |pair| f64::from(16 * LANE_Y[2 * pair])) + f64::from(16 * y);
        let (below_top, below_middle) = (ys - top[0][triangle], ys - middle[0][triangle]);
        let restarted = below_middle.simd_ge(0.0);
        let down = restarted.select(below_middle, below_top);
        let start = restarted
            .select(f64x8::splat(simd, middle[1][triangle]), f64x8::splat(simd, top[1][triangle]));
        let start = below_top.simd_lt(16.0).select(start + self.on_first_row[triangle], start);
        let rows = down.mul_add(self.per_y[1][triangle], self.bias[triangle]) + start;
        let rows = Doubles::paired(down.mul_add(self.per_y[0][triangle], rows));
        let across = Doubles::constant(simd, LANE_X, 16.0) + (f64::from(16 * x) - self.x[triangle]);
        let sum = across.scale_add(self.per_x[triangle], rows);
        let most = ROUND + f64::from(u32::MAX) * UNIT;
        sum.max(sum.with(ROUND)).min(sum.with(most)).bits(BITS).cast_unsigned()
    }
}

/// The floor of `rise * UNIT / area`, and the remainder. No product needs more than 53 bits.
#[inline(always)]
fn divided<S: Simd>(rise: f64x8<S>, area: f64x8<S>) -> (f64x8<S>, f64x8<S>) {
    let whole = (rise / area).floor();
    let rest = (rise - whole * area) * UNIT;
    let units = (rest / area).floor();
    (whole * UNIT + units, rest - units * area)
}
