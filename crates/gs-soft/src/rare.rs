//! What the fast path leaves to the plain path.

use gs::{Command, DrawState, Profile, Shape};

/// Whether `command` needs a rule that only the plain path knows.
pub(crate) fn only_plain_knows(command: &Command<'_>) -> bool {
    match command {
        Command::Draw(draw) => is_rare(draw.state),
        // The blocks of such a buffer are not a fixed distance apart.
        Command::Upload(upload) => {
            upload.buffer.psm.is_depth() && upload.buffer.base != upload.buffer.base.page().block()
        }
        _ => true,
    }
}

fn is_rare(state: &DrawState) -> bool {
    let (prim, shape) = (state.prim, state.shape());
    let antialiased = prim.aa1() && matches!(shape, Shape::Line | Shape::Triangle);
    let console_arithmetic = state.profile == Profile::Console
        && (prim.tme() || shape == Shape::Triangle || state.dthe.dthe());
    antialiased || console_arithmetic || state.frame.psm().is_indexed()
}
