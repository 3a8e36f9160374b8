//! The corners from which a console measures: the twin of set-up's `triangle`.

use fearless_simd::prelude::*;
use fearless_simd::{f64x8, mask64x8};

use crate::fast::stream::corners::least;

/// One corner of each triangle: the first, the second or else the third.
#[derive(Clone, Copy)]
pub(super) struct Corner<S: Simd>([mask64x8<S>; 2]);

impl<S: Simd> Corner<S> {
    /// The corner with the least `major`, and of two the one with the least `minor`.
    #[inline(always)]
    pub(super) fn first_by(major: [f64x8<S>; 3], scale: f64, minor: [f64x8<S>; 3]) -> Self {
        let scale = scale * f64::from(1 << 18);
        let keys =
            [major[0] * scale + minor[0], major[1] * scale + minor[1], major[2] * scale + minor[2]];
        Self([keys[0].simd_eq(least(keys)), keys[1].simd_eq(least(keys))])
    }

    #[inline(always)]
    pub(super) fn of(self, [a, b, c]: [f64x8<S>; 3]) -> f64x8<S> {
        self.0[0].select(a, self.0[1].select(b, c))
    }
}

pub(super) struct Anchor<S: Simd> {
    pub(super) top: Corner<S>,
    pub(super) middle: Corner<S>,
    pub(super) corner: Corner<S>,
    pub(super) x: f64x8<S>,
    pub(super) y: f64x8<S>,
    pub(super) at_top: mask64x8<S>,
    /// 1 or -1.
    pub(super) direction: f64x8<S>,
}

impl<S: Simd> Anchor<S> {
    #[inline(always)]
    pub(super) fn new(xs: [f64x8<S>; 3], ys: [f64x8<S>; 3]) -> Self {
        let (top, bottom) = (Corner::first_by(ys, 1.0, xs), Corner::first_by(ys, -1.0, xs));
        let middle = Corner([!(top.0[0] | bottom.0[0]), !(top.0[1] | bottom.0[1])]);
        let (x, y) = (top.of(xs), top.of(ys));
        let turn =
            (middle.of(xs) - x) * (bottom.of(ys) - y) - (bottom.of(xs) - x) * (middle.of(ys) - y);
        let direction = f64x8::splat(x.simd, 1.0).copysign(turn);
        let at_top = (direction * (bottom.of(xs) - x)).simd_ge(0.0);
        let corner =
            Corner([at_top.select(top.0[0], bottom.0[0]), at_top.select(top.0[1], bottom.0[1])]);
        Self { top, middle, corner, x: corner.of(xs), y: corner.of(ys), at_top, direction }
    }
}
