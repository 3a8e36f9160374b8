//! Texture coordinates, as integer planes.

use super::plane::Plane;
use super::reciprocal::Reciprocal;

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
    /// If each pixel divides by `q`: how far to shift `u` and `v` left before that, at most 27.
    pub perspective: Option<u32>,
    /// With `perspective` on a console: what stands in for that shift and division.
    pub reciprocal: Option<Reciprocal>,
    /// Measured: a console cuts a coordinate toward zero, and does not round it down.
    pub toward_zero: bool,
}

impl Coordinates {
    /// No coordinate goes further from zero than this: 8 million texels.
    pub const LIMIT: i32 = 1 << 27;

    /// The coordinates of pixel (`x`, `y`), cut to sixteenths. Without a `reciprocal`, a `q` of 0
    /// divides as 1 does.
    #[inline]
    pub fn at(&self, x: u32, y: u32) -> (i32, i32) {
        let limited = |value: i128| value.clamp((-Self::LIMIT).into(), Self::LIMIT.into()) as i32;
        let planes = [&self.u, &self.v];
        let rounded_down = || planes.map(|plane| plane.at(x, y));
        match (self.reciprocal, self.perspective) {
            (Some(reciprocal), _) => {
                reciprocal.apply(rounded_down(), self.q.at(x, y), 0).map(limited)
            }
            (None, Some(shift)) => {
                let q = i64::from(self.q.at(x, y));
                rounded_down().map(|dividend| {
                    let dividend = if q < 0 { -i64::from(dividend) } else { i64::from(dividend) };
                    limited((dividend << shift).div_euclid(q.abs().max(1)).into())
                })
            }
            _ if self.toward_zero => planes.map(|plane| limited(plane.toward_zero(x, y).into())),
            _ => rounded_down(),
        }
        .into()
    }
}
