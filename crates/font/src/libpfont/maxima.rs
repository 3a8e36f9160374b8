//! The maxima that the headers must state.

use crate::glyph::Fan;

/// The greatest ascent and width and the lowest descent of some glyphs.
#[derive(Clone, Copy)]
pub(super) struct Extremes {
    pub ascent: i32,
    pub descent: i32,
    pub width: i32,
}

impl Extremes {
    /// The least that the sign rules allow.
    const LEAST: Self = Self { ascent: 0, descent: 0, width: 1 };

    /// For a block's header.
    pub(super) fn of(fans: impl Iterator<Item = Fan>) -> Self {
        let each = fans.map(|Fan { ascent, descent, width, .. }| Self { ascent, descent, width });
        each.fold(Self::LEAST, Self::union)
    }

    /// For the file's header, which applies each block's scale. The format does not say how to
    /// `round` the magnitudes.
    pub(super) fn overall(
        blocks: impl Iterator<Item = (Self, [f32; 2])>,
        round: fn(f32) -> f32,
    ) -> Self {
        let scaled = |value: i32, scale: f32| i32::from(round((value as f32 * scale).abs()) as i16);
        let each = blocks.map(|(block, [x, y])| Self {
            ascent: scaled(block.ascent, y),
            descent: -scaled(block.descent, y),
            width: scaled(block.width, x),
        });
        each.fold(Self::LEAST, Self::union)
    }

    fn union(self, other: Self) -> Self {
        Self {
            ascent: self.ascent.max(other.ascent),
            descent: self.descent.min(other.descent),
            width: self.width.max(other.width),
        }
    }
}
