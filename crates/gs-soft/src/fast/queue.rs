//! Jobs in the order that they are drawn.

use std::ops::Range;

use gs::Rect;

use super::job::Job;

#[derive(Clone, Debug, Default)]
pub(super) struct Queue {
    jobs: Vec<Job>,
    /// Kept apart, so that a thread finds its jobs without pulling the rest into its cache.
    rows: Vec<Range<u16>>,
    pixels: u64,
}

impl Queue {
    #[inline]
    pub(super) fn push(&mut self, job: Job) {
        self.pixels += job.bounds.area();
        self.rows.push(job.bounds.y as u16..job.bounds.rows().end as u16);
        self.jobs.push(job);
    }

    pub(super) fn clear(&mut self) {
        self.jobs.clear();
        self.rows.clear();
        self.pixels = 0;
    }

    pub(super) fn len(&self) -> usize {
        self.jobs.len()
    }

    /// The area of all their bounds.
    pub(super) fn pixels(&self) -> u64 {
        self.pixels
    }

    /// Those that reach into `band`, with their bounds cut to it.
    #[inline(always)]
    pub(super) fn within(&self, band: Range<u32>) -> impl Iterator<Item = (&Job, Rect)> {
        self.jobs.iter().zip(&self.rows).filter_map(move |(job, rows)| {
            let (top, bottom) = (band.start.max(rows.start.into()), band.end.min(rows.end.into()));
            (top < bottom).then(|| (job, Rect { y: top, height: bottom - top, ..job.bounds }))
        })
    }
}
