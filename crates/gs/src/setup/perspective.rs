//! The planes of S, T and Q on a console's triangle.
//!
//! Measured. Their slopes come from a table of 256 reciprocals and one step of Newton's method,
//! and so are a few parts in a million too small.

use super::geometry::Point;
use super::plane::Plane;
use super::triangle::Triangle;

/// A pixel's S, T and Q keep this many bits below a step of their grid.
pub(super) const QUARTERS: u32 = 2;
/// A slope keeps this many.
const SLOPE_BITS: u32 = 10;

/// The plane through a value on the grid at each corner, in quarters of a step.
pub(super) fn plane(triangle: &Triangle, values: [i64; 3]) -> Plane {
    let (numerator, denominator) = reciprocal(triangle.divisor().into());
    let slope = |rise: i64| ((i128::from(rise) * numerator) << (4 + SLOPE_BITS)) / denominator;
    let [per_x, per_y] = triangle.rises(values).map(slope);
    let Point { x, y } = triangle.points[triangle.anchor];
    let at_anchor = i128::from(values[triangle.anchor]) << (4 + SLOPE_BITS);
    let at_origin = at_anchor - per_x * i128::from(x) - per_y * i128::from(y);
    Plane::from_fixed([at_origin, 16 * per_x, 16 * per_y], 4 + SLOPE_BITS - QUARTERS)
}

/// The fraction that stands for `1 / divisor`. Guessed: a power of two has an exact one.
fn reciprocal(divisor: i128) -> (i128, i128) {
    if divisor.count_ones() == 1 {
        return (1, divisor);
    }
    let scale = divisor.ilog2();
    // The middle of the table's entry, in 512ths of the leading bit.
    let entry = 2 * ((divisor << 8) >> scale) + 1;
    (((entry << (scale + 1)) - 512 * divisor) << 9, (entry * entry) << (2 * scale))
}
