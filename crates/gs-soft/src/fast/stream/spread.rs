//! Putting the stream's pixels back in their columns, and writing them.

use fearless_simd::prelude::*;
use fearless_simd::{u32x8, u32x16};
use gs::reg::Alpha;

use super::packing::SPREAD;
use super::pixels::{Columns, Row};
use crate::fast::lanes::{Colours, is_common, permute, stage};
use crate::fast::output::{Fragments, Output};
use crate::fast::pipeline::Pipeline;
use crate::fast::shared::Shared;
use crate::fast::target::Band;

pub(super) fn run<S: Simd>(
    simd: S,
    shared: &Shared<'_>,
    columns: &Columns,
    colours: &Row,
    band: &mut Band<'_>,
) {
    let pipeline = shared.pipeline;
    macro_rules! run {
        ($pipeline:expr) => {
            stage!(simd, write(Output::new(simd, $pipeline, shared.state), columns, colours, band))
        };
    }
    if is_common!(S) && pipeline == pipeline.with_simple_output(pipeline.blend) {
        let untested = Pipeline { alpha_test: false, ..pipeline };
        let tested = Pipeline { alpha_test: true, depth_write: true, ..pipeline };
        match (pipeline.blend, pipeline.alpha_test) {
            (None, false) => return run!(untested.with_simple_output(None)),
            (None, true) if pipeline.depth_write => return run!(tested.with_simple_output(None)),
            (Some(Alpha::SOURCE_OVER), _) => {
                return run!(pipeline.with_simple_output(Some(Alpha::SOURCE_OVER)));
            }
            (Some(Pipeline::ADDED), false) => {
                return run!(untested.with_simple_output(Some(Pipeline::ADDED)));
            }
            _ => {}
        }
    }
    run!(pipeline);
}

#[inline(always)]
fn write<S: Simd>(output: Output<'_, S>, columns: &Columns, colours: &Row, band: &mut Band<'_>) {
    let (simd, late) = (output.simd, output.pipeline.depth_waits());
    let (colours, mut at, mut live) = (colours.0.as_flattened(), 0, columns.live);
    let (frame, depth) = (&mut *band.frame.columns, &mut *band.depth.columns);
    while live != 0 {
        let index = live.trailing_zeros() as usize;
        let spot = columns.spots[index];
        live &= live - 1;
        let [left, right] = spot.lanes.to_le_bytes();
        let run = &colours[at..at + 16];
        let (first, second) = (&run[..8], &run[left.count_ones() as usize..][..8]);
        at += spot.lanes.count_ones() as usize;
        let orders = [&SPREAD.0[usize::from(left)], &SPREAD.0[usize::from(right)]];
        let orders =
            [u32x8::load_array_ref(simd, orders[0]), u32x8::load_array_ref(simd, orders[1])];
        let colour = permute(u32x8::from_slice(simd, first), orders[0])
            .combine(permute(u32x8::from_slice(simd, second), orders[1]));
        let (x, y) = spot.position();
        let fragments = Fragments {
            x,
            y,
            covered: orders[0].combine(orders[1]).cast_signed().simd_lt(0),
            colour: Colours::unpack(colour),
            z: u32x16::load_array_ref(simd, &columns.depths[index]),
            on_edge: output.pipeline.antialiased && columns.on_edge >> index & 1 == 1,
        };
        let depth = if late { Some(&mut depth[spot.in_depth()]) } else { None };
        output.write(&fragments, &mut frame[spot.in_frame()], depth);
    }
}
