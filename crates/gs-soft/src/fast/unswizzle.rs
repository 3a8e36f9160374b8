//! One block of memory as rows of colours.

use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch, u32x8};
use gs::reg::Texa;
use gs::{Block, Buffer, BufferWidth, Psm};

use super::lanes::permute;
use crate::{Hardware, Stages};

/// The colour of each index.
pub(super) type Palette = [u32; 256];
type Words = [u32; Block::WORDS];

/// Writes the block's texels at the start of `out`, whose rows are `stride` apart.
#[inline(never)]
pub(super) fn decode(
    level: Level,
    words: &Words,
    psm: Psm,
    texa: Texa,
    palette: &Palette,
    out: &mut [u32],
    stride: usize,
) {
    let indexed = |index: u32| palette[index as usize % 256];
    let expand = |psm, value| Hardware.expand(texa, psm, value).to_ct32();
    match psm {
        Psm::T4 => dispatch!(level, simd => nibbles(simd, words, palette, out, stride)),
        Psm::T8 => narrow::<8>(words, out, stride, indexed),
        Psm::T8H => wide(words, out, stride, |word| indexed(word >> 24)),
        Psm::T4HL => wide(words, out, stride, |word| indexed(word >> 24 & 15)),
        Psm::T4HH => wide(words, out, stride, |word| indexed(word >> 28)),
        Psm::Ct32 | Psm::Z32 => wide(words, out, stride, |word| word),
        Psm::Ct24 | Psm::Z24 => {
            wide(words, out, stride, |word| expand(Psm::Ct24, word & 0xFF_FFFF))
        }
        _ => narrow::<16>(words, out, stride, |half| expand(Psm::Ct16, half)),
    }
}

/// The words of a column's upper row. Those of the lower row lie two further on.
const UPPER: [usize; 8] = [0, 1, 4, 5, 8, 9, 12, 13];

#[inline(always)]
fn wide(words: &Words, out: &mut [u32], stride: usize, colour: impl Fn(u32) -> u32) {
    for (column, y) in words.as_chunks::<16>().0.iter().zip((0..).step_by(2)) {
        for row in 0..2 {
            let out = &mut out[(y + row) * stride..][..8];
            for x in 0..8 {
                out[x] = colour(column[UPPER[x] + 2 * row]);
            }
        }
    }
}

/// The halves of a word hold texels that lie eight apart.
#[inline(always)]
fn narrow<const BITS: u32>(
    words: &Words,
    out: &mut [u32],
    stride: usize,
    colour: impl Fn(u32) -> u32,
) {
    let (width, height) = const { storage_format(BITS).block_size() };
    let first_bits = const { &first_bits(storage_format(BITS)) };
    for (y, row) in first_bits.chunks_exact(width as usize).take(height as usize).enumerate() {
        let (out, shift) = (&mut out[y * stride..][..width as usize], u32::from(row[0]) % 32);

        for x in 0..8 {
            let word = words[usize::from(row[x]) / 32 % Block::WORDS] >> shift;
            for group in 0..width / 8 {
                out[x + 8 * group as usize] =
                    colour(word >> (group * 16) & u32::MAX >> (32 - BITS));
            }
        }
    }
}

/// PSMT4, eight texels at a time: its whole palette fits in two vectors.
#[inline(always)]
fn nibbles<S: Simd>(simd: S, words: &Words, palette: &Palette, out: &mut [u32], stride: usize) {
    let (low, high) =
        (u32x8::from_slice(simd, &palette[..8]), u32x8::from_slice(simd, &palette[8..16]));
    let rows = const { &first_bits(Psm::T4) }.as_chunks::<32>().0;
    for (y, row) in rows.iter().enumerate() {
        let column = &words[y / 4 * 16..][..16];
        let order = u32x8::from_fn(simd, |x| u32::from(row[x]) / 32);
        let (left, right) =
            (u32x8::from_slice(simd, &column[..8]), u32x8::from_slice(simd, &column[8..]));
        let mut indices = choose(left, right, order) >> (u32::from(row[0]) % 32);
        for eight in out[y * stride..][..32].as_chunks_mut().0 {
            choose(low, high, indices).store_array(eight);
            indices >>= 8;
        }
    }
}

/// The lanes of two vectors that the low four bits of `order` name.
#[inline(always)]
fn choose<S: Simd>(low: u32x8<S>, high: u32x8<S>, order: u32x8<S>) -> u32x8<S> {
    (order << 28).cast_signed().simd_lt(0).select(permute(high, order), permute(low, order))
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
