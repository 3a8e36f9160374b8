//! Uploads, a whole column at a time: 64 bytes in, one shuffle, 64 bytes out.

use std::ops::Range;

use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch, u8x64, u16x32};
use gs::{Block, Buffer, Memory, Psm, Upload};

use super::lanes::prefetch;
use super::unswizzle::{first_bits, storage_format};

pub(super) fn store(level: Level, memory: &mut Memory, upload: &Upload<'_>) {
    let Upload { buffer, area, first, count, .. } = *upload;
    let (width, height) = buffer.psm.column_size();
    let whole_rows = area.y + first.div_ceil(area.width)..area.y + (first + count) / area.width;
    let (rows, columns) = (aligned(whole_rows, height), aligned(area.columns(), width));
    let index = |x: u32, y: u32| (y - area.y) * area.width + (x - area.x);

    let bits = buffer.psm.bits();
    let in_bytes = |pixels: u32| (pixels * bits).is_multiple_of(8);
    // The blocks of a Z buffer that begins inside a page are not a fixed distance apart.
    let regular = !buffer.psm.is_depth() || buffer.base == buffer.base.page().block();
    let fits = regular
        && bits == buffer.psm.storage_bits()
        && area.columns().end <= 2048
        && rows.end <= 2048;
    let any = !rows.is_empty() && !columns.is_empty();
    if !(fits && any && in_bytes(area.width) && in_bytes(index(columns.start, rows.start) - first))
    {
        return store_pixels(memory, upload, first..first + count);
    }

    // Top to bottom, so that the last row wins if the buffer is narrower than the rectangle.
    store_pixels(memory, upload, first..index(area.x, rows.start));
    let pitch = (area.width * bits / 8) as usize;
    let origin = buffer.locate(0, 0).word() / 16;
    let across = std::array::from_fn(|n| {
        (buffer.locate(n as u32 * width, 0).word() / 16).wrapping_sub(origin)
    });
    for y in rows.clone().step_by(height as usize) {
        let start = ((index(columns.start, y) - first) * bits / 8) as usize;
        let strip = Strip {
            across: &across,
            first: buffer.locate(0, y).word() / 16,
            y,
            columns: columns.clone(),
            data: &upload.data[start..],
            pitch,
        };
        dispatch!(level, simd => match bits {
            32 => strip.store::<_, 32>(simd, memory),
            16 => strip.store::<_, 16>(simd, memory),
            8 => strip.store::<_, 8>(simd, memory),
            _ => strip.store::<_, 4>(simd, memory),
        });
        for y in (y..y + height).filter(|_| columns != area.columns()) {
            store_pixels(memory, upload, index(area.x, y)..index(columns.start, y));
            store_pixels(memory, upload, index(columns.end, y)..index(area.x, y + 1));
        }
    }
    store_pixels(memory, upload, index(area.x, rows.end)..first + count);
}

fn aligned(range: Range<u32>, unit: u32) -> Range<u32> {
    range.start.next_multiple_of(unit)..range.end / unit * unit
}

/// Stores the pixels of the rectangle with these numbers, one by one.
fn store_pixels(memory: &mut Memory, upload: &Upload<'_>, pixels: Range<u32>) {
    match (upload.buffer.psm.storage_bits(), upload.buffer.psm.bits()) {
        (4, _) => store_pixels_of::<4>(Psm::T4, memory, upload, pixels),
        (8, _) => store_pixels_of::<8>(Psm::T8, memory, upload, pixels),
        (16, _) => store_pixels_of::<16>(Psm::Ct16, memory, upload, pixels),
        (_, 32) => store_pixels_of::<32>(Psm::Ct32, memory, upload, pixels),
        _ => store_pixels_of::<32>(upload.buffer.psm, memory, upload, pixels),
    }
}

