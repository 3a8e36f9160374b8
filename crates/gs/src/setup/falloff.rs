//! AA1's coverage, which falls off with a pixel's distance from the exact edge.

use super::edge::{Distance, Edge};

/// How much of each pixel an antialiased line, or one side of an antialiased triangle, covers.
/// Distances are along the minor axis.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Falloff {
    /// A fourth edge, one pixel from the exact one, at which the pixels end.
    pub limit: Edge,
    /// A pixel's distance from the exact edge is `reach - 16 * limit.at(x, y)`.
    pub reach: i32,
    /// The distance of one whole pixel: at most 2^20.
    pub pixel: i32,
    /// The pixels lie on both sides of a line, and not just outside a triangle.
    pub of_line: bool,
}

impl Falloff {
    /// For the pixels whose `distance` is no more than `most`.
    pub(super) fn new(distance: Distance, most: i64, of_line: bool) -> Self {
        let limit = distance.at_most(most);
        let reach = distance.at_origin + 16 * i64::from(limit.at_origin);
        Self { limit, reach: reach as i32, pixel: distance.pixel() as i32, of_line }
    }

    /// The coverage of pixel (`x`, `y`), from 0 to 127. It must be one that is drawn.
    #[inline]
    pub fn coverage(&self, x: u32, y: u32) -> u8 {
        let distance = i64::from(self.reach) - 16 * i64::from(self.limit.at(x, y));
        let pixel = i64::from(self.pixel);
        let share = |distance: i64| ((0xFFFF * distance / pixel) >> 9) as u8;
        // A line's nearer pixel has what its other one leaves.
        if self.of_line && -pixel < 2 * distance && 2 * distance <= pixel {
            127 - share(distance.abs())
        } else {
            share(pixel - distance.abs())
        }
    }
}
