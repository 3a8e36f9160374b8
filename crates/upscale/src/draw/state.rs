//! What a draw's registers mean for upscaling.

use gs::DrawState;
use gs::reg::{AlphaTest, Filter};
use gs_soft::{Hardware, Stages};

/// The filter of a flat figure. Where Q could make it either, the wider one.
pub(super) fn filter(state: &DrawState) -> Filter {
    let [near, far] = [0, i32::from(i16::MAX)].map(|lod| Hardware.levels(state, lod).filter);
    if near == far { near } else { Filter::Bilinear }
}

pub(super) fn writes_colour(state: &DrawState) -> bool {
    !state.frame.fbmsk() & 0xFF_FFFF != 0
}

/// Whether nothing that was there before shows through.
pub(super) fn hides(state: &DrawState) -> bool {
    !state.prim.abe() && state.frame.fbmsk() & 0xFF_FFFF == 0
}

/// Whether a test on alpha may leave some pixels out.
pub(super) fn has_holes(state: &DrawState) -> bool {
    state.test.date() || (state.test.ate() && state.test.atst() != AlphaTest::Always)
}
