//! Textures decoded to plain rows of RGBA: a block when it is first needed, and again only after
//! a write to its page.

use std::fmt;

use gs::reg::Texa;
use gs::{Block, Buffer, BufferWidth, DrawState, Memory, Psm, Rect};

use super::pages::Pages;
use crate::{Clut, Hardware, Stages};

/// The cache keeps the most recently used textures that fit both limits.
const MAX_TEXTURES: usize = 64;
const MAX_TEXELS: usize = 6 << 20;

/// All that decides a texture's colours, apart from memory.
#[derive(Clone, PartialEq)]
struct Key {
    buffer: Buffer,
    width: u32,
    height: u32,
    texa: Texa,
    /// The colour of each index, if the format has any.
    palette: Vec<u32>,
}

impl Key {
    fn new(state: &DrawState, clut: &Clut, (width, height): (u32, u32)) -> Self {
        let (buffer, clut_psm) = (state.tex0.buffer(), state.tex0.clut_psm());
        let colour = |index| {
            let entry = clut.entry(clut_psm, Hardware.clut_slot(state, index));
            Hardware.expand(state.texa, clut_psm, entry).to_ct32()
        };
        let indices = if buffer.psm.is_indexed() { buffer.psm.max_value() + 1 } else { 0 };
        let texa = if matches!(buffer.psm.bits(), 16 | 24) { state.texa } else { Texa(0) };
        let (block_width, block_height) = buffer.psm.block_size();
        let (width, height) = (width.max(block_width), height.max(block_height));
        Self { buffer, width, height, texa, palette: (0..indices).map(colour).collect() }
    }
}

#[derive(Clone)]
pub(super) struct Texture {
    key: Key,
    texels: Vec<u32>,
    /// For each row of blocks, a bit for each block that is up to date.
    decoded: Vec<u128>,
    /// The pages that those blocks came from.
    pages: Pages,
    /// No texel decoded so far has more alpha.
    max_alpha: u8,
}

impl Texture {
    /// Rows are padded, so that eight texels can be read from any column, and so that rows do not
    /// all compete for one cache set.
    const PADDING: u32 = 16;

    /// `texels` is room to reuse; what it holds is never read as a result.
    fn new(key: Key, mut texels: Vec<u32>) -> Self {
        let size = ((key.width + Self::PADDING) * key.height) as usize;
        if texels.len() != size {
            texels = vec![0; size];
        }
        let decoded = vec![0; (key.height / key.buffer.psm.block_size().1) as usize];
        Self { key, texels, decoded, pages: Pages::default(), max_alpha: 0 }
    }

    pub(super) fn texels(&self) -> &[u32] {
        &self.texels
    }

    pub(super) fn stride(&self) -> u32 {
        self.key.width + Self::PADDING
    }

    pub(super) fn max_alpha(&self) -> u8 {
        self.max_alpha
    }

    pub(super) fn size(&self) -> (u32, u32) {
        (self.key.width, self.key.height)
    }

    /// Brings the texels of `area` up to date.
    #[inline]
    pub(super) fn decode(&mut self, area: Rect, memory: &Memory) {
        let (width, height) = self.key.buffer.psm.block_size();
        let (across, down) = (width.ilog2(), height.ilog2());
        let wanted = blocks(area.x >> across, (area.columns().end - 1) >> across);
        for row in area.y >> down..=(area.rows().end - 1) >> down {
            let missing = wanted & !self.decoded[row as usize];
            if missing != 0 {
                self.decode_row(row, missing, memory);
            }
        }
    }

    #[cold]
    fn decode_row(&mut self, row: u32, mut missing: u128, memory: &Memory) {
        self.decoded[row as usize] |= missing;
        let Key { buffer, texa, .. } = self.key;
        let ((width, height), stride) = (buffer.psm.block_size(), self.stride() as usize);
        while missing != 0 {
            let (x, y) = (missing.trailing_zeros() * width, row * height);
            missing &= missing - 1;
            let block = buffer.block(x, y);
            self.pages.insert(block.page());
            let words = &memory.words().as_chunks().0[usize::from(block.0)];
            let out = &mut self.texels[y as usize * stride + x as usize..];
            let palette = &self.key.palette;
            let indexed = |index: u32| palette[index as usize];
            let expand = |psm, value| Hardware.expand(texa, psm, value).to_ct32();
            let greatest = match buffer.psm {
                Psm::T4 => unswizzle::<4>(words, out, stride, indexed),
                Psm::T8 => unswizzle::<8>(words, out, stride, indexed),
                Psm::T8H => unswizzle::<32>(words, out, stride, |word| indexed(word >> 24)),
                Psm::T4HL => unswizzle::<32>(words, out, stride, |word| indexed(word >> 24 & 15)),
                Psm::T4HH => unswizzle::<32>(words, out, stride, |word| indexed(word >> 28)),
                Psm::Ct32 | Psm::Z32 => unswizzle::<32>(words, out, stride, |word| word),
                Psm::Ct24 | Psm::Z24 => {
                    unswizzle::<32>(words, out, stride, |word| expand(Psm::Ct24, word & 0xFF_FFFF))
                }
                _ => unswizzle::<16>(words, out, stride, |half| expand(Psm::Ct16, half)),
            };
            self.max_alpha = self.max_alpha.max((greatest >> 24) as u8);
        }
    }

