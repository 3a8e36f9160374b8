//! Ways to move a primitive that several kinds share.

use gs::setup::{Edge, Plane, Primitive};
use gs::{DrawState, Vertex};

/// Rounds each vertex to a whole pixel. `round` takes and gives sixteenths within the frame.
pub(super) fn snap(state: &DrawState, vertices: &mut [Vertex], round: impl Fn(i32) -> i32) {
    let snap = |at: u16, window: i32| at.saturating_add_signed((round(window) - window) as i16);
    for vertex in vertices {
        let ((x, y), xyz) = (state.window(vertex), vertex.xyz);
        vertex.xyz = xyz.with_x(snap(xyz.x(), x)).with_y(snap(xyz.y(), y));
    }
}

/// Gives a triangle other edges. `margin` gets the direction that points inwards from an edge,
/// as long as the edge is in sixteenths. What it returns is added to twice the area, in those
/// units, that a pixel makes with the edge; the pixel is drawn unless the sum is negative.
pub(super) fn set_edges(
    state: &DrawState,
    vertices: &[Vertex],
    primitive: &mut Primitive,
    margin: impl Fn(i64, i64) -> i64,
) {
    let [a, b, c] =
        [0, 1, 2].map(|at| state.window(&vertices[at])).map(|(x, y)| [x, y].map(i64::from));
    let is_clockwise = (b[0] - a[0]) * (c[1] - a[1]) > (c[0] - a[0]) * (b[1] - a[1]);
    let (b, c) = if is_clockwise { (b, c) } else { (c, b) };
    primitive.edges = [(a, b), (b, c), (c, a)].map(|(from, to)| {
        let (per_x, per_y) = (from[1] - to[1], to[0] - from[0]);
        let at_origin = margin(per_x, per_y) - per_x * from[0] - per_y * from[1];
        Edge { at_origin: (at_origin >> 4) as i32, per_x: per_x as i32, per_y: per_y as i32 }
    });
    let span = |axis: usize| {
        let places = [a[axis], b[axis], c[axis]].map(|at| (at >> 4) as i32);
        places[0].min(places[1]).min(places[2])..places[0].max(places[1]).max(places[2]) + 2
    };
    primitive.bounds = state.scissor.area().clip(span(0), span(1)).unwrap_or_default();
}

/// The margin of [`set_edges`] that the GS has: only top and left edges hold the pixels on them.
pub(super) fn top_left(right: i64, down: i64) -> i64 {
    if right > 0 || (right == 0 && down > 0) { 0 } else { -1 }
}

/// Makes each pixel take the value from `1 / parts` of `by` pixels further right and down.
pub(super) fn resample(plane: &mut Plane, by: [i128; 2], parts: i128) {
    let step = (plane.per_x / parts)
        .wrapping_mul(by[0])
        .wrapping_add((plane.per_y / parts).wrapping_mul(by[1]));
    plane.at_origin = plane.at_origin.wrapping_add(step);
}
