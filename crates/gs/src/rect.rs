//! Rectangles of pixels.

use std::ops::Range;

/// A rectangle of whole pixels, y downwards.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Rect {
    /// The first column.
    pub x: u32,
    /// The first row.
    pub y: u32,
    /// The number of columns.
    pub width: u32,
    /// The number of rows.
    pub height: u32,
}

impl Rect {
    /// The rectangle with its top left pixel at (`x`, `y`).
    pub const fn new(x: u32, y: u32, width: u32, height: u32) -> Self {
        Self { x, y, width, height }
    }

    /// The x of every column.
    pub const fn columns(self) -> Range<u32> {
        self.x..self.x + self.width
    }

    /// The y of every row.
    pub const fn rows(self) -> Range<u32> {
        self.y..self.y + self.height
    }

    /// The number of pixels.
    pub const fn area(self) -> u64 {
        self.width as u64 * self.height as u64
    }

    /// Whether pixel (`x`, `y`) lies inside.
    pub fn contains(self, x: u32, y: u32) -> bool {
        self.columns().contains(&x) && self.rows().contains(&y)
    }

    /// Every pixel, left to right and then top to bottom.
    pub fn pixels(self) -> impl Iterator<Item = (u32, u32)> {
        self.rows().flat_map(move |y| self.columns().map(move |x| (x, y)))
    }

    /// The part that lies within the given columns and rows, if any does.
    #[inline]
    pub fn clip(self, columns: Range<i32>, rows: Range<i32>) -> Option<Self> {
        let clip = |own: Range<u32>, other: Range<i32>| {
            let start = own.start.max(other.start.max(0) as u32);
            let end = own.end.min(other.end.max(0) as u32);
            (start < end).then(|| (start, end - start))
        };
        let (x, width) = clip(self.columns(), columns)?;
        let (y, height) = clip(self.rows(), rows)?;
        Some(Self { x, y, width, height })
    }
}
