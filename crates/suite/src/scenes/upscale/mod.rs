//! The upscale tier: text and boxes that are right on the GS, and that finer samples can spoil.

mod atlas;
mod boxes;
mod libpfont;
mod quad;

use std::panic::UnwindSafe;

use gs::{Block, Buffer, BufferWidth, Psm, Rect, Rgba};
use scene::Tier;

use super::List;
use crate::Case;
use crate::probe::Probe;

const SCREEN: Rect = Rect::new(0, 0, 128, 32);
/// Dark, so that a thin white line stands out.
const NIGHT: Rgba = Rgba::new(0x20, 0x20, 0x20, 0x80);

pub(super) fn add(list: &mut List) {
    let first = list.0.len();
    atlas::add(list);
    boxes::add(list);
    libpfont::add(list);
    list.0[first..].iter_mut().for_each(|case| case.tier = Tier::Upscale);
}

/// Adds a probe on a wide, dark screen.
fn scene<'a>(
    list: &'a mut List,
    name: &str,
    description: impl Into<String>,
    draw: impl FnOnce(&mut Probe) + Send + UnwindSafe + 'static,
) -> &'a mut Case {
    list.later(format!("upscale-{name}"), description, |p| {
        p.display(Buffer::new(Block(0), BufferWidth(2), Psm::Ct32), SCREEN);
        p.rect(SCREEN, NIGHT);
        draw(p);
    })
}
