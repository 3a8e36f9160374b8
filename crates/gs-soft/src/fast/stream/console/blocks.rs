//! Gouraud colour and fog, walked in blocks: the twin of [`gs::setup::Blocks`].

use fearless_simd::prelude::*;
use fearless_simd::{f64x8, i32x16};
use gs::DrawState;

use super::anchor::Anchor;
use crate::fast::stream::corners::{Integers, Words, leading};
use crate::fast::stream::gradient::Ramps;
use crate::fast::stream::walk::{Grid, Place};

#[derive(Default)]
pub(super) struct Blocks {
    /// The first four fields of a [`Grid`].
    grid: [Integers; 4],
    width: i32,
    /// For R, G, B, A and fog: the terms of [`Place::value`], and whether any value varies.
    terms: [([Integers; 6], bool); 5],
}

impl Blocks {
    #[inline(always)]
    pub(super) fn set<S: Simd>(
        &mut self,
        state: &DrawState,
        ramps: &Ramps<S>,
        anchor: &Anchor<S>,
        bytes: Words<S>,
    ) {
        let Anchor { x, y, direction, .. } = *anchor;
        let (zero, one) = (f64x8::splat(x.simd, 0.0), f64x8::splat(x.simd, 1.0));
        let backwards = direction.simd_lt(0.0).select(one, zero);
        let x0 = (((x * 0.0625).ceil() - backwards) * 0.5).floor() * 2.0 + backwards;
        let x1 = x0 + direction * 2.0;
        for (field, values) in
            self.grid.iter_mut().zip([x0, direction, anchor.at_top.select(zero, one), y])
        {
            field.set(values);
        }
        self.width = if state.prim.tme() || state.prim.fge() { 4 } else { 8 };
        let scale = leading(ramps.area * 2.0 - 1.0) * 128.0;
        let factor = (scale / ramps.area).floor() * 16384.0 / scale;

        let count = 4 + usize::from(state.prim.fge());
        for ((terms, varies), byte) in self.terms[..count].iter_mut().zip(0..) {
            let values @ [a, b, c] = bytes.integer(8 * byte, 8);
            *varies = !(a.simd_eq(b) & a.simd_eq(c)).all_true();
            if !*varies {
                terms[0].set(a);
                continue;
            }
            let [across, down] = ramps.rises(values);
            let (per_x, per_y) = ((across * factor).trunc(), (down * factor).trunc());
            let at_x1 = anchor.corner.of(values) * 1024.0 + (per_x * (x1 - x * 0.0625)).trunc();
            let to_row_0 = per_y * y * -0.0625;
            let early = to_row_0.floor().simd_eq(to_row_0).select(zero, one.copysign(per_y));
            let at_origin = at_x1 - per_x * x1 + to_row_0.floor() - early.min(0.0);
            let lags = [
                per_x - (per_x * 0.015625).trunc() * 64.0,
                per_y - (per_y * 0.015625).trunc() * 64.0,
            ];
            for (term, values) in
                terms.iter_mut().zip([at_origin, per_x, per_y, lags[0], lags[1], early])
            {
                term.set(values);
            }
        }
    }

    #[inline(always)]
    pub(super) fn place<S: Simd>(&self, triangle: usize, x: i32x16<S>, y: i32x16<S>) -> Place<S> {
        let [x0, direction, odd_rows, anchor_y] = &self.grid;
        let (x0, direction, width) = (x0.of(triangle), direction.of(triangle), self.width);
        Grid {
            x0,
            direction,
            odd_rows: odd_rows.of(triangle),
            anchor_y: anchor_y.of(triangle),
            width,
        }
        .place(x, y)
    }

    /// R, G, B, A or the fog value.
    #[inline(always)]
    pub(super) fn byte<S: Simd>(
        &self,
        byte: usize,
        triangle: usize,
        place: &Place<S>,
    ) -> i32x16<S> {
        let ([a, b, c, d, e, f], varies) = &self.terms[byte];
        match varies {
            true => place.value([
                a.of(triangle),
                b.of(triangle),
                c.of(triangle),
                d.of(triangle),
                e.of(triangle),
                f.of(triangle),
            ]),
            false => i32x16::splat(place.x.simd, a.of(triangle)),
        }
    }
}
