//! Ranges of frames or draws, as users type them.

use std::fmt;
use std::str::FromStr;

/// Frames or draws from one number to another, both included and counted from 1. Parsed from `3`,
/// `3..5`, `3..` or `..5`. The default is all of them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Numbers {
    /// The first.
    pub first: u64,
    /// The last, or `None` for as many as there are.
    pub last: Option<u64>,
}

impl Numbers {
    /// Whether `number` is one of them.
    pub fn contains(self, number: u64) -> bool {
        number >= self.first && !self.end_before(number)
    }

    /// Whether `number` comes after them all.
    pub(crate) fn end_before(self, number: u64) -> bool {
        self.last.is_some_and(|last| last < number)
    }
}

impl Default for Numbers {
    fn default() -> Self {
        Self { first: 1, last: None }
    }
}

impl FromStr for Numbers {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        const FORM: &str = "expected a number or a range, such as 3, 3..5, 3.. or ..5";
        let number = |part: &str| match part.trim() {
            "" => Ok(None),
            digits => digits.parse().map(Some).map_err(|_| FORM),
        };
        let dash = text.split_once('-').filter(|(first, _)| !first.is_empty());
        let (first, last) = match text.split_once("..=").or(text.split_once("..")).or(dash) {
            Some((first, last)) => (number(first)?.unwrap_or(1), number(last)?),
            None => number(text)?.map(|only| (only, Some(only))).ok_or(FORM)?,
        };
        match (first, last) {
            (0, _) | (_, Some(0)) => Err("frames and draws count from 1"),
            (_, Some(last)) if last < first => Err("the range runs backwards"),
            _ => Ok(Self { first, last }),
        }
    }
}

impl fmt::Display for Numbers {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.last {
            Some(last) if last == self.first => write!(f, "{last}"),
            Some(last) => write!(f, "{}..{last}", self.first),
            None => write!(f, "{}..", self.first),
        }
    }
}
