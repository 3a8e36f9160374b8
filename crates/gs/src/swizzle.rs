//! Where a pixel lies within its page: nothing but a shuffle of the bits of x and y.

use crate::Psm::{self, *};

/// Builds a number from single bits, lowest first.
macro_rules! bits {
    ($low:expr) => { $low };
    ($low:expr, $($high:expr),+) => { $low | bits!($($high),+) << 1 };
}

/// Which of its page's 32 blocks holds pixel (x, y), before a Z format's turn.
#[inline]
pub(crate) const fn block_in_page(psm: Psm, x: u32, y: u32) -> u32 {
    let [_, _, _, x3, x4, x5, x6] = split(x);
    let [_, _, _, y3, y4, y5, y6] = split(y);
    // Blocks take x and y bits in turn, so a small aligned texture is one run of memory.
    match psm {
        Ct32 | Ct24 | T8H | T4HL | T4HH | Z32 | Z24 => bits!(x3, y3, x4, y4, x5),
        Ct16 | Z16 => bits!(y3, x4, y4, x5, y5),
        Ct16S | Z16S => bits!(y3, x4, y5, y4, x5),
        T8 => bits!(x4, y4, x5, y5, x6),
        T4 => bits!(y4, x5, y5, x6, y6),
    }
}

/// Which word, halfword, byte or nibble of its block holds pixel (x, y).
#[inline]
pub(crate) const fn unit_in_block(psm: Psm, x: u32, y: u32) -> u32 {
    let [x0, x1, x2, x3, x4, ..] = split(x);
    let [y0, y1, y2, y3, ..] = split(y);
    // A column is 16 words, as four 2x2 squares: x0 y0 x1 x2. Narrower pixels subdivide those
    // words, and in 8 and 4 bits every other pair of rows swaps the column's halves.
    match psm.storage_bits() {
        32 => bits!(x0, y0, x1, x2, y1, y2),
        16 => bits!(x3, x0, y0, x1, x2, y1, y2),
        8 => bits!(y1, x3, x0, y0, x1, x2 ^ y1 ^ y2, y2, y3),
        _ => bits!(y1, x3, x4, x0, y0, x1, x2 ^ y1 ^ y2, y2, y3),
    }
}

#[inline]
const fn split(n: u32) -> [u32; 7] {
    [n & 1, n >> 1 & 1, n >> 2 & 1, n >> 3 & 1, n >> 4 & 1, n >> 5 & 1, n >> 6 & 1]
}
