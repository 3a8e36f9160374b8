//! The pixels that a round's draws and CLUT loads read.
//!
//! Whole blocks would be too coarse: neighbouring cells of a glyph cache share blocks, and filling
//! one need not wait for draws from the other.

use std::collections::{HashMap, HashSet};

use gs::Block;

use super::region::{Patch, Region};

/// A region of more bytes than this is rounded out to pages and remembered, so that many
/// primitives with one large texture do not each walk its blocks.
const LARGE: u64 = 32 << 10;

#[derive(Debug, Default)]
pub(super) struct Reads {
    blocks: HashMap<Block, Pixels>,
    large: HashSet<Region>,
}

/// What is read of one block.
#[derive(Debug)]
struct Pixels {
    layout: u32,
    /// A bit for each column of each row. If two layouts are read, all are set.
    rows: [u32; 16],
}

impl Reads {
    /// Notes a region, unless one of its blocks is `stale`. Then it may be left half noted.
    #[must_use]
    pub(super) fn add(&mut self, mut region: Region, stale: impl Fn(Block) -> bool) -> bool {
        if region.bytes() > LARGE {
            region = region.whole_pages();
            if !self.large.insert(region) {
                return true;
            }
        }
        for patch in region.patches() {
            if stale(patch.block) {
                return false;
            }
            let read = self
                .blocks
                .entry(patch.block)
                .or_insert(Pixels { layout: patch.layout, rows: [0; 16] });
            if read.layout == patch.layout {
                read.rows[patch.rows].iter_mut().for_each(|row| *row |= patch.columns);
            } else {
                read.rows = [u32::MAX; 16];
            }
        }
        true
    }

    pub(super) fn touch(&self, block: Block) -> bool {
        self.blocks.contains_key(&block)
    }

    pub(super) fn overlap(&self, patch: &Patch) -> bool {
        self.blocks.get(&patch.block).is_some_and(|read| {
            read.layout != patch.layout
                || read.rows[patch.rows.clone()].iter().any(|row| row & patch.columns != 0)
        })
    }
}
