//! The two readings of the hardware that the model offers.

use std::fmt;
use std::str::FromStr;

/// Which rules apply where a console departs from exact arithmetic.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Profile {
    /// Exact interpolation: what a correct emulator draws today.
    #[default]
    Ideal,
    /// Follows what others have measured on consoles: how texture coordinates, colour, fog and
    /// depth are walked, the level of detail, palette lookups, dithering, AA1 and local copies.
    Console,
}

impl Profile {
    /// Every profile.
    pub const ALL: &[Self] = &[Self::Ideal, Self::Console];

    /// The name that the command line and scene files use.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Ideal => "ideal",
            Self::Console => "console",
        }
    }
}

impl fmt::Display for Profile {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

/// A name that is no [`Profile`]'s.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("unknown profile {0:?}: choose ideal or console")]
pub struct UnknownProfile(String);

impl FromStr for Profile {
    type Err = UnknownProfile;

    fn from_str(name: &str) -> Result<Self, Self::Err> {
        let found = Self::ALL.iter().find(|profile| profile.name().eq_ignore_ascii_case(name));
        found.copied().ok_or_else(|| UnknownProfile(name.to_owned()))
    }
}
