//! Exact integer arithmetic in floating point, which has the wide multiply and the division that
//! integer vectors lack.

use std::ops::{Add, Mul};

use fearless_simd::prelude::*;
use fearless_simd::{f64x8, i32x16, u32x16, u64x8};

/// Adding this to a number within 2^51 of zero rounds it to the nearest integer, and leaves that
/// integer in the low bits of the mantissa.
pub(super) const ROUND: f64 = (3u64 << 51) as f64;

/// Sixteen lanes, kept as the even and the odd ones so that none has to move sideways.
#[derive(Clone, Copy)]
pub(super) struct Doubles<S: Simd> {
    even: f64x8<S>,
    odd: f64x8<S>,
}

impl<S: Simd> Doubles<S> {
    #[inline(always)]
    pub(super) fn splat(simd: S, value: f64) -> Self {
        Self { even: f64x8::splat(simd, value), odd: f64x8::splat(simd, value) }
    }

    #[inline(always)]
    pub(super) fn constant(simd: S, values: [i32; 16], factor: f64) -> Self {
        let even = f64x8::from_fn(simd, |pair| f64::from(values[2 * pair]) * factor);
        Self { even, odd: f64x8::from_fn(simd, |pair| f64::from(values[2 * pair + 1]) * factor) }
    }

    /// Each of `values` in an even lane and in the odd one after it.
    #[inline(always)]
    pub(super) fn paired(values: f64x8<S>) -> Self {
        Self { even: values, odd: values }
    }

    /// `values`, less a whole `origin`.
    #[inline(always)]
    pub(super) fn unsigned(values: u32x16<S>, origin: f64) -> Self {
        let pairs: u64x8<S> = values.bitcast();
        let (even, odd) = (pairs & 0xFFFF_FFFF | ROUND.to_bits(), pairs >> 32 | ROUND.to_bits());
        Self { even: even.bitcast(), odd: odd.bitcast() } + -(ROUND + origin)
    }

    /// The half of each of `values` from bit `first`, less a whole `origin`.
    #[inline(always)]
    pub(super) fn halves(values: u32x16<S>, first: u32, origin: f64) -> Self {
        let pairs: u64x8<S> = values.bitcast();
        let even = pairs >> first & 0xFFFF | ROUND.to_bits();
        let odd = pairs >> (32 + first) & 0xFFFF | ROUND.to_bits();
        Self { even: even.bitcast(), odd: odd.bitcast() } + -(ROUND + origin)
    }

    #[inline(always)]
    pub(super) fn signed(values: i32x16<S>) -> Self {
        Self::unsigned(values.cast_unsigned() ^ 1 << 31, f64::from(1u32 << 31))
    }

    /// The 32 bits of each lane from bit `first` up: of an integer, if it is added to [`ROUND`].
    #[inline(always)]
    pub(super) fn bits(self, first: u32) -> i32x16<S> {
        let (even, odd): (u64x8<S>, u64x8<S>) = (self.even.bitcast(), self.odd.bitcast());
        (even >> first & 0xFFFF_FFFF | odd << (32 - first) & 0xFFFF_FFFF << 32).bitcast()
    }

    /// `self * factor + term`, rounded once or twice.
    #[inline(always)]
    pub(super) fn mul_add(self, factor: Self, term: Self) -> Self {
        let even = self.even.mul_add(factor.even, term.even);
        Self { even, odd: self.odd.mul_add(factor.odd, term.odd) }
    }

    /// The same with one `factor`.
    #[inline(always)]
    pub(super) fn scale_add(self, factor: f64, term: Self) -> Self {
        self.mul_add(self.with(factor), term)
    }

    /// `value` in every lane.
    #[inline(always)]
    pub(super) fn with(self, value: f64) -> Self {
        Self::splat(self.even.simd, value)
    }

    /// `dividend` over each lane.
    #[inline(always)]
    pub(super) fn under(self, dividend: f64) -> Self {
        Self { even: dividend / self.even, odd: dividend / self.odd }
    }

    /// One over the greatest power of two that is no more than each lane.
    #[inline(always)]
    pub(super) fn over_leading(self) -> Self {
        let (even, odd): (u64x8<S>, u64x8<S>) = (self.even.bitcast(), self.odd.bitcast());
        let (twice_bias, exponent) = (u64x8::splat(even.simd, 2046 << 52), 0x7FF << 52);
        Self {
            even: (twice_bias - (even & exponent)).bitcast(),
            odd: (twice_bias - (odd & exponent)).bitcast(),
        }
    }

    #[inline(always)]
    pub(super) fn trunc(self) -> Self {
        Self { even: self.even.trunc(), odd: self.odd.trunc() }
    }

    #[inline(always)]
    pub(super) fn max(self, other: Self) -> Self {
        Self { even: self.even.max(other.even), odd: self.odd.max(other.odd) }
    }

    #[inline(always)]
    pub(super) fn min(self, other: Self) -> Self {
        Self { even: self.even.min(other.even), odd: self.odd.min(other.odd) }
    }
}

impl<S: Simd> Add for Doubles<S> {
    type Output = Self;

    #[inline(always)]
    fn add(self, term: Self) -> Self {
        Self { even: self.even + term.even, odd: self.odd + term.odd }
    }
}

impl<S: Simd> Add<f64> for Doubles<S> {
    type Output = Self;

    #[inline(always)]
    fn add(self, term: f64) -> Self {
        Self { even: self.even + term, odd: self.odd + term }
    }
}

impl<S: Simd> Mul for Doubles<S> {
    type Output = Self;

    #[inline(always)]
    fn mul(self, factor: Self) -> Self {
        Self { even: self.even * factor.even, odd: self.odd * factor.odd }
    }
}

/// 2 to a power that a double can hold.
#[inline(always)]
pub(super) fn power_of_two(exponent: i32) -> f64 {
    f64::from_bits(((1023 + exponent) as u64) << 52)
}
