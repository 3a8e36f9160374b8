// The 4 MiB of local memory, and how pixels are addressed in it.

const BLOCKS = 16384u;
const BLOCK_WORDS = 64u;
const PAGE_BLOCKS = 32u;
const MEMORY_WORDS = BLOCKS * BLOCK_WORDS;

// A way to see memory as pixels.
struct Buffer {
    // The first block.
    base: u32,
    // The width in units of 64 pixels.
    width: u32,
    psm: u32,
    // 0 for memory as it is, 1 for the snapshots.
    bank: u32,
}

// The host packs a buffer as TEX0 does, with the bank on top.
fn unpack_buffer(packed: u32) -> Buffer {
    return Buffer(packed & 0x3FFF, (packed >> 14) & 0x3F, (packed >> 20) & 0x3F, packed >> 26);
}

// The place of one pixel.
struct Location {
    word: u32,
    shift: u32,
    // The pixel's bits, before the shift.
    mask: u32,
}

fn locate(buffer: Buffer, pixel: vec2u) -> Location {
    let psm = buffer.psm;
    let page_size = page_size_log2(psm);
    let pages_per_row = (buffer.width * 64) >> page_size.x;
    let page = (pixel.y >> page_size.y) * pages_per_row + (pixel.x >> page_size.x);
    // The base is added, not ORed, so a base inside a page carries into the next one.
    let sum = (buffer.base + page * PAGE_BLOCKS + block_in_page(psm, pixel.x, pixel.y)) % BLOCKS;
    // Depth lies in the opposite quarter of whichever page that reaches.
    let block = select(sum, sum ^ 24, is_depth(psm));
    let unit = unit_in_block(psm, pixel.x, pixel.y);
    let word = buffer.bank * MEMORY_WORDS + block * BLOCK_WORDS + unit.word;
    return Location(word, shift_of_part(psm, unit.part), max_value(psm));
}

// The lowest bit of a word's pixel number `part`.
fn shift_of_part(psm: u32, part: u32) -> u32 {
    return part * storage_bits(psm) + high_bits(psm);
}

fn read_pixel(at: Location) -> u32 {
    return (memory[at.word] >> at.shift) & at.mask;
}

// Stores the low bits of `value`. The rest of the word is kept.
fn write_pixel(at: Location, value: u32) {
    memory[at.word] = merge(memory[at.word], value << at.shift, at.mask << at.shift);
}

// `before`, with the bits of `mask` taken from `after`.
fn merge(before: u32, after: u32, mask: u32) -> u32 {
    return (before & ~mask) | (after & mask);
}
