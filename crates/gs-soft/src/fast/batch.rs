//! Draws that wait together, because they go to the same buffers, and what forces them out.
//!
//! Their textures are decoded as they arrive. So uploads, palettes and changes of state can come
//! between them, and a whole frame is often shared out between the threads at once.

use gs::reg::{Clamp, Wrap};
use gs::{Buffer, Draw, DrawState, Memory, Rect, Shape, Vertex};

use super::band;
use super::cache::TextureCache;

use super::footprint::Extent;
use super::job::{Job, Piece, Setup, reach};
use super::pages::Pages;
use super::pieces;
use super::pipeline::Pipeline;
use super::queue::{Queue, Run, Setting};
use super::target::Target;
use super::texture::Key;
use super::workers::Workers;
use super::wrapping::Wrapping;
use crate::Clut;

#[derive(Clone, Debug)]
pub(super) struct Batch {
    pub(super) workers: Workers,
    pub(super) textures: TextureCache,
    queue: Queue,
    target: Option<Target>,
    open: Option<Open>,
}

/// The state of the last draw.
#[derive(Clone, Debug)]
struct Open {
    setting: Setting,
    wraps: [Wrapping; 2],
    /// The target covers the whole scissor, and not just the first draw.
    reusable: bool,
    /// The texture and the target may share memory.
    feedback: bool,
    /// The queue ends with this setting, and with a run for these wraps.
    setting_queued: bool,
    run_queued: bool,
}

fn without_clamp(state: &DrawState) -> DrawState {
    let mut state = *state;
    state.clamp = Clamp(0);
    state
}

impl Batch {
    pub(super) fn new(workers: Workers) -> Self {
        let (textures, queue) = Default::default();
        Self { workers, textures, queue, target: None, open: None }
    }

    /// Takes `draw`, unless that needs the plain path.
    pub(super) fn add(&mut self, draw: &Draw<'_>, clut: &Clut, memory: &mut Memory) -> bool {
        let (state, wraps) = (draw.state, Wrapping::both(draw.state));
        if !self.goes_on(state, wraps) && !self.begin(draw, wraps, clut, memory) {
            return false;
        }
        let Some(Open { setting: Setting { pipeline, .. }, feedback, .. }) = self.open else {
            return true;
        };
        // Each of AA1's edges would have to wait for the part before it.
        if feedback && pipeline.antialiased && state.shape() == Shape::Triangle {
            return false;
        }
        let setup = Setup::new(state, pipeline);
        pieces::each(&setup, draw, pipeline, feedback, |piece| match piece {
            Piece::Rectangle(job) => self.add_job(job, memory),
            Piece::Points(group) => self.add_group(&setup, group, memory),
            Piece::Pairs(group) => self.add_group(&setup, group, memory),
            Piece::Triangles(group) => self.add_group(&setup, group, memory),
        });
        true
    }

    /// Carries on with the last draw's setting, if that serves.
    #[inline]
    fn goes_on(&mut self, state: &DrawState, wraps: [Wrapping; 2]) -> bool {
        let Some(open) = self.open.as_mut().filter(|open| open.reusable) else { return false };
        let serves = |key: &Key| {
            (wraps[0].max as u32) < key.width
                && (wraps[1].max as u32) < key.height
                && key.period.is_some() == (state.clamp.wms() == Wrap::Repeat)
        };
        open.run_queued &= std::mem::replace(&mut open.wraps, wraps) == wraps;
        open.setting.texture.is_none_or(|texture| serves(self.textures[texture].key()))
            && open.setting.state == without_clamp(state)
    }

    /// Opens a setting for `draw`, or none if it draws nothing.
    fn begin(
        &mut self,
        draw: &Draw<'_>,
        wraps: [Wrapping; 2],
        clut: &Clut,
        memory: &mut Memory,
    ) -> bool {
        let state = draw.state;
        self.open = None;
        let Some(pipeline) = Pipeline::new(state) else { return true };
        let reusable = self.aim(state, state.scissor.area(), memory);
        if !reusable {
            let Some(area) = reach(state, draw.vertices) else { return true };
            if !self.aim(state, area, memory) {
                return false;
            }
        }
        let texture = state.prim.tme().then(|| {
            let key = self.textures.key(state, clut, wraps, pipeline.mipmaps);
            self.textures.bind(&key).unwrap_or_else(|| {
                self.flush(memory);
                self.textures.bind(&key).expect("no texture is in use")
            })
        });
        let feedback = texture
            .zip(self.target.as_ref())
            .is_some_and(|(texture, target)| self.textures[texture].home().meets(&target.written));
        let setting = Setting { state: without_clamp(state), pipeline, texture };
        self.open = Some(Open {
            setting,
            wraps,
            reusable,
            feedback,
            setting_queued: false,
            run_queued: false,
        });
        true
    }

