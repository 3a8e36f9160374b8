//! A glyph, a tile or a panel: one flat quad, as the GS drew it.

use std::fmt;
use std::ops::RangeInclusive;

use gs::reg::Filter;
use gs::{Psm, Rect, Rgba};

/// A side of a glyph or tile, as it lies on the screen.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[expect(missing_docs, reason = "the names say it all")]
pub enum Side {
    Left,
    Top,
    Right,
    Bottom,
}

impl Side {
    pub(crate) const ALL: [Self; 4] = [Self::Left, Self::Top, Self::Right, Self::Bottom];

    /// The axis that crosses it: 0 for x, 1 for y.
    pub(crate) fn axis(self) -> usize {
        self as usize % 2
    }

    pub(crate) fn opposite(self) -> Self {
        Self::ALL[(self as usize + 2) % 4]
    }

    /// The pixels from `outside` beyond this side of `area` to `inside` within it.
    pub(crate) fn band(self, area: Rect, outside: u32, inside: u32) -> Rect {
        let [mut left, mut top, mut right, mut bottom] = edges(area);
        match self {
            Self::Left => (left, right) = (left.saturating_sub(outside), left + inside),
            Self::Top => (top, bottom) = (top.saturating_sub(outside), top + inside),
            Self::Right => (left, right) = (right.saturating_sub(inside), right + outside),
            Self::Bottom => (top, bottom) = (bottom.saturating_sub(inside), bottom + outside),
        }
        Rect::new(left, top, right - left, bottom - top)
    }
}

impl fmt::Display for Side {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(["left", "top", "right", "bottom"][*self as usize])
    }
}

/// Where each [`Side`] of `area` lies.
pub(crate) fn edges(area: Rect) -> [u32; 4] {
    [area.x, area.y, area.columns().end, area.rows().end]
}

/// `area` with a margin, but for what would lie left of or above the origin.
pub(crate) fn grown(area: Rect, margin: u32) -> Rect {
    let (x, y) = (area.x.saturating_sub(margin), area.y.saturating_sub(margin));
    Rect::new(x, y, area.columns().end + margin - x, area.rows().end + margin - y)
}

/// `area` without a margin. Nothing may be left.
pub(crate) fn shrunk(area: Rect, margin: u32) -> Rect {
    let [width, height] = [area.width, area.height].map(|size| size.saturating_sub(2 * margin));
    Rect::new(area.x + margin, area.y + margin, width, height)
}

/// The pixels that both rectangles hold. There may be none.
pub(crate) fn overlap(a: Rect, b: Rect) -> Rect {
    let [left, top, right, bottom] = edges(b).map(|edge| edge as i32);
    a.clip(left..right, top..bottom).unwrap_or_default()
}

/// The texels that are a piece's own.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Cell {
    /// The columns and the rows, before wrapping.
    pub(crate) texels: [RangeInclusive<i32>; 2],
    pub(crate) psm: Psm,
    pub(crate) filter: Filter,
}

#[derive(Clone, Debug)]
pub(crate) struct Piece {
    /// The native pixels that it covers or, unless it is upright, that hold it.
    pub(crate) area: Rect,
    pub(crate) upright: bool,
    /// `None` without a texture.
    pub(crate) cell: Option<Cell>,
    /// How far left of and above its native pixels the vertices put it, in pixels.
    pub(crate) lead: [f32; 2],
    /// The most that it changed a pixel, in levels.
    pub(crate) contrast: u8,
    /// What its middle pixel was before.
    pub(crate) under: Rgba,
    /// Nothing below shows through it.
    pub(crate) opaque: bool,
    /// It changed nearly every pixel, as a tile does and a glyph does not.
    pub(crate) solid: bool,
    /// Which pixels it changed along each side.
    pub(crate) rims: [Vec<bool>; 4],
}

impl Piece {
    /// No glyph is larger than this either way.
    pub(crate) const GLYPH_SIZE: u32 = 96;

    pub(crate) fn is_large(&self) -> bool {
        self.area.width.max(self.area.height) > Self::GLYPH_SIZE
    }
}

/// Reads as: `the 12x14 glyph at 4,8 (texels 20,24 to 31,37)`.
impl fmt::Display for Piece {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Rect { x, y, width, height } = self.area;
        let noun = match self.cell {
            None => "flat quad",
            Some(_) if self.solid => "tile",
            Some(_) => "glyph",
        };
        write!(f, "the {width}x{height} {noun} at {x},{y}")?;
        let Some(Cell { texels: [u, v], .. }) = &self.cell else { return Ok(()) };
        write!(f, " (texels {},{} to {},{})", u.start(), v.start(), u.end(), v.end())
    }
}
