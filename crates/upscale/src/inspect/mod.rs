//! Judging a frame against the ideal picture.
//!
//! A good upscaler may put its samples anywhere within a native pixel, and may draw 2D at native
//! size. So every measure forgives half a native pixel, and takes the native picture as right too.

mod envelope;
mod fit;
mod frame;
mod ink;
mod layout;
mod lines;
mod pictures;
mod scales;
mod shift;
mod spot;

use std::collections::HashSet;

use gs::Picture;

use crate::piece::{Piece, overlap};
use crate::sheet::{Footing, Sheet};
use crate::{Flaw, Kind};
use frame::Frame;
use layout::Layout;
use spot::Spot;

pub(crate) fn skip_reason(sheet: &Sheet) -> Option<&'static str> {
    let layout = Layout::new(sheet);
    let joined: HashSet<usize> = layout.joints.iter().map(|joint| joint.first).collect();
    let telling = |&(index, piece): &(usize, &Piece)| {
        let mut pixels = overlap(piece.area, sheet.inner()).pixels();
        (piece.cell.is_some() || joined.contains(&index))
            && pixels.any(|(x, y)| sheet.footing(x, y) != Footing::Void)
    };
    if sheet.pieces.iter().enumerate().any(|piece| telling(&piece)) {
        return None;
    }
    Some(match sheet.footing.iter().max() {
        Some(Footing::Void) => "its picture depends on the native layout of memory or of lines",
        Some(Footing::Loose) => "it shows no glyph or tile, only 3D, lines or a resampled frame",
        _ => "it shows no glyph or tile",
    })
}

pub(crate) fn flaws(sheet: &Sheet, actual: &Picture) -> Vec<Flaw> {
    let layout = Layout::new(sheet);
    let spots = spots(&mut Frame::new(sheet, &layout, actual));
    let flaw = |&kind: &Kind| {
        let of_kind = || spots.iter().filter(|spot| spot.kind == kind);
        // The first of equals, since `max_by` gives the last.
        let worst = of_kind().rev().max_by(|a, b| a.weight.total_cmp(&b.weight))?;
        Some(Flaw {
            kind,
            area: sheet.pieces[worst.piece].area,
            side: worst.side,
            amount: worst.amount,
            count: of_kind().map(|spot| spot.piece).collect::<HashSet<_>>().len(),
            places: of_kind().map(|spot| spot.focus).collect(),
            text: worst.text.clone(),
            crop: pictures::crop(sheet, actual, worst.focus),
        })
    };
    Kind::ALL.iter().filter_map(flaw).collect()
}

pub(crate) fn diff(sheet: &Sheet, actual: &Picture, flaws: &[Flaw]) -> Picture {
    pictures::diff(&Frame::new(sheet, &Layout::new(sheet), actual), flaws)
}

/// Every flawed place. Each step leaves out what those before it account for.
fn spots(frame: &mut Frame<'_>) -> Vec<Spot> {
    let layout = frame.layout;
    let mut spots = lines::seams(frame);
    for run in &layout.runs {
        let is_open =
            |&piece: &usize| !frame.is_seamed(piece) && envelope::is_trusted(frame, piece);
        let pieces: Vec<usize> = run.clone().filter(is_open).collect();
        let shift = shift::measure(frame, &pieces);
        spots.extend(shift.spots(frame, &pieces));
        let wrong: Vec<Spot> =
            pieces.iter().filter_map(|&piece| lines::wrong(frame, piece, shift)).collect();
        if wrong.is_empty() || shift.is_flawed() {
            spots.extend(pieces.iter().flat_map(|&piece| lines::bleed(frame, piece, shift)));
            spots.extend(ink::losses(frame, &pieces, shift));
        }
        spots.extend(wrong);
    }
    // Ink that has moved is also where none should be, and missing where it should.
    if spots.iter().any(|spot| spot.kind == Kind::Shifted) {
        spots.retain(|spot| spot.kind != Kind::Wrong);
    }
    spots
}
