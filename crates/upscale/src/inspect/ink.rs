//! The ink that glyphs have lost. A thinned stroke lies within half a pixel of a whole one
//! everywhere, so only its weight gives it away.

use super::frame::Frame;
use super::scales::{Scales, Weight};
use super::shift::Shift;
use super::spot::Spot;
use crate::Kind;

/// What may be lost: a share of the ink, or what a shift within the cell costs and a little more.
struct Limit {
    share: f32,
    beyond_shift: f32,
}

/// A line may lose a twelfth: half a pixel from one side of glyphs that are six pixels wide.
const LINE: Limit = Limit { share: 1.0 / 12.0, beyond_shift: 0.02 };
/// One glyph may be little more than a stem at its edge.
const GLYPH: Limit = Limit { share: 1.0 / 3.0, beyond_shift: 0.1 };
/// A filter may take a quarter off the peak of a thin stroke, but then it adds as much beside it.
const FAINT: Limit = Limit { share: 1.0 / 4.0, beyond_shift: 0.1 };

/// The clipped glyphs of a run, and those that are faint or missing.
pub(super) fn losses(frame: &Frame<'_>, pieces: &[usize], shift: Shift) -> Vec<Spot> {
    let is_glyph = |&piece: &usize| frame.piece(piece).cell.is_some() && !frame.layout.tiled[piece];
    let pieces: Vec<usize> = pieces.iter().copied().filter(is_glyph).collect();
    let Some(scales) = Scales::new(frame, &pieces, shift) else { return Vec::new() };
    let each = pieces.iter().map(|&piece| (piece, scales.weigh(&[piece])));
    let (faint, others): (Vec<_>, Vec<_>) = each.partition(|(_, weight)| weight.is_faint());
    let line = scales.weigh(&others.iter().map(|(piece, _)| *piece).collect::<Vec<_>>());
    let is_clipped = |(_, weight): &&(usize, Weight)| {
        let shares_in_line = weight.ink > 0.0 && weight.share() >= line.share() / 2.0;
        weight.is_clipped(&GLYPH) || (line.is_clipped(&LINE) && shares_in_line)
    };
    let clipped = others.iter().filter(is_clipped).map(|&(index, ref weight)| {
        let (piece, side) = (frame.piece(index), scales.thinnest_side(index));
        let (amount, focus) = (100.0 * weight.share().min(1.0), piece.area);
        let mut text = format!("{piece} has lost {amount:.0}% of its ink, most at its {side}");
        if line.is_clipped(&LINE) && others.len() > 1 {
            text += &format!(", and its line {:.0}%", 100.0 * line.share());
        }
        let (kind, side, weight) = (Kind::Clipped, Some(side), amount * weight.lost);
        Spot { kind, piece: index, side, amount, weight, focus, text }
    });
    let faint = faint.iter().map(|&(index, ref weight)| {
        let (piece, amount) = (frame.piece(index), weight.dimmed * scales.contrast);
        let text = format!("{piece} is missing, faint or discoloured, by {amount:.0} levels");
        let (kind, weight) = (Kind::Wrong, 256.0 * amount);
        Spot { kind, piece: index, side: None, amount, weight, focus: piece.area, text }
    });
    clipped.chain(faint).collect()
}

impl Weight {
    fn share(&self) -> f32 {
        self.lost / self.ink.max(1.0)
    }

    /// Clipping leaves the strokes that remain at full strength.
    fn is_clipped(&self, limit: &Limit) -> bool {
        self.exceeds(limit) && self.dimmed <= self.share() / 2.0
    }

    fn is_faint(&self) -> bool {
        self.exceeds(&FAINT) && self.dimmed > FAINT.share
    }

    fn exceeds(&self, limit: &Limit) -> bool {
        let allowed = (limit.share * self.ink).max(self.by_shift + limit.beyond_shift * self.ink);
        self.ink > 0.0 && self.lost > allowed + self.doubt
    }
}
