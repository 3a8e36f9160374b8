//! What the gallery keeps of a texture, and the indexes list.

use super::watched::Uses;

/// A texture that has been written.
pub(super) struct Item {
    pub(super) file: String,
    pub(super) size: (u32, u32),
    pub(super) palette: Option<String>,
    pub(super) uses: Uses,
}
