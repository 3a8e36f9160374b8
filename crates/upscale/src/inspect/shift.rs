//! How far a line of text lies from its place: the offset at which the ideal fits it best.

use gs::Rect;

use super::fit::{Fit, SEARCH};
use super::frame::Frame;
use super::spot::Spot;
use crate::piece::shrunk;
use crate::{Kind, Side};

/// Half a native pixel is a matter of convention. A tenth more allows for the measurement.
const FORGIVEN: f32 = 0.5;
const MARGIN: f32 = 0.1;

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
