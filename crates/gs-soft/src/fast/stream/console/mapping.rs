//! A console's texture coordinates: the twin of set-up's `grid`, `perspective` and `shortfall`.

use fearless_simd::prelude::*;
use fearless_simd::{f64x8, i32x16};
use gs::DrawState;

use super::anchor::{Anchor, Corner};
use crate::fast::stream::corners::{Integers, each, greatest, leading, least};
use crate::fast::stream::doubles::{Doubles, power_of_two};
use crate::fast::stream::gradient::{Each, Gradient, Offsets};
use crate::fast::stream::perspective::float_bits;
use crate::fast::stream::triangles::{FRACTION_BITS, Shapes, sizes};
use crate::fast::stream::walk::multiply;

type Three<S> = [f64x8<S>; 3];

#[derive(Default)]
pub(super) struct Mapping {
    /// A bit for each triangle that is walked linearly, and for each whose Q varies.
    affine: u64,
    rounds_up: u64,
    linear: [Gradient<true>; 2],
    /// For U and V: the three terms of a sum that is 1 or more wherever they fall short.
    shortfalls: [[Each; 3]; 2],
    /// The three terms of S, T and Q, with 12 bits of fraction.
    planes: [[Integers; 3]; 3],
    /// What the grid multiplied the floats by.
    units: Each,
    sizes: [f64; 2],
}

impl Mapping {
    /// Returns a bit for each triangle whose coordinates are not too wild.
    #[inline(always)]
    pub(super) fn set<S: Simd>(
        &mut self,
        state: &DrawState,
        shapes: &Shapes<'_, S>,
        anchor: &Anchor<S>,
    ) -> u64 {
        let one = f64x8::splat(anchor.x.simd, 1.0);
        let (mut tame, mut steps) = (0, [one; 2]);
        let uv;
        if state.prim.fst() {
            (uv, self.affine) = (shapes.uv(), 0xFF);
        } else {
            let ([s, t, q], unit) = grid(shapes);
            let floats = shapes.rgbaq.float(32);
            let affine = least(floats).simd_eq(1.0) & greatest(floats).simd_eq(1.0);
            self.affine = if state.is_mipmapped() { 0 } else { affine.to_bitmask() };
            self.rounds_up = least(q).simd_lt(greatest(q)).to_bitmask();
            (self.units, self.sizes) = (unit.to_array(), sizes(state));
            if self.affine != 0xFF {
                tame = !self.affine & self.set_planes(shapes, anchor, [s, t, q]);
            }
            // Where the grid has wiped Q out, they come out too large below.
            steps = [self.sizes[0] / q[0], self.sizes[1] / q[0]];
            uv = [each!(s, |s| s * steps[0]), each!(t, |t| t * steps[1])];
        }
        if self.affine != 0 {
            tame |= self.affine & self.set_linear(shapes, uv, steps[0].min(steps[1]));
        }
        tame
    }

    /// The vertices' coordinates are multiples of `step`.
    #[inline(always)]
    fn set_linear<S: Simd>(
        &mut self,
        shapes: &Shapes<'_, S>,
        uv: [Three<S>; 2],
        step: f64x8<S>,
    ) -> u64 {
        let Shapes { xs, ys, ref ramps, .. } = *shapes;
        let (start, fraction) = (Corner::first_by(xs, 1.0, ys), power_of_two(FRACTION_BITS as i32));
        let (zero, inexact) =
            (f64x8::splat(step.simd, 0.0), leading(ramps.area).simd_lt(ramps.area));
        // The shortfall must stay too small to matter anywhere but on a boundary.
        let length = ramps.size[0] + ramps.size[1] + 1.0;
        let mut tame =
            (length * ramps.area).simd_lt(step.min(1.0) * power_of_two(46)) & step.simd_lt(1e30);
        for (axis, values) in uv.into_iter().enumerate() {
            tame &= least(values).simd_ge(0.0) & greatest(values).simd_lt(fraction);
            self.linear[axis].set(ramps, each!(values, |value| value * fraction));
            let [across, down] = ramps.rises(values);
            let across = (inexact & across.simd_gt(0.0)).select(zero + 1.0, zero);
            let down = (inexact & down.simd_gt(0.0)).select(zero + 1.0, zero);
            let first = across * (xs[0] - start.of(xs)) + down * (ys[0] - start.of(ys));
            self.shortfalls[axis] = [first.to_array(), across.to_array(), down.to_array()];
        }
        tame.to_bitmask()
    }

