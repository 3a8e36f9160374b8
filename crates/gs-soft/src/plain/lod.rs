//! The level of detail, and the mipmap levels that follow from it.

use gs::reg::{Filter, MinFilter};
use gs::setup::Coordinates;
use gs::{DrawState, Profile};

/// A console's logarithm of the top 7 bits of Q's mantissa, in sixteenths of a level, for each L.
/// Measured by the ARMSX2 contributors, the step back at entry 115 of the first two included.
#[rustfmt::skip]
pub(crate) const LOGARITHM: [[u8; 128]; 4] = [
    [
          0,   0,   0,   0,   1,   1,   1,   1,   1,   2,   2,   2,   2,   2,   2,   2,
          3,   3,   3,   3,   3,   3,   3,   4,   4,   4,   4,   4,   5,   5,   5,   5,
          5,   5,   5,   5,   6,   6,   6,   6,   6,   6,   6,   6,   7,   7,   7,   7,
          7,   7,   7,   7,   8,   8,   8,   8,   8,   8,   8,   8,   9,   9,   9,   9,
          9,   9,   9,   9,  10,  10,  10,  10,  10,  10,  10,  10,  11,  11,  11,  11,
         11,  11,  11,  11,  12,  12,  12,  12,  12,  12,  12,  12,  13,  13,  13,  13,
         13,  13,  13,  13,  13,  13,  13,  13,  14,  14,  14,  14,  14,  14,  14,  14,
         15,  15,  15,  14,  15,  15,  15,  15,  15,  15,  15,  15,  16,  16,  16,  16,
    ],
    [
          0,   0,   1,   1,   2,   2,   2,   2,   3,   3,   4,   4,   4,   4,   5,   5,
          6,   6,   6,   6,   7,   7,   7,   8,   8,   8,   9,   9,   9,   9,  10,  10,
         10,  10,  11,  11,  12,  12,  12,  12,  13,  13,  13,  13,  14,  14,  14,  14,
         15,  15,  15,  15,  16,  16,  16,  16,  17,  17,  17,  17,  18,  18,  18,  18,
         19,  19,  19,  19,  20,  20,  20,  20,  21,  21,  21,  21,  22,  22,  22,  22,
         23,  23,  23,  23,  23,  23,  24,  24,  24,  24,  25,  25,  25,  25,  26,  26,
         26,  26,  26,  26,  27,  27,  27,  27,  28,  28,  28,  28,  28,  28,  29,  29,
         29,  29,  30,  29,  30,  30,  30,  30,  31,  31,  31,  31,  31,  31,  32,  32,
    ],
    [
          0,   1,   2,   2,   3,   4,   4,   5,   6,   7,   7,   8,   9,   9,  10,  10,
         11,  12,  12,  13,  14,  14,  15,  16,  16,  17,  17,  18,  19,  19,  20,  20,
         21,  21,  22,  23,  23,  24,  24,  25,  25,  26,  26,  27,  28,  28,  29,  29,
         30,  30,  31,  31,  32,  32,  33,  33,  34,  34,  35,  35,  36,  36,  37,  37,
         38,  38,  39,  39,  40,  40,  41,  41,  41,  42,  42,  43,  43,  44,  44,  45,
         45,  46,  46,  46,  47,  47,  48,  48,  49,  49,  49,  50,  50,  51,  51,  52,
         52,  52,  53,  53,  54,  54,  54,  55,  55,  56,  56,  56,  57,  57,  58,  58,
         58,  59,  59,  59,  60,  60,  61,  61,  61,  62,  62,  62,  63,  63,  64,  64,
    ],
    [
          0,   1,   3,   4,   6,   7,   8,  10,  11,  13,  14,  15,  17,  18,  19,  20,
         22,  23,  24,  26,  27,  28,  29,  31,  32,  33,  34,  35,  37,  38,  39,  40,
         41,  42,  44,  45,  46,  47,  48,  49,  50,  51,  52,  53,  55,  56,  57,  58,
         59,  60,  61,  62,  63,  64,  65,  66,  67,  68,  69,  70,  71,  72,  73,  74,
         75,  76,  77,  78,  79,  80,  81,  81,  82,  83,  84,  85,  86,  87,  88,  89,
         90,  91,  91,  92,  93,  94,  95,  96,  97,  97,  98,  99, 100, 101, 102, 103,
        103, 104, 105, 106, 107, 107, 108, 109, 110, 111, 111, 112, 113, 114, 115, 115,
        116, 117, 118, 118, 119, 120, 121, 121, 122, 123, 124, 124, 125, 126, 127, 127,
    ],
];

/// Which mipmap levels a pixel reads, and how.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Levels {
    /// The filter within a level.
    pub filter: Filter,
    /// The level.
    pub level: u8,
    /// How many sixteenths of the next level are mixed in.
    pub fraction: u8,
}

/// `lod` is in sixteenths of a level.
#[inline]
pub(super) fn levels(state: &DrawState, lod: i32) -> Levels {
    use {Filter::*, MinFilter as Min};
    let last = i32::from(state.last_level()) * 16;
    let (filter, lod) = match state.tex1.mmin() {
        _ if last == 0 || lod <= 0 => (state.tex1.mmag(), 0),
        Min::Nearest => (Nearest, 0),
        Min::Linear | Min::Reserved => (Bilinear, 0),
        Min::NearestMipmapNearest => (Nearest, (lod + 8) & !15),
        Min::LinearMipmapNearest => (Bilinear, (lod + 8) & !15),
        Min::NearestMipmapLinear => (Nearest, lod),
        Min::LinearMipmapLinear => (Bilinear, lod),
    };
    Levels { filter, level: (lod.min(last) / 16) as u8, fraction: (lod.min(last) % 16) as u8 }
}

/// `LOD = (log2(1 / Q) << L) + K`, in sixteenths of a level.
#[inline]
pub(super) fn level_of_detail(state: &DrawState, coordinates: &Coordinates, x: u32, y: u32) -> i32 {
    let k = i32::from(state.tex1.k());
    if state.tex1.lcm() || state.last_level() == 0 {
        return k;
    }
    let q = coordinates.q.at(x, y).unsigned_abs().max(1);
    let l = state.tex1.l();
    if state.profile == Profile::Console {
        let exponent = q.ilog2() as i32 - coordinates.q_exponent;
        let mantissa = q << q.leading_zeros() >> 24 & 127;
        return k - (exponent << (4 + l)) - i32::from(LOGARITHM[usize::from(l)][mantissa as usize]);
    }
    ((coordinates.q_exponent * 128 - log2(q)) << l >> 3) + k
}

/// The base-2 logarithm in 128ths. Squaring a number doubles its logarithm, which brings the next
/// bit in front of the point.
pub(crate) fn log2(n: u32) -> i32 {
    let (mut log, mut mantissa) = (n.ilog2(), n << n.leading_zeros() >> 16);
    for _ in 0..7 {
        mantissa = (mantissa * mantissa) >> 15;
        let bit = mantissa >> 16;
        (log, mantissa) = (log << 1 | bit, mantissa >> bit);
    }
    log as i32
}

#[cfg(test)]
mod tests {
    #[test]
    fn log2_is_within_one_part_in_128_and_exact_on_powers_of_two() {
        for n in (0..32).flat_map(|bit| (64..128u64).map(move |i| (i << bit >> 6) as u32)) {
            let exact = f64::from(n).log2() * 128.0;
            let error = exact - f64::from(super::log2(n));
            assert!((0.0..1.02).contains(&error), "{n}: {error}");
            assert!(!n.is_power_of_two() || error == 0.0);
        }
    }
}
