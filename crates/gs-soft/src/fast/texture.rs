//! A texture decoded to plain rows of RGBA: a block when it is first needed, and again only after
//! a write to its page. Its mipmap levels lie one below another.

use std::ops::{Add, Shl, Shr, Sub};
use std::sync::Arc;

use fearless_simd::Level;
use gs::reg::Texa;
use gs::{Buffer, Memory, Rect};

use super::pages::Pages;
use super::unswizzle;
pub(super) use super::unswizzle::Palette;

/// All that decides a texture's colours, apart from memory.
#[derive(Clone, Default, PartialEq)]
pub(super) struct Key {
    pub(super) buffers: [Buffer; 7],
    pub(super) levels: u8,
    /// Powers of two, and no less than a block's.
    pub(super) width: u32,
    pub(super) height: u32,
    /// The width at which it repeats. The texel there is a copy of its row's first, so that the two
    /// texels of a bilinear sample lie side by side even at the seam.
    pub(super) period: Option<u32>,
    pub(super) texa: Texa,
    pub(super) palette: Option<Arc<Palette>>,
}

impl Key {
    fn area(&self, level: u8) -> Rect {
        let (width, height) = self.buffers[0].psm.block_size();
        Rect::new(0, 0, width.max(self.width >> level), height.max(self.height >> level))
    }
}

/// The rows before a level's first. Each level has room for a whole block, however small it is.
#[inline(always)]
pub(super) fn rows_above<T>(height: T, level: T) -> T
where
    T: Copy + Add<Output = T> + Sub<Output = T> + Shl<u32, Output = T> + Shr<Output = T>,
{
    (height << 1) - (height << 1 >> level) + (level << 4)
}

#[derive(Clone, Default)]
pub(super) struct Texture {
    key: Key,
    texels: Vec<u32>,
    /// For each level and each row of its blocks, a bit for each block that is up to date.
    decoded: [Vec<u128>; 7],
    /// The blocks that are not.
    missing: u32,
    /// The pages of those that are, and of all of them.
    pages: Pages,
    home: Pages,
    bright: bool,
    /// Draws that read it are waiting.
    pub(super) in_use: bool,
    outdated: bool,
}

impl Texture {
    /// Rows are padded, so that eight texels can be read from any column, and so that rows do not
    /// all compete for one cache set.
    const PADDING: u32 = 16;

    /// `texels` is room to reuse; what it holds is never read as a result.
    pub(super) fn new(key: Key, texels: Vec<u32>) -> Self {
        let mut texture = Self { texels, ..Self::default() };
        let (width, height) = key.buffers[0].psm.block_size();
        for level in 0..key.levels {
            let area = key.area(level);
            texture.decoded[usize::from(level)] = vec![0; (area.height / height) as usize];
            texture.missing += area.width / width * (area.height / height);
            texture.home.add(&Pages::of(key.buffers[usize::from(level)], area));
        }
        let rows =
            rows_above(key.height, u32::from(key.levels - 1)) + key.area(key.levels - 1).height;
        let size = ((key.width + Self::PADDING) * rows) as usize;
        if texture.texels.len() != size {
            texture.texels = vec![0; size];
        }
        Self { key, ..texture }
    }

    pub(super) fn key(&self) -> &Key {
        &self.key
    }

    pub(super) fn texels(&self) -> &[u32] {
        &self.texels
    }

    pub(super) fn into_texels(self) -> Vec<u32> {
        self.texels
    }

    pub(super) fn stride(&self) -> u32 {
        self.key.width + Self::PADDING
    }

    /// All the pages that it lies in.
    pub(super) fn home(&self) -> &Pages {
        &self.home
    }

    /// Whether a texel decoded so far has an alpha above 1.0.
    pub(super) fn is_bright(&self) -> bool {
        self.bright
    }

    pub(super) fn is_complete(&self) -> bool {
        self.missing == 0
    }

    /// Whether waiting draws need texels that memory no longer has.
    pub(super) fn is_outdated(&self) -> bool {
        self.outdated
    }

