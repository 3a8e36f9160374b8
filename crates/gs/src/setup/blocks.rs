//! Gouraud colour and fog, as a console walks them across a triangle.
//!
//! Measured, as a rule fitted to readings. The slopes come from a reciprocal of only 8 bits, and
//! keep 10 bits of fraction. Inside a block of pixels only 4 of those count, so the value lags
//! behind its plane until the next block makes up the loss.

use super::geometry::{Point, round_up};
use super::plane::Plane;
use super::triangle::Triangle;
use crate::reg::Prim;

/// The blocks of one triangle. Each is two rows high, and the scissor does not move them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Blocks {
    /// The column at which one of them begins.
    pub x0: i32,
    /// The way that they run from there: 1 is to the right, and -1 to the left.
    pub direction: i32,
    /// Their width: 8, or 4 with any of TME, FGE and AA1.
    pub width: i32,
    /// The Y from which the walk starts, in sixteenths of a pixel.
    pub anchor_y: i32,
    /// The walk goes upwards, so a block's first row is its odd one.
    pub odd_rows: bool,
    /// For R, G, B, A and fog.
    pub lags: [Lag; 5],
}

/// How one value departs from its plane, in 1024ths of a level.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Lag {
    /// What it loses for each column past its block's third.
    pub across: i8,
    /// What it loses for each row below its block's first.
    pub down: i8,
    /// What it gains in blocks that start above the anchor, as a product is cut toward zero.
    pub early: i8,
}

impl Blocks {
    /// The bits of fraction that the planes use.
    pub const FRACTION_BITS: u32 = 10;

    /// The blocks and planes for R, G, B, A and fog, given each one's value at the corners.
    pub(super) fn new(
        prim: Prim,
        triangle: &Triangle,
        values: [[i64; 3]; 5],
    ) -> (Self, [Plane; 5]) {
        let (Point { x, y }, direction) = (triangle.points[triangle.anchor], triangle.direction);
        let x0 = if direction > 0 { round_up(x) & !1 } else { (round_up(x) - 1) | 1 };
        let x1 = x0 + 2 * direction;
        let scale = i64::BITS - (triangle.divisor() - 1).leading_zeros() + 7;
        let reciprocal = (1 << scale) / triangle.divisor();

        let walks = values.map(|values| {
            let slope =
                |rise: i64| ((rise * reciprocal) << (4 + Self::FRACTION_BITS)) / (1 << scale);
            let [per_x, per_y] = triangle.rises(values).map(slope);
            let at_x1 =
                (values[triangle.anchor] << Self::FRACTION_BITS) + per_x * (16 * x1 - x) / 16;
            // The step from the anchor down to a row is cut toward zero as well.
            let to_row_0 = -per_y * y;
            let inexact = i64::from(to_row_0 % 16 != 0);
            let at_origin =
                at_x1 - per_x * x1 + (to_row_0 >> 4) + if per_y < 0 { inexact } else { 0 };
            let [across, down, early] =
                [per_x % 64, per_y % 64, inexact * per_y.signum()].map(|lag| lag as i8);
            let terms = [at_origin, per_x, per_y].map(i128::from);
            (Plane::from_fixed(terms, Self::FRACTION_BITS), Lag { across, down, early })
        });
        let blocks = Self {
            x0: x0 as i32,
            direction: direction as i32,
            width: if prim.tme() || prim.fge() || prim.aa1() { 4 } else { 8 },
            anchor_y: y as i32,
            odd_rows: triangle.anchor != triangle.top,
            lags: walks.map(|(_, lag)| lag),
        };
        (blocks, walks.map(|(plane, _)| plane))
    }

    /// What each value has at pixel (`x`, `y`) on top of its plane, in 1024ths of a level.
    #[inline]
    pub fn offsets(&self, x: u32, y: u32) -> [i32; 5] {
        let Self { x0, direction, width, .. } = *self;
        let columns = direction * (((direction * (x as i32 - x0)) & (width - 1)) - 2);
        let rows = (y & 1) as i32 - i32::from(self.odd_rows);
        let early = 16 * (y as i32 - rows) < self.anchor_y;
        self.lags.map(|lag| {
            i32::from(lag.early) * i32::from(early)
                - i32::from(lag.across) * columns
                - i32::from(lag.down) * rows
        })
    }
}
