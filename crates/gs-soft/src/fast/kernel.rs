//! The inner loops: a job's pixels, in tiles of 8x16, a memory column at a time.

use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch, i32x16, mask32x16, u32x16};
use gs::reg::Filter;
use gs::setup::{Edge, Primitive};
use gs::{DrawState, Rect};

use super::job::{Job, Mapping};
use super::lanes::{Colours, LANE_X, LANE_Y, Walk};
use super::output::{Fragments, Output, fog, texture_function};
use super::pipeline::Pipeline;
use super::sampler::{Sampler, limit};
use super::target::Band;

/// What all the jobs of a batch share.
pub(super) struct Shared<'a> {
    pub(super) state: &'a DrawState,
    pub(super) pipeline: Pipeline,
    pub(super) texels: &'a [u32],
    pub(super) stride: u32,
}

/// Draws the part of each job that lies in `band`.
pub(super) fn draw(level: Level, shared: &Shared<'_>, jobs: &[Job], mut band: Band<'_>) {
    dispatch!(level, simd => draw_with(simd, shared, jobs, &mut band));
}

#[inline(always)]
fn draw_with<S: Simd>(simd: S, shared: &Shared<'_>, jobs: &[Job], band: &mut Band<'_>) {
    const NEAREST: Pipeline = Pipeline::text(Filter::Nearest);
    const BILINEAR: Pipeline = Pipeline::text(Filter::Bilinear);
    let pipeline = shared.pipeline;
    let special = [Pipeline::FILL, NEAREST, BILINEAR].iter().position(|&known| known == pipeline);
    for job in jobs {
        let rows = band.rows.start as i32..band.rows.end as i32;
        let Some(bounds) = job.bounds.clip(0..i32::MAX, rows) else { continue };
        // Each use is a function of its own, with the constants folded in.
        macro_rules! run {
            ($pipeline:expr, $varying:expr) => {
                simd.vectorize(
                    #[inline(always)]
                    || run(simd, shared, $pipeline, $varying, job, bounds, band),
                )
            };
        }
        match (&job.primitive, special) {
            (Some(primitive), _) if job.flat.is_none() || job.mapping == Mapping::Free => {
                run!(pipeline, Some(&Varying::new(primitive)));
            }
            (_, Some(0)) => run!(Pipeline::FILL, None),
            (_, Some(1)) => run!(NEAREST, None),
            (_, Some(_)) => run!(BILINEAR, None),
            (_, None) => run!(pipeline, None),
        }
    }
}

