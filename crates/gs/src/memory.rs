//! The 4 MiB of local memory, and how pixels are addressed in it.

use std::fmt;

use crate::swizzle::{block_in_page, unit_in_block};
use crate::{Picture, Psm, Rect, Rgba};

/// An address in blocks of 256 bytes, as TBP0, CBP, SBP and DBP hold.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Block(pub u16);

impl Block {
    /// The blocks in memory. Addresses wrap around at this.
    pub const COUNT: usize = 16384;
    /// The 32-bit words in a block.
    pub const WORDS: usize = 64;

    /// The page that this block lies in.
    #[inline]
    pub const fn page(self) -> Page {
        Page(self.0 / Page::BLOCKS as u16)
    }

    /// The block `blocks` further on, wrapping at the end of memory.
    #[inline]
    pub const fn offset(self, blocks: u32) -> Self {
        Self(((self.0 as u32).wrapping_add(blocks) % Self::COUNT as u32) as u16)
    }
}

/// An address in pages of 8 KiB, as FBP and ZBP hold.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Page(pub u16);

impl Page {
    /// The pages in memory.
    pub const COUNT: usize = 512;
    /// The blocks in a page.
    pub const BLOCKS: usize = 32;

    /// The page's first block.
    #[inline]
    pub const fn block(self) -> Block {
        Block(0).offset(self.0 as u32 * Self::BLOCKS as u32)
    }
}

/// A buffer's width in units of 64 pixels, as FBW, TBW, SBW and DBW hold.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct BufferWidth(pub u8);

impl BufferWidth {
    /// The width in pixels.
    #[inline]
    pub const fn pixels(self) -> u32 {
        self.0 as u32 * 64
    }
}

/// A way to see memory as pixels. A buffer has no height, and an x past its width simply
/// reaches the next row of pages.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Buffer {
    /// The block at which the first page starts.
    pub base: Block,
    /// The distance from one row of pages to the next.
    pub width: BufferWidth,
    /// The pixel format.
    pub psm: Psm,
}

impl Buffer {
    /// A buffer from its three register fields.
    #[inline]
    pub const fn new(base: Block, width: BufferWidth, psm: Psm) -> Self {
        Self { base, width, psm }
    }

    /// The pages in one row. PSMT8 and PSMT4 pages are 128 wide, so an odd width rounds down.
    #[inline]
    pub const fn pages_per_row(self) -> u32 {
        self.width.pixels() >> self.psm.page_size().0.ilog2()
    }

    /// The block that holds pixel (`x`, `y`).
    #[inline]
    pub const fn block(self, x: u32, y: u32) -> Block {
        let (page_width, page_height) = self.psm.page_size();
        let page = (y >> page_height.ilog2()) * self.pages_per_row() + (x >> page_width.ilog2());
        // The base is added, not ORed, so a base inside a page carries into the next one.
        let block = self.base.offset(page * Page::BLOCKS as u32 + block_in_page(self.psm, x, y));
        // Depth lies in the opposite quarter of whichever page that reaches.
        if self.psm.is_depth() { Block(block.0 ^ 24) } else { block }
    }

    /// The bits that hold pixel (`x`, `y`).
    #[inline]
    pub const fn locate(self, x: u32, y: u32) -> Location {
        let bit_in_block = unit_in_block(self.psm, x, y) * self.psm.storage_bits();
        let high_bits = match self.psm {
            Psm::T8H | Psm::T4HL => 24,
            Psm::T4HH => 28,
            _ => 0,
        };
        Location {
            word: self.block(x, y).0 as u32 * Block::WORDS as u32 + bit_in_block / 32,
            shift: (bit_in_block % 32 + high_bits) as u8,
            psm: self.psm,
        }
    }
}

/// The place of one pixel in memory.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Location {
    word: u32,
    shift: u8,
    psm: Psm,
}

impl Location {
    /// The index of the pixel's word in [`Memory::words`].
    #[inline]
    pub const fn word(self) -> usize {
        self.word as usize
    }

    /// The pixel's lowest bit within that word.
    #[inline]
    pub const fn shift(self) -> u32 {
        self.shift as u32
    }

    /// The bits of that word that belong to the pixel.
    #[inline]
    pub const fn mask(self) -> u32 {
        self.psm.max_value() << self.shift
    }

    /// The pixel's block.
    #[inline]
    pub const fn block(self) -> Block {
        Block((self.word() / Block::WORDS) as u16)
    }

    /// Which of its block's four columns holds the pixel.
    pub const fn column(self) -> usize {
        self.word() % Block::WORDS / 16
    }

