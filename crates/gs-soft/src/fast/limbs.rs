//! Any exact [`Plane`] at any sixteen pixels, by long multiplication.

use fearless_simd::prelude::*;
use fearless_simd::{i32x16, u32x16};
use gs::setup::Plane;

/// A limb times x, plus another times y, fits 32 bits along with a carry.
const BITS: u32 = 20;

/// The three limbs of each term's fraction from the lowest up, and then its whole part.
#[derive(Clone, Copy, Debug)]
pub(super) struct Limbs([[u32; 3]; 4]);

impl Limbs {
    #[inline(always)]
    pub(super) fn new(plane: &Plane) -> Self {
        let limb = |index: u32, mask: u32| {
            let of = |term: i128| (term >> (index * BITS)) as u32 & mask;
            [of(plane.at_origin), of(plane.per_x), of(plane.per_y)]
        };
        let mask = (1 << BITS) - 1;
        Self([limb(0, mask), limb(1, mask), limb(2, mask), limb(3, u32::MAX)])
    }

    /// `places` have x in their low halves and y in their high ones. The values are rounded down,
    /// or `toward_zero`.
    #[inline(always)]
    pub(super) fn at<S: Simd>(&self, places: u32x16<S>, toward_zero: bool) -> i32x16<S> {
        let (x, y) = (places & 0xFFFF, places >> 16);
        let mut sums = [u32x16::splat(places.simd, 0); 5];
        for (limb, [at_origin, per_x, per_y]) in self.0.into_iter().enumerate() {
            sums[limb + 1] = (sums[limb] >> BITS) + at_origin + x * per_x + y * per_y;
        }
        let whole = sums[4].cast_signed();
        if !toward_zero {
            return whole;
        }
        // The terms' rounding stays in the lowest twelve bits.
        let fraction = (sums[1] & !0xFFF | sums[2] | sums[3]) << (32 - BITS);
        (whole.simd_lt(0) & !fraction.simd_eq(0)).select(whole + 1, whole)
    }
}
