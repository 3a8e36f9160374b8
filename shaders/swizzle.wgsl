// Where a pixel lies within its page: nothing but a shuffle of the bits of x and y.

fn bit(number: u32, place: u32) -> u32 {
    return (number >> place) & 1;
}

// Builds a number from five single bits, lowest first.
fn bits(b0: u32, b1: u32, b2: u32, b3: u32, b4: u32) -> u32 {
    return b0 | (b1 << 1) | (b2 << 2) | (b3 << 3) | (b4 << 4);
}

// The base-2 logarithms of a page's width and height.
fn page_size_log2(psm: u32) -> vec2u {
    let size = storage_bits(psm);
    return vec2(6 + u32(size <= 8), 5 + u32(size <= 16) + u32(size == 4));
}

// Which of its page's 32 blocks holds pixel (x, y), before a Z format's turn.
fn block_in_page(psm: u32, x: u32, y: u32) -> u32 {
    let x3 = bit(x, 3); let x4 = bit(x, 4); let x5 = bit(x, 5); let x6 = bit(x, 6);
    let y3 = bit(y, 3); let y4 = bit(y, 4); let y5 = bit(y, 5); let y6 = bit(y, 6);
    var block = bits(x3, y3, x4, y4, x5);
    if (psm & 0xF) == CT16 { block = bits(y3, x4, y4, x5, y5); }
    if (psm & 0xF) == CT16S { block = bits(y3, x4, y5, y4, x5); }
    if psm == T8 { block = bits(x4, y4, x5, y5, x6); }
    if psm == T4 { block = bits(y4, x5, y5, x6, y6); }
    return block;
}

// A word of a block, and a halfword, byte or nibble of that word.
struct Unit {
    word: u32,
    part: u32,
}

// Which unit of its block holds pixel (x, y). A column is 16 words, as four 2x2 squares.
fn unit_in_block(psm: u32, x: u32, y: u32) -> Unit {
    let x0 = bit(x, 0); let x1 = bit(x, 1); let x2 = bit(x, 2);
    let y0 = bit(y, 0); let y1 = bit(y, 1); let y2 = bit(y, 2); let y3 = bit(y, 3);
    let last_part = last_part(psm);
    if storage_bits(psm) >= 16 {
        return Unit(bits(x0, y0, x1, x2, y1) | (y2 << 5), (x >> 3) & last_part);
    }
    // In 8 and 4 bits every other pair of rows swaps the column's halves.
    return Unit(bits(x0, y0, x1, x2 ^ y1 ^ y2, y2) | (y3 << 5), (y1 | ((x >> 3) << 1)) & last_part);
}

// The other way round: the pixel that a unit holds, counted from its block's top left.
fn pixel_in_block(psm: u32, unit: Unit) -> vec2u {
    let x = bit(unit.word, 0) | ((unit.word >> 1) & 6);
    let y0 = bit(unit.word, 1);
    let column = unit.word >> 4;
    if storage_bits(psm) >= 16 {
        return vec2(x + 8 * unit.part, y0 + 2 * column);
    }
    let y1 = unit.part & 1;
    return vec2((x ^ (4 * (y1 ^ (column & 1)))) + 8 * (unit.part >> 1), y0 + 2 * y1 + 4 * column);
}

// One less than the pixels in a word.
fn last_part(psm: u32) -> u32 {
    let size = storage_bits(psm);
    return u32(size <= 16) + 2 * u32(size <= 8) + 4 * u32(size == 4);
}
