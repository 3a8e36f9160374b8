//! Sixteen pixels at once, in the order that a memory column holds them.
//!
//! Everything here is inlined, so that it takes on the instruction set of its caller. Two steps
//! have no good portable form and use x86's own instructions; none needs `unsafe`.

use fearless_simd::prelude::*;
use fearless_simd::{i16x32, i32x16, u8x64, u16x32, u32x8, u32x16};
use gs::setup::Plane;

/// Each lane's place in its column.
pub(super) const LANE_X: [i32; 16] = [0, 1, 0, 1, 2, 3, 2, 3, 4, 5, 4, 5, 6, 7, 6, 7];
pub(super) const LANE_Y: [i32; 16] = [0, 0, 1, 1, 0, 0, 1, 1, 0, 0, 1, 1, 0, 0, 1, 1];

/// Colours with 16 bits for each channel: R beside B, and G beside A.
#[derive(Clone, Copy)]
pub(super) struct Colours<S: Simd> {
    pub(super) rb: i16x32<S>,
    pub(super) ga: i16x32<S>,
}

impl<S: Simd> Colours<S> {
    #[inline(always)]
    pub(super) fn unpack(ct32: u32x16<S>) -> Self {
        let halves: u16x32<S> = ct32.bitcast();
        Self { rb: (halves & 0xFF).bitcast(), ga: (halves >> 8).bitcast() }
    }

    /// Every channel must be from 0 to 255.
    #[inline(always)]
    pub(super) fn pack(self) -> u32x16<S> {
        (self.rb | self.ga << 8).bitcast()
    }

    /// The same number in all four channels.
    #[inline(always)]
    pub(super) fn grey(values: i16x32<S>) -> Self {
        Self { rb: values, ga: values }
    }

    /// Each pixel's alpha, in both of its halves.
    #[inline(always)]
    pub(super) fn alpha(self) -> i16x32<S> {
        let high_halves = u8x64::from_fn(self.ga.simd, |byte| ((byte % 16) | 2) as u8);
        self.ga.swizzle_dyn_within_blocks(high_halves)
    }

    /// These colours with the alpha of `other`.
    #[inline(always)]
    pub(super) fn with_alpha_of(self, other: Self) -> Self {
        let (own, other): (u32x16<S>, u32x16<S>) = (self.ga.bitcast(), other.ga.bitcast());
        Self { rb: self.rb, ga: ((own & 0xFFFF) | (other & 0xFFFF_0000)).bitcast() }
    }
}

/// Applies a formula to both vectors of some [`Colours`]. A closure might not be inlined.
macro_rules! channels {
    (|$($name:ident),+| $formula:expr) => {
        Colours {
            rb: { $(let $name = $name.rb;)+ $formula },
            ga: { $(let $name = $name.ga;)+ $formula },
        }
    };
}
pub(super) use channels;

/// A number from each lane, in both of its halves.
#[inline(always)]
pub(super) fn doubled<S: Simd>(values: i32x16<S>) -> i16x32<S> {
    ((values & 0xFFFF) | values << 16).bitcast()
}

/// Shifts right as if unsigned.
#[inline(always)]
pub(super) fn shift_unsigned<S: Simd>(values: i16x32<S>, bits: u32) -> i16x32<S> {
    (values.cast_unsigned() >> bits).cast_signed()
}

/// `difference * factor >> 7` for a difference within 255 either way and a factor up to 255. The
/// product does not fit a lane.
#[inline(always)]
pub(super) fn scale<S: Simd>(difference: i16x32<S>, factor: i16x32<S>) -> i16x32<S> {
    ((difference * (factor & 127)) >> 7) + difference * (factor >> 7)
}

/// Picks each lane from two rows of eight: `order` is below 8 for the upper row's lanes, and from
/// 8 to 15 for the lower row's.
#[inline(always)]
pub(super) fn pick<S: Simd>(upper: &[u32; 8], lower: &[u32; 8], order: i32x16<S>) -> u32x16<S> {
    let simd = order.simd;
    let (upper, lower) = (u32x8::load_array_ref(simd, upper), u32x8::load_array_ref(simd, lower));
    #[cfg(target_arch = "x86_64")]
    if let Some(picked) = x86::pick(upper, lower, order) {
        return picked;
    }
    let bytes: u8x64<S> = (order * 0x0404_0404 + 0x0302_0100).bitcast();
    upper.combine(lower).swizzle_dyn(bytes)
}

