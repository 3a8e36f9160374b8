//! The glyph cache: a stretch of GS memory cut into equal cells, refilled least recently used
//! first. Observed for 4-bit blocks; the other formats follow it with their own page size.

use std::collections::{BTreeMap, HashMap};

use font::{ColorMode, GlyphId, GsBlock, GsGlyph};
use gs::reg::{Clamp, Tex0};
use gs::{Block, Buffer, BufferWidth, Psm, Rect};

/// TW and TH stop at 10, and so do the fields of a region clamp.
pub(crate) const MAX_TEXTURE_SIDE: u32 = 1024;

/// One way of cutting the cache into cells.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct CacheGrid {
    buffer: Buffer,
    /// The texture's size, in texels.
    texture: (u32, u32),
    /// A cell's size, in texels.
    cell: (u32, u32),
}

impl CacheGrid {
    /// How `pages` pages at `base` are cut for the glyphs of `block`. There may be no cell.
    pub(crate) fn new(base: Block, pages: u32, block: &GsBlock<'_>) -> Self {
        let psm = match block.mode() {
            ColorMode::T4 => Psm::T4,
            ColorMode::T8 => Psm::T8,
            ColorMode::Ct16 => Psm::Ct16,
            ColorMode::Ct24 => Psm::Ct24,
            ColorMode::Ct32 => Psm::Ct32,
        };
        // The squarest arrangement that uses every page.
        let across = (1..=pages.isqrt()).rfind(|&n| pages.is_multiple_of(n)).unwrap_or(1);
        let (page_width, page_height) = psm.page_size();
        let (width, height) = (across * page_width, pages / across * page_height);
        Self {
            buffer: Buffer::new(base, BufferWidth((width / 64) as u8), psm),
            texture: (width.min(MAX_TEXTURE_SIDE), height.min(MAX_TEXTURE_SIDE)),
            cell: (block.cell().width, block.cell().height),
        }
    }

    /// The texture that the cells lie in.
    pub fn buffer(&self) -> Buffer {
        self.buffer
    }

    /// Every cell, row by row. A glyph's picture sits one texel in from its cell's top and left.
    pub fn cells(&self) -> impl ExactSizeIterator<Item = Rect> + use<> {
        let grid = *self;
        (0..grid.capacity()).map(move |number| grid.cell(number))
    }

    /// Whether a draw with these registers samples one of this grid's cells.
    pub fn is_bound(&self, tex0: Tex0, clamp: Clamp) -> bool {
        let size = |min: u16, max: u16| u32::from((max + 1).saturating_sub(min));
        let width = size(clamp.minu(), clamp.maxu()).next_multiple_of(8);
        let height = size(clamp.minv(), clamp.maxv()).next_multiple_of(4);
        tex0.buffer() == self.buffer && (width, height) == self.cell
    }

    pub(crate) fn capacity(&self) -> u32 {
        self.columns() * (self.texture.1 / self.cell.1)
    }

    /// TW and TH.
    pub(crate) fn log2_size(&self) -> [u8; 2] {
        [self.texture.0, self.texture.1].map(|side| side.next_power_of_two().ilog2() as u8)
    }

    fn columns(&self) -> u32 {
        self.texture.0 / self.cell.0
    }

    fn cell(&self, number: u32) -> Rect {
        let (width, height) = self.cell;
        Rect::new(number % self.columns() * width, number / self.columns() * height, width, height)
    }
}

/// What the glyph cache has done.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct CacheUse {
    /// Glyphs drawn.
    pub glyphs: usize,
    /// Glyphs that had to be uploaded.
    pub uploads: usize,
    /// Uploads that took the cell of the least recently used glyph.
    pub evictions: usize,
    /// Each way in which the cache was cut, once.
    pub grids: Vec<CacheGrid>,
}

/// A glyph's id is unique only within its font, so its block's address goes with it.
type Key = (usize, GlyphId);

/// Which glyph lies in which cell.
#[derive(Default)]
pub(crate) struct Cache {
    grid: Option<CacheGrid>,
    /// Each resident glyph's cell, and when it was last used.
    residents: HashMap<Key, (u32, usize)>,
    by_last_use: BTreeMap<usize, Key>,
    pub(crate) used: CacheUse,
}

impl Cache {
    /// The cell of `glyph`, and whether it must be uploaded there. `grid` must have a cell.
    pub(crate) fn cell_for(&mut self, grid: CacheGrid, glyph: GsGlyph<'_>) -> (Rect, bool) {
        if self.grid != Some(grid) {
            self.lay_out(grid);
        }
        let key = (std::ptr::from_ref(glyph.block()).addr(), glyph.id());
        let resident = self.residents.get(&key).copied();
        let cell = match resident {
            Some((cell, last_use)) => {
                self.by_last_use.remove(&last_use);
                cell
            }
            None => self.vacate(grid),
        };
        self.used.glyphs += 1;
        self.residents.insert(key, (cell, self.used.glyphs));
        self.by_last_use.insert(self.used.glyphs, key);
        (grid.cell(cell), resident.is_none())
    }

    /// Treats every cell as empty from now on.
    pub(crate) fn forget(&mut self) {
        self.grid = None;
    }

    fn lay_out(&mut self, grid: CacheGrid) {
        self.grid = Some(grid);
        self.residents = HashMap::new();
        self.by_last_use.clear();
        if !self.used.grids.contains(&grid) {
            self.used.grids.push(grid);
        }
    }

    /// The next free cell, or else the least recently used.
    fn vacate(&mut self, grid: CacheGrid) -> u32 {
        self.used.uploads += 1;
        let taken = self.residents.len() as u32;
        if taken < grid.capacity() {
            return taken;
        }
        self.used.evictions += 1;
        let oldest = self.by_last_use.pop_first().and_then(|(_, key)| self.residents.remove(&key));
        oldest.map_or(0, |(cell, _)| cell)
    }
}
