//! A whole page in each format, by each way in and out, against PSMCT32. A wrong table that both
//! writes and reads would otherwise cancel itself.

use gs::Psm::{self, *};
use gs::reg::*;
use gs::{Block, Buffer, BufferWidth, Rect};

use super::List;
use crate::art;
use crate::probe::*;

pub(super) fn add(list: &mut List) {
    for psm in Psm::ALL {
        let mut probe = |name: &str, about: String, draw: fn(&mut Probe, Psm)| {
            list.later(format!("page-{}-{name}", short(psm)), about, move |p| draw(p, psm));
        };
        if psm != Ct32 {
            probe(
                "sampled",
                format!("All of a page, uploaded as PSMCT32 and read as {psm}."),
                sampled,
            );
            probe(
                "uploaded",
                format!("All of a page, uploaded as {psm} and read as PSMCT32."),
                uploaded,
            );
        }
        probe("copied", format!("Most of a page, copied as {psm} and read as PSMCT32."), copied);
        probe("corner", format!("An upload and a texture where four pages of {psm} meet."), corner);
        if psm != Ct32 && !psm.is_indexed() {
            probe("drawn", format!("Most of a page, drawn as {psm} and read as PSMCT32."), drawn);
        }
        if psm.is_depth() {
            probe(
                "depth",
                format!("Depths in every block of a {psm} buffer, read as PSMCT32."),
                depths,
            );
        }
    }
    list.later("texture-direct-formats", "One page read in eight formats; alpha is below.", |p| {
        p.letters(texture(0, Ct32), SCREEN, 0);
        for (n, psm) in (0..).zip(Psm::ALL.into_iter().filter(|psm| !psm.is_indexed())) {
            p.set(tex0(texture(0, psm), 64, 32));
            p.show(Rect { height: 16, ..tile(n) }, (32, 16));
            p.show(Rect { height: 16, ..tile(n + 16) }, (32, 16));
        }
        p.reveal_alpha(Rect::new(0, 16, 64, 16));
    });
}

fn page(psm: Psm) -> Rect {
    Rect::new(0, 0, psm.page_size().0, psm.page_size().1)
}

/// All but a rim, so that whole blocks and parts of blocks both occur.
fn most(psm: Psm) -> Rect {
    Rect::new(2, 1, page(psm).width - 4, page(psm).height - 2)
}

fn sampled(p: &mut Probe, psm: Psm) {
    p.palette_for(psm, 0);
    p.letters(texture(0, Ct32), SCREEN, 0);
    p.set(tex0(texture(0, psm), page(psm).width, page(psm).height));
    p.display(Buffer::new(Block(0), BufferWidth(2), Ct32), page(psm));
    p.show(page(psm), (0, 0));
}

/// Shows the words of texture 0 after `write`: their low three bytes, and below that the top one.
fn raw(p: &mut Probe, write: impl FnOnce(&mut Probe)) {
    let (lower, both) = (Rect { y: 32, ..SCREEN }, Rect { height: 64, ..SCREEN });
    p.letters(texture(0, Ct32), SCREEN, 0);
    write(p);
    p.display(p.screen(), both);
    p.set(tex0(texture(0, Ct32), 64, 32));
    p.show(both, (0, 0));
    p.reveal_alpha(lower);
}

fn uploaded(p: &mut Probe, psm: Psm) {
    raw(p, |p| p.letters(texture(0, psm), page(psm), 3));
}

fn copied(p: &mut Probe, psm: Psm) {
    raw(p, |p| {
        p.letters(texture(1, Ct32), SCREEN, 3);
        p.copy(texture(1, psm), Rect { x: 4, y: 2, ..most(psm) }, texture(0, psm), (2, 1));
    });
}

fn drawn(p: &mut Probe, psm: Psm) {
    raw(p, |p| {
        p.letters(texture(1, Ct32), SCREEN, 3);
        p.set(tex0(texture(1, Ct32), 64, 32)).set(Scissor::around(page(psm)));
        p.off_screen(texture(0, psm), |p| p.show(most(psm), (0, 0)));
    });
}

fn depths(p: &mut Probe, psm: Psm) {
    raw(p, |p| {
        let zbuf = Zbuf(0).with_zbp(texture(0, psm).base.page()).with_psm(psm);
        p.set(zbuf).set(Scissor::around(page(psm))).set(FLAT);
        // Bars of three rows meet every block, and the single pixels every place in a column.
        let bars = page(psm).pixels().filter(|(x, y)| x % 8 == 0 && y % 8 == 3);
        let dots = Rect::new(0, 0, 16, 2).pixels().map(|(x, y)| Rect::new(x, y, 1, 1));
        for (n, area) in (0..).zip(bars.map(|(x, y)| Rect::new(x, y, 7, 3)).chain(dots)) {
            p.corners(edges(area), art::noise(9, n) & psm.max_value());
        }
        p.set(Zbuf(0).with_zbp(DEPTH).with_zmsk(true)).write(Address::TEXFLUSH, 0);
    });
}

/// On the left as one texture, and on the right page by page.
fn corner(p: &mut Probe, psm: Psm) {
    let (buffer, (width, height)) =
        (Buffer { width: BufferWidth(6), ..texture(0, psm) }, psm.page_size());
    let area = Rect::new(width - 8, height - 8, 16, 16);
    p.palette_for(psm, 0);
    p.letters(buffer, area, 0);
    p.set(tex0(buffer, 256, 256));
    p.show(cell(0), (area.x, area.y));
    for (x, y) in [(0, 0), (8, 0), (0, 8), (8, 8)] {
        p.peek(Rect::new(32 + x, y, 8, 8), buffer, (area.x + x, area.y + y));
    }
}
