//! The pixels that a command covers.

use std::ops::Range;

use gs::setup::Primitive;
use gs::{Draw, Rect, Upload};

/// Pixels, added row by row.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Extent {
    pub(super) bounds: Option<Rect>,
    pub(super) pixels: u64,
    /// The pixel that is looked for, and whether it is one of them.
    wanted: Option<(u32, u32)>,
    pub(super) has_wanted: bool,
}

impl Extent {
    pub(super) fn looking_for(wanted: Option<(u32, u32)>) -> Self {
        Self { wanted, ..Self::default() }
    }

    pub(super) fn add_draw(&mut self, draw: &Draw<'_>) {
        let state = draw.state;
        for primitive in draw.primitives().filter_map(|vertices| Primitive::new(state, vertices)) {
            let spans = primitive.parts().flat_map(Primitive::spans);
            spans.filter(|&(y, _)| !state.scanmsk.skips(y)).for_each(|(y, span)| self.add(y, span));
        }
    }

    pub(super) fn add_upload(&mut self, &Upload { area, first, count, .. }: &Upload<'_>) {
        for row in first / area.width..(first + count).div_ceil(area.width) {
            let column = |index: u32| index.saturating_sub(row * area.width).min(area.width);
            self.add(area.y + row, area.x + column(first)..area.x + column(first + count));
        }
    }

    pub(super) fn add_rect(&mut self, area: Rect) {
        area.rows().for_each(|y| self.add(y, area.columns()));
    }

    fn add(&mut self, y: u32, columns: Range<u32>) {
        if columns.is_empty() {
            return;
        }
        self.pixels += columns.len() as u64;
        self.has_wanted |= self.wanted.is_some_and(|(x, row)| row == y && columns.contains(&x));
        let old = self.bounds.unwrap_or(Rect::new(columns.start, y, 0, 0));
        let (left, right) = (old.x.min(columns.start), old.columns().end.max(columns.end));
        let (top, bottom) = (old.y.min(y), old.rows().end.max(y + 1));
        self.bounds = Some(Rect::new(left, top, right - left, bottom - top));
    }
}