    /// The address of the pixel's first byte.
    pub const fn byte(self) -> usize {
        self.word() * 4 + self.shift as usize / 8
    }
}

/// Reads as: `page 376, block 4, column 1, byte 0x2f0449, high nibble`.
impl fmt::Display for Location {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (page, block) = (self.block().page().0, self.block().0 as usize % Page::BLOCKS);
        write!(f, "page {page}, block {block}, column {}, byte {:#x}", self.column(), self.byte())?;
        match (self.psm.bits(), self.shift % 8) {
            (4, 0) => f.write_str(", low nibble"),
            (4, _) => f.write_str(", high nibble"),
            _ => Ok(()),
        }
    }
}

/// The GS's local memory, in its own address order.
pub struct Memory {
    /// The words, with slack so that they can start on a cache line as a column does.
    storage: Box<[u32; Self::WORDS + Self::SLACK]>,
    start: usize,
}

impl Memory {
    /// The size in bytes: 4 MiB.
    pub const BYTES: usize = 4 * Self::WORDS;
    /// The size in 32-bit words.
    pub const WORDS: usize = Block::COUNT * Block::WORDS;
    const SLACK: usize = 15;

    /// Memory full of zeros.
    pub fn new() -> Self {
        let storage: Box<[u32; Self::WORDS + Self::SLACK]> = bytemuck::zeroed_box();
        let start = storage.as_ptr().align_offset(64).min(Self::SLACK);
        Self { storage, start }
    }

    /// Memory holding `bytes`, if they are exactly [`BYTES`](Self::BYTES) long.
    pub fn from_bytes(bytes: &[u8]) -> Option<Self> {
        (bytes.len() == Self::BYTES).then(|| {
            let mut memory = Self::new();
            memory.bytes_mut().copy_from_slice(bytes);
            memory
        })
    }

    /// All of memory, as words.
    #[inline]
    pub fn words(&self) -> &[u32] {
        &self.storage[self.start & Self::SLACK..][..Self::WORDS]
    }

    /// All of memory, as words to change.
    #[inline]
    pub fn words_mut(&mut self) -> &mut [u32] {
        &mut self.storage[self.start & Self::SLACK..][..Self::WORDS]
    }

    /// All of memory, as bytes.
    pub fn bytes(&self) -> &[u8] {
        bytemuck::cast_slice(self.words())
    }

    /// All of memory, as bytes to change.
    pub fn bytes_mut(&mut self) -> &mut [u8] {
        bytemuck::cast_slice_mut(self.words_mut())
    }

    /// The value of one pixel.
    #[inline]
    pub fn read(&self, at: Location) -> u32 {
        (self.words()[at.word()] & at.mask()) >> at.shift
    }

    /// Stores the low bits of `value` in one pixel. The rest of its word is kept.
    #[inline]
    pub fn write(&mut self, at: Location, value: u32) {
        let word = &mut self.words_mut()[at.word()];
        *word = *word & !at.mask() | value << at.shift & at.mask();
    }

    /// Part of a frame buffer, with the alpha that blending would read there. An index shows as
    /// a shade of grey.
    pub fn picture(&self, buffer: Buffer, area: Rect) -> Picture {
        Picture::from_fn(area.width, area.height, |x, y| {
            self.colour(buffer, area.x + x, area.y + y)
        })
    }

    /// One pixel of [`picture`](Self::picture).
    #[inline]
    pub fn colour(&self, buffer: Buffer, x: u32, y: u32) -> Rgba {
        let pixel = self.read(buffer.locate(x, y));
        match buffer.psm.bits() {
            32 => Rgba::from_ct32(pixel),
            24 => Rgba { a: 0x80, ..Rgba::from_ct32(pixel) },
            16 => Rgba::from_ct16(pixel as u16),
            _ => {
                let grey = (pixel * 255 / buffer.psm.max_value()) as u8;
                Rgba::new(grey, grey, grey, 0x80)
            }
        }
    }
}

impl Default for Memory {
    fn default() -> Self {
        Self::new()
    }
}

impl Clone for Memory {
    fn clone(&self) -> Self {
        let mut copy = Self::new();
        copy.clone_from(self);
        copy
    }

    fn clone_from(&mut self, source: &Self) {
        self.words_mut().copy_from_slice(source.words());
    }
}

impl PartialEq for Memory {
    fn eq(&self, other: &Self) -> bool {
        self.words() == other.words()
    }
}

impl Eq for Memory {}

impl fmt::Debug for Memory {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Memory").finish_non_exhaustive()
    }
}
