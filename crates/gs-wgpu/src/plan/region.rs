//! Rectangles of a buffer, cut along its blocks.

use std::ops::Range;

use gs::{Block, Buffer, Rect};

/// Pixels of a buffer. Coordinates wrap at 2048, as a transfer's do.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Region {
    pub(super) buffer: Buffer,
    pub(super) area: Rect,
}

/// The part of a region that lies in one block.
#[derive(Clone, Debug)]
pub(super) struct Patch {
    pub(super) block: Block,
    /// The block's top left pixel, not wrapped.
    pub(super) corner: (u32, u32),
    /// The format's storage bits, which settle how a block is laid out.
    pub(super) layout: u32,
    /// A bit for each of the block's columns that is included.
    pub(super) columns: u32,
    pub(super) rows: Range<usize>,
}

impl Region {
    /// Its patches in reading order.
    pub(super) fn patches(self) -> impl Iterator<Item = Patch> {
        self.patches_from(false, false)
    }

    /// Its patches, in the order in which a copy in that direction reaches them.
    ///
    /// If two patches share a block, pixels that share a place have the same position within
    /// their patches. So writing patch by patch leaves what writing row by row would.
    pub(super) fn patches_from(self, right: bool, bottom: bool) -> impl Iterator<Item = Patch> {
        let Self { buffer, area } = self;
        let (width, height) = buffer.psm.block_size();
        cut(area.rows(), height, bottom).flat_map(move |(y, rows)| {
            cut(area.columns(), width, right).map(move |(x, columns)| Patch {
                block: buffer.block(x % 2048, y % 2048),
                corner: (x, y),
                layout: buffer.psm.storage_bits(),
                columns: u32::MAX >> (32 - columns.len()) << columns.start,
                rows: rows.start as usize..rows.end as usize,
            })
        })
    }

    /// The whole pages that it touches.
    pub(super) fn whole_pages(self) -> Self {
        let (width, height) = self.buffer.psm.page_size();
        let (x, y) = (self.area.x / width * width, self.area.y / height * height);
        let right = self.area.columns().end.next_multiple_of(width);
        let bottom = self.area.rows().end.next_multiple_of(height);
        Self { area: Rect::new(x, y, right - x, bottom - y), ..self }
    }

    pub(super) fn bytes(self) -> u64 {
        self.area.area() * u64::from(self.buffer.psm.storage_bits()) / 8
    }
}

/// Cuts a range that is not empty at the multiples of `size`. Each piece comes as the multiple
/// before it, and its range from there.
pub(super) fn cut(
    range: Range<u32>,
    size: u32,
    backwards: bool,
) -> impl Iterator<Item = (u32, Range<u32>)> {
    let (first, last) = (range.start / size, (range.end - 1) / size);
    (first..last + 1).map(move |piece| {
        let start = size * if backwards { first + last - piece } else { piece };
        (start, range.start.saturating_sub(start)..size.min(range.end - start))
    })
}
