//! Places in the frame, and the pixels near them.

use std::ops::Range;

use crate::{DrawState, Vertex};

/// A place in the frame, in sixteenths of a pixel.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Point {
    pub(super) x: i64,
    pub(super) y: i64,
}

impl Point {
    #[inline]
    pub(super) fn of(state: &DrawState, vertex: &Vertex) -> Self {
        let (x, y) = state.window(vertex);
        Self { x: x.into(), y: y.into() }
    }
}

/// Positive if the points go round clockwise, with y down.
pub(super) fn twice_area([a, b, c]: [Point; 3]) -> i64 {
    (b.x - a.x) * (c.y - a.y) - (c.x - a.x) * (b.y - a.y)
}

/// The pixels from the least of `places` up to, but not at, the greatest.
pub(super) fn span<const N: usize>(places: [i64; N]) -> Range<i32> {
    let pixels = places.map(|at| round_up(at) as i32);
    pixels.into_iter().fold(i32::MAX, i32::min)..pixels.into_iter().fold(i32::MIN, i32::max)
}

/// The pixels no more than one pixel beyond the least and the greatest of `places`.
pub(super) fn wide_span<const N: usize>(places: [i64; N]) -> Range<i32> {
    let least = places.into_iter().fold(i64::MAX, i64::min);
    let greatest = places.into_iter().fold(i64::MIN, i64::max);
    round_up(least) as i32 - 1..(greatest >> 4) as i32 + 2
}

/// The first pixel at or after a place.
pub(super) fn round_up(at: i64) -> i64 {
    (at + 15) >> 4
}

pub(super) fn nearest(at: i64) -> i64 {
    (at + 8) >> 4
}
