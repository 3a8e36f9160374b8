//! The stream's pixels: a row of numbers for each attribute, and the columns that they came from.

use fearless_simd::prelude::*;
use fearless_simd::{i32x16, u32x16};

use crate::fast::target::Column;

/// The last vector may reach past the last pixel.
const VECTORS: usize = Columns::MAX + 1;

/// A number for each pixel. Those past the last pixel are left over from earlier ones.
#[repr(align(64))]
pub(super) struct Row(pub(super) [[u32; 16]; VECTORS]);

impl Default for Row {
    fn default() -> Self {
        Self([[0; 16]; VECTORS])
    }
}

impl Row {
    /// Sixteen numbers from any pixel on.
    #[inline(always)]
    pub(super) fn from<S: Simd>(&self, simd: S, pixel: usize) -> u32x16<S> {
        u32x16::from_slice(simd, &self.0.as_flattened()[pixel..pixel + 16])
    }

    #[inline(always)]
    pub(super) fn get<S: Simd>(&self, simd: S, vector: usize) -> i32x16<S> {
        u32x16::load_array_ref(simd, &self.0[vector]).cast_signed()
    }

    #[inline(always)]
    pub(super) fn set<S: Simd>(&mut self, vector: usize, values: i32x16<S>) {
        values.cast_unsigned().store_array(&mut self.0[vector]);
    }

    /// Stores sixteen numbers from any pixel on.
    #[inline(always)]
    pub(super) fn put<S: Simd>(&mut self, pixel: usize, values: i32x16<S>) {
        values.cast_unsigned().store_slice(&mut self.0.as_flattened_mut()[pixel..pixel + 16]);
    }
}

#[derive(Default)]
pub(super) struct Pixels {
    pub(super) len: usize,
    /// As a [`Spot`] has them.
    pub(super) places: Row,
    /// As PSMCT32: first the vertices' colour, and in the end the one to write.
    pub(super) colour: Row,
    pub(super) fog: Row,
    /// AA1's coverage.
    pub(super) coverage: Row,
    pub(super) u: Row,
    pub(super) v: Row,
    /// The bits of Q as a float with nine bits of signed exponent, rounded down.
    pub(super) q: Row,
}

impl Pixels {
    #[inline(always)]
    pub(super) fn vectors(&self) -> usize {
        self.len.div_ceil(16).min(VECTORS)
    }
}

/// The pixels of one memory column that a primitive draws.
#[derive(Clone, Copy, Default)]
pub(super) struct Spot {
    /// That of the column's first pixel in sixteenths, with x in the low half and y in the high
    /// one. Added to x is a tag below 8, which tells the primitive from its neighbours.
    pub(super) place: u32,
    /// The column's index in the frame in the low half, and in the Z buffer in the high one.
    pub(super) indices: u32,
    /// A bit for each lane.
    pub(super) lanes: u16,
}

impl Spot {
    #[inline(always)]
    pub(super) fn position(self) -> (u32, u32) {
        (self.place >> 4 & 0xFFF, self.place >> 20)
    }

    #[inline(always)]
    pub(super) fn in_frame(self) -> usize {
        self.indices as usize & 0xFFFF
    }

    #[inline(always)]
    pub(super) fn in_depth(self) -> usize {
        self.indices as usize >> 16
    }
}

#[inline(always)]
pub(super) fn tag(place: u32) -> usize {
    place as usize % 8
}

/// The spots whose pixels are in the stream, in the same order. Some may have none left.
pub(super) struct Columns {
    pub(super) len: usize,
    pub(super) spots: [Spot; Self::MAX],
    /// Their depths, if those are written only after another test.
    pub(super) depths: [Column; Self::MAX],
    /// A bit for each that has pixels, and for each on one of AA1's edges.
    pub(super) live: u64,
    pub(super) on_edge: u64,
}

impl Default for Columns {
    fn default() -> Self {
        Self {
            len: 0,
            spots: [Spot::default(); Self::MAX],
            depths: [[0; 16]; Self::MAX],
            live: 0,
            on_edge: 0,
        }
    }
}

impl Columns {
    /// Few enough that every stage's numbers stay in the first cache.
    pub(super) const MAX: usize = 64;
}
