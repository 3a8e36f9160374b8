//! Where the CLUT and the glyph cache lie in GS memory.

use std::collections::HashSet;

use gs::{Block, Page};

use crate::layout::Placed;
use crate::{CacheGrid, Canvas, Error};

const PAGES: u32 = Page::COUNT as u32;
/// Observed: the console's menu lends nine pages at block 0x2F04, with the CLUT at 0x2F00.
const MENU_CLUT: Page = Page(0x2F00 / 32);
const MENU_CACHE_PAGES: u32 = 9;
/// What 256 PSMCT32 entries take. The cache follows, so it ends inside one page more.
const CLUT_BLOCKS: u32 = 4;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Placement {
    pub(crate) clut: Block,
    pub(crate) cache: Block,
    pub(crate) cache_pages: u32,
}

impl Placement {
    /// The menu's own places if they are free, and otherwise the pages that follow the frame.
    pub(crate) fn new<'a>(
        canvas: &Canvas,
        glyphs: impl Iterator<Item = &'a Placed<'a>>,
    ) -> Result<Self, Error> {
        let Canvas { width, height, .. } = *canvas;
        if ![width, height].iter().all(|side| (1..=Canvas::MAX_SIDE).contains(side)) {
            return Err(Error::CanvasSize(width, height));
        }
        let mut seen = HashSet::new();
        let samples: Vec<&Placed<'_>> =
            glyphs.filter(|placed| seen.insert(std::ptr::from_ref(placed.glyph.block()))).collect();

        let frame = canvas.pages();
        let cache_pages = cache_pages(canvas, &samples)?;
        let cache = if samples.is_empty() { 0 } else { cache_pages.saturating_add(1) };
        if frame.saturating_add(cache) > PAGES {
            return Err(Error::Memory { width, height, frame, cache });
        }
        let menu = u32::from(MENU_CLUT.0);
        let first = if frame <= menu && menu + cache <= PAGES { menu } else { frame % PAGES };
        let clut = Page(first as u16).block();
        Ok(Self { clut, cache: clut.offset(CLUT_BLOCKS), cache_pages })
    }

    /// How the cache is cut for a glyph.
    pub(crate) fn grid(&self, placed: &Placed<'_>) -> Result<CacheGrid, Error> {
        let block = placed.glyph.block();
        let grid = CacheGrid::new(self.cache, self.cache_pages, block);
        if grid.capacity() == 0 {
            return Err(Error::CacheTooSmall(placed.code, block.picture(), self.cache_pages));
        }
        Ok(grid)
    }
}

/// A size of cache in which each of the `samples` has a cell, if the canvas names none.
fn cache_pages(canvas: &Canvas, samples: &[&Placed<'_>]) -> Result<u32, Error> {
    let holds = |pages, placed: &Placed<'_>| {
        CacheGrid::new(Block(0), pages, placed.glyph.block()).capacity() > 0
    };
    let too_large = |placed: &Placed<'_>| {
        let block = placed.glyph.block();
        Error::GlyphTooLarge(placed.code, block.picture(), block.mode())
    };
    // Not simply "at least so many": a prime number of pages makes a texture one page wide.
    let mut sizes: Vec<u32> = (1..PAGES - 1).collect();
    for placed in samples {
        sizes.retain(|&pages| holds(pages, placed));
        if sizes.is_empty() {
            return Err(too_large(placed));
        }
    }
    let room = PAGES.saturating_sub(canvas.pages() + 1);
    let nearest_menus = sizes.iter().rfind(|&&pages| pages <= MENU_CACHE_PAGES.min(room));
    Ok(canvas.cache_pages.unwrap_or(*nearest_menus.unwrap_or(&sizes[0])))
}
