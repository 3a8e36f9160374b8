//! Which pixels a primitive draws.

use super::geometry::{Point, nearest, span, twice_area};
use super::plane::Ramp;
use crate::{Rect, Shape};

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

    /// The places to the right of the line from `from` to `to`, looking along it with y down.
    /// Those on the line count if it is `closed`.
    fn right_of(from: Point, to: Point, closed: bool) -> Self {
        let (per_x, per_y) = (from.y - to.y, to.x - from.x);
        let at_origin = -per_x * from.x - per_y * from.y - i64::from(!closed);
        // Pixels lie 16 apart, so the sum's low four bits never change its sign.
        Self { at_origin: (at_origin >> 4) as i32, per_x: per_x as i32, per_y: per_y as i32 }
    }
}

pub(super) struct Coverage {
    pub(super) bounds: Rect,
    pub(super) edges: [Edge; 3],
    /// How colour and fog vary.
    pub(super) ramp: Ramp,
    /// How depth varies. Depth cannot be clamped afterwards, so this never passes the vertices.
    pub(super) depth_ramp: Ramp,
}

impl Coverage {
    pub(super) fn new(shape: Shape, [a, b, c]: [Point; 3], scissor: Rect) -> Option<Self> {
        match shape {
            Shape::Point => {
                let pixel = |at: i64| nearest(at) as i32..nearest(at) as i32 + 1;
                Some(Self::upright(scissor.clip(pixel(a.x), pixel(a.y))?))
            }
            Shape::Line => Self::line(a, b, scissor),
            Shape::Triangle => Self::triangle([a, b, c], scissor),
            Shape::Sprite => Some(Self::upright(scissor.clip(span([a.x, b.x]), span([a.y, b.y]))?)),
        }
    }

    fn upright(bounds: Rect) -> Self {
        Self { bounds, edges: Default::default(), ramp: Ramp::SECOND, depth_ramp: Ramp::SECOND }
    }

    /// A pixel on an edge is drawn if that is a top or a left edge, so neighbours never overlap.
    fn triangle(points: [Point; 3], scissor: Rect) -> Option<Self> {
        let [a, b, c] = match twice_area(points).signum() {
            0 => return None,
            1 => points,
            _ => [points[0], points[2], points[1]],
        };
        // Going clockwise, a left edge runs up and a top edge runs to the right.
        let edge = |from: Point, to: Point| {
            Edge::right_of(from, to, to.y < from.y || (to.y == from.y && to.x > from.x))
        };
        let bounds = scissor.clip(span([a.x, b.x, c.x]), span([a.y, b.y, c.y]))?;
        let ramp = Ramp::triangle(points);
        Some(Self { bounds, edges: [edge(a, b), edge(b, c), edge(c, a)], ramp, depth_ramp: ramp })
    }

    /// One pixel for each step along the longer axis, the nearest on the other.
    fn line(start: Point, end: Point, scissor: Rect) -> Option<Self> {
        // A steep line is worked out with its axes swapped.
        let steep = (end.y - start.y).abs() > (end.x - start.x).abs();
        let swap = |Point { x, y }| if steep { Point { x: y, y: x } } else { Point { x, y } };
        let (start, end) = (swap(start), swap(end));
        let step = (end.x - start.x).signum();
        let (first, last) = (next_pixel(start, step), next_pixel(end, step) - step);
        if step == 0 || (last - first) * step < 0 {
            return None;
        }
        let along = first.min(last) as i32..first.max(last) as i32 + 1;
        let beside = nearest(start.y.min(end.y)) as i32 - 1..nearest(start.y.max(end.y)) as i32 + 2;

        // The band from half a pixel above the line to half a pixel below it.
        let (left, right) = if step > 0 { (start, end) } else { (end, start) };
        let side = |from: Point, to: Point, offset: i64| {
            let [from, to] = [from, to].map(|at| swap(Point { y: at.y + offset, ..at }));
            if steep {
                Edge::right_of(to, from, offset > 0)
            } else {
                Edge::right_of(from, to, offset > 0)
            }
        };
        let ramp = if steep { Ramp::along_y } else { Ramp::along_x };
        let outermost = if step > 0 { start.x.min(first * 16) } else { start.x.max(first * 16) };
        Some(Self {
            bounds: if steep { scissor.clip(beside, along) } else { scissor.clip(along, beside) }?,
            edges: [side(left, right, -8), side(right, left, 8), Edge::default()],
            ramp: ramp(start.x, end.x),
            depth_ramp: ramp(outermost, end.x),
        })
    }
}

/// The diamond-exit rule: a line draws a pixel when it leaves the diamond around it. This is the
/// column of the next diamond that a line going in direction `step` will leave after `at`.
fn next_pixel(at: Point, step: i64) -> i64 {
    let (dx, dy) = (at.x - nearest(at.x) * 16, at.y - nearest(at.y) * 16);
    // Guessed, to agree with PCSX2: a diamond includes its two upper sides.
    let inside = dx.abs() + dy.abs() < 8 + i64::from(dy < 0);
    let has_left = !inside && dx * step > 0;
    nearest(at.x) + if has_left { step } else { 0 }
}
