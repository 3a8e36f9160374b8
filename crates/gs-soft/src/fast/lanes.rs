//! Sixteen pixels at once, in the order that a memory column holds them.
//!
//! Everything here is inlined, so that it takes on the instruction set of its caller.

use fearless_simd::prelude::*;
use fearless_simd::{i16x32, i32x16, u8x32, u8x64, u16x32, u32x8, u32x16};

#[cfg(target_arch = "x86_64")]
use super::x86;

/// Each lane's place in its column.
pub(super) const LANE_X: [i32; 16] = [0, 1, 0, 1, 2, 3, 2, 3, 4, 5, 4, 5, 6, 7, 6, 7];
pub(super) const LANE_Y: [i32; 16] = [0, 0, 1, 1, 0, 0, 1, 1, 0, 0, 1, 1, 0, 0, 1, 1];

/// Makes a function of `$body`, compiled for the instruction set of `$simd`.
macro_rules! stage {
    ($simd:expr, $body:expr) => {
        $simd.vectorize(
            #[inline(always)]
            || $body,
        )
    };
}
pub(super) use stage;

/// Whether CPUs like `$S` are common enough to be worth the time that special kernels take to
/// compile. It is a constant, so that the others' are never generated.
macro_rules! is_common {
    ($S:ty) => {
        const { !cfg!(target_arch = "x86_64") || size_of::<<$S as fearless_simd::Simd>::u8s>() > 16 }
    };
}
pub(super) use is_common;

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
    #[cfg(target_arch = "x86_64")]
    if let Some(avx2) = factor.simd.level().as_avx2() {
        let (a, b) = ((difference << 7).to_array(), (factor << 2).to_array());
        return i16x32::load_array(factor.simd, x86::high_products(avx2, a, b));
    }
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

/// The lanes of `values` that the low three bits of `order` choose.
#[inline(always)]
pub(super) fn permute<S: Simd>(values: u32x8<S>, order: u32x8<S>) -> u32x8<S> {
    #[cfg(target_arch = "x86_64")]
    if let Some(avx2) = values.simd.level().as_avx2() {
        return u32x8::load_array(
            values.simd,
            x86::permute(avx2, values.to_array(), order.to_array()),
        );
    }
    let bytes: u8x32<S> = ((order & 7) * 0x0404_0404 + 0x0302_0100).bitcast();
    values.swizzle_dyn(bytes)
}

/// Hints that `data` will soon be read at `offset`, which may lie past its end.
#[inline(always)]
#[cfg_attr(not(target_arch = "x86_64"), expect(unused_variables))]
pub(super) fn prefetch<S: Simd, T>(simd: S, data: &[T], offset: usize) {
    #[cfg(target_arch = "x86_64")]
    if let Some(sse2) = simd.level().as_sse2() {
        x86::prefetch(sse2, data.as_ptr().wrapping_add(offset).cast());
    }
}

/// Reads a texel for each lane. An offset past the end reads the last texel.
#[inline(always)]
pub(super) fn gather<S: Simd>(texels: &[u32], offsets: u32x16<S>) -> u32x16<S> {
    #[cfg(target_arch = "x86_64")]
    if let Some(gathered) = x86::gather(texels, offsets) {
        return gathered;
    }
    u32x16::from_fn(offsets.simd, |lane| texels[(offsets[lane] as usize).min(texels.len() - 1)])
}
