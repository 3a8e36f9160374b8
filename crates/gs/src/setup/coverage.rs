//! Which pixels a primitive draws.

use super::edge::{Distance, Edge, Side};
use super::falloff::Falloff;
use super::geometry::{Point, nearest, round_up, span, twice_area, wide_span};
use super::plane::Ramp;
use crate::{DrawState, Profile, Rect, Shape};

pub(super) struct Coverage {
    pub(super) bounds: Rect,
    pub(super) edges: [Edge; 3],
    pub(super) falloff: Option<Falloff>,
    /// How colour and fog vary.
    pub(super) ramp: Ramp,
    /// How depth varies. Only a depth with a `falloff` is clamped afterwards, so otherwise this
    /// never passes the vertices.
    pub(super) depth_ramp: Ramp,
}

impl Coverage {
    pub(super) fn new(state: &DrawState, [a, b, c]: [Point; 3]) -> Option<Self> {
        let scissor = state.scissor.area();
        match state.shape() {
            Shape::Point => {
                let pixel = |at: i64| nearest(at) as i32..nearest(at) as i32 + 1;
                Some(Self::upright(scissor.clip(pixel(a.x), pixel(a.y))?))
            }
            Shape::Line => Self::line(a, b, scissor, state.prim.aa1()),
            Shape::Triangle => Self::triangle([a, b, c], scissor, state.prim.aa1()),
            Shape::Sprite => Some(Self::upright(scissor.clip(span([a.x, b.x]), span([a.y, b.y]))?)),
        }
    }

    fn upright(bounds: Rect) -> Self {
        let (edges, ramp) = (Default::default(), Ramp::SECOND);
        Self { bounds, edges, falloff: None, ramp, depth_ramp: ramp }
    }

    fn triangle(points: [Point; 3], scissor: Rect, antialiased: bool) -> Option<Self> {
        let [a, b, c] = clockwise(points)?.map(|corner| points[corner]);
        let edges = [(a, b), (b, c), (c, a)].map(|(from, to)| Side { from, to }.inside());
        let span = if antialiased { wide_span } else { span };
        let bounds = scissor.clip(span([a.x, b.x, c.x]), span([a.y, b.y, c.y]))?;
        let ramp = Ramp::triangle(points);
        Some(Self { bounds, edges, falloff: None, ramp, depth_ramp: ramp })
    }

    /// AA1's pixels beside the side of the clockwise triangle that runs from `from` to `to`: at each
    /// step along its longer axis the first pixel outside it, if that is inside the other two.
    pub(super) fn fringe(state: &DrawState, [from, to, opposite]: [Point; 3]) -> Option<Self> {
        let columns = match state.profile {
            // Measured: there is a column left of an upright side that lies on a whole pixel.
            Profile::Console => wide_span([from.x, to.x]),
            // PCSX2 leaves it out, and the one on the right.
            _ => (from.x.min(to.x) >> 4) as i32..round_up(from.x.max(to.x)) as i32 + 1,
        };
        let bounds = state.scissor.area().clip(columns, wide_span([from.y, to.y]))?;
        let outwards = Distance::right_of(to, from);
        let least = i64::from(Side { from, to }.is_top_or_left());
        let others = [Side { from: to, to: opposite }, Side { from: opposite, to: from }];
        let ramp = match is_steep(from, to) {
            true => Ramp::along_y(from.y, to.y),
            false => Ramp::along_x(from.x, to.x),
        };
        Some(Self {
            bounds,
            edges: [outwards.at_least(least), others[0].inside(), others[1].inside()],
            falloff: Some(Falloff::new(outwards, least + outwards.pixel() - 1, false)),
            ramp,
            depth_ramp: ramp,
        })
    }

    /// For each step along the longer axis, the nearest pixel on the other. Antialiased, it is the
    /// pixels on either side.
    fn line(start: Point, end: Point, scissor: Rect, antialiased: bool) -> Option<Self> {
        // A steep line is worked out with its axes swapped.
        let steep = is_steep(start, end);
        let swap = |Point { x, y }| if steep { Point { x: y, y: x } } else { Point { x, y } };
        let (start, end) = (swap(start), swap(end));
        let step = (end.x - start.x).signum();
        let (first, last) = (next_pixel(start, step), next_pixel(end, step) - step);
        if step == 0 || (last - first) * step < 0 {
            return None;
        }
        let along = first.min(last) as i32..first.max(last) as i32 + 1;
        let beside = nearest(start.y.min(end.y)) as i32 - 1..nearest(start.y.max(end.y)) as i32 + 2;
        let bounds = if steep { scissor.clip(beside, along) } else { scissor.clip(along, beside) }?;

        let (from, to) = if (step > 0) != steep { (start, end) } else { (end, start) };
        let below = Distance::right_of(swap(from), swap(to));
        let reach = if antialiased { below.pixel() } else { below.pixel() / 2 };
        let ramp = if steep { Ramp::along_y } else { Ramp::along_x };
        let outermost = if step > 0 { start.x.min(first * 16) } else { start.x.max(first * 16) };
        Some(Self {
            bounds,
            edges: [below.at_least(1 - reach), below.at_most(reach), Edge::default()],
            falloff: antialiased.then(|| Falloff::new(below, reach, true)),
            ramp: ramp(start.x, end.x),
            depth_ramp: ramp(if antialiased { start.x } else { outermost }, end.x),
        })
    }
}

/// The order in which a triangle's corners go round clockwise, unless it has no area.
pub(super) fn clockwise(points: [Point; 3]) -> Option<[usize; 3]> {
    match twice_area(points).signum() {
        0 => None,
        1 => Some([0, 1, 2]),
        _ => Some([0, 2, 1]),
    }
}

fn is_steep(from: Point, to: Point) -> bool {
    (to.y - from.y).abs() > (to.x - from.x).abs()
}

/// The diamond-exit rule: a line draws a pixel when it leaves the diamond around it. This is the
/// column of the next diamond that a line going in direction `step` will leave after `at`.
fn next_pixel(at: Point, step: i64) -> i64 {
    let (dx, dy) = (at.x - nearest(at.x) * 16, at.y - nearest(at.y) * 16);
    // Measured: a diamond includes its two upper sides.
    let inside = dx.abs() + dy.abs() < 8 + i64::from(dy < 0);
    let has_left = !inside && dx * step > 0;
    nearest(at.x) + if has_left { step } else { 0 }
}
