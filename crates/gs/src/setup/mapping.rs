//! From the vertices' UV, or their floating-point S, T and Q, to a primitive's [`Coordinates`].

use super::coordinates::Coordinates;
use super::float::{MAGNITUDE_BITS, scale_exponent, scaled, widen};
use super::geometry::Point;
use super::grid::{self, Grid};
use super::perspective::{self, QUARTERS};
use super::plane::{Plane, Ramp};
use super::reciprocal::Reciprocal;
use super::shortfall;
use super::triangle::Triangle;
use crate::{DrawState, Profile, Shape, Vertex};

/// The bits below a sixteenth of a texel that a vertex's S / Q keeps in `ideal`.
const FRACTION_BITS: u32 = 16;
/// All that a console's S times its reciprocal can have.
const PRODUCT_FRACTION_BITS: u32 = 26;
/// Room for an edge of a sixteenth of a pixel to go on for a whole one.
const SPARE_BITS: i32 = 5;

/// One primitive, or one of its fringes.
pub(super) struct Mapping<'a> {
    pub(super) state: &'a DrawState,
    pub(super) vertices: [&'a Vertex; 3],
    pub(super) points: [Point; 3],
    pub(super) ramp: Ramp,
    /// These are AA1's edge pixels, which can lie a whole pixel beyond their edge's ends.
    pub(super) on_edge: bool,
}

impl Mapping<'_> {
    pub(super) fn coordinates(&self) -> Coordinates {
        let vertices = self.vertices;
        match self.state.profile {
            _ if self.state.prim.fst() => {
                let uv = [vertices.map(|at| at.u.into()), vertices.map(|at| at.v.into())];
                self.affine(uv, 0, grid::unpack(1.0))
            }
            Profile::Ideal => self.divided(),
            Profile::Console => self.multiplied(),
        }
    }

    /// A linear walk between coordinates that have `fraction_bits` below a sixteenth of a texel.
    fn affine(
        &self,
        uv: [[i64; 3]; 2],
        fraction_bits: u32,
        (q, q_exponent): (i64, i32),
    ) -> Coordinates {
        let (shape, [a, b, _]) = (self.state.shape(), self.points);
        let ramps = match shape {
            Shape::Sprite => [Ramp::along_x(a.x, b.x), Ramp::along_y(a.y, b.y)],
            _ => [self.ramp; 2],
        };
        let planes = [0, 1].map(|axis| ramps[axis].plane(uv[axis], fraction_bits));
        let console = self.state.profile == Profile::Console;
        let [u, v] = match console && !self.on_edge {
            true => shortfall::apply(shape, self.points, ramps, planes),
            false => planes,
        };
        let q = Plane::constant(q);
        Coordinates { u, v, q, q_exponent, toward_zero: console, ..Coordinates::default() }
    }

    /// The base-2 logarithms of the texture's width and height, in sixteenths of a texel.
    fn shifts(&self) -> [u32; 2] {
        [self.state.tex0.tw(), self.state.tex0.th()].map(|log2| u32::from(log2) + 4)
    }

    /// A sprite has its second vertex's Q at both.
    fn shared_q<T: Copy>(&self, q: [T; 3]) -> [T; 3] {
        if self.state.shape() == Shape::Sprite { [q[1]; 3] } else { q }
    }

    /// S / Q and T / Q, as exactly as need be.
    fn divided(&self) -> Coordinates {
        let st = [self.vertices.map(|at| at.st.s()), self.vertices.map(|at| at.st.t())];
        let sizes = self.shifts().map(|log2| f64::from(1u32 << log2));
        let dividends = [0, 1].map(|axis| st[axis].map(|value| widen(value) * sizes[axis]));
        let q = self.shared_q(self.vertices.map(|at| widen(at.rgbaq.q())));
        let q_exponent = scale_exponent(q);
        if q == [q[0]; 3] {
            let limit = i64::from(Coordinates::LIMIT) << FRACTION_BITS;
            // Casts saturate, and 0 / 0 becomes 0.
            let divide =
                |dividend: f64| scaled(dividend / q[0], FRACTION_BITS as i32).clamp(-limit, limit);
            let uv = dividends.map(|axis| axis.map(divide));
            return self.affine(uv, FRACTION_BITS, (scaled(q[0], q_exponent), q_exponent));
        }

        let shift = (q_exponent - scale_exponent(dividends.into_iter().flatten()))
            .clamp(0, Coordinates::LIMIT.ilog2() as i32);
        let q_exponent = q_exponent - if self.on_edge { SPARE_BITS } else { 0 };
        let plane = |values: [f64; 3], exponent| {
            let limit = 1 << MAGNITUDE_BITS;
            self.ramp.plane(values.map(|value| scaled(value, exponent).clamp(-limit, limit)), 0)
        };
        let [u, v] = dividends.map(|axis| plane(axis, q_exponent - shift));
        let (q, perspective) = (plane(q, q_exponent), Some(shift as u32));
        Coordinates { u, v, q, q_exponent, perspective, ..Coordinates::default() }
    }

    /// S and T times a console's reciprocal of Q: at the vertices if that will do, and otherwise at
    /// each pixel.
    fn multiplied(&self) -> Coordinates {
        let Grid { st: [s, t], q, exponent } = Grid::new(self.vertices);
        let (q, floats) = (self.shared_q(q), self.vertices.map(|at| at.rgbaq.q()));
        let reciprocal = Reciprocal { shifts: self.shifts(), rounds_up: q != [q[0]; 3] };
        let triangle = self.state.shape() == Shape::Triangle;
        let affine = match triangle {
            true => floats == [1.0; 3] && !self.state.is_mipmapped(),
            false => !reciprocal.rounds_up,
        };
        if affine {
            // With Q = 1 the reciprocal is a power of two, so a triangle needs fewer bits.
            let bits = if triangle { FRACTION_BITS } else { PRODUCT_FRACTION_BITS };
            let limit = 1 << (MAGNITUDE_BITS as u32 + bits);
            let products = [0, 1, 2].map(|at| {
                let [s, t, q] = [s, t, q].map(|values| (values[at] << QUARTERS) as i32);
                reciprocal.apply([s, t], q, bits).map(|product| product.clamp(-limit, limit) as i64)
            });
            let uv = [0, 1].map(|axis| products.map(|vertex| vertex[axis]));
            return self.affine(uv, bits, grid::unpack(floats[1]));
        }

        let triangle = (triangle && !self.on_edge).then(|| Triangle::new(self.points));
        let [u, v, q] = [s, t, q].map(|values| match &triangle {
            Some(triangle) => perspective::plane(triangle, values),
            // Guessed: along a line or an edge the walk is exact.
            None => self.ramp.plane(values.map(|value| value << QUARTERS), 0),
        });
        Coordinates {
            u,
            v,
            q,
            q_exponent: exponent + QUARTERS as i32,
            perspective: Some(reciprocal.shifts[0]),
            reciprocal: Some(reciprocal),
            toward_zero: true,
        }
    }
}
