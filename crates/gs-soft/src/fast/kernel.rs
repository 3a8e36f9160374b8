//! The inner loops: a job's pixels, in tiles of 8x16, a memory column at a time.

use fearless_simd::prelude::*;
use fearless_simd::{Level, i32x16, mask32x16};
use gs::reg::Filter;
use gs::setup::Edge;
use gs::{DrawState, Rect};

use super::job::{Flat, Job, Mapping};
use super::lanes::{LANE_X, LANE_Y};
use super::output::{Fragments, Output};
use super::pipeline::Pipeline;
use super::queue::Queue;
use super::sampler::Sampler;
use super::shade::{Known, Shader, Varying, Walks};
use super::target::Band;
use super::texture::Texture;
use super::wrapping::limit;

/// What all the jobs of a batch share.
pub(super) struct Shared<'a> {
    state: &'a DrawState,
    pipeline: Pipeline,
    texels: &'a [u32],
    stride: u32,
    max_alpha: u8,
}

impl<'a> Shared<'a> {
    pub(super) fn new(
        state: &'a DrawState,
        pipeline: Pipeline,
        texture: Option<&'a Texture>,
    ) -> Self {
        let (texels, stride, max_alpha) = texture.map_or((&[][..], 0, 0), |texture| {
            (texture.texels(), texture.stride(), texture.max_alpha())
        });
        Self { state, pipeline, texels, stride, max_alpha }
    }
}

/// Draws the part of each job that lies in `band`.
pub(super) fn draw(level: Level, shared: &Shared<'_>, jobs: &Queue, mut band: Band<'_>) {
    #[cfg(target_arch = "x86_64")]
    match (level.as_avx512(), level.as_avx2(), level.as_sse2()) {
        (Some(simd), ..) => draw_with::<_, true>(simd, shared, jobs, &mut band),
        (_, Some(simd), _) => draw_with::<_, true>(simd, shared, jobs, &mut band),
        // CPUs this old are too rare to be worth the time that more kernels take to compile.
        (.., simd) => {
            draw_with::<_, false>(simd.expect("x86-64 has SSE2"), shared, jobs, &mut band)
        }
    }
    #[cfg(not(target_arch = "x86_64"))]
    fearless_simd::dispatch!(level, simd => draw_with::<_, true>(simd, shared, jobs, &mut band));
}

/// Each use of `run!` is a function of its own, with its constants folded in.
#[inline(never)]
fn draw_with<S: Simd, const SPECIALISE: bool>(
    simd: S,
    shared: &Shared<'_>,
    jobs: &Queue,
    band: &mut Band<'_>,
) {
    const NEAREST: Pipeline = Pipeline::text(Filter::Nearest);
    const BILINEAR: Pipeline = Pipeline::text(Filter::Bilinear);
    let pipeline = shared.pipeline;
    let [fill, nearest, bilinear] =
        [Pipeline::FILL, NEAREST, BILINEAR].map(|known| known == pipeline);
    let filter = pipeline.filter.unwrap_or(Filter::Nearest);
    let mut walks = Walks::default();
    for (job, bounds) in jobs.within(band.rows.clone()) {
        macro_rules! run {
            ($pipeline:expr, $known:expr) => {
                simd.vectorize(
                    #[inline(always)]
                    || run(simd, shared, $pipeline, $known, job, bounds, band),
                )
            };
        }
        let bounded = |flat: Flat| {
            shared.max_alpha <= 0x80 && flat.colour.to_le_bytes().iter().all(|&tint| tint <= 0x80)
        };
        let block = || job.flat.is_some_and(bounded) && job.is_block(filter);
        if let Some(primitive) = &job.primitive
            && (job.flat.is_none() || job.mapping == Mapping::Free)
        {
            let varying = Varying::new(job, primitive, &mut walks);
            run!(pipeline, Known::Varying(varying));
            continue;
        }
        if SPECIALISE {
            match () {
                () if fill && job.edges.is_none() => run!(Pipeline::FILL, Known::Block),
                () if nearest && block() => {
                    run!(Pipeline { bounded: true, ..NEAREST }, Known::Block)
                }
                () if bilinear && block() => {
                    run!(Pipeline { bounded: true, ..BILINEAR }, Known::Block)
                }
                () if nearest => run!(NEAREST, Known::Flat),
                () if bilinear => run!(BILINEAR, Known::Flat),
                () => draw_flat(simd, shared, job, bounds, band),
            }
        } else {
            draw_flat(simd, shared, job, bounds, band);
        }
    }
}

