//! A console's colours and texture coordinates at each pixel, however they were set up.

use fearless_simd::i32x16;
use fearless_simd::prelude::*;
use gs::setup::{Blocks, Coordinates};

use super::doubles::{Doubles, ROUND};
use super::perspective::rounded;

/// Where a triangle's [`Blocks`] lie.
pub(super) struct Grid {
    pub(super) x0: i32,
    pub(super) direction: i32,
    /// 1 or 0.
    pub(super) odd_rows: i32,
    pub(super) anchor_y: i32,
    pub(super) width: i32,
}

/// Some pixels, and where each lies in its block.
pub(super) struct Place<S: Simd> {
    pub(super) x: i32x16<S>,
    y: i32x16<S>,
    columns: i32x16<S>,
    rows: i32x16<S>,
    /// All ones in a block that starts above the anchor.
    early: i32x16<S>,
}

impl Grid {
    #[inline(always)]
    pub(super) fn place<S: Simd>(&self, x: i32x16<S>, y: i32x16<S>) -> Place<S> {
        let columns = ((((x - self.x0) * self.direction) & (self.width - 1)) - 2) * self.direction;
        let rows = (y & 1) - self.odd_rows;
        Place { x, y, columns, rows, early: (((y - rows) << 4) - self.anchor_y) >> 31 }
    }
}

impl<S: Simd> Place<S> {
    /// A byte, from the three terms of its plane and the three of its [`Lag`](gs::setup::Lag).
    #[inline(always)]
    pub(super) fn value(
        &self,
        [at_origin, per_x, per_y, across, down, early]: [i32; 6],
    ) -> i32x16<S> {
        let lag = self.columns * across + self.rows * down - (self.early & early);
        let value = self.x * per_x + self.y * per_y + at_origin - lag;
        (value >> Blocks::FRACTION_BITS).max(0).min(255)
    }
}

/// The twin of [`Reciprocal`](gs::setup::Reciprocal): U and V from S, T and Q. `sizes` are the
/// texture's, in sixteenths.
#[inline(always)]
pub(super) fn multiply<S: Simd>(
    mut st: [i32x16<S>; 2],
    q: i32x16<S>,
    sizes: [f64; 2],
    rounds_up: bool,
) -> [i32x16<S>; 2] {
    let q =
        Doubles::unsigned(q.simd_gt(0).select(q, i32x16::splat(q.simd, 2)).cast_unsigned(), 0.0);
    let unit = q.over_leading();
    // No quotient comes as close as the small term to a tie without being one.
    let bias = if rounds_up { 0.2 } else { -0.5 } + 1e-11;
    let factor = ((q * unit).under(65536.0) + bias + ROUND + -ROUND) * unit;
    let limit = f64::from(Coordinates::LIMIT);
    for (value, size) in st.iter_mut().zip(sizes) {
        let product = Doubles::signed(*value) * q.with(size / 65536.0) * factor;
        *value = rounded(product.trunc().max(q.with(-limit)).min(q.with(limit)));
    }
    st
}
