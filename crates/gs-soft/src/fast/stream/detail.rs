//! The level of detail of each pixel.

use std::sync::LazyLock;

use fearless_simd::i32x16;
use fearless_simd::prelude::*;
use gs::reg::Filter;
use gs::{DrawState, Profile};

use super::pixels::{Pixels, Row};
use crate::fast::lanes::{gather, stage};
use crate::plain::lod;
use crate::{Hardware, Stages};

/// The logarithm of a mantissa of 15 bits, by its top eight. It rises by at most one within an
/// entry, so adding the other seven bits carries into the result at just the right place.
static LOGARITHMS: LazyLock<[u32; 256]> = LazyLock::new(|| {
    let lows: [u32; 128] = std::array::from_fn(|low| low as u32);
    std::array::from_fn(|top| {
        let log = |low: u32| lod::log2(1 << 15 | (top as u32) << 7 | low) as u32 % 128;
        let step = lows.partition_point(|&low| log(low) == log(0)) as u32;
        log(0) * 128 + 128 - step
    })
});

/// A console's logarithms, wide enough to gather.
static MEASURED: LazyLock<[[u32; 128]; 4]> =
    LazyLock::new(|| lod::LOGARITHM.map(|table| table.map(u32::from)));

/// Set in the result for a pixel that is filtered bilinearly.
pub(super) const BILINEAR: i32 = 1 << 31;

/// Gives each pixel its level in sixteenths, and [`BILINEAR`]. Says whether any mixes two levels.
pub(super) fn run<S: Simd>(simd: S, state: &DrawState, pixels: &Pixels, details: &mut Row) -> bool {
    let (tex1, last) = (state.tex1, i32::from(state.last_level()) * 16);
    // What MMIN does with a level of detail shows in what it does with 9/16.
    let minified = Hardware.levels(state, 9);
    let (rounding, kept) = match (minified.level, minified.fraction) {
        (0, 0) => (0, 0),
        (_, 0) => (8, !15),
        _ => (0, !0),
    };
    let flag = |filter| if filter == Filter::Bilinear { BILINEAR } else { 0 };
    let (near, far, l) = (flag(tex1.mmag()), flag(minified.filter), u32::from(tex1.l()));
    let console = state.profile == Profile::Console;
    let (table, first_bit): (&[u32], u32) =
        if console { (&MEASURED[l as usize], 16) } else { (&*LOGARITHMS, 15) };
    stage!(simd, {
        let mut all = i32x16::splat(simd, 0);
        for vector in 0..pixels.vectors() {
            let mut lod = i32x16::splat(simd, tex1.k().into());
            if !tex1.lcm() {
                let q = pixels.q.get(simd, vector);
                let entry =
                    gather(table, ((q & 0x7F_FFFF) >> first_bit).cast_unsigned()).cast_signed();
                lod += match console {
                    true => -(q >> 23 << (4 + l)) - entry,
                    false => -((q >> 23 << 7) + ((entry + (q >> 8 & 127)) >> 7)) << l >> 3,
                };
            }
            let filter = lod.simd_gt(0).select(i32x16::splat(simd, far), i32x16::splat(simd, near));
            let detail = ((lod + rounding) & kept).max(0).min(last) | filter;
            details.set(vector, detail);
            all |= detail;
        }
        !(all & 15).simd_eq(0).all_true()
    })
}
