//! The colour of each pixel of the stream: its texels, the texture function, fog and AA1.

use fearless_simd::prelude::*;
use fearless_simd::{i32x16, u32x16};
use gs::reg::Filter;

use super::detail;
use super::pixels::{Pixels, Row};
use super::taps::Taps;
use crate::fast::lanes::{Colours, doubled, gather, stage};
use crate::fast::sampler::{bilinear, mix};
use crate::fast::shade::{fog, texture_function};
use crate::fast::shared::Shared;

#[derive(Default)]
pub(super) struct Scratch {
    details: Row,
    taps: Taps,
    /// From the first level, and from the next.
    texels: [Row; 2],
}

pub(super) fn run<S: Simd>(
    simd: S,
    shared: &Shared<'_>,
    pixels: &mut Pixels,
    scratch: &mut Scratch,
) {
    let (Scratch { details, taps, texels }, Shared { pipeline, state, .. }) = (scratch, *shared);
    let two_levels = pipeline.mipmaps && detail::run(simd, state, pixels, details);
    if pipeline.filter.is_some() {
        for (texels, next) in texels.iter_mut().zip([false, true]).take(1 + usize::from(two_levels))
        {
            taps.find(simd, shared, pixels, details, next);
            stage!(simd, fetch(simd, shared, taps, pixels.vectors(), texels));
        }
    } else if !pipeline.fog && !pipeline.antialiased {
        return;
    }
    stage!(simd, {
        for vector in 0..pixels.vectors() {
            let mut colour = colours(simd, &pixels.colour, vector);
            if pipeline.filter.is_some() {
                let mut texel = colours(simd, &texels[0], vector);
                if two_levels {
                    let fraction = doubled(details.get(simd, vector) & 15);
                    texel = mix(texel, colours(simd, &texels[1], vector), fraction);
                }
                colour = texture_function(pipeline, texel, colour);
            }
            if pipeline.fog {
                colour = fog(state, colour, pixels.fog.get(simd, vector));
            }
            let mut colour = colour.pack().cast_signed();
            if pipeline.antialiased {
                let covered = colour & 0xFF_FFFF | pixels.coverage.get(simd, vector) << 24;
                let opaque = (colour >> 24).simd_eq(-0x80);
                colour = if state.prim.abe() { opaque.select(covered, colour) } else { covered };
            }
            pixels.colour.set(vector, colour);
        }
    })
}

#[inline(always)]
fn colours<S: Simd>(simd: S, row: &Row, vector: usize) -> Colours<S> {
    Colours::unpack(row.get(simd, vector).cast_unsigned())
}

/// Reads and filters the texels of one level.
#[inline(always)]
fn fetch<S: Simd>(simd: S, shared: &Shared<'_>, taps: &Taps, vectors: usize, out: &mut Row) {
    let (texels, [upper, lower]) = (shared.texels, &taps.rows);
    if shared.pipeline.filter == Some(Filter::Nearest) {
        for vector in 0..vectors {
            out.set(vector, gather(texels, upper.get(simd, vector).cast_unsigned()).cast_signed());
        }
        return;
    }
    #[cfg(target_arch = "x86_64")]
    if let Some(avx2) = simd.level().as_avx2().filter(|_| shared.in_pairs()) {
        let [upper, lower, weights] = [upper, lower, &taps.weights].map(|row| &row.0[..vectors]);
        return crate::fast::x86::filter_pairs(avx2, texels, [upper, lower, weights], &mut out.0);
    }
    for vector in 0..vectors {
        let step =
            if shared.in_pairs() { i32x16::splat(simd, 1) } else { taps.steps.get(simd, vector) };
        let (upper, lower) = (upper.get(simd, vector), lower.get(simd, vector));
        let mut corners = [u32x16::splat(simd, 0); 4];
        for (corner, at) in corners.iter_mut().zip([upper, upper + step, lower, lower + step]) {
            *corner = gather(texels, at.cast_unsigned());
        }
        let weights = taps.weights.get(simd, vector);
        let texel = bilinear(corners, doubled(weights), doubled(weights >> 16));
        out.set(vector, texel.pack().cast_signed());
    }
}
