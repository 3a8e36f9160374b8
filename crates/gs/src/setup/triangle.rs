//! What a console works out about a triangle before any of its attributes.

use super::geometry::{Point, twice_area};

/// A triangle that has an area. Its corners are named by their place in `points`.
#[derive(Clone, Copy, Debug)]
pub(super) struct Triangle {
    pub(super) points: [Point; 3],
    /// The corner with the least Y, the left one of two.
    pub(super) top: usize,
    /// The corner that is neither that nor the one with the greatest Y.
    pub(super) middle: usize,
    /// The corner from which colour, fog and perspective are measured: the end of the long side
    /// that lies furthest back in `direction`.
    pub(super) anchor: usize,
    /// Rows are walked away from the long side: 1 is to the right, and -1 to the left.
    pub(super) direction: i64,
    /// Twice its area, with a sign.
    twice_area: i64,
}

impl Triangle {
    pub(super) fn new(points: [Point; 3]) -> Self {
        let first = |key: fn(Point) -> (i64, i64)| {
            [1, 2].into_iter().fold(0, |best, next| {
                if key(points[next]) < key(points[best]) { next } else { best }
            })
        };
        let (top, bottom) = (first(|at| (at.y, at.x)), first(|at| (-at.y, at.x)));
        let middle = 3 - top - bottom;
        let direction = twice_area([top, middle, bottom].map(|corner| points[corner])).signum();
        let anchor =
            if direction * points[top].x <= direction * points[bottom].x { top } else { bottom };
        Self { points, top, middle, anchor, direction, twice_area: twice_area(points) }
    }

    /// What set-up divides by: twice the area, in square sixteenths of a pixel.
    pub(super) fn divisor(&self) -> i64 {
        self.twice_area.abs()
    }

    /// The change in a value over a sixteenth of a pixel across, and down, times the divisor.
    pub(super) fn rises(&self, values: [i64; 3]) -> [i64; 2] {
        let [a, b, c] = self.points;
        let (to_b, to_c) = (values[1] - values[0], values[2] - values[0]);
        [to_b * (c.y - a.y) - to_c * (b.y - a.y), to_c * (b.x - a.x) - to_b * (c.x - a.x)]
            .map(|rise| rise * self.twice_area.signum())
    }
}
