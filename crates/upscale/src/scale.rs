//! How many times the native size a picture is.

use std::fmt;
use std::ops::RangeInclusive;
use std::str::FromStr;

/// The output pixels along each side of a native pixel: 2 to 8.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Scale(u32);

impl Scale {
    const RANGE: RangeInclusive<u32> = 2..=8;

    /// The scale `times`, if that is from 2 to 8.
    pub fn new(times: u32) -> Option<Self> {
        Self::RANGE.contains(&times).then_some(Self(times))
    }

    /// Every scale, the smallest first.
    pub fn all() -> impl Iterator<Item = Self> {
        Self::RANGE.map(Self)
    }

    /// The number.
    pub const fn get(self) -> u32 {
        self.0
    }
}

impl fmt::Display for Scale {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

/// Text that is no [`Scale`].
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("the scale must be a whole number from 2 to 8, not {0:?}")]
pub struct BadScale(String);

/// Reads `3`, or `3x` as emulators' menus have it.
impl FromStr for Scale {
    type Err = BadScale;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let number = text.strip_suffix(['x', 'X']).unwrap_or(text);
        number.parse().ok().and_then(Self::new).ok_or_else(|| BadScale(text.to_owned()))
    }
}
