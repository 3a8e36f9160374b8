//! What the probes draw with: bright letters on a dark ground, both made of noise. A person can
//! read the result, and yet no texel or palette entry can stand in for its neighbour.

use std::collections::HashSet;

use gs::{Memory, Psm, Rgba};

/// A, B, F, G, K, P, R and S, five columns by seven rows. None but A is its own mirror image.
const LETTERS: [[u8; 7]; 8] = [
    [0x0E, 0x11, 0x11, 0x1F, 0x11, 0x11, 0x11],
    [0x1E, 0x11, 0x11, 0x1E, 0x11, 0x11, 0x1E],
    [0x1F, 0x10, 0x10, 0x1E, 0x10, 0x10, 0x10],
    [0x0E, 0x11, 0x10, 0x17, 0x11, 0x11, 0x0F],
    [0x11, 0x12, 0x14, 0x18, 0x14, 0x12, 0x11],
    [0x1E, 0x11, 0x11, 0x1E, 0x10, 0x10, 0x10],
    [0x1E, 0x11, 0x11, 0x1E, 0x14, 0x12, 0x11],
    [0x0F, 0x10, 0x10, 0x0E, 0x01, 0x01, 0x1E],
];

/// Thirty-two well-mixed bits that depend on nothing but the arguments.
pub(super) fn noise(seed: u32, n: u32) -> u32 {
    let mix = |bits: u64| (bits ^ bits >> 31).wrapping_mul(0x9E37_79B9_7F4A_7C15);
    (mix(mix(mix(u64::from(seed + 1) << 32 | u64::from(n)))) >> 32) as u32
}

pub(super) fn pattern() -> Memory {
    // A prime: no two nearby blocks or pages are alike, and yet a dump compresses well.
    const PERIOD: u32 = 2053;
    let mut memory = Memory::new();
    for (index, word) in (0..).zip(memory.words_mut()) {
        let bits = noise(500, index % PERIOD);
        let not_zero = bits | bits >> 1 | bits >> 2 | bits >> 3;
        *word = bits | !not_zero & 0x1111_1111;
    }
    memory
}

/// Whether (`x`, `y`) is part of a letter. Each 16x16 cell has one, and `seed` picks the first.
pub(super) fn is_ink(seed: u32, x: u32, y: u32) -> bool {
    let letter = LETTERS[((seed + x / 16 + y / 16 * 4) % 8) as usize];
    let (column, row) = ((x % 16).wrapping_sub(3) / 2, (y % 16).wrapping_sub(1) / 2);
    column < 5 && row < 7 && letter[row as usize] << column & 0x10 != 0
}

/// A texel of lettered noise. Ink takes the upper half of a palette.
pub(super) fn texel(psm: Psm, seed: u32, x: u32, y: u32) -> u32 {
    let (bits, ink) = (noise(seed, y << 16 | x), is_ink(seed, x, y));
    match psm.is_indexed() {
        true => bits & psm.max_value() >> 1 | u32::from(ink) << (psm.bits() - 1),
        false => stored(psm, shade(bits, ink)),
    }
}

/// A texel of plain noise whose channels are multiples of 16, so that a filter mixes them exactly.
/// One colour in five is black, for AEM to find.
pub(super) fn coarse_texel(psm: Psm, seed: u32, x: u32, y: u32) -> u32 {
    let bits = noise(2000 + seed, y << 16 | x);
    let kept = if bits.is_multiple_of(5) { 0xF000_0000 } else { 0xF0F0_F0F0 };
    if psm.is_indexed() {
        bits & psm.max_value()
    } else {
        stored(psm, Rgba::from_ct32(bits & kept))
    }
}

/// A colour, neither dark nor bright on purpose, with alpha 0x80.
pub(super) fn colour(n: u32) -> Rgba {
    Rgba { a: 0x80, ..Rgba::from_ct32(noise(99, n)) }
}

/// Entries that differ from each other even in 16 bits: the first half dark, the rest bright.
pub(super) fn palette(psm: Psm, entries: u32, seed: u32) -> Vec<u32> {
    let (mut taken, mut tries) = (HashSet::new(), (0..).map(|n| noise(1000 + seed, n)));
    let entry = |index| {
        let mut colours = tries.by_ref().map(|bits| shade(bits, index >= entries / 2));
        let unused = colours.find(|colour| taken.insert(colour.to_ct16() & 0x7FFF));
        stored(psm, unused.expect("the tries never end"))
    };
    (0..entries).map(entry).collect()
}

fn shade(bits: u32, bright: bool) -> Rgba {
    Rgba::from_ct32(if bright { bits | 0x80_8080 } else { bits & !0x80_8080 })
}

pub(super) fn stored(psm: Psm, colour: Rgba) -> u32 {
    if psm.bits() == 16 { colour.to_ct16().into() } else { colour.to_ct32() & psm.max_value() }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_two_palette_entries_look_alike() {
        for (psm, colour) in [(Psm::Ct32, 0xFF_FFFF), (Psm::Ct16, 0x7FFF)] {
            for (seed, entries) in (0..32).zip([16, 256].into_iter().cycle()) {
                let colours = palette(psm, entries, seed).into_iter().map(|entry| entry & colour);
                assert_eq!(colours.collect::<HashSet<_>>().len(), entries as usize);
            }
        }
    }
}
