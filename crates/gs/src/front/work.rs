//! What a primitive counts for against a packet's limit.

use crate::setup::{coverage, spans};
use crate::{DrawState, Shape, Vertex};

/// Up to this many pixels, a triangle's area is close enough.
const SMALL: u64 = 1 << 14;

/// The width and height, in sixteenths of a pixel, below which a triangle is tiny.
const TINY: u32 = 32 * 16;

/// The count for a tiny triangle. It is too small for the scissor to be worth a look.
#[inline(always)]
pub(super) fn of_tiny_triangle(vertices: &[Vertex]) -> Option<u64> {
    let [a, b, c] = vertices else { return None };
    let extent = |a: u16, b: u16, c: u16| u32::from(a.max(b).max(c) - a.min(b).min(c));
    let width = extent(a.xyz.x(), b.xyz.x(), c.xyz.x());
    let height = extent(a.xyz.y(), b.xyz.y(), c.xyz.y());
    (width | height < TINY).then(|| u64::from(1 + width * height / 512 + (width + height) / 16))
}

/// About how many pixels a primitive draws, and never far fewer than it takes time for.
#[inline]
pub(super) fn pixels(state: &DrawState, vertices: &[Vertex]) -> u64 {
    let window = |index: usize| state.window(&vertices[index]);
    match state.shape() {
        Shape::Point => 1,
        Shape::Sprite => {
            let span = |a: i32, b: i32| (a.min(b) + 15) >> 4..(a.max(b) + 15) >> 4;
            let (a, b) = (window(0), window(1));
            state.scissor.area().clip(span(a.0, b.0), span(a.1, b.1)).map_or(0, |area| area.area())
        }
        Shape::Line => state.reach(vertices).map_or(0, |reach| {
            u64::from(reach.width.max(reach.height)) << u32::from(state.antialiases())
        }),
        Shape::Triangle => state.reach(vertices).map_or(0, |reach| {
            let (a, b, c) = (window(0), window(1), window(2));
            let product = |across: i32, down: i32| i64::from(across) * i64::from(down);
            let twice_area = product(b.0 - a.0, c.1 - a.1) - product(c.0 - a.0, b.1 - a.1);
            let area = (twice_area.unsigned_abs() / 512).min(reach.area());
            let outline = u64::from(reach.width + reach.height) << u32::from(state.antialiases());
            outline + if area <= SMALL { area } else { count(state, vertices) }
        }),
    }
}

/// A large triangle may lie nearly all outside the scissor.
#[inline(never)]
fn count(state: &DrawState, vertices: &[Vertex]) -> u64 {
    let Some((bounds, edges)) = coverage(state, vertices) else { return 0 };
    spans(bounds, edges).map(|(_, columns)| columns.len() as u64).sum()
}
