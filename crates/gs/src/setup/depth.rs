//! Depth, as a console walks it across a triangle: just short of its plane.
//!
//! Measured, as a fit that misses 3.8% of the sloped pixels of one test. The slope across keeps
//! 10 bits of fraction, and each slope that is not zero costs half of the last of them.

use super::geometry::{Point, round_up};
use super::plane::{Plane, fixed_point};
use super::triangle::Triangle;

const SLOPE_BITS: u32 = 10;
const HALF_A_STEP: i128 = 1 << (Plane::FRACTION_BITS - SLOPE_BITS - 1);

/// The rows in which depth departs from its plane, and what they add to that's `at_origin`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct DepthRows {
    /// The triangle's first row, even if the scissor hides it. No step down has been taken yet.
    pub first_row: i32,
    /// What that row adds.
    pub on_first_row: i128,
    /// Guessed: from this row on, the walk starts afresh at the middle corner.
    pub middle_row: i32,
    /// What those rows add.
    pub from_middle_row: i128,
}

impl DepthRows {
    /// The rows and the plane for a depth at each corner.
    pub(super) fn new(triangle: &Triangle, z: [i64; 3]) -> (Self, Plane) {
        let [across, down] = triangle.rises(z).map(i128::from);
        let divisor = i128::from(triangle.divisor());
        let per_x = ((across << (4 + SLOPE_BITS)) / divisor) << (Plane::FRACTION_BITS - SLOPE_BITS);
        let lost_down = down.signum() * HALF_A_STEP;
        let lost = per_x.signum().abs() * HALF_A_STEP + lost_down;
        let origin_from = |corner: usize| {
            let Point { x, y } = triangle.points[corner];
            fixed_point(i128::from(z[corner]) * divisor - down * i128::from(y), divisor)
                - per_x / 16 * i128::from(x)
                - lost
        };
        let at_origin = origin_from(triangle.top);
        let [a, b, c] = triangle.points.map(|at| at.y);
        let restarts = a != b && b != c && c != a;
        let row = |corner: usize| round_up(triangle.points[corner].y) as i32;
        let rows = Self {
            first_row: row(triangle.top),
            on_first_row: lost_down,
            middle_row: row(triangle.middle),
            from_middle_row: if restarts { origin_from(triangle.middle) - at_origin } else { 0 },
        };
        (rows, Plane { at_origin, per_x, per_y: fixed_point(16 * down, divisor) })
    }

    /// What row `y` adds.
    #[inline]
    pub fn offset(&self, y: u32) -> i128 {
        let first = if y as i32 == self.first_row { self.on_first_row } else { 0 };
        first + if y as i32 >= self.middle_row { self.from_middle_row } else { 0 }
    }
}
