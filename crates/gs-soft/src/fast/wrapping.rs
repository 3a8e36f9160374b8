//! From a texture coordinate to a texel that exists.

use std::ops::Range;

use gs::reg::Wrap;
use gs::{DrawState, Profile};

use crate::Axis;

/// Coordinates saturate at this many sixteenths, where the profile has them do so.
#[inline(always)]
pub(super) fn limit(profile: Profile) -> Option<i32> {
    (profile == Profile::Console).then_some(1 << 15)
}

/// The four wrap modes as one formula: `(n & and | or).clamp(min, max)`.
#[derive(Clone, Copy, Debug, Default)]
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
