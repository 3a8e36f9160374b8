//! The console's rising texture coordinates fall a hair short.
//!
//! Set-up divides by an extent or an area, and the reciprocal is cut short unless that is a power
//! of two. The gradient comes out slightly low, so a coordinate that should land exactly on a
//! boundary lands just below it, everywhere past the place where the walk starts.

use super::geometry::{Point, round_up};
use super::plane::{Plane, Ramp};
use crate::Shape;

/// What a rising gradient loses over a sixteenth of a pixel: more than a [`Plane`]'s rounding
/// adds in all, yet far too little to matter anywhere but on a boundary.
const HAIR: i128 = 1 << 13;

/// Applies the shortfall to the planes of U and V.
pub(super) fn apply(
    shape: Shape,
    points: [Point; 3],
    ramps: [Ramp; 2],
    planes: [Plane; 2],
) -> [Plane; 2] {
    let [a, b, _] = points;
    let start = match shape {
        // Measured: a sprite's first column and row are exact. Guessed: even if scissored away.
        Shape::Sprite => Point { x: round_up(a.x.min(b.x)) * 16, y: round_up(a.y.min(b.y)) * 16 },
        // Guessed: a triangle's walk starts at its leftmost vertex, the upper one of two. That
        // gives what was measured on halves of rectangles: the first column and row are exact,
        // and so is all of V in the half whose right angle is at the bottom right.
        Shape::Triangle => points.into_iter().min_by_key(|at| (at.x, at.y)).unwrap_or(a),
        Shape::Point | Shape::Line => return planes,
    };
    [0, 1].map(|axis| {
        let plane = planes[axis];
        // Measured: a sprite falls short only if it steps by whole sixteenths of a texel.
        let whole_step = (plane.per_x | plane.per_y).trailing_zeros() >= Plane::FRACTION_BITS;
        let exact =
            ramps[axis].divisor().is_power_of_two() || (shape == Shape::Sprite && !whole_step);
        if exact { plane } else { fall_short(plane, start) }
    })
}

fn fall_short(plane: Plane, start: Point) -> Plane {
    let [across, down] = [plane.per_x, plane.per_y].map(|step| if step > 0 { HAIR } else { 0 });
    Plane {
        at_origin: plane
            .at_origin
            .wrapping_add(across * i128::from(start.x) + down * i128::from(start.y)),
        per_x: plane.per_x - across * 16,
        per_y: plane.per_y - down * 16,
    }
}
