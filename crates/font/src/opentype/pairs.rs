//! What the readers of the two kerning tables share.

use std::collections::BTreeMap;

use skrifa::GlyphId;
use skrifa::raw::ReadError;

use crate::limits;

/// How much further apart two glyphs stand, in font units.
pub(super) type Pairs = BTreeMap<(GlyphId, GlyphId), i32>;

/// Why a font's kerning was left out.
#[derive(Debug, thiserror::Error)]
pub(super) enum Failure {
    #[error("its table is damaged: {0}")]
    Damaged(ReadError),
    #[error("it has too many pairs; choose fewer characters")]
    TooMany,
}

impl From<ReadError> for Failure {
    fn from(cause: ReadError) -> Self {
        Self::Damaged(cause)
    }
}

/// Tables may share their parts, so a small file can ask for any amount of searching.
#[derive(Default)]
pub(super) struct Work(usize);

impl Work {
    pub(super) fn spend(&mut self, steps: usize) -> Result<(), Failure> {
        self.0 = self.0.saturating_add(steps);
        if self.0 > limits::KERNING_STEPS { Err(Failure::TooMany) } else { Ok(()) }
    }
}
