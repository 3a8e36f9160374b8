//! Finding the columns that a primitive covers, sixteen rows at a time.
//!
//! Each row begins and ends where it crosses an edge. Those two places give the lanes of every
//! column in the row, so no pixel is ever tested against an edge.

use std::ops::Range;

use fearless_simd::prelude::*;
use fearless_simd::{i32x16, u32x8};
use gs::setup::Edge;
use gs::{DrawState, Rect};

use super::doubles::{Doubles, ROUND};
use super::packing::PACKED;
use super::pixels::{Columns, Spot};
use crate::fast::lanes::{permute, prefetch};
use crate::fast::target::Band;

/// The upper rows of eight pairs, and then the lower ones.
const ROWS: [i32; 16] = [0, 2, 4, 6, 8, 10, 12, 14, 1, 3, 5, 7, 9, 11, 13, 15];

/// An edge, as the x at which it crosses each row. That x rounds to the first pixel on its right.
#[derive(Clone, Copy)]
pub(super) struct Line {
    pub(super) in_row_zero: f64,
    pub(super) per_row: f64,
}

impl Line {
    /// The lines on the left of the pixels that are inside all the `edges`, and those on the right.
    pub(super) fn sides<const N: usize>(edges: [Edge; N]) -> [[Self; N]; 2] {
        let line = |edge: Edge, left: bool| {
            if (edge.per_x >= 0) != left {
                return Self { in_row_zero: if left { 0.0 } else { 4096.0 }, per_row: 0.0 };
            }
            // A level edge crosses far to one side or the other.
            let step = if edge.per_x == 0 { -1e4 } else { -1.0 / f64::from(edge.per_x) };
            let in_row_zero = (f64::from(edge.at_origin) + 0.5) * step + 0.5;
            Self { in_row_zero, per_row: f64::from(edge.per_y) * step }
        };
        [true, false].map(|left| edges.map(|edge| line(edge, left)))
    }
}

/// Some primitives' [`Spot`]s, of which some are still to be taken.
#[derive(Default)]
pub(super) struct Spots {
    /// The places, the indices and the lanes.
    fields: [Vec<u32>; 3],
    left: Range<usize>,
}

impl Spots {
    #[inline(always)]
    pub(super) fn len(&self) -> usize {
        self.left.len()
    }

    /// Moves as many as there is room for to `columns`, and starts their memory on its way to the
    /// cache. Returns where they are.
    #[inline(always)]
    pub(super) fn take<S: Simd>(
        &mut self,
        simd: S,
        columns: &mut Columns,
        band: &Band<'_>,
    ) -> Range<usize> {
        let taken =
            self.left.start..self.left.end.min(self.left.start + Columns::MAX - columns.len);
        self.left = if taken.end == self.left.end { 0..0 } else { taken.end..self.left.end };
        let [places, indices, lanes] = &self.fields;
        let fields =
            places[taken.clone()].iter().zip(&indices[taken.clone()]).zip(&lanes[taken.clone()]);
        let to = columns.len..columns.len + taken.len();
        for (spot, ((&place, &indices), &lanes)) in columns.spots[to.clone()].iter_mut().zip(fields)
        {
            *spot = Spot { place, indices, lanes: lanes as u16 };
            prefetch(simd, band.frame.columns, spot.in_frame());
            if !band.depth.columns.is_empty() {
                prefetch(simd, band.depth.columns, spot.in_depth());
            }
        }
        columns.len = to.end;
        to
    }

    /// Adds the pixels of `bounds` that lie between the `left` lines and the `right` ones.
    #[inline(always)]
    pub(super) fn scan<S: Simd, const N: usize>(
        &mut self,
        simd: S,
        (state, band): (&DrawState, &Band<'_>),
        bounds: Rect,
        [left, right]: [[Line; N]; 2],
        tag: u32,
    ) {
        let (columns, bottom, mut count) = (bounds.columns(), bounds.rows().end, self.left.end);
        let most = count + (bounds.width as usize / 8 + 2) * (bounds.height as usize / 2 + 2) + 8;
        if self.fields[0].len() < most {
            self.fields.iter_mut().for_each(|field| field.resize(most, 0));
        }
        let [all_places, all_indices, all_lanes] = &mut self.fields;
        let fields = [&mut all_places[..most], &mut all_indices[..most], &mut all_lanes[..most]];
        let (frame, depth) = (&band.frame.layout, &band.depth.layout);
        let shown = |row: u32| if state.scanmsk.skips(row) { 0 } else { 0x3333 };
        let (shown, pairs) = ([shown(0), shown(1)], u32x8::from_fn(simd, |pair| pair as u32));
        let mut top = bounds.y & !1;
        while top < bottom {
            let ys = Doubles::constant(simd, ROWS, 1.0) + f64::from(top);
            let (mut starts, mut ends) =
                (ys.with(columns.start.into()), ys.with(columns.end.into()));
            for (left, right) in left.iter().zip(&right) {
                starts = starts.max(ys.scale_add(left.per_row, ys.with(left.in_row_zero)));
                ends = ends.min(ys.scale_add(right.per_row, ys.with(right.in_row_zero)));
            }
            let starts = first_lane((starts.min(ys.with(4096.0)) + ROUND).bits(0));
            let ends = first_lane((ends.max(ys.with(0.0)) + ROUND).bits(0));
            let rows = i32x16::load_array(simd, ROWS) + (top as i32 - bounds.y as i32);
            let ends = rows.cast_unsigned().simd_lt(bounds.height).select(ends.max(starts), starts);

            let mut strip = columns.start / 8;
            let places = ((pairs << 1) + top) << 20 | tag;
            let rows = [frame.eight_down(top), depth.eight_down(top)];
            let indices =
                u32x8::load_array_ref(simd, rows[0]) + (u32x8::load_array_ref(simd, rows[1]) << 16);
            while strip * 8 < columns.end {
                let lanes = lanes_below(ends, strip) - lanes_below(starts, strip);
                let (upper, lower) = lanes.cast_unsigned().split();
                let lanes = upper & shown[0] | (lower & shown[1]) << 2;
                let any = lanes.cast_signed().simd_gt(0).to_bitmask() as u8;
                let across = frame.across(strip * 8).wrapping_add(depth.across(strip * 8) << 16);
                let order = u32x8::load_array_ref(simd, &PACKED.0[usize::from(any)]);
                permute(places | strip << 7, order).store_slice(&mut fields[0][count..count + 8]);
                permute(indices + across, order).store_slice(&mut fields[1][count..count + 8]);
                permute(lanes, order).store_slice(&mut fields[2][count..count + 8]);
                count += any.count_ones() as usize;
                strip += 1;
            }
            top += 16;
        }
        self.left.end = count;
    }
}

/// The lane of each x in an upper row, counting on from one column to the next.
#[inline(always)]
fn first_lane<S: Simd>(xs: i32x16<S>) -> i32x16<S> {
    xs + (xs & !1)
}

/// One more than the bits of the lanes in `strip` that come before each of `lanes`.
#[inline(always)]
fn lanes_below<S: Simd>(lanes: i32x16<S>, strip: u32) -> i32x16<S> {
    i32x16::splat(lanes.simd, 1) << (lanes - 16 * strip as i32).max(0).min(16)
}
