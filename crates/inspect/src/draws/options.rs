//! What a listing is asked for, and what it answers.

use gs::Profile;

use super::bleed::Bleed;
use super::search::Search;
use crate::Numbers;

/// Which draws and transfers to list. The default is all.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Listing {
    /// Those of these frames.
    pub frames: Numbers,
    /// These draws, each with the transfers that come just before it.
    pub draws: Numbers,
    /// Those with these buffers and registers.
    pub search: Search,
    /// Those that cover this pixel of their target. A transfer must go to a buffer that has been
    /// drawn to or displayed.
    pub pixel: Option<(u32, u32)>,
    /// Only draws that look like text.
    pub text_only: bool,
    /// By default, the scene's own.
    pub profile: Option<Profile>,
}

/// What a [`Listing`] found besides its rows.
#[derive(Debug)]
#[non_exhaustive]
pub struct Listed {
    /// The cells of the listed draws that a plain upscaler will read past: each once, up to 10,000.
    pub bleeds: Vec<Bleed>,
    /// What the user should know about the result.
    pub warnings: Vec<String>,
    /// Why the list ends before the dump does. The rows before that stand.
    pub failure: Option<files::Error>,
}