fn draw_flat<S: Simd>(simd: S, shared: &Shared<'_>, job: &Job, bounds: Rect, band: &mut Band<'_>) {
    simd.vectorize(
        #[inline(always)]
        || run(simd, shared, shared.pipeline, Known::Flat, job, bounds, band),
    );
}

/// The lanes inside all three edges.
#[inline(always)]
fn inside<S: Simd>(edges: &[Edge; 3], xs: i32x16<S>, ys: i32x16<S>) -> mask32x16<S> {
    let mut signs = i32x16::splat(xs.simd, 0);
    for edge in edges {
        signs |= xs * edge.per_x + ys * edge.per_y + edge.at_origin;
    }
    signs.simd_ge(0)
}

#[inline(always)]
fn run<S: Simd>(
    simd: S,
    shared: &Shared<'_>,
    pipeline: Pipeline,
    known: Known<'_>,
    job: &Job,
    bounds: Rect,
    band: &mut Band<'_>,
) {
    let Shared { state, texels, stride, .. } = *shared;
    let (block, filter) =
        (matches!(known, Known::Block), pipeline.filter.unwrap_or(Filter::Nearest));
    let limit = if block { None } else { limit(state.profile) };
    let sampler = Sampler { simd, texels, stride, filter, limit, wraps: job.wraps, block };
    let shader =
        Shader { pipeline, state, known, job, sampler, flat: job.flat.unwrap_or_default() };
    let output = Output { simd, pipeline, state };
    let (edges, twice) =
        if block { (None, false) } else { (job.edges.as_deref().copied(), job.twice) };
    let (frame, depth) = (&mut *band.frame.columns, &mut *band.depth.columns);
    let (lane_x, lane_y) = (i32x16::load_array(simd, LANE_X), i32x16::load_array(simd, LANE_Y));
    let (right, bottom) = (bounds.columns().end, bounds.rows().end);

    for top in steps(bounds.y & !1, bottom, 16) {
        let down =
            sampler.down(shader.along(1, i32x16::from_fn(simd, |row| row as i32) + top as i32));
        let (frame_rows, depth_rows) = (band.frame.layout.rows(top), band.depth.layout.rows(top));
        for x in steps(bounds.x & !7, right, 8) {
            let xs = lane_x + x as i32;
            let nearest_inside = xs.max(bounds.x as i32).min(right as i32 - 1);
            let mut in_strip = xs.simd_eq(nearest_inside);
            if pipeline.scan_mask {
                in_strip &= lane_y.simd_eq(i32::from(state.scanmsk.skips(0)));
            }
            let mut across = sampler.across(shader.along(0, nearest_inside), &down);
            let (frame_x, depth_x) = (band.frame.layout.column(x), band.depth.layout.column(x));

            for pair in 0..((bottom - top).div_ceil(2) as usize).min(8) {
                let y = top + pair as u32 * 2;
                let ys = lane_y + y as i32;
                let mut covered =
                    in_strip & (ys - bounds.y as i32).cast_unsigned().simd_lt(bounds.height);
                if let Some(edges) = &edges {
                    covered &= inside(edges, xs, ys);
                    if covered.all_false() {
                        continue;
                    }
                }
                let (colour, z) = shader.shade((x, y), covered, &mut across, &down, pair * 2);
                let frame = &mut frame[frame_rows[pair].wrapping_add(frame_x) as usize];
                let depth_at = depth_rows[pair].wrapping_add(depth_x) as usize;
                for _ in 0..1 + u32::from(twice) {
                    let depth = pipeline.uses_depth().then(|| &mut depth[depth_at]);
                    output.write(&Fragments { x, y, covered, colour, z }, frame, depth);
                }
            }
        }
    }
}

/// `step_by`, without its set-up cost.
#[inline(always)]
fn steps(start: u32, end: u32, step: u32) -> impl Iterator<Item = u32> {
    (0..(end - start).div_ceil(step)).map(move |index| start + index * step)
}
