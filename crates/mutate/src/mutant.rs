//! One mutant, and how it is named and chosen.

use std::fmt;
use std::str::FromStr;
use std::sync::LazyLock;

use crate::catalogue::{self, Change};

static CHANGES: LazyLock<Vec<Change>> = LazyLock::new(catalogue::all);

/// One fault. Its name is where it lies and then what it does, such as `TEX0.CBP:bit13=0`.
#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Mutant(usize);

/// A way in which mutants are made.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Family {
    /// One bit of a field is stuck.
    Bit,
    /// A field is ignored, or a value is taken for its neighbour.
    Value,
    /// A register is lost, or takes effect late.
    Register,
    /// A register or a field belongs to the wrong context.
    Context,
    /// A change to one field goes unnoticed.
    Stale,
    /// A feature is lost only while another is on.
    Pair,
    /// A rule of the GIF is broken.
    Gif,
    /// One pixel format is addressed wrongly.
    Address,
    /// Two stages of the pixel pipeline change places.
    Order,
    /// A stage's arithmetic, or some other rule, is slightly off.
    Rule,
    /// A field of the display registers is lost. Memory does not show this.
    Display,
}

impl Mutant {
    /// Every mutant.
    pub fn all() -> impl ExactSizeIterator<Item = Self> + Clone {
        (0..CHANGES.len()).map(Self)
    }

    /// `count` different mutants, the same for the same `seed`. Each is meant to be caught by the
    /// core tier, from memory alone.
    pub fn sample(seed: u64, count: usize) -> Vec<Self> {
        let shows = |mutant: &Self| mutant.family() != Family::Display && mutant.excuse().is_none();
        let mut mutants: Vec<Self> = Self::all().filter(shows).collect();
        // By name, so that a new mutant does not reshuffle the others.
        mutants.sort_by_cached_key(|mutant| {
            let mix = |bits: u64| (bits ^ bits >> 29).wrapping_mul(0x9E37_79B9_7F4A_7C15);
            mix(mutant.to_string().bytes().fold(mix(!seed), |sum, byte| mix(sum ^ u64::from(byte))))
        });
        mutants.truncate(count);
        mutants
    }

    /// How it was made.
    pub fn family(self) -> Family {
        self.change().family()
    }

    /// The spellings that count as having located it, best first: a field (`TEX0.CBP`), a register
    /// (`XYZF3`) or a feature of the GIF (`GIF.REGLIST`).
    pub fn suspects(self) -> Vec<String> {
        self.change().suspects()
    }

    /// Why no scene of the core tier can catch it, if that is so.
    pub fn excuse(self) -> Option<&'static str> {
        catalogue::excuse(self.change())
    }

    pub(crate) fn change(self) -> Change {
        CHANGES[self.0]
    }
}

impl fmt::Display for Mutant {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.change().to_string())
    }
}

impl fmt::Debug for Mutant {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

/// A name that is no [`Mutant`]'s.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("unknown mutant {name:?}: the nearest are {nearest}")]
pub struct UnknownMutant {
    name: String,
    nearest: String,
}

impl FromStr for Mutant {
    type Err = UnknownMutant;

    fn from_str(name: &str) -> Result<Self, Self::Err> {
        let found = Self::all().find(|mutant| mutant.to_string().eq_ignore_ascii_case(name));
        found.ok_or_else(|| {
            let mut names: Vec<String> = Self::all().map(|mutant| mutant.to_string()).collect();
            names.sort_by_cached_key(|own| {
                let pairs = own.bytes().zip(name.bytes());
                std::cmp::Reverse(pairs.take_while(|(a, b)| a.eq_ignore_ascii_case(b)).count())
            });
            UnknownMutant { name: name.into(), nearest: names[..4].join(", ") }
        })
    }
}
