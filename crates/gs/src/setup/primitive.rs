//! A primitive: its pixels, and its attributes at each.

use std::ops::Range;

use super::blocks::Blocks;
use super::coordinates::Coordinates;
use super::coverage::{Coverage, clockwise};
use super::depth::DepthRows;
use super::edge::{Edge, spans};
use super::falloff::Falloff;
use super::geometry::Point;
use super::mapping::Mapping;
use super::plane::Plane;
use super::triangle::Triangle;
use crate::{DrawState, Profile, Rect, Rgba, Shape, Vertex};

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
    /// On a console's triangle: how colour and fog depart from their planes, if any of them varies.
    pub blocks: Option<Blocks>,
    /// Likewise for depth.
    pub depth_rows: Option<DepthRows>,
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
        let points = corners.map(|vertex| Point::of(state, vertex));
        let on_edge = falloff.is_some();
        let walked =
            state.profile == Profile::Console && state.shape() == Shape::Triangle && !on_edge;
        let triangle = |varies: bool| (walked && varies).then(|| Triangle::new(points));
        let varies = |values: &[i64; 3]| *values != [values[0]; 3];

        let shaded = if state.prim.iip() { corners } else { [&vertices[last]; 3] };
        let bytes = std::array::from_fn(|index| match index {
            ..4 => shaded.map(|vertex| vertex.rgbaq.colour().to_array()[index].into()),
            _ => corners.map(|vertex| vertex.f.into()),
        });
        let (blocks, planes) = triangle(bytes.iter().any(varies))
            .map(|triangle| Blocks::new(state.prim, &triangle, bytes))
            .unzip();
        let [r, g, b, a, fog] = planes.unwrap_or_else(|| bytes.map(|values| ramp.plane(values, 0)));
        let depths = corners.map(|vertex| vertex.xyz.z().into());
        let (depth_rows, z) =
            triangle(varies(&depths)).map(|triangle| DepthRows::new(&triangle, depths)).unzip();
        let z = z.unwrap_or_else(|| depth_ramp.plane(depths, 0));
        let texture = match state.prim.tme() {
            true => Mapping { state, vertices: corners, points, ramp, on_edge }.coordinates(),
            false => Coordinates::default(),
        };
        let (colour, fringes) = ([r, g, b, a], Vec::new());
        Self { bounds, edges, colour, fog, z, texture, blocks, depth_rows, falloff, fringes }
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

    /// The vertex colour and the fog value of pixel (`x`, `y`).
    #[inline]
    pub fn colour_and_fog_at(&self, x: u32, y: u32) -> (Rgba, u8) {
        let offsets = self.blocks.map_or([0; 5], |blocks| blocks.offsets(x, y));
        let value = |plane: &Plane, offset: i32| {
            let offset = i128::from(offset) << (Plane::FRACTION_BITS - Blocks::FRACTION_BITS);
            let plane = Plane { at_origin: plane.at_origin.wrapping_add(offset), ..*plane };
            plane.at(x, y).clamp(0, 255) as u8
        };
        let colour = std::array::from_fn(|index| value(&self.colour[index], offsets[index]));
        (Rgba::from(colour), value(&self.fog, offsets[4]))
    }

    /// Whether its depth can leave the range of 32 bits, and so must saturate.
    #[inline]
    pub fn depth_saturates(&self) -> bool {
        self.falloff.is_some() || self.depth_rows.is_some()
    }

    /// The plane that depth follows in row `y`.
    #[inline]
    pub fn depth_plane(&self, y: u32) -> Plane {
        let offset = self.depth_rows.map_or(0, |rows| rows.offset(y));
        Plane { at_origin: self.z.at_origin.wrapping_add(offset), ..self.z }
    }

    /// The depth of pixel (`x`, `y`).
    #[inline]
    pub fn depth_at(&self, x: u32, y: u32) -> u32 {
        let z = self.depth_plane(y).sum(x, y) >> Plane::FRACTION_BITS;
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
