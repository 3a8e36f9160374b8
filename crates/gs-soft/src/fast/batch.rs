//! Jobs that wait together, because they share a pipeline, a target and a texture.

use gs::reg::Clamp;
use gs::{Draw, DrawState, Memory, Rect, Shape};

use super::fan;
use super::job::{Job, Setup};
use super::kernel::{self, Shared};
use super::pages::Pages;
use super::pipeline::Pipeline;
use super::queue::Queue;
use super::target::Target;
use super::texture::TextureCache;
use super::workers::Workers;
use super::wrapping::Wrapping;
use crate::Clut;

/// Enough to be worth sharing out, and few enough to stay in the cache.
const MAX_JOBS: usize = 4096;

#[derive(Clone, Debug, Default)]
pub(super) struct Batch {
    open: Option<Open>,
    jobs: Queue,
}

/// What the jobs have in common.
#[derive(Clone, Debug)]
struct Open {
    /// CLAMP is zero here: libpfont changes it for every glyph, so each job has its own.
    state: DrawState,
    pipeline: Pipeline,
    target: Target,
    /// The target covers the whole scissor, and not just the first draw.
    reusable: bool,
    /// How much of the texture is bound.
    texture_size: (u32, u32),
    /// The texture and the target may share memory.
    feedback: bool,
}

/// The power-of-two size that holds every texel that wrapping can give.
#[inline]
fn texture_size(state: &DrawState) -> (u32, u32) {
    let ([across, down], (width, height)) = (Wrapping::both(state), state.texture_size(0));
    let size = |wrapping: Wrapping| (wrapping.max as u32 + 1).next_power_of_two();
    (size(across).max(width), size(down).max(height))
}

fn without_clamp(state: &DrawState) -> DrawState {
    let mut state = *state;
    state.clamp = Clamp(0);
    state
}

impl Batch {
    /// Whether a draw in this state can join.
    #[inline]
    pub(super) fn takes(&self, state: &DrawState) -> bool {
        self.open.as_ref().is_some_and(|open| {
            let (width, height) = texture_size(state);
            let bound = width <= open.texture_size.0 && height <= open.texture_size.1;
            open.reusable && (bound || !state.prim.tme()) && open.state == without_clamp(state)
        })
    }

    /// Opens an empty batch for `draw`, unless that needs the plain path.
    pub(super) fn begin(
        &mut self,
        draw: &Draw<'_>,
        clut: &Clut,
        textures: &mut TextureCache,
    ) -> bool {
        let state = draw.state;
        let whole = Target::new(state, state.scissor.area());
        let reusable = whole.is_some();
        let target = whole.or_else(|| Target::new(state, state.reach(draw.vertices)?));
        let Some((pipeline, target)) = Pipeline::new(state).zip(target) else { return false };

        let mut texture_size = texture_size(state);
        let mut feedback = false;
        if state.prim.tme() {
            textures.bind(state, clut, texture_size);
            texture_size = textures.bound().map_or(texture_size, |texture| texture.size());
            let all = Rect::new(0, 0, texture_size.0, texture_size.1);
            feedback = Pages::of(state.tex0.buffer(), all).meets(&target.written);
        }
        let state = without_clamp(state);
        self.open = Some(Open { state, pipeline, target, reusable, texture_size, feedback });
        true
    }

    /// Adds a draw that the batch [`takes`](Self::takes) or began with.
    pub(super) fn add(
        &mut self,
        draw: &Draw<'_>,
        memory: &mut Memory,
        textures: &mut TextureCache,
        workers: &Workers,
    ) {
        let Some(Open { pipeline, feedback, .. }) = self.open else { return };
        let (state, setup) = (draw.state, Setup::new(draw.state));
        let mut add = |job: Job| {
            let footprint = pipeline.filter.map(|filter| job.footprint(filter, state.profile));
            if self.jobs.len() >= MAX_JOBS || (feedback && self.overwrites(footprint)) {
                self.flush(memory, textures, workers);
            }
            if let Some((footprint, texture)) = footprint.zip(textures.bound()) {
                texture.decode(footprint, memory);
            }
            self.jobs.push(job);
        };

        if state.shape() != Shape::Triangle || feedback {
            return draw.primitives().filter_map(|vertices| setup.job(vertices)).for_each(add);
        }
        let (mut triangles, _) = draw.vertices.as_chunks();
        while let [first, ..] = triangles {
            let merged = fan::merge(&setup, triangles, &mut add);
            if merged == 0 {
                setup.job(first).into_iter().for_each(&mut add);
            }
            triangles = &triangles[merged.max(1)..];
        }
    }

    /// Whether the waiting jobs may write to these texels.
    fn overwrites(&self, texels: Option<Rect>) -> bool {
        self.open.as_ref().zip(texels).is_some_and(|(open, texels)| {
            Pages::of(open.state.tex0.buffer(), texels).meets(&open.target.written)
        })
    }

    /// Draws the waiting jobs. The batch stays open.
    pub(super) fn flush(
        &mut self,
        memory: &mut Memory,
        textures: &mut TextureCache,
        workers: &Workers,
    ) {
        let Some(open) = self.open.as_ref().filter(|_| self.jobs.len() > 0) else { return };
        let texture = textures.bound().map(|texture| &*texture);
        let shared = Shared::new(&open.state, open.pipeline, texture);
        let level = workers.level();
        let draw = |band| kernel::draw(level, &shared, &self.jobs, band);
        if workers.would_share(self.jobs.pixels()) {
            workers.share(open.target.bands(memory, open.target.page_height()), draw);
        } else {
            open.target.bands(memory, 2048).for_each(draw);
        }
        textures.invalidate(&open.target.written);
        self.jobs.clear();
    }

    /// Closes the batch, and drops any jobs that were not flushed.
    pub(super) fn end(&mut self) {
        self.open = None;
        self.jobs.clear();
    }
}
