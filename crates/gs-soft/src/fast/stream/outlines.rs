//! The bounds and edges of eight triangles, as [`scan`](super::scan) takes them.

use fearless_simd::f64x8;
use fearless_simd::prelude::*;
use gs::Rect;

use super::corners::{greatest, least};
use super::doubles::ROUND;
use super::gradient::Each;
use super::scan::Line;

#[derive(Default)]
pub(super) struct Outlines {
    /// The first and the last x, and y, plus [`ROUND`].
    bounds: [[Each; 2]; 2],
    /// On the left and on the right: two lines, which may be the same. A level edge needs none, as
    /// it is the top or the bottom of the bounds.
    lines: [[[Each; 2]; 2]; 2],
}

impl Outlines {
    /// `turn` is 1 where the corners go round clockwise, and otherwise -1.
    #[inline(always)]
    pub(super) fn set<S: Simd>(
        &mut self,
        xs: [f64x8<S>; 3],
        ys: [f64x8<S>; 3],
        turn: f64x8<S>,
        area: Rect,
    ) {
        for (axis, (places, limits)) in
            [(xs, area.columns()), (ys, area.rows())].into_iter().enumerate()
        {
            // No place is within a 32nd of a pixel of a tie.
            let first = least(places).mul_add(0.0625, 0.46875).max(f64::from(limits.start));
            let end = greatest(places).mul_add(0.0625, 0.46875).min(f64::from(limits.end));
            self.bounds[axis] = [(first + ROUND).to_array(), (end.max(first) + ROUND).to_array()];
        }
        let (mut lines, mut rises) = ([[turn; 2]; 3], [turn; 3]);
        for (from, to) in [(0, 1), (1, 2), (2, 0)] {
            // It crosses a hair left of its exact place, so a pixel on it counts as on its right.
            let (rise, run) = (ys[to] - ys[from], xs[to] - xs[from]);
            let reciprocal = 1.0 / rise;
            let exact = xs[from] - run * reciprocal * ys[from];
            lines[from] = [(exact - reciprocal.abs() * 0.5).mul_add(0.0625, 0.5), run * reciprocal];
            rises[from] = rise * turn;
        }
        for (side, sign) in self.lines.iter_mut().zip([-1.0, 1.0]) {
            for (line, [a, b, c]) in side.iter_mut().zip([[0, 1, 2], [2, 1, 0]]) {
                let (takes_a, takes_b) =
                    ((rises[a] * sign).simd_gt(0.0), (rises[b] * sign).simd_gt(0.0));
                for (index, term) in line.iter_mut().enumerate() {
                    let other = takes_b.select(lines[b][index], lines[c][index]);
                    *term = takes_a.select(lines[a][index], other).to_array();
                }
            }
        }
    }

    #[inline(always)]
    pub(super) fn bounds(&self, triangle: usize) -> Rect {
        let at = |axis: usize, end: usize| self.bounds[axis][end][triangle].to_bits() as u32;
        Rect::new(at(0, 0), at(1, 0), at(0, 1) - at(0, 0), at(1, 1) - at(1, 0))
    }

    #[inline(always)]
    pub(super) fn lines(&self, triangle: usize) -> [[Line; 2]; 2] {
        let line = |side: usize, index: usize| {
            let [in_row_zero, per_row] = &self.lines[side][index];
            Line { in_row_zero: in_row_zero[triangle], per_row: per_row[triangle] }
        };
        [[line(0, 0), line(0, 1)], [line(1, 0), line(1, 1)]]
    }
}
