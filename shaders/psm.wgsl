// Pixel storage modes, and how they hold a colour.

const CT32 = 0x00u;
const CT24 = 0x01u;
const CT16 = 0x02u;
const CT16S = 0x0Au;
const T8 = 0x13u;
const T4 = 0x14u;
const T8H = 0x1Bu;
const T4HL = 0x24u;
const T4HH = 0x2Cu;

// The bits of one pixel's value. The code's low three bits tell.
fn pixel_bits(psm: u32) -> u32 {
    let size = psm & 7;
    return select(32 - 8 * size, 4u, size == 4);
}

// The bits of memory from one pixel to the next.
fn storage_bits(psm: u32) -> u32 {
    return select(pixel_bits(psm), 32u, pixel_bits(psm) == 24 || high_bits(psm) != 0);
}

// Where in a 32-bit word the H modes keep their index.
fn high_bits(psm: u32) -> u32 {
    return select(select(0u, 24u, psm == T8H || psm == T4HL), 28u, psm == T4HH);
}

fn max_value(psm: u32) -> u32 {
    return 0xFFFFFFFFu >> (32 - pixel_bits(psm));
}

fn is_indexed(psm: u32) -> bool {
    return pixel_bits(psm) <= 8;
}

fn is_depth(psm: u32) -> bool {
    return psm >= 0x30;
}

// A colour is R, G, B and A from 0 to 255, signed so that differences need no casts.
alias Rgba = vec4i;

fn from_ct32(pixel: u32) -> Rgba {
    return Rgba((vec4(pixel) >> vec4u(0, 8, 16, 24)) & vec4(0xFFu));
}

fn to_ct32(colour: Rgba) -> u32 {
    let placed = vec4u(colour) << vec4u(0, 8, 16, 24);
    return placed.r | placed.g | placed.b | placed.a;
}

// The low three bits of each channel stay zero, and the alpha bit becomes 0x80.
fn from_ct16(pixel: u32) -> Rgba {
    return Rgba(((vec4(pixel) >> vec4u(0, 5, 10, 15)) & vec4u(31, 31, 31, 1)) << vec4u(3, 3, 3, 7));
}

fn to_ct16(colour: Rgba) -> u32 {
    let placed = (vec4u(colour) >> vec4u(3, 3, 3, 7)) << vec4u(0, 5, 10, 15);
    return placed.r | placed.g | placed.b | placed.a;
}
