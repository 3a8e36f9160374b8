//! How well the ideal fits a line of text at each offset.

use std::cell::RefCell;
use std::collections::HashMap;

use gs::Rect;

use super::frame::{Colour, Frame};
use crate::sheet::Footing;

/// Text that lies more native pixels off than this is simply wrong.
pub(super) const SEARCH: i32 = 4;
/// About as many native pixels of a run as are looked at.
const SAMPLE: u32 = 1024;

/// Rows of a run's native pixels, on which offsets are tried.
pub(super) struct Fit<'a> {
    frame: &'a Frame<'a>,
    spans: Vec<Rect>,
    /// The cost of four native pixels that are each wrong by half the run's contrast.
    pub(super) visible: f32,
    /// Levels outside these count as the nearer of them.
    levels: (u8, u8),
    costs: RefCell<HashMap<[i32; 2], f32>>,
}

impl<'a> Fit<'a> {
    /// `None` if there is nothing to measure.
    pub(super) fn new(
        frame: &'a Frame<'a>,
        pieces: &[usize],
        area: impl Fn(usize) -> Rect,
    ) -> Option<Self> {
        let (mut spans, mut differs) = (Vec::<Rect>::new(), false);
        // A flat quad has nothing in it that could be out of place.
        for &piece in pieces.iter().filter(|&&piece| frame.piece(piece).cell.is_some()) {
            for (x, y) in area(piece).pixels().filter(|&(x, y)| frame.owner(x, y) == Some(piece)) {
                differs |= frame.differs(x, y);
                match spans.last_mut() {
                    Some(span) if (span.columns().end, span.y) == (x, y) && span.width < 32 => {
                        span.width += 1
                    }
                    _ => spans.push(Rect::new(x, y, 1, 1)),
                }
            }
        }
        if !differs {
            return None;
        }
        let total: u32 = spans.iter().map(|span| span.width).sum();
        if total > SAMPLE {
            spans.retain(|span| span.pixels().any(|(x, y)| frame.differs(x, y)));
            let total: u32 = spans.iter().map(|span| span.width).sum();
            // An odd step does not keep to the same rows of every glyph.
            spans = spans.into_iter().step_by((total / SAMPLE) as usize | 1).collect();
        }
        let half = f32::from(frame.layout.contrast(pieces[0]).max(32)) / 2.0;
        let samples = frame.sheet.scale.get().pow(2) as f32;
        Some(Self {
            frame,
            spans,
            visible: 4.0 * samples * half * half,
            levels: ink_levels(frame, pieces),
            costs: RefCell::default(),
        })
    }

    /// Walks downhill, an output pixel at a time.
    pub(super) fn descend(&self, start: [i32; 2]) -> [i32; 2] {
        let limit = self.frame.sheet.pixel_size().map(|size| SEARCH * size as i32);
        let mut best = (self.cost(start), start);
        loop {
            let [x, y] = best.1;
            let steps = [[x - 1, y], [x + 1, y], [x, y - 1], [x, y + 1]].into_iter();
            let allowed = steps.filter(|[x, y]| x.abs() <= limit[0] && y.abs() <= limit[1]);
            match allowed.map(|step| (self.cost(step), step)).min_by(|a, b| a.0.total_cmp(&b.0)) {
                Some(next) if next.0 < best.0 => best = next,
                _ => return best.1,
            }
        }
    }

    pub(super) fn cost(&self, offset: [i32; 2]) -> f32 {
        *self.costs.borrow_mut().entry(offset).or_insert_with(|| self.squares(offset, 1))
    }

    /// As [`cost`](Self::cost), from one row of each native pixel.
    pub(super) fn rough_cost(&self, offset: [i32; 2]) -> f32 {
        self.squares(offset, self.frame.sheet.scale.get() as usize)
    }

    /// The squared difference between the frame and the moved ideal. It is taken both where the
    /// ink was and where it goes, so that ink which has vanished cannot pass for ink that has moved.
    fn squares(&self, [across, down]: [i32; 2], row_step: usize) -> f32 {
        let Frame { sheet, actual, ideal, .. } = *self.frame;
        let inner = sheet.enlarged(sheet.inner());
        let mut sum = 0;
        for (fixed, moved, across, down) in
            [(ideal, actual, across, down), (actual, ideal, -across, -down)]
        {
            for span in self.spans.iter().map(|&span| sheet.enlarged(span)) {
                let start = (span.x as i32 + across).max(inner.x as i32);
                let end = (span.columns().end as i32 + across).min(inner.columns().end as i32);
                let Ok(length @ 1..) = u32::try_from(end - start) else { continue };
                for y in span.rows().step_by(row_step) {
                    let to = y.saturating_add_signed(down).clamp(inner.y, inner.rows().end - 1);
                    let from = fixed.row((start - across) as u32, y, length);
                    sum +=
                        u64::from(squares(from, moved.row(start as u32, to, length), self.levels));
                }
            }
        }
        sum as f32 / 2.0
    }
}

/// The levels that tell a run's ink from 3D behind it, which has detail of its own and does not
/// move with the text. On any other ground, that is all of them.
fn ink_levels(frame: &Frame<'_>, pieces: &[usize]) -> (u8, u8) {
    let (mut ground, mut least, mut most) = (Vec::new(), u8::MAX, 0);
    for &piece in pieces {
        for (x, y) in frame.reach(piece).pixels() {
            let [r, g, b, _] = frame.native.at(x, y);
            if frame.piece(piece).area.contains(x, y) {
                (least, most) = (least.min(r).min(g).min(b), most.max(r).max(g).max(b));
            } else if frame.sheet.footing(x, y) == Footing::Loose
                && frame.owner(x, y) == Some(piece)
            {
                ground.extend([r, g, b]);
            }
        }
    }
    ground.sort_unstable();
    let Some(&low) = ground.get(ground.len() / 10) else { return (0, u8::MAX) };
    let high = ground[ground.len() * 9 / 10];
    if most.saturating_sub(high) >= low.saturating_sub(least) { (high, u8::MAX) } else { (0, low) }
}

/// Both rows are opaque, and so short that nothing wraps. Saying so lets the loop use vectors.
#[inline]
fn squares(a: &[Colour], b: &[Colour], (least, most): (u8, u8)) -> u32 {
    let mut sum = 0i32;
    for (&a, &b) in a.as_flattened().iter().zip(b.as_flattened()) {
        let difference =
            i32::from(a.max(least).min(most)).wrapping_sub(i32::from(b.max(least).min(most)));
        sum = sum.wrapping_add(difference.wrapping_mul(difference));
    }
    sum as u32
}
