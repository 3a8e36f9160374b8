//! Which texels each pixel reads, and how much each counts.

use fearless_simd::i32x16;
use fearless_simd::prelude::*;
use gs::reg::Filter;

use super::pixels::{Pixels, Row};
use crate::fast::lanes::{is_common, stage};
use crate::fast::shared::Shared;
use crate::fast::texture::rows_above;
use crate::fast::wrapping::{Wrapping, position};

/// Every lane's taps lie in the texture, even past the last pixel.
#[derive(Default)]
pub(super) struct Taps {
    /// The offsets of the left texel in the upper and the lower row.
    pub(super) rows: [Row; 2],
    /// How far on the right texel lies, unless the texels come [in pairs](Shared::in_pairs).
    pub(super) steps: Row,
    /// The sixteenths of the right texels in the low half, and of the lower ones in the high half.
    pub(super) weights: Row,
}

impl Taps {
    /// `details` come with mipmaps. `next` takes the second level of each pixel that mixes two.
    pub(super) fn find<S: Simd>(
        &mut self,
        simd: S,
        shared: &Shared<'_>,
        pixels: &Pixels,
        details: &Row,
        next: bool,
    ) {
        if is_common!(S) && !shared.pipeline.mipmaps {
            return stage!(simd, self.find_in(simd, shared, pixels, None));
        }
        let details = shared.pipeline.mipmaps.then_some((details, next));
        stage!(simd, self.find_in(simd, shared, pixels, details));
    }

    #[inline(always)]
    fn find_in<S: Simd>(
        &mut self,
        simd: S,
        shared: &Shared<'_>,
        pixels: &Pixels,
        details: Option<(&Row, bool)>,
    ) {
        let (Shared { wraps, stride, height, .. }, in_pairs) = (*shared, shared.in_pairs());
        let (profile, bilinear) =
            (shared.state.profile, shared.pipeline.filter == Some(Filter::Bilinear));
        for vector in 0..pixels.vectors() {
            let mut level = i32x16::splat(simd, 0);
            let mut filtered = i32x16::splat(simd, -i32::from(bilinear));
            if let Some((details, next)) = details {
                let detail = details.get(simd, vector);
                level = (detail + if next { 15 } else { 0 }) >> 4 & 7;
                filtered = detail >> 31;
            }
            let u = position(profile, pixels.u.get(simd, vector), level, filtered & 8);
            let v = position(profile, pixels.v.get(simd, vector), level, filtered & 8);
            let ([left, right], [upper, lower]) =
                (neighbours(wraps[0], u >> 4, level), neighbours(wraps[1], v >> 4, level));
            let first = rows_above(i32x16::splat(simd, height as i32), level);
            self.rows[0].set(vector, (upper + first) * stride as i32 + left);
            if bilinear {
                self.rows[1].set(vector, (lower + first) * stride as i32 + left);
                // Where both taps are one texel, its neighbour is read instead and counts for nothing.
                let u = left.simd_eq(right).select(i32x16::splat(simd, 0), u);
                self.weights.set(vector, (u & 15 | (v & 15) << 16) & filtered);
                if !in_pairs {
                    self.steps.set(vector, right - left);
                }
            }
        }
    }
}

/// Texel `n` and the next, wrapped.
#[inline(always)]
fn neighbours<S: Simd>(wrapping: Wrapping, n: i32x16<S>, level: i32x16<S>) -> [i32x16<S>; 2] {
    let ([and, or, min, max], simd) = (wrapping.terms(), n.simd);
    if wrapping.clamps() {
        let (min, max) = (i32x16::splat(simd, min) >> level, i32x16::splat(simd, max) >> level);
        [n.max(min).min(max), (n + 1).max(min).min(max)]
    } else {
        let (and, or) = (i32x16::splat(simd, and) >> level, i32x16::splat(simd, or) >> level);
        [n & and | or, (n + 1) & and | or]
    }
}