    pub(super) fn release(&mut self) {
        (self.in_use, self.outdated) = (false, false);
    }

    /// Brings the texels of `area` up to date.
    #[inline]
    pub(super) fn decode(&mut self, level: u8, area: Rect, source: (&Memory, Level)) {
        let (width, height) = self.key.buffers[0].psm.block_size();
        let (across, down) = (width.ilog2(), height.ilog2());
        let wanted = blocks(area.x >> across, (area.columns().end - 1) >> across);
        for row in area.y >> down..((area.rows().end - 1) >> down) + 1 {
            let missing = wanted & !self.decoded[usize::from(level)][row as usize];
            if missing != 0 {
                self.decode_row(level, row, missing, source);
            }
        }
    }

    #[inline(never)]
    fn decode_row(
        &mut self,
        level: u8,
        row: u32,
        mut missing: u128,
        (memory, vectors): (&Memory, Level),
    ) {
        self.decoded[usize::from(level)][row as usize] |= missing;
        self.missing -= missing.count_ones();
        let (buffer, stride) = (self.key.buffers[usize::from(level)], self.stride() as usize);
        let (width, height) = buffer.psm.block_size();
        let palette = self.key.palette.as_deref().unwrap_or(&[0; 256]);
        let top = (rows_above(self.key.height, level.into()) + row * height) as usize;
        let rows = &mut self.texels[top * stride..][..height as usize * stride];
        let columns = missing.trailing_zeros() * width..(missing.ilog2() + 1) * width;
        while missing != 0 {
            let x = missing.trailing_zeros() * width;
            missing &= missing - 1;
            let block = buffer.block(x, row * height);
            self.pages.insert(block.page());
            let words = &memory.words().as_chunks().0[usize::from(block.0)];
            unswizzle::decode(
                vectors,
                words,
                buffer.psm,
                self.key.texa,
                palette,
                &mut rows[x as usize..],
                stride,
            );
        }
        for row in rows.chunks_exact_mut(stride) {
            if let Some(period) = self.key.period {
                row[(period >> level).max(1) as usize] = row[0];
            }
            if !self.bright {
                // The top bit of the sum is set from an alpha of 0x81 on.
                let sums = row[columns.start as usize..columns.end as usize].iter();
                self.bright =
                    sums.fold(0, |all, texel| all | ((texel >> 1) + 0x3F80_0000)) >> 31 == 1;
            }
        }
    }

    /// Forgets the blocks that may lie in `written`.
    #[inline]
    pub(super) fn invalidate(&mut self, written: &Pages) {
        if self.pages.meets(written) {
            (0..self.key.levels).for_each(|level| self.invalidate_level(level, written));
            self.pages.remove(written);
            self.outdated |= self.in_use;
        }
    }

    fn invalidate_level(&mut self, level: u8, written: &Pages) {
        let (buffer, right) = (self.key.buffers[usize::from(level)], self.key.area(level).width);
        let (page_width, page_height) = buffer.psm.page_size();
        let (width, height) = buffer.psm.block_size();
        let decoded = &mut self.decoded[usize::from(level)];
        for (rows, y) in decoded.chunks_mut((page_height / height) as usize).zip(0..) {
            let (any, mut stale) = (rows.iter().fold(0, |any, row| any | row), 0);
            for x in (0..right).step_by(page_width as usize).filter(|_| any != 0) {
                let in_page = blocks(x / width, (x + page_width - 1) / width);
                if any & in_page != 0 && written.holds_page_at(buffer, x, y * page_height) {
                    stale |= in_page;
                }
            }
            for row in rows.iter_mut().filter(|_| stale != 0) {
                self.missing += (*row & stale).count_ones();
                *row &= !stale;
            }
        }
    }
}

/// The bits from `first` to `last`.
#[inline]
fn blocks(first: u32, last: u32) -> u128 {
    u128::MAX << first & u128::MAX >> (127 - last)
}
