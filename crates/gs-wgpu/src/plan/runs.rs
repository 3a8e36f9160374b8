//! A local copy, cut into runs that can each read all their pixels before they write any.

use std::collections::HashSet;
use std::ops::Range;

use gs::{LocalCopy, Rect};

use super::region::Region;

/// A run ends only before a batch that reads a word which the run has written.
pub(crate) fn runs(copy: &LocalCopy) -> Vec<Range<u32>> {
    let (count, batch) = (copy.from.area() as u32, copy.batch());
    let (mut runs, mut start) = (Vec::new(), 0);
    if batch < count && shares_a_block(copy) {
        let (mut pixels, mut written) = (copy.pixels(), HashSet::new());
        for first in (0..count).step_by(batch as usize) {
            let pixels: Vec<_> = pixels.by_ref().take(batch as usize).collect();
            if pixels.iter().any(|&((x, y), _)| written.contains(&copy.source.locate(x, y).word()))
            {
                runs.push(start..first);
                (start, written) = (first, HashSet::new());
            }
            written.extend(pixels.iter().map(|&(_, (x, y))| copy.destination.locate(x, y).word()));
        }
    }
    runs.push(start..count);
    runs
}

fn shares_a_block(copy: &LocalCopy) -> bool {
    let [read, written] = regions(copy, &(0..copy.from.area() as u32));
    let read: HashSet<_> = read.patches().map(|patch| patch.block).collect();
    written.patches().any(|patch| read.contains(&patch.block))
}

/// The rows that a run reads, and those that it writes.
pub(super) fn regions(copy: &LocalCopy, pixels: &Range<u32>) -> [Region; 2] {
    let Rect { width, height, .. } = copy.from;
    let (first, end) = (pixels.start / width, pixels.end.div_ceil(width));
    let top = if copy.bottom_up { height - end } else { first };
    [(copy.source, copy.from), (copy.destination, copy.to)].map(|(buffer, area)| Region {
        buffer,
        area: Rect::new(area.x, area.y + top, width, end - first),
    })
}
