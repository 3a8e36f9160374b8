//! The depth test, before any texel is read, and the packing of the pixels that pass it.

use std::ops::Range;

use fearless_simd::prelude::*;
use fearless_simd::{mask32x16, u32x8, u32x16};

use super::corners::GROUP;
use super::packing::{PACKED_PLACES, PLACES};
use super::pixels::{Columns, Pixels, Spot, tag};
use crate::fast::output::Output;
use crate::fast::target::Column;

/// What gives some primitives' depths.
pub(super) trait Depths {
    fn depths<S: Simd>(&self, simd: S, spot: Spot) -> u32x16<S>;

    /// Whether they are AA1's edges, which write no Z.
    #[inline(always)]
    fn on_edge(&self) -> bool {
        false
    }
}

/// Takes from the `new` columns the lanes that fail.
///
/// If the write to Z must wait for another test, [`spread`](super::spread) tests depth again. This
/// test is still sound, as the writes that are waiting can only raise the stored depth.
#[inline(always)]
pub(super) fn test<S: Simd>(
    output: Output<'_, S>,
    source: &impl Depths,
    (columns, new): (&mut Columns, Range<usize>),
    buffer: &mut [Column],
) {
    let (simd, late) = (output.simd, output.pipeline.depth_waits());
    let writes = output.pipeline.depth_write && !late && !source.on_edge();
    if source.on_edge() {
        columns.on_edge |= u64::MAX >> (64 - new.len()) << new.start;
    }
    for (spot, kept) in columns.spots[new.clone()].iter_mut().zip(&mut columns.depths[new]) {
        let z = source.depths(simd, *spot);
        let writers = writes.then_some(mask32x16::from_bitmask(simd, spot.lanes.into()));
        let passed = output.depth(spot.position().0, z, writers, &mut buffer[spot.in_depth()]);
        spot.lanes &= passed.to_bitmask() as u16;
        if late {
            z.store_array(kept);
        }
    }
}

/// Adds the places of the `new` columns' pixels. Returns where each tag's pixels end.
#[inline(always)]
pub(super) fn pack<S: Simd>(
    simd: S,
    (columns, new): (&mut Columns, Range<usize>),
    pixels: &mut Pixels,
) -> [usize; GROUP] {
    let (places, mut count) = (pixels.places.0.as_flattened_mut(), pixels.len);
    let (mut ends, mut live) = ([0; GROUP], columns.live);
    for (spot, index) in columns.spots[new.clone()].iter().zip(new) {
        let ([left, right], room) = (spot.lanes.to_le_bytes(), &mut places[count..count + 16]);
        let place = u32x8::splat(simd, spot.place);
        let packed = |lanes: u8| &PACKED_PLACES.0[usize::from(lanes)];
        (u32x8::load_array_ref(simd, packed(left)) + place).store_slice(&mut room[..8]);
        let room = &mut room[left.count_ones() as usize..][..8];
        (u32x8::load_array_ref(simd, packed(right)) + place + PLACES[8]).store_slice(room);
        count += spot.lanes.count_ones() as usize;
        ends[tag(spot.place)] = count;
        live |= u64::from(spot.lanes != 0) << index;
    }
    (columns.live, pixels.len) = (live, count);
    ends
}
