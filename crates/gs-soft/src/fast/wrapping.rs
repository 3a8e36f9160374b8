//! From a texture coordinate to a texel that exists.

use std::ops::Range;

use fearless_simd::i32x16;
use fearless_simd::prelude::*;
use gs::reg::Wrap;
use gs::{DrawState, Profile};

use crate::Axis;

/// Where coordinates lie in a mipmap `level`, less the filter's `centre`. All are in sixteenths.
#[inline(always)]
pub(super) fn position<S: Simd>(
    profile: Profile,
    at: i32x16<S>,
    level: i32x16<S>,
    centre: i32x16<S>,
) -> i32x16<S> {
    if profile == Profile::Ideal {
        return (at >> level) - centre;
    }
    let sign = at >> 31;
    let cut = (at.abs().cast_unsigned() >> level.cast_unsigned()).min(1 << 15).cast_signed();
    cut.simd_eq(1 << 15).select(sign ^ 0x7FFF, (cut ^ sign) - sign - centre)
}

/// The four wrap modes as one formula: `(n & and | or).clamp(min, max)`.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Wrapping {
    and: i16,
    or: i16,
    min: i16,
    pub(super) max: i16,
}

impl Wrapping {
    #[inline]
    pub(super) fn both(state: &DrawState) -> [Self; 2] {
        let wrapping = |axis: Axis| {
            let (last, min, max) = (axis.size as i16 - 1, axis.min as i16, axis.max as i16);
            match axis.mode {
                Wrap::Repeat => Self { and: last, or: 0, min: 0, max: last },
                Wrap::Clamp => Self { and: -1, or: 0, min: 0, max: last },
                Wrap::RegionClamp => Self { and: -1, or: 0, min: min.min(max), max },
                Wrap::RegionRepeat => Self { and: min, or: max, min: max, max: min | max },
            }
        };
        let [across, down] = Axis::both(state, 0);
        [wrapping(across), wrapping(down)]
    }

    /// Whether they can give so many texels that it pays to find which of them are read.
    #[inline]
    pub(super) fn reach_far([across, down]: [Self; 2]) -> bool {
        i32::from(across.max - across.min) * i32::from(down.max - down.min) > 128 * 128
    }

    #[inline]
    pub(super) fn at_level(self, level: u8) -> Self {
        let Self { and, or, min, max } = self;
        Self { and: and >> level, or: or >> level, min: min >> level, max: max >> level }
    }

    /// Whether it only clamps. Otherwise it only masks.
    #[inline(always)]
    pub(super) fn clamps(self) -> bool {
        self.and == -1
    }

    /// `and`, `or`, `min` and `max`.
    #[inline(always)]
    pub(super) fn terms(self) -> [i32; 4] {
        [self.and.into(), self.or.into(), self.min.into(), self.max.into()]
    }

    #[inline]
    fn wrap(self, n: i32) -> i32 {
        let [and, or, min, max] = self.terms();
        (n & and | or).max(min).min(max)
    }

    /// Whether wrapping keeps the texels from `first` to `last` in their order.
    #[inline]
    pub(super) fn in_order(self, (first, last): (i32, i32)) -> bool {
        let [and, or, ..] = self.terms();
        let keeps_low_bits = or == 0 && and & (and + 1) == 0;
        keeps_low_bits && (first ^ last) & !and == 0
    }

    /// Holds every texel that those from `first` to `last` can wrap to.
    #[inline]
    pub(super) fn reach(self, (first, last): (i32, i32)) -> Range<u32> {
        let in_order = self.in_order((first, last));
        let [.., min, max] = self.terms();
        let (first, last) = if in_order { (self.wrap(first), self.wrap(last)) } else { (min, max) };
        first as u32..last as u32 + 1
    }
}
