//! What a trim is asked for, and what it answers.

use gs::Profile;

use crate::Numbers;

/// Which part of a dump to keep: the draws that are in both ranges. The default is all.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Trim {
    /// The frames.
    pub frames: Numbers,
    /// The draws, counted through the whole dump. Each takes along what is sent just before it.
    pub draws: Numbers,
    /// The profile in which the part before them is drawn. By default, the scene's own.
    pub profile: Option<Profile>,
}

/// What a [`Trim`] kept.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Trimmed {
    /// The frames, by their old numbers.
    pub frames: Numbers,
    /// The draws, by their old numbers, if there are any.
    pub draws: Option<Numbers>,
    /// What the user should know about the result.
    pub warnings: Vec<String>,
}
