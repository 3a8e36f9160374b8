//! The places in a GS that a fault can be laid at.

use std::fmt;

use gs::reg::{Address, Context, Field};

/// Somewhere to look. It displays as `TEX0.CBP`, `XYZF3` or `GIF.REGLIST`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Suspect {
    /// A field of a general register.
    Field(Field),
    /// A whole register, at its address in context 1.
    Register(Address),
    /// A feature of the GIF, or a field of a display register.
    Other(&'static str, &'static str),
}

impl Suspect {
    /// The feature of the GIF with this name.
    pub const fn gif(feature: &'static str) -> Self {
        Self::Other("GIF", feature)
    }

    pub(crate) fn register(address: Address) -> Self {
        Self::Register(address.in_context(Context::One))
    }

    pub(crate) fn named(name: &str) -> Self {
        Self::Field(field(name))
    }
}

/// A field that the code names.
pub(crate) fn field(name: &str) -> Field {
    Field::named(name).expect("the table has every field that is named here")
}

impl fmt::Display for Suspect {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Field(field) => field.fmt(f),
            Self::Register(address) => match address.register() {
                Some(name) => f.write_str(name),
                None => address.fmt(f),
            },
            Self::Other(unit, "") => f.write_str(unit),
            Self::Other(unit, name) => write!(f, "{unit}.{name}"),
        }
    }
}