/// Hints that `data` will soon be read at `offset`, which may lie past its end.
#[inline(always)]
#[cfg_attr(not(target_arch = "x86_64"), expect(unused_variables))]
pub(super) fn prefetch<S: Simd>(simd: S, data: &[u8], offset: usize) {
    #[cfg(target_arch = "x86_64")]
    if let Some(sse2) = simd.level().as_sse2() {
        x86::prefetch(sse2, data.as_ptr().wrapping_add(offset));
    }
}

/// A [`Plane`] over the lanes of a column.
pub(super) struct Walk<'a> {
    plane: &'a Plane,
    /// How far each lane is above the first: the whole part, and the fraction.
    wholes: [i32; 16],
    fractions: [u64; 16],
}

impl<'a> Walk<'a> {
    const FRACTION: u64 = (1 << Plane::FRACTION_BITS) - 1;

    #[inline(always)]
    pub(super) fn new(plane: &'a Plane) -> Self {
        let mut walk = Self { plane, wholes: [0; 16], fractions: [0; 16] };
        for lane in (0..16).filter(|_| plane.per_x != 0 || plane.per_y != 0) {
            let offset = walk.offset(LANE_X[lane] as u32, LANE_Y[lane] as u32);
            (walk.wholes[lane], walk.fractions[lane]) = Self::split(offset);
        }
        walk
    }

    /// The values in the column whose first pixel is (`x`, `y`).
    #[inline(always)]
    pub(super) fn at<S: Simd>(&self, simd: S, x: u32, y: u32) -> i32x16<S> {
        let (whole, fraction) = Self::split(self.plane.at_origin.wrapping_add(self.offset(x, y)));
        let mut carries = [0; 16];
        for (carry, own) in carries.iter_mut().zip(self.fractions) {
            *carry = (own.wrapping_add(fraction) >> Plane::FRACTION_BITS) as i32;
        }
        i32x16::load_array(simd, carries) + i32x16::load_array(simd, self.wholes) + whole
    }

    #[inline(always)]
    fn offset(&self, x: u32, y: u32) -> i128 {
        let Plane { per_x, per_y, .. } = self.plane;
        per_x.wrapping_mul(x.into()).wrapping_add(per_y.wrapping_mul(y.into()))
    }

    #[inline(always)]
    fn split(value: i128) -> (i32, u64) {
        ((value >> Plane::FRACTION_BITS) as i32, value as u64 & Self::FRACTION)
    }
}

#[cfg(target_arch = "x86_64")]
mod x86 {
    use std::arch::x86_64::*;

    use fearless_simd::prelude::*;
    use fearless_simd::{i32x16, kernel, u32x8, u32x16};

    kernel!(
        #[inline(always)]
        pub(super) fn prefetch(sse2: Sse2, address: *const u8) {
            _mm_prefetch::<_MM_HINT_T0>(address.cast());
        }
    );
    kernel!(
        #[inline(always)]
        fn pick_512(avx512: Avx512, rows: __m512i, order: __m512i) -> __m512i {
            _mm512_permutexvar_epi32(order, rows)
        }
    );
    kernel!(
        #[inline(always)]
        fn pick_256(avx2: Avx2, upper: __m256i, lower: __m256i, order: __m256i) -> __m256i {
            let (upper, lower) = (
                _mm256_permutevar8x32_epi32(upper, order),
                _mm256_permutevar8x32_epi32(lower, order),
            );
            _mm256_blend_epi32::<0b1100_1100>(upper, lower)
        }
    );

    /// `None` below AVX2. The level is known when compiling, so the tests fold away.
    #[inline(always)]
    pub(super) fn pick<S: Simd>(
        upper: u32x8<S>,
        lower: u32x8<S>,
        order: i32x16<S>,
    ) -> Option<u32x16<S>> {
        use bytemuck::cast;
        let (simd, order) = (order.simd, order.to_array());
        if let Some(avx512) = simd.level().as_avx512() {
            let rows = cast(upper.combine(lower).to_array());
            return Some(u32x16::load_array(simd, cast(pick_512(avx512, rows, cast(order)))));
        }
        let avx2 = simd.level().as_avx2()?;
        let (upper, lower) = (cast(upper.to_array()), cast(lower.to_array()));
        let order: [__m256i; 2] = cast(order);
        let halves =
            [pick_256(avx2, upper, lower, order[0]), pick_256(avx2, upper, lower, order[1])];
        Some(u32x16::load_array(simd, cast(halves)))
    }
}
