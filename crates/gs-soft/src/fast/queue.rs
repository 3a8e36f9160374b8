//! The primitives that wait to be drawn, sorted into the bands of rows that they reach.

use gs::{DrawState, Rect, Vertex};

use super::job::{Job, Mapping};
use super::pipeline::Pipeline;
use super::wrapping::Wrapping;

/// Enough to be worth sharing out, and few enough to stay in the cache.
const MAX_ITEMS: usize = 8192;
const MAX_SETTINGS: usize = 1024;
/// What each costs, and each pixel of its bounds, in pixels of text.
const PRIMITIVE_COST: (u64, u64) = (500, 2);
const SHIFTED_COST: (u64, u64) = (50, 1);
const SCALED_COST: (u64, u64) = (200, 4);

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
    totals: Totals,
}

#[derive(Clone, Copy, Debug, Default)]
struct Totals {
    items: usize,
    cost: u64,
    /// The complements of the least x and y of all bounds, and their greatest right and bottom.
    extremes: [u32; 4],
}

impl Totals {
    #[inline(always)]
    fn add(&mut self, bounds: Rect, (each, per_pixel): (u64, u64)) {
        let sides = [!bounds.x, !bounds.y, bounds.columns().end, bounds.rows().end];
        for (extreme, side) in self.extremes.iter_mut().zip(sides) {
            *extreme = side.max(*extreme);
        }
        self.cost += each + per_pixel * bounds.area();
        self.items += 1;
    }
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
        let entry =
            Entry { run: self.runs.len() as u16 - 1, is_job: true, index: self.jobs.len() as u32 };
        let shifted = matches!(job.mapping, Mapping::Shifted(_));
        self.totals.add(job.bounds, if shifted { SHIFTED_COST } else { SCALED_COST });
        self.sort(entry, job.bounds);
        self.jobs.push(job);
    }

    /// Adds to the last run those of some primitives that have `bounds`.
    #[inline(always)]
    pub(super) fn push_primitives<const N: usize>(
        &mut self,
        group: &[[Vertex; N]],
        bounds: impl Fn(&[Vertex; N]) -> Option<Rect>,
    ) {
        let mut entry = Entry {
            run: self.runs.len() as u16 - 1,
            is_job: false,
            index: self.vertices.len() as u32,
        };
        let mut totals = self.totals;
        for primitive in group {
            if let Some(bounds) = bounds(primitive) {
                totals.add(bounds, PRIMITIVE_COST);
                self.sort(entry, bounds);
            }
            entry.index += N as u32;
        }
        if totals.items > std::mem::replace(&mut self.totals, totals).items {
            self.vertices.extend_from_slice(group.as_flattened());
        }
    }

    #[inline(always)]
    fn sort(&mut self, entry: Entry, bounds: Rect) {
        let [mut band, last] =
            [bounds.y, bounds.rows().end - 1].map(|y| y >> self.band_height_log2);
        while band <= last {
            self.bins[band as usize].push(entry);
            band += 1;
        }
    }

    pub(super) fn clear(&mut self) {
        self.settings.clear();
        self.runs.clear();
        self.jobs.clear();
        self.vertices.clear();
        if self.len() > 0 {
            self.bins.iter_mut().for_each(Vec::clear);
        }
        self.totals = Totals::default();
    }

    #[inline]
    pub(super) fn len(&self) -> usize {
        self.totals.items
    }

    #[inline]
    pub(super) fn is_full(&self) -> bool {
        self.len().max(self.runs.len()).max(self.vertices.len() / 4) >= MAX_ITEMS
            || self.settings.len() >= MAX_SETTINGS
    }

    /// Holds every pixel that waits, if any does.
    #[inline]
    pub(super) fn area(&self) -> Option<Rect> {
        let [x, y, right, bottom] = self.totals.extremes;
        (self.len() > 0).then(|| Rect::new(!x, !y, right - !x, bottom - !y))
    }

    /// Roughly as many pixels of text as would take as long to draw.
    pub(super) fn cost(&self) -> u64 {
        self.totals.cost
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