    /// Makes the target hold `area` of the state's buffers, if any target can.
    fn aim(&mut self, state: &DrawState, area: Rect, memory: &mut Memory) -> bool {
        let waiting = self.queue.area().is_some();
        if waiting && self.target.as_mut().is_some_and(|target| target.take_in(state, area)) {
            return true;
        }
        let Some(target) = Target::new(state, area) else { return false };
        self.flush(memory);
        self.queue.set_band_height(target.band_height);
        self.target = Some(target);
        true
    }

    #[inline]
    fn add_job(&mut self, job: Job, memory: &mut Memory) {
        self.make_ready(|_| Extent::of_job(&job), memory);
        self.queue.push_job(job);
    }

    fn add_group<const N: usize>(
        &mut self,
        setup: &Setup<'_>,
        group: &[[Vertex; N]],
        memory: &mut Memory,
    ) {
        let vertices = group.as_flattened();
        self.make_ready(|precise| Extent::of_vertices(setup.state, vertices, precise), memory);
        self.queue.push_primitives(group, |primitive| setup.bounds(primitive));
    }

    /// Makes room in the open run, and decodes the texels within an `extent`. That is told whether
    /// it is worth finding precisely.
    #[inline(always)]
    fn make_ready(&mut self, extent: impl FnOnce(bool) -> Extent, memory: &mut Memory) {
        if self.queue.is_full() {
            self.flush(memory);
        }
        let Some(Open { ref setting, wraps, feedback, .. }) = self.open else { return };
        if let Some((texture, filter)) = setting.texture.zip(setting.pipeline.filter) {
            if feedback || !self.textures[texture].is_complete() {
                let extent = extent(feedback || Wrapping::reach_far(wraps));
                let Key { buffers, levels, .. } = *self.textures[texture].key();
                let area = |level| extent.texels(wraps, filter, level);
                let pending = |level| self.overwrites(buffers[usize::from(level)], area(level));
                if feedback && (0..levels).any(pending) {
                    self.flush(memory);
                }
                for level in 0..levels {
                    let source = (&*memory, self.workers.level());
                    self.textures[texture].decode(level, area(level), source);
                }
            }
            self.textures[texture].in_use = true;
        }
        let Some(open) = self.open.as_mut().filter(|open| !open.run_queued) else { return };
        if !open.setting_queued {
            self.queue.settings.push(open.setting.clone());
        }
        self.queue.runs.push(Run { setting: self.queue.settings.len() as u16 - 1, wraps });
        (open.setting_queued, open.run_queued) = (true, true);
    }

    /// Whether the waiting draws may write to `area` of `buffer`.
    pub(super) fn overwrites(&self, buffer: Buffer, area: Rect) -> bool {
        let waiting = self.target.as_ref().zip(self.queue.area());
        waiting.is_some_and(|(target, drawn)| target.overwrites(drawn, buffer, area))
    }

    /// Gets ready for something else to write to `pages`.
    pub(super) fn yield_pages(&mut self, pages: &Pages, memory: &mut Memory) {
        let waiting = self.target.as_ref().zip(self.queue.area());
        if waiting.is_some_and(|(target, drawn)| target.touches(drawn, pages)) {
            self.flush(memory);
        }
        self.textures.invalidate(pages);
        self.close();
    }

    /// Has the next draw look for its texture afresh.
    pub(super) fn close(&mut self) {
        self.open = None;
    }

    /// Draws all that is waiting.
    pub(super) fn flush(&mut self, memory: &mut Memory) {
        if let Some((target, drawn)) = self.target.as_ref().zip(self.queue.area()) {
            let Self { queue, textures, workers, .. } = &*self;
            let bands =
                target.bands(memory, drawn).filter(|band| !queue.bin(band.rows.start).is_empty());
            let draw = |band| band::draw(workers.level(), queue, textures, band);
            match workers.would_share(queue.cost()) {
                true => workers.share(queue.cost(), band::in_sharing_order(queue, bands), draw),
                false => bands.for_each(draw),
            }
            self.textures.invalidate(&target.written_in(drawn));
        }
        self.discard();
    }

    /// Drops all that is waiting.
    pub(super) fn discard(&mut self) {
        self.queue.clear();
        self.textures.release();
        if let Some(open) = &mut self.open {
            (open.setting_queued, open.run_queued) = (false, false);
        }
    }
}
