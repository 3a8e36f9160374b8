//! A frame under judgement, beside the pictures that it is held against.

use gs::{Picture, Rect};
use judge::distance;

use super::layout::{Joint, Layout};
use crate::piece::{Piece, Side, grown, overlap};
use crate::sheet::{Footing, Sheet};

/// The levels forgiven in full-strength text. Good upscalers differ this much in how they filter.
const LEVELS: u8 = 40;
/// The levels forgiven in the faintest: two steps of 16-bit colour.
pub(super) const LEAST_LEVELS: u8 = 16;

pub(super) type Colour = [u8; 4];

/// A picture's pixels, without a check on each.
#[derive(Clone, Copy)]
pub(super) struct Pixels<'a> {
    all: &'a [Colour],
    width: usize,
}

impl<'a> Pixels<'a> {
    pub(super) fn of(picture: &'a Picture) -> Self {
        Self { all: picture.bytes().as_chunks().0, width: picture.width() as usize }
    }

    #[inline]
    pub(super) fn at(self, x: u32, y: u32) -> Colour {
        self.all[y as usize * self.width + x as usize]
    }

    #[inline]
    pub(super) fn row(self, x: u32, y: u32, length: u32) -> &'a [Colour] {
        &self.all[y as usize * self.width + x as usize..][..length as usize]
    }

    pub(super) fn within(self, area: Rect) -> impl Iterator<Item = &'a Colour> {
        area.rows().flat_map(move |y| self.row(area.x, y, area.width))
    }
}

pub(super) struct Frame<'a> {
    pub(super) sheet: &'a Sheet,
    pub(super) layout: &'a Layout,
    pub(super) actual: Pixels<'a>,
    pub(super) ideal: Pixels<'a>,
    pub(super) native: Pixels<'a>,
    /// For each native pixel, whether any sample is far enough from the ideal to matter.
    differs: Vec<bool>,
    /// For each native pixel, whether a seam accounts for it.
    explained: Vec<bool>,
    /// The same for each piece.
    seamed: Vec<bool>,
}

impl<'a> Frame<'a> {
    pub(super) fn new(sheet: &'a Sheet, layout: &'a Layout, actual: &'a Picture) -> Self {
        let [actual, ideal, native] = [actual, &sheet.ideal, &sheet.native].map(Pixels::of);
        let (n, width) = (sheet.scale.get(), sheet.ideal.width());
        let mut differs = vec![false; sheet.footing.len()];
        for y in 0..sheet.ideal.height() {
            let [ours, theirs] =
                [ideal, actual].map(|it| it.row(0, y, width).chunks_exact(n as usize));
            for (flag, (ours, theirs)) in
                differs[sheet.index(0, y / n)..].iter_mut().zip(ours.zip(theirs))
            {
                let far = |(&a, &b): (&Colour, &Colour)| a != b && distance(a, b) > LEAST_LEVELS;
                *flag = *flag || ours.iter().zip(theirs).any(far);
            }
        }
        let (explained, seamed) = (vec![false; differs.len()], vec![false; sheet.pieces.len()]);
        Self { sheet, layout, actual, ideal, native, differs, explained, seamed }
    }

    pub(super) fn piece(&self, index: usize) -> &'a Piece {
        &self.sheet.pieces[index]
    }

    /// The native pixels on and next to a piece.
    pub(super) fn reach(&self, piece: usize) -> Rect {
        overlap(grown(self.piece(piece).area, self.pitch()), self.sheet.inner())
    }

    /// The native pixels that one pixel of the frame buffer takes, the longer way.
    pub(super) fn pitch(&self) -> u32 {
        self.sheet.pitch[0].max(self.sheet.pitch[1])
    }

    #[inline]
    pub(super) fn differs(&self, x: u32, y: u32) -> bool {
        self.differs[self.sheet.index(x, y)]
    }

    /// The piece that answers for a native pixel, unless a seam does.
    #[inline]
    pub(super) fn owner(&self, x: u32, y: u32) -> Option<usize> {
        let index = self.sheet.index(x, y);
        self.layout.owner(index).filter(|_| !self.explained[index])
    }

    /// Whether a native pixel is `piece`'s own, or lies in it and has gone to one of its run.
    #[inline]
    pub(super) fn belongs(&self, piece: usize, x: u32, y: u32) -> bool {
        self.owner(x, y).is_some_and(|owner| {
            owner == piece
                || (self.piece(piece).area.contains(x, y)
                    && self.layout.run(piece).contains(&owner))
        })
    }

    /// How many native pixels deep a line can lie: one for the samples that the GS does not take,
    /// and one for an offset.
    pub(super) fn depth(&self) -> u32 {
        2 * self.pitch()
    }

    /// Whether a piece is a tile of a box that has seams.
    pub(super) fn is_seamed(&self, piece: usize) -> bool {
        self.seamed[piece]
    }

    /// Puts down whatever is wrong along a joint to a seam.
    pub(super) fn explain(&mut self, joint: &Joint) {
        for piece in [joint.first, joint.second] {
            self.seamed[piece] = self.layout.tiled[piece];
        }
        let area = joint.side.band(self.piece(joint.first).area, self.depth(), self.depth());
        for (x, y) in overlap(area, self.sheet.inner()).pixels() {
            self.explained[self.sheet.index(x, y)] = true;
        }
    }

    /// The levels that are forgiven at a native pixel. Faint text has faint flaws, so this is no
    /// more than three tenths of the run's own contrast.
    pub(super) fn tolerance(&self, x: u32, y: u32) -> u8 {
        let index = self.sheet.index(x, y);
        match self.layout.owner(index).filter(|_| self.sheet.footing[index] == Footing::Firm) {
            Some(owner) => {
                let share = u32::from(self.layout.contrast(owner)) * 3 / 10;
                (share as u8).clamp(LEAST_LEVELS, LEVELS)
            }
            None => LEVELS,
        }
    }

    /// The colour that a piece stands on: the median of the native pixels around it, unless those
    /// are more tiles.
    pub(super) fn ground(&self, piece: usize) -> Colour {
        let Piece { area, under, .. } = *self.piece(piece);
        if self.layout.tiled[piece] {
            return under.to_array();
        }
        let whole = Rect::new(0, 0, self.sheet.native.width(), self.sheet.native.height());
        let bands = Side::ALL.map(|side| overlap(side.band(area, 1, 0), whole));
        let mut around: Vec<&Colour> =
            bands.iter().flat_map(|&it| self.native.within(it)).collect();
        around.sort_unstable_by_key(|[r, g, b, _]| u32::from(*r) + u32::from(*g) + u32::from(*b));
        around.get(around.len() / 2).map_or([0; 4], |colour| **colour)
    }
}
