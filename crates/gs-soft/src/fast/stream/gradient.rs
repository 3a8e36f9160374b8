//! Exact interpolation over eight triangles, in floating point.
//!
//! A value is `n / area` for some integer n. Adding `0.5 / area - 0.5` makes its floor the nearest
//! integer, with `0.5 / area` to spare. The roundings lose at most 5 parts in 2^53 of the sum of
//! the terms' magnitudes, so that sum times the area must stay below 2^49.

use fearless_simd::prelude::*;
use fearless_simd::{f64x8, u32x16};

use super::corners::{greatest, least};
use super::doubles::{Doubles, ROUND};
use super::pixels::tag;
use crate::fast::lanes::{LANE_X, LANE_Y};

/// A number for each triangle.
pub(super) type Each = [f64; 8];

/// The triangles' shapes. Lengths are in sixteenths of a pixel.
pub(super) struct Ramps<S: Simd> {
    /// How the second and the third vertex's weights change across, and down, out of `area`.
    weights: [[f64x8<S>; 2]; 2],
    /// Twice the area, and 1 or -1 by whether the corners go round clockwise.
    pub(super) area: f64x8<S>,
    pub(super) turn: f64x8<S>,
    reciprocal: f64x8<S>,
    /// The width and height of the bounds.
    pub(super) size: [f64x8<S>; 2],
}

/// The place of each triangle's first vertex, with its tag, and the bias of all its values.
#[derive(Default)]
pub(super) struct Origins {
    places: [Each; 2],
    biases: Each,
}

/// How far some pixels lie from the first vertex of their triangle.
pub(super) struct Offsets<S: Simd> {
    pub(super) triangle: usize,
    x: Doubles<S>,
    y: Doubles<S>,
    bias: Doubles<S>,
}

/// A value of up to 33 bits if it is `WIDE`, and otherwise a byte.
///
/// If its terms are too large, the whole part of each slope is kept apart: the products of that are
/// exact, and what is left is no more than a half. A byte's terms times the area are below 2^42.
#[derive(Default)]
pub(super) struct Gradient<const WIDE: bool> {
    wholes: [Each; 2],
    slopes: [Each; 2],
    /// The value at the first vertex, plus [`ROUND`].
    first: Each,
    /// It changes across at least one of the triangles.
    pub(super) varies: bool,
    has_wholes: bool,
}

impl<S: Simd> Ramps<S> {
    #[inline(always)]
    pub(super) fn new(xs: [f64x8<S>; 3], ys: [f64x8<S>; 3], origins: &mut Origins) -> Self {
        let [x1, x2, y1, y2] = [xs[1] - xs[0], xs[2] - xs[0], ys[1] - ys[0], ys[2] - ys[0]];
        let signed = x1 * y2 - x2 * y1;
        let (area, turn) = (signed.abs(), f64x8::splat(signed.simd, 1.0).copysign(signed));
        let reciprocal = 1.0 / area;
        let tags = f64x8::from_fn(area.simd, |triangle| triangle as f64);
        origins.places = [(xs[0] + tags).to_array(), ys[0].to_array()];
        origins.biases = (reciprocal * 0.5 - 0.5).to_array();
        Self {
            weights: [[y2 * turn, -y1 * turn], [-x2 * turn, x1 * turn]],
            area,
            turn,
            reciprocal,
            size: [greatest(xs) - least(xs), greatest(ys) - least(ys)],
        }
    }

    /// A value's slopes across and down, times the area.
    #[inline(always)]
    pub(super) fn rises(&self, [a, b, c]: [f64x8<S>; 3]) -> [f64x8<S>; 2] {
        let ([across, down], first, second) = (self.weights, b - a, c - a);
        [first.mul_add(across[0], second * across[1]), first.mul_add(down[0], second * down[1])]
    }
}

impl<S: Simd> Offsets<S> {
    /// The same, but a value that is exactly whole comes out as one less wherever the whole number
    /// `first + across * x + down * y` is positive.
    #[inline(always)]
    pub(super) fn lowered_where(&self, [first, across, down]: [f64; 3]) -> Self {
        let Self { x, y, bias, .. } = *self;
        let lowered =
            x.scale_add(across, y.scale_add(down, x.with(first))).max(x.with(0.0)).min(x.with(1.0));
        Self { bias: lowered.mul_add(bias.scale_add(-2.0, x.with(-1.0)), bias), ..*self }
    }
}

impl Origins {
    #[inline(always)]
    pub(super) fn pixels<S: Simd>(&self, triangle: usize, places: u32x16<S>) -> Offsets<S> {
        let x = Doubles::halves(places, 0, self.places[0][triangle]);
        let y = Doubles::halves(places, 16, self.places[1][triangle]);
        Offsets { triangle, x, y, bias: x.with(self.biases[triangle]) }
    }

    /// The lanes of the column at `place`.
    #[inline(always)]
    pub(super) fn column<S: Simd>(&self, simd: S, place: u32) -> Offsets<S> {
        let (triangle, x, y) =
            (tag(place), f64::from(place as u16), f64::from((place >> 16) as u16));
        let x = Doubles::constant(simd, LANE_X, 16.0) + (x - self.places[0][triangle]);
        let y = Doubles::constant(simd, LANE_Y, 16.0) + (y - self.places[1][triangle]);
        Offsets { triangle, x, y, bias: x.with(self.biases[triangle]) }
    }
}

impl<const WIDE: bool> Gradient<WIDE> {
    /// The vertices' values are integers within 2^32 of zero.
    #[inline(always)]
    pub(super) fn set<S: Simd>(&mut self, ramps: &Ramps<S>, [a, b, c]: [f64x8<S>; 3]) {
        self.first = (a + ROUND).to_array();
        self.varies = !(a.simd_eq(b) & a.simd_eq(c)).all_true();
        if !self.varies && !WIDE {
            return;
        }
        let mut rises = ramps.rises([a, b, c]);
        let terms = rises[0].abs().mul_add(ramps.size[0], rises[1].abs() * ramps.size[1]);
        self.has_wholes = WIDE && terms.simd_gt((1u64 << 49) as f64).any_true();
        for (axis, rise) in rises.iter_mut().enumerate() {
            if WIDE && self.has_wholes {
                let whole = rise.mul_add(ramps.reciprocal, ROUND) - ROUND;
                self.wholes[axis] = whole.to_array();
                *rise -= whole * ramps.area;
            }
            self.slopes[axis] = (*rise * ramps.reciprocal).to_array();
        }
    }

    /// The value at a triangle's first vertex.
    #[inline(always)]
    pub(super) fn first(&self, triangle: usize) -> u32 {
        self.first[triangle].to_bits() as u32
    }

    /// The values, plus [`ROUND`]. A byte must vary.
    #[inline(always)]
    pub(super) fn at<S: Simd>(&self, offsets: &Offsets<S>) -> Doubles<S> {
        let Offsets { triangle, x, y, bias } = *offsets;
        let [across, down] = &self.slopes;
        let mut values =
            x.scale_add(across[triangle], y.scale_add(down[triangle], bias)) + self.first[triangle];
        if WIDE && self.has_wholes {
            values = x
                .scale_add(self.wholes[0][triangle], y.scale_add(self.wholes[1][triangle], values));
        }
        values
    }
}
