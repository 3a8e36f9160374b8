// The level of detail, and the mipmap levels that follow from it.

// A console's logarithm of the top 7 bits of Q's mantissa, in sixteenths of a level. Byte n is for
// L = n. Measured by the ARMSX2 contributors.
const LOGARITHM = array<u32, 128>(
    0x00000000, 0x01010000, 0x03020100, 0x04020100, 0x06030201, 0x07040201, 0x08040201, 0x0A050201,
    0x0B060301, 0x0D070302, 0x0E070402, 0x0F080402, 0x11090402, 0x12090402, 0x130A0502, 0x140A0502,
    0x160B0603, 0x170C0603, 0x180C0603, 0x1A0D0603, 0x1B0E0703, 0x1C0E0703, 0x1D0F0703, 0x1F100804,
    0x20100804, 0x21110804, 0x22110904, 0x23120904, 0x25130905, 0x26130905, 0x27140A05, 0x28140A05,
    0x29150A05, 0x2A150A05, 0x2C160B05, 0x2D170B05, 0x2E170C06, 0x2F180C06, 0x30180C06, 0x31190C06,
    0x32190D06, 0x331A0D06, 0x341A0D06, 0x351B0D06, 0x371C0E07, 0x381C0E07, 0x391D0E07, 0x3A1D0E07,
    0x3B1E0F07, 0x3C1E0F07, 0x3D1F0F07, 0x3E1F0F07, 0x3F201008, 0x40201008, 0x41211008, 0x42211008,
    0x43221108, 0x44221108, 0x45231108, 0x46231108, 0x47241209, 0x48241209, 0x49251209, 0x4A251209,
    0x4B261309, 0x4C261309, 0x4D271309, 0x4E271309, 0x4F28140A, 0x5028140A, 0x5129140A, 0x5129140A,
    0x5229150A, 0x532A150A, 0x542A150A, 0x552B150A, 0x562B160B, 0x572C160B, 0x582C160B, 0x592D160B,
    0x5A2D170B, 0x5B2E170B, 0x5B2E170B, 0x5C2E170B, 0x5D2F170C, 0x5E2F170C, 0x5F30180C, 0x6030180C,
    0x6131180C, 0x6131180C, 0x6231190C, 0x6332190C, 0x6432190D, 0x6533190D, 0x66331A0D, 0x67341A0D,
    0x67341A0D, 0x68341A0D, 0x69351A0D, 0x6A351A0D, 0x6B361B0D, 0x6B361B0D, 0x6C361B0D, 0x6D371B0D,
    0x6E371C0E, 0x6F381C0E, 0x6F381C0E, 0x70381C0E, 0x71391C0E, 0x72391C0E, 0x733A1D0E, 0x733A1D0E,
    0x743A1D0F, 0x753B1D0F, 0x763B1E0F, 0x763B1D0E, 0x773C1E0F, 0x783C1E0F, 0x793D1E0F, 0x793D1E0F,
    0x7A3D1F0F, 0x7B3E1F0F, 0x7C3E1F0F, 0x7C3E1F0F, 0x7D3F1F10, 0x7E3F1F10, 0x7F402010, 0x7F402010,
);

// MMIN.
const NEAREST = 0u;
const NEAREST_MIPMAP_NEAREST = 2u;
const NEAREST_MIPMAP_LINEAR = 3u;
const LINEAR_MIPMAP_NEAREST = 4u;
const LINEAR_MIPMAP_LINEAR = 5u;

// Which mipmap levels a pixel reads, and how.
struct Levels {
    bilinear: bool,
    level: u32,
    // How many sixteenths of the next level are mixed in.
    fraction: i32,
}

// `LOD = (log2(1 / Q) << L) + K`, in sixteenths of a level.
fn level_of_detail(q: i32, q_exponent: i32) -> i32 {
    let tex1 = state.tex1;
    if tex1.lcm || tex1.mxl == 0 {
        return tex1.k;
    }
    let number = max(magnitude(q), 1);
    if state.console {
        let leading = firstLeadingBit(number);
        let mantissa = ((number << (31 - leading)) >> 24) & 127;
        let fraction = (LOGARITHM[mantissa] >> (8 * tex1.l)) & 0xFF;
        return tex1.k - ((i32(leading) - q_exponent) << (4 + tex1.l)) - i32(fraction);
    }
    return (((q_exponent * 128 - log2_in_128ths(number)) << tex1.l) >> 3) + tex1.k;
}

// Squaring a number doubles its logarithm, which brings the next bit in front of the point.
fn log2_in_128ths(number: u32) -> i32 {
    var logarithm = firstLeadingBit(number);
    var mantissa = (number << (31 - logarithm)) >> 16;
    for (var place = 0; place < 7; place++) {
        mantissa = (mantissa * mantissa) >> 15;
        let digit = mantissa >> 16;
        logarithm = (logarithm << 1) | digit;
        mantissa >>= digit;
    }
    return i32(logarithm);
}

fn choose_levels(lod: i32) -> Levels {
    let last = i32(state.tex1.mxl) * 16;
    if last == 0 || lod <= 0 {
        return Levels(state.tex1.mmag_bilinear, 0, 0);
    }
    let mmin = state.tex1.mmin;
    var used = 0;
    if mmin == NEAREST_MIPMAP_NEAREST || mmin == LINEAR_MIPMAP_NEAREST { used = (lod + 8) & ~15; }
    if mmin == NEAREST_MIPMAP_LINEAR || mmin == LINEAR_MIPMAP_LINEAR { used = lod; }
    let nearest = any(vec3(mmin) == vec3(NEAREST, NEAREST_MIPMAP_NEAREST, NEAREST_MIPMAP_LINEAR));
    return Levels(!nearest, u32(min(used, last) >> 4), min(used, last) & 15);
}
