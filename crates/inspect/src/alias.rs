//! The swizzle backwards: which pixels of a buffer share bits with a place in memory.

use gs::{Buffer, Location, Rect};

/// One pixel of one buffer.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Pixel {
    /// The buffer.
    pub buffer: Buffer,
    /// The column.
    pub x: u32,
    /// The row.
    pub y: u32,
}

impl Pixel {
    /// The bits that hold it.
    pub fn location(self) -> Location {
        self.buffer.locate(self.x, self.y)
    }

    /// The pixels in an `area` of another buffer that share bits with this one.
    pub fn aliases(self, buffer: Buffer, area: Rect) -> Vec<(u32, u32)> {
        aliases(buffer, area, self.location())
    }
}

pub(super) fn overlap(a: Location, b: Location) -> bool {
    a.word() == b.word() && a.mask() & b.mask() != 0
}

/// The pixels of `area` that share bits with `target`, in reading order. There may be several:
/// narrow pixels share a word, and a buffer folds onto itself past its width. As in a transfer,
/// coordinates wrap at 2048, but they are returned as `area` has them.
pub(super) fn aliases(buffer: Buffer, area: Rect, target: Location) -> Vec<(u32, u32)> {
    let mut found: Vec<_> = blocks(buffer, area)
        .filter(|block| buffer.block(block.x % 2048, block.y % 2048) == target.block())
        .flat_map(Rect::pixels)
        .filter(|&(x, y)| area.contains(x, y) && overlap(buffer.locate(x % 2048, y % 2048), target))
        .collect();
    found.sort_unstable_by_key(|&(x, y)| (y, x));
    found
}

/// The pixels of each block that `area` reaches.
pub(super) fn blocks(buffer: Buffer, area: Rect) -> impl Iterator<Item = Rect> {
    let (width, height) = buffer.psm.block_size();
    let columns = area.x / width..area.columns().end.div_ceil(width);
    let rows = area.y / height..area.rows().end.div_ceil(height);
    rows.flat_map(move |row| {
        columns.clone().map(move |column| Rect::new(column * width, row * height, width, height))
    })
}
