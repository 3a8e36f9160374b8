//! The division by Q, exact although it is one reciprocal and two products.

use fearless_simd::{Simd, i32x16};

use super::doubles::{Doubles, ROUND};

/// The most that a dividend of 32 bits may be shifted left before [`quotient`].
pub(super) const MAX_SHIFT: u32 = 19;

/// `dividend / q` less a half, so that it rounds to the quotient's floor.
///
/// Half a unit is added to the dividend, which keeps the true result `0.5 / q` from any tie. Three
/// roundings lose less than that while the dividend is within 2^50. `scale` is a power of two.
#[inline(always)]
pub(super) fn quotient<S: Simd>(
    dividend: Doubles<S>,
    scale: f64,
    reciprocal: Doubles<S>,
) -> Doubles<S> {
    dividend.scale_add(scale, dividend.with(0.5)).mul_add(reciprocal, dividend.with(-0.5))
}

#[inline(always)]
pub(super) fn rounded<S: Simd>(values: Doubles<S>) -> i32x16<S> {
    (values + ROUND).bits(0)
}

/// A positive `q` over 2 to the power of `exponent`, as [the stream](super::pixels::Pixels::q)
/// holds it.
#[inline(always)]
pub(super) fn float_bits<S: Simd>(q: Doubles<S>, exponent: i32) -> i32x16<S> {
    q.bits(29) - ((1023 + exponent) << 23)
}
