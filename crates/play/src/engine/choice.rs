//! The backends that a user can ask for.

use std::fmt;
use std::str::FromStr;

/// Which backend draws.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum BackendChoice {
    /// The software model.
    Soft,
    /// The compute shaders.
    Wgpu,
    /// Both, with their memories compared.
    Both,
}

impl BackendChoice {
    /// Every choice.
    pub const ALL: &[Self] = &[Self::Soft, Self::Wgpu, Self::Both];

    /// The name that the command line uses.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Soft => "soft",
            Self::Wgpu => "wgpu",
            Self::Both => "both",
        }
    }
}

impl fmt::Display for BackendChoice {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

/// A name that is no [`BackendChoice`]'s.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("unknown backend {0:?}: choose soft, wgpu or both")]
pub struct UnknownBackend(String);

impl FromStr for BackendChoice {
    type Err = UnknownBackend;

    fn from_str(name: &str) -> Result<Self, Self::Err> {
        let found = Self::ALL.iter().find(|choice| choice.name().eq_ignore_ascii_case(name));
        found.copied().ok_or_else(|| UnknownBackend(name.to_owned()))
    }
}
