//! Taking a piece from one buffer's pixels to another's, or to the screen's.

use gs::Rect;

use crate::piece::{Piece, Side, edges};

/// Each pixel is repeated `pitch` times, then moved `by`, then cut to `bounds`.
#[derive(Clone, Copy)]
pub(super) struct Placing {
    pub(super) pitch: [u32; 2],
    pub(super) by: [i32; 2],
    pub(super) bounds: Rect,
}

impl Placing {
    pub(super) fn area(self, area: Rect) -> Option<Rect> {
        let [left, top, right, bottom] = self.edges(area);
        self.bounds.clip(left..right, top..bottom)
    }

    /// A side that is cut off has no ink.
    pub(super) fn piece(self, piece: &Piece) -> Option<Piece> {
        let (moved, area) = (self.edges(piece.area), self.area(piece.area)?);
        let cut = edges(area).map(|edge| edge as i32);
        let rims = Side::ALL.map(|side| {
            let (index, along) = (side as usize, 1 - side.axis());
            let inked = |at: i32| {
                piece.rims[index][((at - moved[along]) as u32 / self.pitch[along]) as usize]
            };
            (cut[along]..cut[along + 2]).map(|at| cut[index] == moved[index] && inked(at)).collect()
        });
        Some(Piece { area, rims, cell: piece.cell.clone(), ..*piece })
    }

    fn edges(self, area: Rect) -> [i32; 4] {
        let own = edges(area);
        std::array::from_fn(|i| (own[i] * self.pitch[i % 2]) as i32 + self.by[i % 2])
    }
}
