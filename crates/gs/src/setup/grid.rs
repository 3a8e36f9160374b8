//! A console puts all of a primitive's S, T and Q on one grid of 15 bits and a sign.
//!
//! Measured. So a large S wipes out a small T or Q, and no float is special.

use crate::Vertex;

const SIGN: u32 = 1 << 31;
/// The largest magnitude has its leading one at this bit.
const LEADING_BIT: u32 = 14;
const MANTISSA_BITS: u32 = 23;

/// Each vertex's S, T and Q, in steps of the grid. No `q` is negative.
#[derive(Clone, Copy, Debug)]
pub(super) struct Grid {
    pub(super) st: [[i64; 3]; 2],
    pub(super) q: [i64; 3],
    /// The values have been multiplied by 2 to this power.
    pub(super) exponent: i32,
}

impl Grid {
    pub(super) fn new(vertices: [&Vertex; 3]) -> Self {
        let words = vertices.map(|vertex| {
            let q = vertex.rgbaq.q().to_bits();
            [vertex.st.s().to_bits(), vertex.st.t().to_bits(), q]
                .map(|word| (word ^ q & SIGN) & !0xFF)
        });
        let largest =
            words.as_flattened().iter().map(|&word| exponent_field(word)).fold(0, u32::max);
        let on_grid = |word: u32| {
            let magnitude = if exponent_field(word) == 0 { 0 } else { significand(word) };
            let shift = MANTISSA_BITS - LEADING_BIT + largest - exponent_field(word);
            let value = if word & SIGN == 0 { magnitude } else { -magnitude };
            (value >> shift.min(63)).max(-0x7FFF)
        };
        let [s, t, q] = [0, 1, 2].map(|which| words.map(|vertex| on_grid(vertex[which])));
        Self { st: [s, t], q, exponent: (127 + LEADING_BIT) as i32 - largest as i32 }
    }
}

/// A float's magnitude as a whole number, and the power of two by which that is too large. Even a
/// zero has its leading one here.
pub(super) fn unpack(value: f32) -> (i64, i32) {
    let word = value.to_bits();
    (significand(word), (127 + MANTISSA_BITS) as i32 - exponent_field(word) as i32)
}

fn exponent_field(word: u32) -> u32 {
    word >> MANTISSA_BITS & 0xFF
}

fn significand(word: u32) -> i64 {
    i64::from(word & ((1 << MANTISSA_BITS) - 1) | 1 << MANTISSA_BITS)
}