/// `psm` has the upload's kind of pixel, which takes `BITS` of memory. An address is worked out
/// only where a row enters a block.
#[inline(always)]
fn store_pixels_of<const BITS: u32>(
    psm: Psm,
    memory: &mut Memory,
    upload: &Upload<'_>,
    mut pixels: Range<u32>,
) {
    let Upload { buffer, area, first, data, .. } = *upload;
    let (width, height) = const { storage_format(BITS).block_size() };
    let first_bits = const { &first_bits(storage_format(BITS)) };
    let high = Buffer { psm, ..Buffer::default() }.locate(0, 0).shift();
    let (blocks, _) = memory.words_mut().as_chunks_mut::<{ Block::WORDS }>();
    let (mut column, mut row) = (pixels.start % area.width, pixels.start / area.width);
    while !pixels.is_empty() {
        let (x, y) = ((area.x + column) % 2048, (area.y + row) % 2048);
        let count = (width - x % width).min(area.width - column).min(pixels.len() as u32);
        let block = &mut blocks[usize::from(buffer.block(x, y).0)];
        let bits = &first_bits[(y % height * width + x % width) as usize..][..count as usize];
        for (&bit, pixel) in bits.iter().zip(pixels.start - first..) {
            let (word, shift) =
                (&mut block[usize::from(bit) / 32 % Block::WORDS], u32::from(bit) % 32 + high);
            *word = *word & !(psm.max_value() << shift) | psm.unpack(data, pixel as usize) << shift;
        }
        pixels.start += count;
        (column, row) =
            if column + count == area.width { (0, row + 1) } else { (column + count, row) };
    }
}

/// One row of whole memory columns.
struct Strip<'a> {
    /// The index of the memory column at x = 0, and how far from it the next eight lie. Each page
    /// repeats that pattern, 128 columns further on.
    first: usize,
    across: &'a [usize; 8],
    y: u32,
    columns: Range<u32>,
    data: &'a [u8],
    /// The bytes from one row of `data` to the next.
    pitch: usize,
}

impl Strip<'_> {
    #[inline(always)]
    fn store<S: Simd, const BITS: u32>(&self, simd: S, memory: &mut Memory) {
        let (width, height) = const { storage_format(BITS).column_size() };
        let page_width = const { storage_format(BITS).page_size().0 };
        let (memory, _) = memory.bytes_mut().as_chunks_mut::<64>();
        let [low, high] = const { &sources(BITS) }[(self.y / height % 2) as usize]
            .each_ref()
            .map(|table| u8x64::load_array_ref(simd, table));

        let run = 64 / height as usize;
        let count = (self.columns.len() / width as usize) * run;
        let row = |y: usize| &self.data[y % height as usize * self.pitch..][..count];
        let rows = [row(0), row(1), row(2), row(3)];
        for (x, at) in self.columns.clone().step_by(width as usize).zip((0..count).step_by(run)) {
            // Reading several rows at once defeats the CPU's own prefetcher.
            prefetch(simd, self.data, (self.pitch + at) * height as usize + 2048);
            let mut gathered = [0; 64];
            for (part, row) in gathered.chunks_exact_mut(run).zip(rows) {
                part.copy_from_slice(&row[at..at + run]);
            }
            let gathered = u8x64::load_array(simd, gathered);
            let mut column = gathered.swizzle_dyn(low);
            if BITS == 4 {
                column = join_nibbles(simd, column, gathered.swizzle_dyn(high));
            }
            let page = self.first + (x / page_width) as usize * 128;
            let index = page.wrapping_add(self.across[(x % page_width / width) as usize]);
            column.store_array(&mut memory[index % (Memory::BYTES / 64)]);
        }
    }
}

/// In a 4-bit column, even words hold even x and so take the low nibbles of their source bytes.
#[inline(always)]
fn join_nibbles<S: Simd>(simd: S, low: u8x64<S>, high: u8x64<S>) -> u8x64<S> {
    let (low, high): (u16x32<S>, u16x32<S>) = (low.bitcast(), high.bitcast());
    let even = (low & 0x0F0F) | (high << 4 & 0xF0F0);
    let odd = (low >> 4 & 0x0F0F) | (high & 0xF0F0);
    let is_even = u16x32::from_fn(simd, |half| if half / 2 % 2 == 0 { 0xFFFF } else { 0 });
    ((even & is_even) | (odd & !is_even)).bitcast()
}

/// For even and odd columns: which byte of the column's rows, laid end to end, supplies the low
/// and the high nibble of each byte in memory.
const fn sources(bits: u32) -> [[[u8; 64]; 2]; 2] {
    let first_bits = first_bits(storage_format(bits));
    let (mut tables, mut nibble) = ([[[0; 64]; 2]; 2], 0);
    while nibble < 256 {
        let (pixel, within) = (nibble * 4 / bits as usize, nibble * 4 % bits as usize);
        let bit = first_bits[pixel] as usize + within;
        tables[bit / 512][bit / 4 % 2][bit / 8 % 64] = (nibble / 2 % 64) as u8;
        nibble += 1;
    }
    tables
}
