//! Character codes.

use std::fmt;

/// A character code. Unlike a `char` it may be a surrogate, where the console keeps its button
/// marks, or a code of a legacy code page.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Code(pub u32);

impl From<char> for Code {
    fn from(character: char) -> Self {
        Self(character.into())
    }
}

impl fmt::Display for Code {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "U+{:04X}", self.0)
    }
}
