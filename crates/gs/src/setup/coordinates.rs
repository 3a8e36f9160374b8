//! Texture coordinates: from UV, or from floating-point S, T and Q, to integer planes.

use super::geometry::Point;
use super::plane::{Plane, Ramp};
use super::shortfall;
use crate::{DrawState, Profile, Shape, Vertex};

/// The bits below a sixteenth of a texel that a vertex's S / Q keeps.
const FRACTION_BITS: u32 = 16;
/// S, T and Q are scaled to stay within 2 to this power.
const MAGNITUDE_BITS: i32 = 30;
/// Room for an edge of a sixteenth of a pixel to go on for a whole one.
const SPARE_BITS: i32 = 5;

/// Where a primitive's pixels sample the texture, in sixteenths of a texel.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Coordinates {
    /// The coordinate across or, with `perspective`, its dividend.
    pub u: Plane,
    /// The coordinate down or, with `perspective`, its dividend.
    pub v: Plane,
    /// Q, times 2 to the power of `q_exponent`.
    pub q: Plane,
    /// See `q`.
    pub q_exponent: i32,
    /// If Q varies: how far to shift `u` and `v` left, at most 27, before dividing by `q`.
    pub perspective: Option<u32>,
}

impl Coordinates {
    /// No coordinate goes further from zero than this: 8 million texels.
    pub const LIMIT: i32 = 1 << 27;

    /// The coordinates of pixel (`x`, `y`), rounded down. A `q` of 0 divides as 1 does.
    #[inline]
    pub fn at(&self, x: u32, y: u32) -> (i32, i32) {
        let (u, v) = (self.u.at(x, y), self.v.at(x, y));
        let Some(shift) = self.perspective else { return (u, v) };
        let q = i64::from(self.q.at(x, y));
        let divide = |dividend: i32| {
            let dividend = if q < 0 { -i64::from(dividend) } else { i64::from(dividend) };
            let limit = i64::from(Self::LIMIT);
            (dividend << shift).div_euclid(q.abs().max(1)).clamp(-limit, limit) as i32
        };
        (divide(u), divide(v))
    }

    /// The pixels of an `edge` can lie a whole pixel beyond its ends.
    pub(super) fn new(state: &DrawState, vertices: [&Vertex; 3], ramp: Ramp, edge: bool) -> Self {
        let points @ [first, second, _] = vertices.map(|vertex| Point::of(state, vertex));
        let ramps = match state.shape() {
            Shape::Sprite => [Ramp::along_x(first.x, second.x), Ramp::along_y(first.y, second.y)],
            _ => [ramp; 2],
        };
        let affine = |values: [[i64; 3]; 2], fraction_bits, q: f64| {
            let planes = [0, 1].map(|axis| ramps[axis].plane(values[axis], fraction_bits));
            let [u, v] = match state.profile {
                Profile::Ideal => planes,
                Profile::Console if edge => planes,
                Profile::Console => shortfall::apply(state.shape(), points, ramps, planes),
            };
            let q_exponent = scale_exponent([q]);
            Self { u, v, q: Plane::constant(scaled(q, q_exponent)), q_exponent, perspective: None }
        };
        if state.prim.fst() {
            return affine(
                [vertices.map(|at| at.u.into()), vertices.map(|at| at.v.into())],
                0,
                1.0,
            );
        }

        let (dividends, q) = dividends_and_q(state, vertices);
        if q == [q[0]; 3] {
            let limit = i64::from(Self::LIMIT) << FRACTION_BITS;
            // Casts saturate, and 0 / 0 becomes 0.
            let divide =
                |dividend: f64| scaled(dividend / q[0], FRACTION_BITS as i32).clamp(-limit, limit);
            return affine(dividends.map(|axis| axis.map(divide)), FRACTION_BITS, q[0]);
        }

        let spare = if edge { SPARE_BITS } else { 0 };
        let q_exponent = scale_exponent(q) - spare;
        let shift = (q_exponent + spare - scale_exponent(dividends.into_iter().flatten()))
            .clamp(0, Self::LIMIT.ilog2() as i32);
        let plane = |values: [f64; 3], exponent| {
            let limit = 1 << MAGNITUDE_BITS;
            ramps[0].plane(values.map(|value| scaled(value, exponent).clamp(-limit, limit)), 0)
        };
        let [u, v] = dividends.map(|axis| plane(axis, q_exponent - shift));
        Self { u, v, q: plane(q, q_exponent), q_exponent, perspective: Some(shift as u32) }
    }
}

/// Each vertex's S and T, times the texture's size in sixteenths, and its Q.
fn dividends_and_q(state: &DrawState, vertices: [&Vertex; 3]) -> ([[f64; 3]; 2], [f64; 3]) {
    let mut st = [vertices.map(|at| at.st.s()), vertices.map(|at| at.st.t())];
    let mut q = vertices.map(|at| at.rgbaq.q());
    if state.shape() == Shape::Sprite {
        q[0] = q[1];
    }
    if state.profile == Profile::Console {
        let shared = state.shape() == Shape::Triangle && q == [q[0]; 3];
        st = st.map(|axis| coarsen(axis, q, shared));
        q = q.map(|q| clear_low_bits(q, 8));
    }
    let sizes = [state.tex0.tw(), state.tex0.th()].map(|log2| f64::from(16u32 << log2));
    ([0, 1].map(|axis| st[axis].map(|value| widen(value) * sizes[axis])), q.map(widen))
}

/// Measured: S and T keep 14 bits below the leading bit of the larger of themselves and Q. On an
/// affine triangle that grid is `shared`, and set by the largest vertex.
fn coarsen(values: [f32; 3], q: [f32; 3], shared: bool) -> [f32; 3] {
    let exponent = |value: f32| value.to_bits() >> 23 & 0xFF;
    let leading = [0, 1, 2].map(|vertex| exponent(values[vertex]).max(exponent(q[vertex])));
    let largest = leading.into_iter().fold(0, u32::max);
    [0, 1, 2].map(|vertex| {
        let leading = if shared { largest } else { leading[vertex] };
        clear_low_bits(values[vertex], 9 + leading - exponent(values[vertex]))
    })
}

/// Clears the low `bits` of the mantissa, which has 23.
fn clear_low_bits(value: f32, bits: u32) -> f32 {
    f32::from_bits(value.to_bits() & u32::MAX << bits.min(23))
}

/// The PS2's floats have no infinities, NaNs or denormals: the top exponent is an ordinary one.
fn widen(value: f32) -> f64 {
    match value.to_bits() >> 23 & 0xFF {
        0 => 0.0,
        0xFF => f64::from(f32::from_bits(value.to_bits() - (1 << 23))) * 2.0,
        _ => value.into(),
    }
}

/// The power of two that brings the largest of `values` just below 2^[`MAGNITUDE_BITS`].
fn scale_exponent(values: impl IntoIterator<Item = f64>) -> i32 {
    let largest = values.into_iter().map(f64::abs).fold(f32::MIN_POSITIVE.into(), f64::max);
    MAGNITUDE_BITS - 1 - ((largest.to_bits() >> 52) as i32 - 1023)
}

/// `value` times 2^`exponent`, rounded down. The power is built from bits, so that it is exact.
fn scaled(value: f64, exponent: i32) -> i64 {
    (value * f64::from_bits(((1023 + exponent) as u64) << 52)).floor() as i64
}