    /// Forgets the blocks that may lie in `written`.
    fn invalidate(&mut self, written: &Pages) {
        let buffer = self.key.buffer;
        let (page_width, page_height) = buffer.psm.page_size();
        let (width, height) = buffer.psm.block_size();
        for (rows, y) in self.decoded.chunks_mut((page_height / height) as usize).zip(0..) {
            let any = rows.iter().fold(0, |any, row| any | row);
            for x in (0..self.key.width).step_by(page_width as usize) {
                let in_page = blocks(x / width, (x + page_width - 1) / width);
                let page = Rect::new(x, y * page_height, page_width, page_height);
                if any & in_page != 0 && Pages::of(buffer, page).meets(written) {
                    rows.iter_mut().for_each(|row| *row &= !in_page);
                }
            }
        }
        self.pages.remove(written);
    }
}

/// The bits from `first` to `last`.
#[inline]
fn blocks(first: u32, last: u32) -> u128 {
    u128::MAX << first & u128::MAX >> (127 - last)
}

/// Writes the `colour` of each texel of a block, whose texels take `BITS` each, and returns the
/// greatest.
#[inline]
fn unswizzle<const BITS: u32>(
    block: &[u32; Block::WORDS],
    out: &mut [u32],
    stride: usize,
    colour: impl Fn(u32) -> u32,
) -> u32 {
    let mut greatest = 0;
    let (width, height) = const { storage_format(BITS).block_size() };
    let first_bits = const { &first_bits(storage_format(BITS)) };
    for (y, row) in first_bits.chunks_exact(width as usize).take(height as usize).enumerate() {
        for (texel, &bit) in out[y * stride..][..width as usize].iter_mut().zip(row) {
            let word = block[usize::from(bit) / 32 % Block::WORDS];
            *texel = colour(word >> (bit % 32) & u32::MAX >> (32 - BITS));
            greatest = greatest.max(*texel);
        }
    }
    greatest
}

/// The format that stands for all those whose pixels take `bits` of memory.
pub(super) const fn storage_format(bits: u32) -> Psm {
    match bits {
        32 => Psm::Ct32,
        16 => Psm::Ct16,
        8 => Psm::T8,
        _ => Psm::T4,
    }
}

/// The first bit of each pixel within a block, in reading order.
pub(super) const fn first_bits(psm: Psm) -> [u16; 512] {
    let (buffer, (width, height)) = (Buffer::new(Block(0), BufferWidth(2), psm), psm.block_size());
    let (mut table, mut pixel) = ([0; 512], 0);
    while pixel < width * height {
        let at = buffer.locate(pixel % width, pixel / width);
        table[pixel as usize] = (at.word() as u32 * 32 + at.shift()) as u16;
        pixel += 1;
    }
    table
}

/// Decoded textures, the most recently bound one last.
#[derive(Default)]
pub(super) struct TextureCache(Vec<Texture>);

impl TextureCache {
    /// Makes the state's texture, as far as `size`, the [`bound`](Self::bound) one.
    pub(super) fn bind(&mut self, state: &DrawState, clut: &Clut, size: (u32, u32)) {
        let key = Key::new(state, clut, size);
        if let Some(index) = self.0.iter().rposition(|texture| texture.key == key) {
            return self.0[index..].rotate_left(1);
        }
        let mut room = Vec::new();
        let texels = |cache: &[Texture]| cache.iter().map(|old| old.texels.len()).sum::<usize>();
        while self.0.len() >= MAX_TEXTURES || texels(&self.0) > MAX_TEXELS {
            room = self.0.remove(0).texels;
        }
        self.0.push(Texture::new(key, room));
    }

    pub(super) fn bound(&mut self) -> Option<&mut Texture> {
        self.0.last_mut()
    }

    pub(super) fn invalidate(&mut self, written: &Pages) {
        for texture in self.0.iter_mut().filter(|texture| texture.pages.meets(written)) {
            texture.invalidate(written);
        }
    }
}

/// A copy needs only the texture that waiting jobs read.
impl Clone for TextureCache {
    fn clone(&self) -> Self {
        Self(self.0.last().into_iter().cloned().collect())
    }
}

impl fmt::Debug for TextureCache {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "TextureCache({} textures)", self.0.len())
    }
}
