//! What an extraction is asked for, and what it answers.

use std::path::PathBuf;

use gs::Profile;

/// How to extract textures.
///
/// A glyph cache changes with every new glyph. So that it does not give a picture for each, a
/// texture counts as a new one only once a texel that a draw has used is replaced.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Extraction {
    /// By default, the scene's own.
    pub profile: Option<Profile>,
    /// The most textures to write.
    pub limit: usize,
    /// Counts a change to any texel as a new texture.
    pub every_change: bool,
    /// Stores the GS's alpha, in which 128 is opaque, and does not double it.
    pub raw_alpha: bool,
}

/// What an [`Extraction`] wrote.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Extracted {
    /// The number of textures.
    pub textures: usize,
    /// The number of palettes.
    pub palettes: usize,
    /// The page that shows them all.
    pub page: PathBuf,
    /// Whether there were more textures than the limit.
    pub stopped_early: bool,
    /// What the user should know about the result.
    pub warnings: Vec<String>,
}

impl Default for Extraction {
    fn default() -> Self {
        Self { profile: None, limit: Self::LIMIT, every_change: false, raw_alpha: false }
    }
}

impl Extraction {
    /// The default of [`limit`](Self::limit).
    pub const LIMIT: usize = 1000;
}
