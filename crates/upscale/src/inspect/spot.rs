//! One flawed place.

use gs::Rect;

use crate::{Kind, Side};

pub(super) struct Spot {
    pub(super) kind: Kind,
    pub(super) piece: usize,
    pub(super) side: Option<Side>,
    /// As [`Flaw::amount`](crate::Flaw::amount).
    pub(super) amount: f32,
    /// How well it shows its kind. The heaviest is reported.
    pub(super) weight: f32,
    /// The native pixels to look at.
    pub(super) focus: Rect,
    pub(super) text: String,
}
