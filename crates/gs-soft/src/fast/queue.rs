//! The primitives that wait to be drawn, sorted into the bands of rows that they reach.

use gs::{DrawState, Rect, Vertex};

use super::job::Job;
use super::pipeline::Pipeline;
use super::wrapping::Wrapping;

/// Enough to be worth sharing out, and few enough to stay in the cache.
const MAX_ITEMS: usize = 8192;
const MAX_SETTINGS: usize = 1024;
/// What a primitive costs besides its pixels, in pixels of text.
const ITEM_COST: [u64; 2] = [500, 50];

/// A state, but for CLAMP, and what follows from it.
#[derive(Clone, Debug)]
pub(super) struct Setting {
    pub(super) state: DrawState,
    pub(super) pipeline: Pipeline,
    /// Its place in the cache.
    pub(super) texture: Option<usize>,
}

/// What consecutive primitives share. libpfont changes CLAMP, and nothing else, for every glyph.
#[derive(Clone, Copy, Debug)]
pub(super) struct Run {
    pub(super) setting: u16,
    pub(super) wraps: [Wrapping; 2],
}

/// One primitive in one band.
#[derive(Clone, Copy, Debug)]
pub(super) struct Entry {
    pub(super) run: u16,
    pub(super) is_job: bool,
    /// That of the job, or of the first vertex.
    pub(super) index: u32,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Queue {
    pub(super) settings: Vec<Setting>,
    pub(super) runs: Vec<Run>,
    pub(super) jobs: Vec<Job>,
    pub(super) vertices: Vec<Vertex>,
    /// For each band, from row 0.
    bins: Vec<Vec<Entry>>,
    band_height_log2: u32,
    items: usize,
    cost: u64,
    /// The complements of the least x and y of all bounds, and their greatest right and bottom.
    extremes: [u32; 4],
}

impl Queue {
    /// The queue must be empty.
    pub(super) fn set_band_height(&mut self, height: u32) {
        self.bins.resize_with(64, Vec::new);
        self.band_height_log2 = height.ilog2();
    }

    /// Adds a job to the last run.
    #[inline]
    pub(super) fn push_job(&mut self, job: Job) {
        self.push(true, self.jobs.len(), job.bounds);
        self.jobs.push(job);
    }

    /// Adds to the last run the primitive whose first vertex is, or will be, at `index`.
    #[inline(always)]
    pub(super) fn push_primitive(&mut self, index: usize, bounds: Rect) {
        self.push(false, index, bounds);
    }

    #[inline(always)]
    fn push(&mut self, is_job: bool, index: usize, bounds: Rect) {
        let entry = Entry { run: self.runs.len() as u16 - 1, is_job, index: index as u32 };
        let (right, bottom) = (bounds.columns().end, bounds.rows().end);
        let band = |y: u32| (y >> self.band_height_log2) as usize;
        for bin in &mut self.bins[band(bounds.y)..band(bottom - 1) + 1] {
            bin.push(entry);
        }
        for (extreme, at) in self.extremes.iter_mut().zip([!bounds.x, !bounds.y, right, bottom]) {
            *extreme = at.max(*extreme);
        }
        self.cost += bounds.area() + ITEM_COST[usize::from(is_job)];
        self.items += 1;
    }

    pub(super) fn clear(&mut self) {
        self.settings.clear();
        self.runs.clear();
        self.jobs.clear();
        self.vertices.clear();
        if self.items > 0 {
            self.bins.iter_mut().for_each(Vec::clear);
        }
        (self.items, self.cost, self.extremes) = (0, 0, [0; 4]);
    }

    #[inline]
    pub(super) fn is_full(&self) -> bool {
        self.items.max(self.runs.len()).max(self.vertices.len() / 4) >= MAX_ITEMS
            || self.settings.len() >= MAX_SETTINGS
    }

    /// Holds every pixel that waits, if any does.
    #[inline]
    pub(super) fn area(&self) -> Option<Rect> {
        let [x, y, right, bottom] = self.extremes;
        (self.items > 0).then(|| Rect::new(!x, !y, right - !x, bottom - !y))
    }

    /// Roughly as many pixels of text as would take as long to draw.
    pub(super) fn cost(&self) -> u64 {
        self.cost
    }

    #[inline(always)]
    pub(super) fn wraps(&self, entry: &Entry) -> [Wrapping; 2] {
        self.runs[usize::from(entry.run)].wraps
    }

    /// The entries of the band that holds row `y`, in order.
    pub(super) fn bin(&self, y: u32) -> &[Entry] {
        &self.bins[(y >> self.band_height_log2) as usize]
    }
}
