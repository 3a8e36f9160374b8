//! Primitive set-up: from vertices to the equations that a rasteriser evaluates at each pixel.
//!
//! Floating point ends here. Everything in a [`Primitive`] is an integer, so every backend that
//! starts from one can give the same bits.

mod coordinates;
mod coverage;
mod geometry;
mod plane;
mod shortfall;

pub use coordinates::Coordinates;
pub use coverage::Edge;
pub use plane::Plane;

use crate::{DrawState, Rect, Shape, Vertex};
use coverage::Coverage;
use geometry::Point;
use plane::Ramp;

/// One point, line, triangle or sprite, ready to rasterise.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Primitive {
    /// The pixels to consider. They lie inside the scissor, so below 2048.
    pub bounds: Rect,
    /// Of those, the ones inside all three edges are drawn.
    pub edges: [Edge; 3],
    /// R, G, B and A. The ends of a line can pass 0 or 255, so clamp them.
    pub colour: [Plane; 4],
    /// The fog value, to be clamped likewise.
    pub fog: Plane,
    /// The depth, to be read as unsigned.
    pub z: Plane,
    /// The texture coordinates; all zero without TME.
    pub texture: Coordinates,
}

impl Primitive {
    /// Sets up one item of [`Draw::primitives`](crate::Draw::primitives). `None` means that it
    /// draws nothing.
    ///
    /// # Panics
    /// If `vertices` are not as many as the state's shape has.
    pub fn new(state: &DrawState, vertices: &[Vertex]) -> Option<Self> {
        let (shape, points) = (state.shape(), points(state, vertices));
        let Coverage { bounds, edges, ramp, depth_ramp } =
            Coverage::new(shape, points, state.scissor.area())?;

        let last = &vertices[vertices.len() - 1];
        let gouraud = state.prim.iip();
        let channel = |index: usize| {
            let of = |vertex: &Vertex| i64::from(vertex.rgbaq.colour().to_array()[index]);
            if gouraud { ramp.plane(each(vertices, of), 0) } else { Plane::constant(of(last)) }
        };
        Some(Self {
            bounds,
            edges,
            colour: std::array::from_fn(channel),
            fog: ramp.plane(each(vertices, |vertex| vertex.f.into()), 0),
            z: depth_ramp.plane(each(vertices, |vertex| vertex.xyz.z().into()), 0),
            texture: match shape {
                _ if !state.prim.tme() => Coordinates::default(),
                Shape::Sprite => {
                    let [first, second, _] = points;
                    let ramps =
                        [Ramp::along_x(first.x, second.x), Ramp::along_y(first.y, second.y)];
                    Coordinates::new(state, vertices, points, ramps)
                }
                _ => Coordinates::new(state, vertices, points, [ramp; 2]),
            },
        })
    }

    /// Whether pixel (`x`, `y`) is drawn, SCANMSK aside.
    #[inline]
    pub fn covers(&self, x: u32, y: u32) -> bool {
        self.bounds.contains(x, y) && self.edges.iter().all(|edge| edge.at(x, y) >= 0)
    }
}

/// The [`bounds`](Primitive::bounds) and [`edges`](Primitive::edges) that [`Primitive::new`] would
/// give, for a caller that needs no gradients.
#[inline]
pub fn coverage(state: &DrawState, vertices: &[Vertex]) -> Option<(Rect, [Edge; 3])> {
    let coverage = Coverage::new(state.shape(), points(state, vertices), state.scissor.area())?;
    Some((coverage.bounds, coverage.edges))
}

#[inline]
fn points(state: &DrawState, vertices: &[Vertex]) -> [Point; 3] {
    assert_eq!(vertices.len(), state.shape().vertices());
    each(vertices, |vertex| {
        let (x, y) = state.window(vertex);
        Point { x: x.into(), y: y.into() }
    })
}

/// A value for each of three vertices. The last stands in for those that a shape lacks.
#[inline]
fn each<T>(vertices: &[Vertex], value: impl Fn(&Vertex) -> T) -> [T; 3] {
    let vertex = |index: usize| value(&vertices[index.min(vertices.len() - 1)]);
    [vertex(0), vertex(1), vertex(2)]
}
