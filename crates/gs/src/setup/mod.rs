//! Primitive set-up: from vertices to the equations that a rasteriser evaluates at each pixel.
//!
//! Floating point ends here. Everything in a [`Primitive`] is an integer, so every backend that
//! starts from one can give the same bits.

mod coordinates;
mod coverage;
mod edge;
mod falloff;
mod geometry;
mod plane;
mod shortfall;

use std::ops::Range;

pub use coordinates::Coordinates;
pub use edge::Edge;
pub(crate) use edge::spans;
pub use falloff::Falloff;
pub use plane::Plane;

use crate::{DrawState, Rect, Shape, Vertex};
use coverage::{Coverage, clockwise};
use geometry::Point;

/// One point, line, triangle or sprite, ready to rasterise.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Primitive {
    /// The pixels to consider, those of the `fringes` included. They lie inside the scissor, so
    /// below 2048.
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
    /// For an antialiased line or a fringe: each pixel's coverage, and a fourth edge.
    pub falloff: Option<Falloff>,
    /// For an antialiased triangle: the strips beside its sides, which are drawn after it. No two
    /// of its [`parts`](Self::parts) share a pixel.
    pub fringes: Vec<Primitive>,
}

impl Primitive {
    /// Sets up one item of [`Draw::primitives`](crate::Draw::primitives). `None` means that it
    /// draws nothing.
    ///
    /// # Panics
    /// If `vertices` are not as many as the state's shape has.
    pub fn new(state: &DrawState, vertices: &[Vertex]) -> Option<Self> {
        let points = points(state, vertices);
        let mut primitive = Self::over(state, vertices, [0, 1, 2], Coverage::new(state, points)?);
        if state.shape() == Shape::Triangle && state.prim.aa1() {
            let [a, b, c] = clockwise(points)?;
            let fringe = |corners: [usize; 3]| {
                let coverage = Coverage::fringe(state, corners.map(|corner| points[corner]))?;
                Some(Self::over(state, vertices, corners, coverage))
            };
            primitive
                .fringes
                .extend([[a, b, c], [b, c, a], [c, a, b]].into_iter().flat_map(fringe));
        }
        Some(primitive)
    }

    /// Lays the attributes over `coverage`, whose ramps take the vertices in the given `order`.
    #[inline]
    fn over(state: &DrawState, vertices: &[Vertex], order: [usize; 3], coverage: Coverage) -> Self {
        let Coverage { bounds, edges, falloff, ramp, depth_ramp } = coverage;
        let last = vertices.len() - 1;
        let corners = order.map(|corner| &vertices[corner.min(last)]);
        let channel = |index: usize| {
            let of = |vertex: &Vertex| i64::from(vertex.rgbaq.colour().to_array()[index]);
            match state.prim.iip() {
                true => ramp.plane(corners.map(of), 0),
                false => Plane::constant(of(&vertices[last])),
            }
        };
        Self {
            bounds,
            edges,
            colour: std::array::from_fn(channel),
            fog: ramp.plane(corners.map(|vertex| vertex.f.into()), 0),
            z: depth_ramp.plane(corners.map(|vertex| vertex.xyz.z().into()), 0),
            texture: match state.prim.tme() {
                true => Coordinates::new(state, corners, ramp, falloff.is_some()),
                false => Coordinates::default(),
            },
            falloff,
            fringes: Vec::new(),
        }
    }

    /// Itself, and then its fringes. Each is drawn as if alone.
    pub fn parts(&self) -> impl Iterator<Item = &Self> {
        std::iter::once(self).chain(&self.fringes)
    }

    /// The `edges`, and the limit of its `falloff` or one that holds every pixel.
    #[inline]
    pub fn four_edges(&self) -> [Edge; 4] {
        let [a, b, c] = self.edges;
        [a, b, c, self.falloff.map_or(Edge::default(), |falloff| falloff.limit)]
    }

    /// Each row that it draws, with that row's columns. The fringes have their own.
    pub fn spans(&self) -> impl Iterator<Item = (u32, Range<u32>)> + use<> {
        spans(self.bounds, self.four_edges())
    }

    /// Whether it or a fringe draws pixel (`x`, `y`), SCANMSK aside.
    #[inline]
    pub fn covers(&self, x: u32, y: u32) -> bool {
        self.parts().any(|part| {
            part.bounds.contains(x, y) && part.four_edges().iter().all(|edge| edge.at(x, y) >= 0)
        })
    }

    /// Whether its depth can leave the range of 32 bits, and so must saturate.
    #[inline]
    pub fn depth_saturates(&self) -> bool {
        self.falloff.is_some()
    }

    /// The depth of pixel (`x`, `y`).
    #[inline]
    pub fn depth_at(&self, x: u32, y: u32) -> u32 {
        let z = self.z.sum(x, y) >> Plane::FRACTION_BITS;
        (if self.depth_saturates() { z.clamp(0, u32::MAX.into()) } else { z }) as u32
    }
}

/// The [`bounds`](Primitive::bounds) and [`edges`](Primitive::edges) that [`Primitive::new`] would
/// give, for a caller that needs no gradients.
#[inline]
pub fn coverage(state: &DrawState, vertices: &[Vertex]) -> Option<(Rect, [Edge; 3])> {
    let coverage = Coverage::new(state, points(state, vertices))?;
    Some((coverage.bounds, coverage.edges))
}

/// The places of three vertices. The last stands in for those that a shape lacks.
#[inline]
fn points(state: &DrawState, vertices: &[Vertex]) -> [Point; 3] {
    assert_eq!(vertices.len(), state.shape().vertices());
    [0, 1, 2].map(|corner: usize| Point::of(state, &vertices[corner.min(vertices.len() - 1)]))
}