    /// A slope needs more bits than a double has. So it is estimated, and a triangle is too wild if
    /// the estimate lies so near a whole number as to leave a doubt.
    #[inline(always)]
    fn set_planes<S: Simd>(
        &mut self,
        shapes: &Shapes<'_, S>,
        anchor: &Anchor<S>,
        values: [Three<S>; 3],
    ) -> u64 {
        let (area, scale) = (shapes.ramps.area, leading(shapes.ramps.area));
        let (entry, exact) =
            (((area * 256.0 / scale).floor() * 2.0 + 1.0) * scale, area.simd_eq(scale));
        let factor = exact.select(
            16384.0 / area,
            (entry * 2.0 - area * 512.0) * power_of_two(23) / (entry * entry),
        );
        let mut tame = area.simd_gt(0.0);
        for (terms, values) in self.planes.iter_mut().zip(values) {
            let mut slopes = shapes.ramps.rises(values);
            for slope in &mut slopes {
                let estimate = *slope * factor;
                let doubt = (estimate - estimate.round_ties_even())
                    .abs()
                    .simd_lt(estimate.abs() * power_of_two(-50));
                tame &= (exact | !doubt) & estimate.abs().simd_lt(power_of_two(33));
                *slope = estimate.trunc();
            }
            terms[0].set(
                anchor.corner.of(values) * 16384.0 - slopes[0] * anchor.x - slopes[1] * anchor.y,
            );
            terms[1].set(slopes[0] * 16.0);
            terms[2].set(slopes[1] * 16.0);
        }
        tame.to_bitmask()
    }

    #[inline(always)]
    pub(super) fn is_affine(&self, triangle: usize) -> bool {
        self.affine >> triangle & 1 == 1
    }

    /// U or V of an affine triangle. It is not negative, so the cut toward zero only keeps it so.
    #[inline(always)]
    pub(super) fn linear<S: Simd>(&self, axis: usize, offsets: &Offsets<S>) -> i32x16<S> {
        let ([first, across, down], triangle) = (&self.shortfalls[axis], offsets.triangle);
        let short = offsets.lowered_where([first[triangle], across[triangle], down[triangle]]);
        self.linear[axis].at(&short).bits(FRACTION_BITS).max(0)
    }

    /// U, V and Q's bits on any other triangle.
    #[inline(always)]
    pub(super) fn perspective<S: Simd>(
        &self,
        triangle: usize,
        x: i32x16<S>,
        y: i32x16<S>,
    ) -> [i32x16<S>; 3] {
        let mut values = [x; 3];
        for (value, [first, across, down]) in values.iter_mut().zip(&self.planes) {
            *value = (x * across.of(triangle) + y * down.of(triangle) + first.of(triangle)) >> 12;
        }
        let [s, t, q] = values;
        let [u, v] = multiply([s, t], q, self.sizes, self.rounds_up >> triangle & 1 == 1);
        let exponent = (self.units[triangle].to_bits() >> 52) as i32 - 1023 + 2;
        [u, v, float_bits(Doubles::unsigned(q.abs().max(1).cast_unsigned(), 0.0), exponent)]
    }
}

/// S, T and Q in steps of their grid, and what they were multiplied by.
#[inline(always)]
fn grid<S: Simd>(shapes: &Shapes<'_, S>) -> ([Three<S>; 3], f64x8<S>) {
    let (st, q) =
        (shapes.st().masked(!0xFF_0000_00FF), shapes.rgbaq.masked(!0xFF_0000_0000).float(32));
    let mut values = [st.float(0), st.float(32), q];
    let mut largest = f64x8::splat(q[0].simd, f32::MIN_POSITIVE.into());
    for three in values {
        largest = largest.max(greatest(each!(three, |value| value.abs())));
    }
    let unit = 16384.0 / leading(largest);
    for three in &mut values {
        for (value, q) in three.iter_mut().zip(q) {
            *value = (*value * unit.copysign(q)).floor().max(-32767.0);
        }
    }
    (values, unit)
}
