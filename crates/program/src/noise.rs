//! The pattern that stands in wherever the content of memory should not matter.

use std::sync::LazyLock;

use gs::{Buffer, Memory, Rect};

/// A prime: no two nearby blocks or pages are alike, and yet a dump compresses well.
const PERIOD: u32 = 2053;

/// Memory full of noise in which no nibble is zero, so that a read from the wrong place cannot
/// pass for a clear texel.
pub fn noise() -> &'static Memory {
    static MEMORY: LazyLock<Memory> = LazyLock::new(|| {
        let period: Vec<u32> = (0..PERIOD).map(word).collect();
        let mut memory = Memory::new();
        for part in memory.words_mut().chunks_mut(period.len()) {
            part.copy_from_slice(&period[..part.len()]);
        }
        memory
    });
    &MEMORY
}

/// The pixels of `area` in noise number `seed`. Number 0 is what [`noise`] holds there. The others
/// are the same wherever they are put.
pub fn noise_pixels(seed: u8, buffer: Buffer, area: Rect) -> impl Iterator<Item = u32> {
    (97 * u32::from(seed)..).zip(area.pixels()).map(move |(n, (x, y))| match seed {
        0 => noise().read(buffer.locate(x % 2048, y % 2048)),
        _ => noise().words()[(n % PERIOD) as usize] & buffer.psm.max_value(),
    })
}

fn word(n: u32) -> u32 {
    let mix = |bits: u64| (bits ^ bits >> 31).wrapping_mul(0x9E37_79B9_7F4A_7C15);
    let bits = (mix(mix(mix(501 << 32 | u64::from(n)))) >> 32) as u32;
    let not_zero = bits | bits >> 1 | bits >> 2 | bits >> 3;
    bits | !not_zero & 0x1111_1111
}
