//! The steps that have no good portable form. This is the project's only `unsafe`.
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

kernel!(
    #[inline(always)]
    pub(super) fn permute(avx2: Avx2, values: [u32; 8], order: [u32; 8]) -> [u32; 8] {
        cast(_mm256_permutevar8x32_epi32(cast(values), cast(order)))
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

kernel!(
    /// Bilinear filtering of texels that lie in pairs. The rows hold the offset of each pixel's
    /// upper pair, that of its lower pair, and its weights across and down.
    #[inline(always)]
    pub(super) fn filter_pairs(
        avx2: Avx2,
        texels: &[u32],
        rows: [&[[u32; 16]]; 3],
        out: &mut [[u32; 16]],
    ) {
        let [upper, lower, weights] = [eights(rows[0]), eights(rows[1]), eights(rows[2])];
        let mut greatest = _mm256_setzero_si256();
        for (upper, lower) in upper.iter().zip(lower) {
            greatest = _mm256_max_epu32(greatest, _mm256_max_epu32(cast(*upper), cast(*lower)));
        }
        let greatest = cast::<_, [u32; 8]>(greatest).into_iter().fold(0, u32::max);
        assert!(greatest as usize + 2 <= texels.len());

        let by_channel = cast([[0u8, 4, 1, 5, 2, 6, 3, 7, 8, 12, 9, 13, 10, 14, 11, 15]; 2]);
        let low_halves = cast([[0u8, 1, 0, 1, 0, 1, 0, 1, 4, 5, 4, 5, 4, 5, 4, 5]; 2]);
        let out = out.as_flattened_mut().as_chunks_mut::<8>().0;
        for (((upper, lower), weights), out) in upper.iter().zip(lower).zip(weights).zip(out) {
            // A weight f across becomes the bytes 16 - f and f.
            let weights = _mm256_mullo_epi16(cast(*weights), _mm256_set1_epi32(0x1_00FF));
            let weights = _mm256_add_epi16(weights, _mm256_set1_epi32(16));
            // Pixels n, n + 1, n + 4 and n + 5, which is the order that packing undoes.
            let mut fours = [weights; 2];
            for (four, n) in fours.iter_mut().zip([0, 2]) {
                let across = _mm256_add_epi8(low_halves, _mm256_set1_epi8(4 * n as i8));
                let down = _mm256_add_epi8(across, _mm256_set1_epi8(2));
                let mut mixed = [weights; 2];
                for (mixed, offsets) in mixed.iter_mut().zip([upper, lower]) {
                    let mut pairs = [0.0; 4];
                    for (pair, pixel) in pairs.iter_mut().zip([n, n + 1, n + 4, n + 5]) {
                        // SAFETY: the assertion above shows that two texels lie at every offset.
                        *pair = unsafe {
                            texels
                                .as_ptr()
                                .add(offsets[pixel] as usize)
                                .cast::<f64>()
                                .read_unaligned()
                        };
                    }
                    let pairs = _mm256_shuffle_epi8(cast(pairs), by_channel);
                    let sums = _mm256_maddubs_epi16(pairs, _mm256_shuffle_epi8(weights, across));
                    *mixed = _mm256_srli_epi16::<4>(sums);
                }
                let change = _mm256_sub_epi16(mixed[1], mixed[0]);
                let change = _mm256_mullo_epi16(change, _mm256_shuffle_epi8(weights, down));
                *four = _mm256_add_epi16(mixed[0], _mm256_srai_epi16::<4>(change));
            }
            *out = cast(_mm256_packus_epi16(fours[0], fours[1]));
        }
    }
);

#[inline(always)]
fn eights(row: &[[u32; 16]]) -> &[[u32; 8]] {
    row.as_flattened().as_chunks().0
}

kernel!(
    /// The high half of each signed product.
    #[inline(always)]
    pub(super) fn high_products(avx2: Avx2, a: [i16; 32], b: [i16; 32]) -> [i16; 32] {
        let ([a0, a1], [b0, b1]) = (cast(a), cast(b));
        cast([_mm256_mulhi_epi16(a0, b0), _mm256_mulhi_epi16(a1, b1)])
    }
);
