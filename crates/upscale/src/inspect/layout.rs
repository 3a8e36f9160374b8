//! How the pieces lie together: lines of text, joints between tiles, and whose each pixel is.

use std::collections::HashMap;
use std::ops::Range;

use gs::Rect;
use judge::distance;

use crate::Side;
use crate::piece::{Piece, edges, grown, overlap};
use crate::sheet::{Footing, Sheet};

/// Where two pieces meet with ink on both sides.
pub(super) struct Joint {
    pub(super) first: usize,
    pub(super) second: usize,
    /// The right or the bottom of the first.
    pub(super) side: Side,
    /// The rows or columns at which both have ink.
    pub(super) along: Vec<u32>,
}

pub(super) struct Layout {
    /// Pieces that were drawn one after another, alike and close together: a line, or a box.
    pub(super) runs: Vec<Range<usize>>,
    pub(super) joints: Vec<Joint>,
    /// For each piece, whether it is solid and has a joint.
    pub(super) tiled: Vec<bool>,
    run_of: Vec<usize>,
    /// The greatest contrast in each run.
    contrasts: Vec<u8>,
    /// For each native pixel that can be judged, the piece that answers for it.
    owners: Vec<Option<u32>>,
}

impl Layout {
    pub(super) fn new(sheet: &Sheet) -> Self {
        let pieces = &sheet.pieces;
        let runs = runs(pieces);
        let run_of = runs
            .iter()
            .enumerate()
            .flat_map(|(index, run)| run.clone().map(move |_| index))
            .collect();
        let greatest = |run: &Range<usize>| {
            pieces[run.clone()].iter().map(|it| contrast(sheet, it)).fold(0, u8::max)
        };
        let contrasts = runs.iter().map(greatest).collect();
        let (joints, mut tiled) = (joints(pieces), vec![false; pieces.len()]);
        for piece in joints.iter().flat_map(|joint| [joint.first, joint.second]) {
            tiled[piece] = pieces[piece].solid;
        }
        let owners = vec![None; sheet.footing.len()];
        let mut layout = Self { runs, joints, tiled, run_of, contrasts, owners };
        (0..pieces.len()).for_each(|piece| layout.claim(sheet, piece));
        layout
    }

    pub(super) fn run(&self, piece: usize) -> Range<usize> {
        self.runs[self.run_of[piece]].clone()
    }

    /// The greatest contrast in a piece's run. A space has none of its own.
    pub(super) fn contrast(&self, piece: usize) -> u8 {
        self.contrasts[self.run_of[piece]]
    }

    /// The piece that answers for native pixel number `index`.
    #[inline]
    pub(super) fn owner(&self, index: usize) -> Option<usize> {
        self.owners[index].map(|owner| owner as usize)
    }

    /// A piece takes its own pixels, and those next to it that are not a neighbour's own.
    fn claim(&mut self, sheet: &Sheet, index: usize) {
        let piece = &sheet.pieces[index];
        let reach = grown(piece.area, sheet.pitch[0].max(sheet.pitch[1]));
        let is_panel = piece.is_large() && (piece.solid || piece.cell.is_none());
        // Over a backdrop or a panel, 3D is no more than 3D.
        let worst = if is_panel { Footing::Firm } else { Footing::Loose };
        for (x, y) in overlap(reach, sheet.inner()).pixels() {
            let at = sheet.index(x, y);
            let is_neighbours = |owner: usize| {
                let area = sheet.pieces[owner].area;
                let lies_below = self.run_of[owner] != self.run_of[index]
                    && overlap(area, piece.area).area() > 0;
                area.contains(x, y) && !lies_below
            };
            // Text under a fade is still text.
            let is_veiled =
                |owner: usize| is_panel && !piece.opaque && !sheet.pieces[owner].is_large();
            let is_taken =
                |owner| is_veiled(owner) || (!piece.area.contains(x, y) && is_neighbours(owner));
            if !self.owner(at).is_some_and(is_taken) && sheet.footing[at] <= worst {
                self.owners[at] = Some(index as u32);
            }
        }
    }
}

/// How strong a piece's ink is in the end: a glyph may have been faded since it was drawn.
fn contrast(sheet: &Sheet, piece: &Piece) -> u8 {
    if piece.solid {
        return piece.contrast;
    }
    let pixels = || piece.area.pixels().map(|(x, y)| sheet.native.pixel(x, y).to_array());
    let least = pixels().fold([255; 4], |a, b| std::array::from_fn(|i| a[i].min(b[i])));
    pixels().map(|colour| distance(colour, least)).fold(0, u8::max).min(piece.contrast)
}

fn runs(pieces: &[Piece]) -> Vec<Range<usize>> {
    let mut runs: Vec<Range<usize>> = Vec::new();
    for (index, next) in pieces.iter().enumerate() {
        match runs.last_mut() {
            Some(run) if carries_on(&pieces[run.clone()], next) => run.end += 1,
            _ => runs.push(index..index + 1),
        }
    }
    runs
}

/// Whether `next` carries on a line of text, or a box.
fn carries_on(run: &[Piece], next: &Piece) -> bool {
    let Some(last) = run.last() else { return false };
    let style = |it: &Piece| (it.is_large(), it.cell.as_ref().map(|cell| (cell.psm, cell.filter)));
    let within = |margin, piece: &Piece| overlap(grown(piece.area, margin), next.area).area() > 0;
    let widest_space = 2 * last.area.height.max(next.area.height).max(8);
    // A box's next row starts beside a tile of the row before.
    let joins_box =
        || last.solid && next.solid && run.iter().rev().take(256).any(|it| within(1, it));
    let is_backdrop =
        last.solid && last.area != next.area && overlap(last.area, next.area) == next.area;
    style(last) == style(next) && !is_backdrop && (within(widest_space, last) || joins_box())
}

fn joints(pieces: &[Piece]) -> Vec<Joint> {
    let inked =
        |piece: &Piece, side: Side| piece.upright && piece.rims[side as usize].contains(&true);
    let mut joints = Vec::new();
    for side in [Side::Right, Side::Bottom] {
        let (facing, axis) = (side.opposite(), 1 - side.axis());
        let mut starting: HashMap<u32, Vec<usize>> = HashMap::new();
        for (index, piece) in pieces.iter().enumerate().filter(|(_, it)| inked(it, facing)) {
            starting.entry(edges(piece.area)[facing as usize]).or_default().push(index);
        }
        for (first, a) in pieces.iter().enumerate().filter(|(_, it)| inked(it, side)) {
            for &second in starting.get(&edges(a.area)[side as usize]).into_iter().flatten() {
                let b = &pieces[second];
                let span = |area: Rect| (edges(area)[axis], edges(area)[axis + 2]);
                let ((a_start, a_end), (b_start, b_end)) = (span(a.area), span(b.area));
                let both = |&at: &u32| {
                    a.rims[side as usize][(at - a_start) as usize]
                        && b.rims[facing as usize][(at - b_start) as usize]
                };
                let along: Vec<u32> =
                    (a_start.max(b_start)..a_end.min(b_end)).filter(both).collect();
                // Two letters that happen to touch are not a box.
                let (shared, shorter) =
                    (along.len() as u32, (a_end - a_start).min(b_end - b_start));
                let same_rim =
                    (a_start, &a.rims[side as usize]) == (b_start, &b.rims[facing as usize]);
                if shared > 0 && (same_rim || (a.solid && b.solid && 2 * shared >= shorter)) {
                    joints.push(Joint { first, second, side, along });
                }
            }
        }
    }
    joints
}
