//! The inner loops for flat rectangles: a job's pixels, in tiles of 8x16, a memory column at a time.

use fearless_simd::prelude::*;
use fearless_simd::{i32x16, u32x16};
use gs::reg::{Alpha, Filter};
use gs::{Profile, Rect};

use super::footprint::is_block;
use super::job::{Job, Mapping};
use super::lanes::{Colours, LANE_X, LANE_Y, is_common, stage};
use super::limbs::Limbs;
use super::output::{Fragments, Output};
use super::pipeline::Pipeline;
use super::queue::{Entry, Queue};
use super::sampler::Sampler;
use super::shade::{fog, texture_function};
use super::shared::Shared;
use super::target::Band;

/// Draws the part of each job that lies in `band`. Each use of `run!` is a function of its own,
/// with its constants folded in.
#[inline(always)]
pub(super) fn draw<S: Simd>(
    simd: S,
    mut shared: Shared<'_>,
    queue: &Queue,
    entries: &[Entry],
    band: &mut Band<'_>,
) {
    const NEAREST: Pipeline = Pipeline::text(Filter::Nearest);
    const BILINEAR: Pipeline = Pipeline::text(Filter::Bilinear);
    const OVER: Option<Alpha> = Some(Alpha::SOURCE_OVER);
    const ADDED: Option<Alpha> = Some(Pipeline::ADDED);
    let pipeline = shared.pipeline;
    let lays = |blend| pipeline == pipeline.laying(blend);
    let clearing = pipeline.clearing();
    let [clears, nearest, bilinear] = [clearing, NEAREST, BILINEAR].map(|known| known == pipeline);
    for entry in entries {
        shared.wraps = queue.wraps(entry);
        let (job, shared) = (&queue.jobs[entry.index as usize], &shared);
        let bounds = band.cut(job.bounds);
        macro_rules! run {
            ($pipeline:expr, $block:expr) => {
                stage!(simd, run(simd, shared, $pipeline, $block, job, bounds, band))
            };
        }
        let block = |filter| {
            let bounded = job.flat.colour.to_le_bytes().iter().all(|&tint| tint <= 0x80);
            bounded && !shared.bright && is_block(job, shared.wraps[0], filter)
        };
        if !is_common!(S) {
            run!(pipeline, false);
            continue;
        }
        match () {
            () if clears => run!(pipeline.clearing(), true),
            () if nearest && block(Filter::Nearest) => {
                run!(Pipeline { bounded: true, ..NEAREST }, true)
            }
            () if bilinear && block(Filter::Bilinear) => {
                run!(Pipeline { bounded: true, ..BILINEAR }, true)
            }
            () if lays(None) => run!(pipeline.laying(None), false),
            () if lays(OVER) => run!(pipeline.laying(OVER), false),
            () if lays(ADDED) => run!(pipeline.laying(ADDED), false),
            () => run!(pipeline, false),
        }
    }
}

/// `block` says that the job [is one](is_block).
#[inline(always)]
fn run<S: Simd>(
    simd: S,
    shared: &Shared<'_>,
    pipeline: Pipeline,
    block: bool,
    job: &Job,
    bounds: Rect,
    band: &mut Band<'_>,
) {
    let Shared { state, texels, stride, wraps, .. } = *shared;
    let filter = pipeline.filter.unwrap_or(Filter::Nearest);
    let profile = if block { Profile::Ideal } else { state.profile };
    let sampler = Sampler { simd, texels, stride, filter, profile, wraps, block };
    let output = Output::new(simd, pipeline, state);
    let (tint, z) =
        (Colours::unpack(u32x16::splat(simd, job.flat.colour)), u32x16::splat(simd, job.flat.z));
    let f = i32x16::splat(simd, job.flat.fog.into());
    let (frame, depth) = (&mut *band.frame.columns, &mut *band.depth.columns);
    let (lane_x, lane_y) = (i32x16::load_array(simd, LANE_X), i32x16::load_array(simd, LANE_Y));
    let (right, bottom) = (bounds.columns().end, bounds.rows().end);

    for top in steps(bounds.y & !1, bottom, 16) {
        let down = sampler.down(along(
            job,
            block,
            profile,
            1,
            i32x16::from_fn(simd, |row| row as i32) + top as i32,
        ));
        for x in steps(bounds.x & !7, right, 8) {
            let xs = lane_x + x as i32;
            let nearest_inside = xs.max(bounds.x as i32).min(right as i32 - 1);
            let mut in_strip = xs.simd_eq(nearest_inside);
            if pipeline.scan_mask {
                in_strip &= lane_y.simd_eq(i32::from(state.scanmsk.skips(0)));
            }
            let mut across = sampler.across(along(job, block, profile, 0, nearest_inside), &down);
            let (frame_x, depth_x) = (band.frame.layout.across(x), band.depth.layout.across(x));

            for pair in 0..((bottom - top).div_ceil(2) as usize).min(8) {
                let y = top + pair as u32 * 2;
                let ys = lane_y + y as i32;
                let covered =
                    in_strip & (ys - bounds.y as i32).cast_unsigned().simd_lt(bounds.height);
                let mut colour = tint;
                if pipeline.filter.is_some() {
                    colour = texture_function(
                        pipeline,
                        sampler.separable(&mut across, &down, pair * 2),
                        colour,
                    );
                }
                if pipeline.fog {
                    colour = fog(state, colour, f);
                }
                let frame = &mut frame[band.frame.layout.down(y).wrapping_add(frame_x) as usize];
                let depth_at = band.depth.layout.down(y).wrapping_add(depth_x) as usize;
                let depth = pipeline.uses_depth().then(|| &mut depth[depth_at]);
                output.write(&Fragments { x, y, covered, colour, z, on_edge: false }, frame, depth);
            }
        }
    }
}

/// U at each of some columns (axis 0), or V at each of some rows (axis 1).
#[inline(always)]
fn along<S: Simd>(
    job: &Job,
    block: bool,
    profile: Profile,
    axis: usize,
    places: i32x16<S>,
) -> i32x16<S> {
    match &job.mapping {
        Mapping::Shifted(shift) => (places << 4) + shift[axis],
        _ if block => places,
        Mapping::Short(shift, firsts) => {
            let at = (places << 4) + shift[axis];
            (places.simd_gt(i32::from(firsts[axis])) & at.simd_gt(0)).select(at - 1, at)
        }
        Mapping::Scaled(planes) => {
            let places = places.cast_unsigned() << (16 * axis as u32);
            Limbs::new(&planes[axis]).at(places, profile == Profile::Console)
        }
    }
}

/// `step_by`, without its set-up cost.
#[inline(always)]
fn steps(start: u32, end: u32, step: u32) -> impl Iterator<Item = u32> {
    (0..(end - start).div_ceil(step)).map(move |index| start + index * step)
}
