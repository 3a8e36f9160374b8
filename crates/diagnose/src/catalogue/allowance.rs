//! The ways in which a GPU renderer may be let off.

use std::fmt;
use std::str::FromStr;

use faults::Kind;
use gs::Rect;
use judge::compare;
use trial::{Difference, Trial};

use super::envelope::Envelope;
use crate::evidence::Wrong;
use crate::simulate::{Simulator, Start};

/// A way in which GPU renderers differ from the GS, and that a player would hardly see. Each has
/// the name of the [`Kind`] that it lets pass.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Allowance {
    /// Each blend may be a level off, and a filter may round up.
    Rounding,
    /// Colours may be one level low.
    LowColour,
    /// A sample within 1/128 pixel of a texel boundary or a slanted edge may fall on either side.
    Nudge,
    /// A 32-bit Z may be held as a float.
    FloatZ,
}

impl Allowance {
    /// Every allowance.
    pub const ALL: &[Self] = &[Self::Rounding, Self::LowColour, Self::Nudge, Self::FloatZ];

    /// Its name, such as `rounding`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Rounding => "rounding",
            Self::LowColour => "low-colour",
            Self::Nudge => "nudge",
            Self::FloatZ => "float-z",
        }
    }

    /// What it lets pass, as a clause.
    pub fn description(self) -> &'static str {
        match self {
            Self::Rounding => "the host's blender and filter round where the GS rounds down",
            Self::LowColour => "colours are one level low",
            Self::Nudge => "vertices are nudged by a tiny part of a pixel",
            Self::FloatZ => "a 32-bit Z is held as a float",
        }
    }

    pub(super) fn of(kind: &Kind) -> Option<Self> {
        Self::ALL.iter().copied().find(|allowance| allowance.name() == kind.name())
    }

    pub(super) fn kind(self) -> &'static Kind {
        Kind::named(self.name()).expect("each allowance is named after a kind")
    }
}

impl fmt::Display for Allowance {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

/// A name that is no [`Allowance`]'s.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct UnknownAllowance(String);

impl fmt::Display for UnknownAllowance {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let choices: Vec<_> = Allowance::ALL.iter().map(|allowance| allowance.name()).collect();
        write!(f, "{:?} cannot be allowed: choose among {}", self.0, choices.join(", "))
    }
}

impl std::error::Error for UnknownAllowance {}

impl FromStr for Allowance {
    type Err = UnknownAllowance;

    fn from_str(name: &str) -> Result<Self, Self::Err> {
        let plain = name.trim().to_lowercase().replace("color", "colour");
        Kind::named(&plain).and_then(Self::of).ok_or_else(|| UnknownAllowance(name.into()))
    }
}

/// Those of `allowances` that the picture needs, if it is wrong in no other way.
///
/// The bounds come from the model, so nothing is allowed against a golden that it does not draw.
pub fn allowed(
    trial: &Trial,
    wrong: &Difference,
    allowances: &[Allowance],
) -> Option<Vec<Allowance>> {
    let simulator = Simulator::new(trial, Start::Given).filter(|_| !allowances.is_empty())?;
    let window = Rect::new(0, 0, wrong.actual.width(), wrong.actual.height());
    let actual = Wrong { picture: wrong.actual.clone(), window, blur: 0 };
    trial.profiles().into_iter().find_map(|profile| {
        let mut envelope = Envelope::new(&simulator, &[], profile, trial.tolerance, None);
        let right = envelope.centre();
        wrong.answers.iter().find(|answer| compare(answer, &right, trial.tolerance).is_none())?;
        envelope.needed(&actual, allowances).filter(|needed| !needed.is_empty())
    })
}
