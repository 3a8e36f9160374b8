//! Flat rectangles of a texture, which is how 2D work is drawn whatever the primitive.

use gs::reg::PrimKind;
use gs::{Draw, DrawState, Shape, Vertex};

use crate::texel_coordinates;

/// A sprite, two triangles at one depth that together show a rectangle of their texture, or a small
/// fan at one depth, in which libpfont draws the inked part of a rectangle.
#[derive(Clone, Copy, Debug)]
pub(super) struct Quad {
    /// The least and greatest coordinate across and down, in texels.
    pub(super) texels: [[f64; 2]; 2],
    /// The same in pixels.
    pub(super) pixels: [[f64; 2]; 2],
    /// If it is a rectangle that is neither turned nor slanted: the texel coordinate at each of `pixels`.
    pub(super) upright: Option<[[f64; 2]; 2]>,
}

/// The triangles of a fan that may be a glyph. libpfont's has ten.
const MAX_FAN: usize = 16;

/// A corner's place in pixels and in texels.
type Corner = ([f64; 2], [f64; 2]);

/// The quads of a textured draw, and whether they make up most of it.
pub(super) fn quads(draw: &Draw<'_>) -> (Vec<Quad>, bool) {
    let (state, mut rest) = (draw.state, draw.vertices);
    let (mut found, mut used) = (Vec::new(), 0);
    while !rest.is_empty() {
        let shares_hub = |triangle: &&[Vertex]| triangle[0] == rest[0];
        // The vertices of the next quad, and how many to pass over if they are none.
        let (whole, least) = match state.shape() {
            Shape::Sprite => (2, 2),
            Shape::Triangle if state.prim.kind() == PrimKind::TriangleFan => {
                let fan = 3 * rest.chunks(3).take_while(shares_hub).count();
                (fan, fan)
            }
            Shape::Triangle => (6, 3),
            Shape::Point | Shape::Line => break,
        };
        let vertices = rest.get(..whole).filter(|_| whole <= 3 * MAX_FAN);
        let quad = vertices.and_then(|vertices| Quad::new(state, vertices));
        rest = &rest[if quad.is_some() { whole } else { least }..];
        used += quad.map_or(0, |_| whole);
        found.extend(quad);
    }
    // Strips are joined by triangles of no area, up to four for each quad.
    (found, 3 * used >= draw.vertices.len())
}

impl Quad {
    fn new(state: &DrawState, vertices: &[Vertex]) -> Option<Self> {
        let plane = |vertex: &Vertex| {
            (vertex.xyz.z(), if state.prim.fst() { 0 } else { vertex.rgbaq.q().to_bits() })
        };
        let is_sprite = state.shape() == Shape::Sprite;
        if !is_sprite && vertices.iter().any(|vertex| plane(vertex) != plane(&vertices[0])) {
            return None;
        }
        let mut corners: Vec<Corner> = Vec::new();
        for (vertex, (u, v)) in vertices.iter().zip(texel_coordinates(state, vertices)) {
            let (x, y) = state.window(vertex);
            // S and T are floats, and may fall a hair short of the sixteenth that was meant.
            let texel = [u, v].map(|n| (n * 16.0).round() / 16.0);
            let corner = ([x, y].map(|n| f64::from(n) / 16.0), texel);
            if !texel.iter().all(|n| n.abs() < 4096.0) {
                return None;
            }
            if !corners.contains(&corner) {
                corners.push(corner);
            }
        }
        let extent = |of: &dyn Fn(&Corner) -> f64| {
            let values = || corners.iter().map(of);
            [values().fold(f64::MAX, f64::min), values().fold(f64::MIN, f64::max)]
        };
        let pixels = [0, 1].map(|axis| extent(&|corner| corner.0[axis]));
        let texels = [0, 1].map(|axis| extent(&|corner| corner.1[axis]));
        let on_edges = |(_, texel): &Corner| (0..2).all(|axis| texels[axis].contains(&texel[axis]));
        let has_area = pixels.iter().chain(&texels).all(|[low, high]| low < high);
        let is_rectangle = is_sprite || (corners.len() == 4 && corners.iter().all(on_edges));
        if !has_area || !(is_rectangle || vertices.len() > 6) {
            return None;
        }
        let ends = |axis: usize| {
            let at = |pixel| corners.iter().find(|it| it.0[axis] == pixel).map(|it| it.1[axis]);
            let ends = [at(pixels[axis][0])?, at(pixels[axis][1])?];
            let pairs = [0, 1].map(|side| (pixels[axis][side], ends[side]));
            corners.iter().all(|it| pairs.contains(&(it.0[axis], it.1[axis]))).then_some(ends)
        };
        Some(Self { texels, pixels, upright: ends(0).zip(ends(1)).map(Into::into) })
    }

    /// The first and last texel whose centres it spans, across and down.
    pub(super) fn cell(&self) -> [[i32; 2]; 2] {
        self.texels.map(|[low, high]| {
            let first = (low - 0.5).ceil() as i32;
            [first, ((high - 0.5).ceil() as i32 - 1).max(first)]
        })
    }
}
