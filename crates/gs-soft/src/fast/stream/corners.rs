//! The vertices of eight triangles, with a triangle in each lane.

use fearless_simd::prelude::*;
use fearless_simd::{f64x8, u64x8};
use gs::Vertex;

use super::doubles::ROUND;

/// The triangles that are set up at once.
pub(super) const GROUP: usize = 8;

pub(super) type Group<'a> = [&'a [Vertex; 3]; GROUP];

/// One 64-bit register of every vertex.
#[derive(Clone, Copy)]
pub(super) struct Words<S: Simd>([u64x8<S>; 3]);

impl<S: Simd> Words<S> {
    #[inline(always)]
    pub(super) fn new(simd: S, group: &Group<'_>, register: impl Fn(&Vertex) -> u64) -> Self {
        let mut words = [[0; GROUP]; 3];
        for (lane, vertices) in group.iter().enumerate() {
            for (words, vertex) in words.iter_mut().zip(*vertices) {
                words[lane] = register(vertex);
            }
        }
        let [a, b, c] = words;
        Self([u64x8::load_array(simd, a), u64x8::load_array(simd, b), u64x8::load_array(simd, c)])
    }

    /// With the last vertex's at all three.
    #[inline(always)]
    pub(super) fn last(self) -> Self {
        Self([self.0[2]; 3])
    }

    #[inline(always)]
    pub(super) fn masked(self, mask: u64) -> Self {
        Self(each!(self.0, |word| word & mask))
    }

    /// Their low halves, with those of `high` above them.
    #[inline(always)]
    pub(super) fn below(self, Self([d, e, f]): Self) -> Self {
        let [a, b, c] = self.masked(0xFFFF_FFFF).0;
        Self([a | d << 32, b | e << 32, c | f << 32])
    }

    /// The integer of `count` bits from bit `first`.
    #[inline(always)]
    pub(super) fn integer(self, first: u32, count: u32) -> [f64x8<S>; 3] {
        each!(self.0, |word| {
            (((word >> first) & ((1 << count) - 1)) | ROUND.to_bits()).bitcast::<f64x8<S>>() - ROUND
        })
    }

    /// The PS2's float from bit `first`. It has no infinities, NaNs or denormals.
    #[inline(always)]
    pub(super) fn float(self, first: u32) -> [f64x8<S>; 3] {
        each!(self.0, |word| {
            let bits = word >> first << 32;
            let magnitude: f64x8<S> = ((bits << 1 >> 4) + ((1023 - 127) << 52)).bitcast();
            let zero = f64x8::splat(word.simd, 0.0);
            let magnitude = magnitude.simd_lt(f64::from(f32::MIN_POSITIVE)).select(zero, magnitude);
            magnitude.copysign(bits.bitcast::<f64x8<S>>())
        })
    }
}

/// Applies a formula to each of three vertices' vectors. A closure might not be inlined.
macro_rules! each {
    ($three:expr, |$name:ident| $formula:expr) => {{
        let [a, b, c] = $three;
        [
            {
                let $name = a;
                $formula
            },
            {
                let $name = b;
                $formula
            },
            {
                let $name = c;
                $formula
            },
        ]
    }};
}
pub(super) use each;

/// An integer for each triangle, modulo 2^32.
#[derive(Clone, Copy, Default)]
pub(super) struct Integers([f64; GROUP]);

impl Integers {
    /// The `values` are within 2^51 of zero.
    #[inline(always)]
    pub(super) fn set<S: Simd>(&mut self, values: f64x8<S>) {
        self.0 = (values + ROUND).to_array();
    }

    #[inline(always)]
    pub(super) fn of(&self, triangle: usize) -> i32 {
        self.0[triangle].to_bits() as i32
    }
}

/// The greatest power of two that is no more than each magnitude.
#[inline(always)]
pub(super) fn leading<S: Simd>(values: f64x8<S>) -> f64x8<S> {
    (values.bitcast::<u64x8<S>>() & 0x7FF << 52).bitcast()
}

#[inline(always)]
pub(super) fn least<S: Simd>([a, b, c]: [f64x8<S>; 3]) -> f64x8<S> {
    a.min(b).min(c)
}

#[inline(always)]
pub(super) fn greatest<S: Simd>([a, b, c]: [f64x8<S>; 3]) -> f64x8<S> {
    a.max(b).max(c)
}
