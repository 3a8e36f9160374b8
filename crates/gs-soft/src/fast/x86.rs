//! The three steps that have no good portable form. This is the project's only `unsafe`.
//!
//! A function gives `None` below AVX2. The level is known when compiling, so the tests fold away.

#![expect(unsafe_code, reason = "a vector gather reads through a pointer")]

use std::arch::x86_64::*;

use bytemuck::cast;
use fearless_simd::prelude::*;
use fearless_simd::{i32x16, kernel, u32x8, u32x16};

kernel!(
    #[inline(always)]
    pub(super) fn prefetch(sse2: Sse2, address: *const u8) {
        _mm_prefetch::<_MM_HINT_T0>(address.cast());
    }
);

#[inline(always)]
pub(super) fn pick<S: Simd>(
    upper: u32x8<S>,
    lower: u32x8<S>,
    order: i32x16<S>,
) -> Option<u32x16<S>> {
    let (simd, order) = (order.simd, order.to_array());
    if let Some(avx512) = simd.level().as_avx512() {
        let rows = cast(upper.combine(lower).to_array());
        return Some(u32x16::load_array(simd, cast(pick_512(avx512, rows, cast(order)))));
    }
    let avx2 = simd.level().as_avx2()?;
    let (upper, lower) = (cast(upper.to_array()), cast(lower.to_array()));
    let [left, right] = cast(order);
    let halves = [pick_256(avx2, upper, lower, left), pick_256(avx2, upper, lower, right)];
    Some(u32x16::load_array(simd, cast(halves)))
}

kernel!(
    #[inline(always)]
    fn pick_512(avx512: Avx512, rows: __m512i, order: __m512i) -> __m512i {
        _mm512_permutexvar_epi32(order, rows)
    }
);

kernel!(
    #[inline(always)]
    fn pick_256(avx2: Avx2, upper: __m256i, lower: __m256i, order: __m256i) -> __m256i {
        let upper = _mm256_permutevar8x32_epi32(upper, order);
        _mm256_blend_epi32::<0b1100_1100>(upper, _mm256_permutevar8x32_epi32(lower, order))
    }
);

#[inline(always)]
pub(super) fn gather<S: Simd>(texels: &[u32], offsets: u32x16<S>) -> Option<u32x16<S>> {
    let (simd, start) = (offsets.simd, texels.as_ptr().cast());
    let last = i32::try_from(texels.len().checked_sub(1)?).ok()?;
    let offsets = offsets.min(last as u32).to_array();
    if simd.level().as_avx512().is_some() {
        // SAFETY: the level proves AVX-512, and every offset is from 0 to the last of `texels`.
        let gathered = unsafe { _mm512_i32gather_epi32::<4>(cast(offsets), start) };
        return Some(u32x16::load_array(simd, cast(gathered)));
    }
    simd.level().as_avx2()?;
    let [left, right] = cast(offsets);
    // SAFETY: the level proves AVX2, and every offset is from 0 to the last of `texels`.
    let halves = unsafe {
        [_mm256_i32gather_epi32::<4>(start, left), _mm256_i32gather_epi32::<4>(start, right)]
    };
    Some(u32x16::load_array(simd, cast(halves)))
}
