//! Textures that change between draws.

use gs::Psm::{self, *};
use gs::{Buffer, Rect, Rgba};

use super::List;
use crate::art;
use crate::probe::*;

/// The three ways to write to memory.
#[derive(Clone, Copy)]
pub(super) enum Means {
    Upload,
    Copy,
    Draw,
}

impl Means {
    pub(super) const ALL: [Self; 3] = [Self::Upload, Self::Copy, Self::Draw];

    pub(super) fn name(self) -> &'static str {
        ["upload", "copy", "draw"][self as usize]
    }

    pub(super) fn noun(self) -> &'static str {
        ["an upload", "a local copy", "a draw"][self as usize]
    }

    /// Puts a B, or as much of it as fits, in `area`.
    pub(super) fn write(self, p: &mut Probe, buffer: Buffer, area: Rect) {
        match self {
            Self::Upload => p.letters(buffer, area, 1),
            Self::Copy => {
                p.letters(texture(2, buffer.psm), area, 1);
                p.copy(texture(2, buffer.psm), area, buffer, (area.x, area.y));
            }
            Self::Draw => p.off_screen(buffer, |p| {
                for (x, y) in area.pixels() {
                    p.rect(Rect::new(x, y, 1, 1), Rgba::from_ct32(art::texel(Ct32, 1, x, y)));
                }
            }),
        }
    }
}

pub(super) fn add(list: &mut List) {
    stale(list);
    late(list);
    list.probe("cache-two-letters", "Upload A, draw, upload B to the same cell, draw.", |p| {
        let buffer = p.lettered(T4, 16, 16).buffer();
        p.show(cell(0), (0, 0));
        p.letters(buffer, LETTER, 1);
        p.show(cell(1), (0, 0));
    });
}

/// The second draw covers the first, so these cannot fail because a draw is late.
fn stale(list: &mut List) {
    for means in Means::ALL {
        let about = format!("A drawn texture is replaced by {}, and drawn again.", means.noun());
        list.probe(format!("cache-replaced-by-{}", means.name()), about, |p| {
            redraw(p, Ct32, |p| means.write(p, texture(0, Ct32), LETTER));
        });
        let about = format!("A second texture, put at another address by {}.", means.noun());
        list.probe(format!("cache-second-by-{}", means.name()), about, |p| {
            redraw(p, Ct32, |p| {
                means.write(p, texture(1, Ct32), LETTER);
                p.set(tex0(texture(1, Ct32), 16, 16));
            });
        });
    }
    list.probe("cache-replaced-t4", "A drawn PSMT4 texture is replaced, and drawn again.", |p| {
        redraw(p, T4, |p| p.letters(texture(0, T4), LETTER, 1));
    });
    list.probe("cache-replaced-in-part", "Only a drawn texture's last block is replaced.", |p| {
        redraw(p, Ct32, |p| p.letters(texture(0, Ct32), Rect::new(8, 8, 8, 8), 1));
    });
    list.probe("cache-replaced-as-ct32", "A PSMCT32 upload replaces a drawn PSMT8 texture.", |p| {
        redraw(p, T8, |p| p.letters(texture(0, Ct32), Rect::new(0, 0, 8, 8), 1));
    });
}

fn redraw(p: &mut Probe, psm: Psm, change: impl FnOnce(&mut Probe)) {
    p.lettered(psm, 16, 16);
    p.show(cell(0), (0, 0));
    change(p);
    p.show(cell(0), (0, 0));
}

/// There is no second draw, so these cannot fail because a texture is stale.
fn late(list: &mut List) {
    let after_draw = |p: &mut Probe, psm, means: Means, n| {
        p.lettered(psm, 16, 16);
        p.show(cell(0), (0, 0));
        means.write(p, texture(n, psm), LETTER);
    };
    let about = "An A that has been drawn stays an A when a B is uploaded over its texture.";
    list.probe("cache-upload-after-draw", about, |p| after_draw(p, Ct32, Means::Upload, 0));
    let about = "An A that has been drawn stays an A when its PSMT4 texture is replaced.";
    list.probe("cache-upload-after-draw-t4", about, |p| after_draw(p, T4, Means::Upload, 0));
    let about = "An A that has been drawn stays an A when a B is copied over its texture.";
    list.probe("cache-copy-after-draw", about, |p| after_draw(p, Ct32, Means::Copy, 0));
    let about = "A draw, and then an upload to other memory.";
    list.probe("cache-upload-elsewhere", about, |p| after_draw(p, Ct32, Means::Upload, 1));
}