/// The gradients of a job whose every pixel may differ.
struct Varying<'a> {
    primitive: &'a Primitive,
    colour: [Walk<'a>; 4],
    fog: Walk<'a>,
    z: Walk<'a>,
    texture: [Walk<'a>; 2],
}

impl<'a> Varying<'a> {
    fn new(primitive: &'a Primitive) -> Self {
        Self {
            primitive,
            colour: primitive.colour.each_ref().map(Walk::new),
            fog: Walk::new(&primitive.fog),
            z: Walk::new(&primitive.z),
            texture: [&primitive.texture.u, &primitive.texture.v].map(Walk::new),
        }
    }

    #[inline(always)]
    fn colour<S: Simd>(&self, simd: S, x: u32, y: u32) -> Colours<S> {
        let [r, g, b, a] = &self.colour;
        Colours {
            rb: (byte(r.at(simd, x, y)) | byte(b.at(simd, x, y)) << 16).bitcast(),
            ga: (byte(g.at(simd, x, y)) | byte(a.at(simd, x, y)) << 16).bitcast(),
        }
    }

    #[inline(always)]
    fn coordinates<S: Simd>(&self, simd: S, x: u32, y: u32) -> (i32x16<S>, i32x16<S>) {
        let (mut u, mut v) = (self.texture[0].at(simd, x, y), self.texture[1].at(simd, x, y));
        for lane in (0..16).filter(|_| self.primitive.texture.perspective.is_some()) {
            let (x, y) = (x + LANE_X[lane] as u32, y + LANE_Y[lane] as u32);
            (u[lane], v[lane]) = self.primitive.texture.at(x, y);
        }
        (u, v)
    }
}

#[inline(always)]
fn byte<S: Simd>(values: i32x16<S>) -> i32x16<S> {
    values.max(0).min(255)
}

/// U at each of some columns (axis 0), or V at each of some rows (axis 1), of a separable job.
#[inline(always)]
fn along<S: Simd>(job: &Job, axis: usize, places: i32x16<S>) -> i32x16<S> {
    match (job.mapping, &job.primitive) {
        (Mapping::Shifted(shift), _) => (places << 4) + shift[axis],
        (_, Some(primitive)) => {
            i32x16::load_array(places.simd, evaluate(primitive, axis, places.to_array()))
        }
        _ => places,
    }
}

#[inline(never)]
fn evaluate(primitive: &Primitive, axis: usize, places: [i32; 16]) -> [i32; 16] {
    let plane = [&primitive.texture.u, &primitive.texture.v][axis];
    // The plane is level along the other axis, so the same place can stand for both.
    places.map(|at| plane.at(at as u32, at as u32))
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
    varying: Option<&Varying<'_>>,
    job: &Job,
    bounds: Rect,
    band: &mut Band<'_>,
) {
    let Shared { state, texels, stride, .. } = *shared;
    let output = Output { simd, pipeline, state };
    let filter = pipeline.filter.unwrap_or(Filter::Nearest);
    let sampler =
        Sampler { simd, texels, stride, filter, limit: limit(state.profile), wraps: job.wraps };
    let flat = job.flat.unwrap_or_default();
    let tint = Colours::unpack(u32x16::splat(simd, flat.colour));
    let (lane_x, lane_y) = (i32x16::load_array(simd, LANE_X), i32x16::load_array(simd, LANE_Y));
    let (right, bottom) = (bounds.columns().end, bounds.rows().end);

    let mut top = bounds.y & !1;
    while top < bottom {
        let down =
            sampler.down(along(job, 1, i32x16::from_fn(simd, |row| row as i32) + top as i32));
        let rows = (bottom - top).min(16);
        let mut x = bounds.x & !7;
        while x < right {
            let xs = lane_x + x as i32;
            let nearest_inside = xs.max(bounds.x as i32).min(right as i32 - 1);
            let (in_columns, across) =
                (xs.simd_eq(nearest_inside), sampler.across(along(job, 0, nearest_inside)));
            let (frame_x, depth_x) = (band.frame.column_part(x), band.depth.column_part(x));

            for row in (0..rows.div_ceil(2)).map(|pair| pair * 2) {
                let (y, ys) = (top + row, lane_y + (top + row) as i32);
                let mut covered =
                    in_columns & (ys - bounds.y as i32).cast_unsigned().simd_lt(bounds.height);
                if pipeline.scan_mask {
                    covered &= lane_y.simd_eq(i32::from(state.scanmsk.skips(0)));
                }
                if let Some(edges) = &job.edges {
                    covered &= inside(edges, xs, ys);
                    if covered.all_false() {
                        continue;
                    }
                }

                let (mut colour, mut z) = (tint, u32x16::splat(simd, flat.z));
                let mut f = i32x16::splat(simd, flat.fog.into());
                if let (Some(varying), None) = (varying, job.flat) {
                    (colour, f) = (varying.colour(simd, x, y), byte(varying.fog.at(simd, x, y)));
                    z = varying.z.at(simd, x, y).cast_unsigned();
                }
                if pipeline.filter.is_some() {
                    let texel = match varying {
                        Some(varying) if job.mapping == Mapping::Free => {
                            let (u, v) = varying.coordinates(simd, x, y);
                            sampler.free(u, v)
                        }
                        _ => sampler.separable(&across, &down, row as usize),
                    };
                    colour = texture_function(pipeline, texel, colour);
                }
                if pipeline.fog {
                    colour = fog(state, colour, f);
                }

                let fragments = Fragments { x, y, covered, colour, z };
                let frame_at = band.frame.row_part(y).wrapping_add(frame_x) as usize;
                let depth_at = band.depth.row_part(y).wrapping_add(depth_x) as usize;
                for _ in 0..1 + u32::from(job.twice) {
                    let depth = pipeline.uses_depth().then(|| &mut band.depth.columns[depth_at]);
                    output.write(&fragments, &mut band.frame.columns[frame_at], depth);
                }
            }
            x += 8;
        }
        top += 16;
    }
}
