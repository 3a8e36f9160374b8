//! How far a line of text lies from its place: the offset at which the ideal fits it best.

use std::cell::RefCell;
use std::collections::HashMap;

use gs::Rect;

use super::frame::{Colour, Frame};
use super::spot::Spot;
use crate::piece::shrunk;
use crate::{Kind, Side};

/// Half a native pixel is a matter of convention. A tenth more allows for the measurement.
const FORGIVEN: f32 = 0.5;
const MARGIN: f32 = 0.1;
/// Text that lies more native pixels off than this is simply wrong.
const SEARCH: i32 = 4;
/// About as many native pixels of a run as are looked at.
const SAMPLE: u32 = 1024;

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Shift {
    /// To the nearest output pixel.
    pub(super) whole: [i32; 2],
    /// In native pixels.
    exact: [f32; 2],
    /// Whether each axis is beyond what is forgiven.
    flawed: [bool; 2],
    /// Next to nothing is left to explain.
    is_exact: bool,
}

pub(super) fn measure(frame: &Frame<'_>, pieces: &[usize]) -> Shift {
    let whole = of_areas(frame, pieces, |piece| frame.reach(piece));
    if whole.is_flawed() || whole.is_exact {
        return whole;
    }
    // An offset in the texture moves the ink within a quad that stays, and smears or cuts its rim.
    let within = of_areas(frame, pieces, |piece| shrunk(frame.piece(piece).area, frame.pitch()));
    if within.is_flawed() { within } else { whole }
}

fn of_areas(frame: &Frame<'_>, pieces: &[usize], area: impl Fn(usize) -> Rect) -> Shift {
    let Some(fit) = Fit::new(frame, pieces, area) else { return Shift::default() };
    let size = frame.sheet.pixel_size().map(|size| size as i32);
    let (at_rest, mut best) = (fit.cost([0, 0]), fit.descend([0, 0]));
    if fit.cost(best) > at_rest / 4.0 {
        // Stems look alike, so a far shift can hide behind a near one.
        let grid = Rect::new(0, 0, 2 * SEARCH as u32 + 1, 2 * SEARCH as u32 + 1).pixels();
        let starts =
            grid.map(|(x, y)| [(x as i32 - SEARCH) * size[0], (y as i32 - SEARCH) * size[1]]);
        let costs = starts.map(|start| (fit.rough_cost(start), start));
        let far = costs.min_by(|a, b| a.0.total_cmp(&b.0)).map_or(best, |it| fit.descend(it.1));
        if fit.cost(far) < fit.cost(best) / 2.0 {
            best = far;
        }
    }
    let least = fit.cost(best);
    if least > at_rest * 0.8 {
        return Shift::default();
    }
    let mut shift = Shift { whole: best, is_exact: least < at_rest / 16.0, ..Shift::default() };
    for axis in 0..2 {
        let with =
            |offset: i32| fit.cost(if axis == 0 { [offset, best[1]] } else { [best[0], offset] });
        // The lowest point of the parabola through the best cost and its neighbours.
        let (before, after) = (with(best[axis] - 1), with(best[axis] + 1));
        let fraction = (before - after) / (2.0 * (before + after - 2.0 * least)).max(1.0);
        let exact = (best[axis] as f32 + fraction.clamp(-0.5, 0.5)) / size[axis] as f32;
        let lead =
            pieces.iter().map(|&piece| frame.piece(piece).lead[axis]).fold(FORGIVEN, f32::max);
        // The shift must account for most of what is wrong, and that must be enough to see.
        let gain = with(0) - least;
        let is_sure = gain >= least && gain >= fit.visible;
        shift.exact[axis] = exact;
        shift.flawed[axis] = is_sure && (exact > FORGIVEN + MARGIN || -exact > lead + MARGIN);
    }
    shift
}

impl Shift {
    pub(super) fn is_flawed(self) -> bool {
        self.flawed.contains(&true)
    }

    pub(super) fn spots(self, frame: &Frame<'_>, pieces: &[usize]) -> Vec<Spot> {
        let mut moves: Vec<(f32, Side)> = (0..2)
            .filter(|&axis| self.flawed[axis])
            .map(|axis| {
                (self.exact[axis].abs(), Side::ALL[axis + 2 * usize::from(self.exact[axis] > 0.0)])
            })
            .collect();
        moves.sort_by(|a, b| b.0.total_cmp(&a.0));
        let Some(&(amount, side)) = moves.first() else { return Vec::new() };
        let words = |&(amount, side): &(f32, Side)| {
            let way = ["to the left", "up", "to the right", "down"][side as usize];
            format!("{amount:.2} native pixels {way}")
        };
        let how = moves.iter().map(words).collect::<Vec<_>>().join(" and ");
        let spot = |&index: &usize| {
            let piece = frame.piece(index);
            let (kind, text) = (Kind::Shifted, format!("{piece} has moved {how}"));
            let weight =
                amount * f32::from(piece.contrast > 0) / if piece.solid { 2.0 } else { 1.0 };
            Spot { kind, piece: index, side: Some(side), amount, weight, focus: piece.area, text }
        };
        pieces.iter().map(spot).collect()
    }
}

/// Rows of a run's native pixels, on which offsets are tried.
struct Fit<'a> {
    frame: &'a Frame<'a>,
    spans: Vec<Rect>,
    /// The cost of four native pixels that are each wrong by half the run's contrast.
    visible: f32,
    costs: RefCell<HashMap<[i32; 2], f32>>,
}

impl<'a> Fit<'a> {
    /// `None` if there is nothing to measure.
    fn new(frame: &'a Frame<'a>, pieces: &[usize], area: impl Fn(usize) -> Rect) -> Option<Self> {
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
        let levels = f32::from(frame.layout.contrast(pieces[0]).max(32)) / 2.0;
        let samples = frame.sheet.scale.get().pow(2) as f32;
        Some(Self {
            frame,
            spans,
            visible: 4.0 * samples * levels * levels,
            costs: RefCell::default(),
        })
    }

    /// Walks downhill, an output pixel at a time.
    fn descend(&self, start: [i32; 2]) -> [i32; 2] {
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

    fn cost(&self, offset: [i32; 2]) -> f32 {
        *self.costs.borrow_mut().entry(offset).or_insert_with(|| self.squares(offset, 1))
    }

    /// As [`cost`](Self::cost), from one row of each native pixel.
    fn rough_cost(&self, offset: [i32; 2]) -> f32 {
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
                    sum += u64::from(squares(from, moved.row(start as u32, to, length)));
                }
            }
        }
        sum as f32 / 2.0
    }
}

/// Both rows are opaque, and so short that nothing wraps. Saying so lets the loop use vectors.
#[inline]
fn squares(a: &[Colour], b: &[Colour]) -> u32 {
    let mut sum = 0i32;
    for (&a, &b) in a.as_flattened().iter().zip(b.as_flattened()) {
        let difference = i32::from(a).wrapping_sub(i32::from(b));
        sum = sum.wrapping_add(difference.wrapping_mul(difference));
    }
    sum as u32
}
