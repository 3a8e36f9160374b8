//! Straight edges, and the pixels on one side of them.

use std::ops::Range;

use super::geometry::Point;
use crate::Rect;

/// A half-plane: the pixels at which `per_x * x + per_y * y + at_origin` is not negative.
/// Below 2048 pixels the sum cannot overflow. The default holds every pixel.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Edge {
    /// The value at pixel (0, 0).
    pub at_origin: i32,
    /// The change from one column to the next.
    pub per_x: i32,
    /// The change from one row to the next.
    pub per_y: i32,
}

impl Edge {
    /// The value at pixel (`x`, `y`).
    #[inline]
    pub fn at(&self, x: u32, y: u32) -> i32 {
        self.at_origin + self.per_x * x as i32 + self.per_y * y as i32
    }

    /// Those of `columns` that it holds in row `y`.
    #[inline]
    pub fn clip(&self, y: u32, columns: Range<u32>) -> Range<u32> {
        let (at_zero, Range { start, end }) = (self.at(0, y), columns);
        let column = |x: i32| x.max(0) as u32;
        match self.per_x {
            0 if at_zero < 0 => start..start,
            0 => start..end,
            step @ 1.. => start.max(column(-at_zero.div_euclid(step)))..end,
            step => start..end.min(column(at_zero.div_euclid(-step) + 1)),
        }
    }
}

/// Each row of `bounds` that has pixels inside all the `edges`, with those pixels' columns.
pub(crate) fn spans<const N: usize>(
    bounds: Rect,
    edges: [Edge; N],
) -> impl Iterator<Item = (u32, Range<u32>)> {
    let row = move |y| (y, edges.iter().fold(bounds.columns(), |span, edge| edge.clip(y, span)));
    bounds.rows().map(row).filter(|(_, columns)| !columns.is_empty())
}

/// How far each place lies to one side of a line, times the line's length. It is exact: places
/// are in sixteenths of a pixel.
#[derive(Clone, Copy, Debug)]
pub(super) struct Distance {
    pub(super) at_origin: i64,
    per_x: i64,
    per_y: i64,
}

impl Distance {
    /// Positive to the right of the line from `from` to `to`, looking along it with y down.
    pub(super) fn right_of(from: Point, to: Point) -> Self {
        let (per_x, per_y) = (from.y - to.y, to.x - from.x);
        Self { at_origin: -per_x * from.x - per_y * from.y, per_x, per_y }
    }

    /// Its change over one pixel of the line's minor axis.
    pub(super) fn pixel(self) -> i64 {
        16 * self.per_x.abs().max(self.per_y.abs())
    }

    /// The pixels at which it is `least` or more.
    pub(super) fn at_least(self, least: i64) -> Edge {
        // Pixels lie 16 apart, so the sum's low four bits never change its sign.
        let at_origin = ((self.at_origin - least) >> 4) as i32;
        Edge { at_origin, per_x: self.per_x as i32, per_y: self.per_y as i32 }
    }

    /// The pixels at which it is `most` or less.
    pub(super) fn at_most(self, most: i64) -> Edge {
        Self { at_origin: -self.at_origin, per_x: -self.per_x, per_y: -self.per_y }.at_least(-most)
    }
}

/// One side of a triangle whose corners go round clockwise.
#[derive(Clone, Copy, Debug)]
pub(super) struct Side {
    pub(super) from: Point,
    pub(super) to: Point,
}

impl Side {
    /// Going clockwise, a left side runs up and a top side runs to the right.
    pub(super) fn is_top_or_left(self) -> bool {
        let Self { from, to } = self;
        to.y < from.y || (to.y == from.y && to.x > from.x)
    }

    /// A pixel exactly on a top or a left side is inside, so neighbours never overlap.
    pub(super) fn inside(self) -> Edge {
        Distance::right_of(self.from, self.to).at_least(i64::from(!self.is_top_or_left()))
    }
}
