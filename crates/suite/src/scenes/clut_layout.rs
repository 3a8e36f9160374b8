//! Where a palette lies, in memory and in the CLUT buffer.

use gs::Psm::{self, *};
use gs::reg::*;
use gs::{Buffer, BufferWidth, Rect};

use super::List;
use crate::art;
use crate::probe::*;

const CHART: Rect = Rect::new(0, 0, 32, 32);

pub(super) fn add(list: &mut List) {
    in_memory(list);
    in_buffer(list);
}

fn in_memory(list: &mut List) {
    for psm in [T4, T8] {
        for cpsm in [Ct32, Ct16, Ct16S] {
            let about = format!("Every {psm} index through a CSM1 palette of {cpsm} entries.");
            list.probe(format!("clut-{}-{}", short(psm), short(cpsm)), about, |p| {
                let tex0 = chart(p, psm, cpsm, |index| index);
                p.set(tex0);
                p.show(CHART, (0, 0));
            });
        }
        let about = format!("Every {psm} index through a CSM2 palette at COU = 1, COV = 1.");
        list.probe(format!("clut-csm2-{}", short(psm)), about, |p| csm2(p, psm));
    }
    list.probe("clut-t8-unexchanged", "Only the indices whose bits 3 and 4 are equal.", |p| {
        let tex0 = chart(p, T8, Ct32, |index| index & !8 | index >> 1 & 8);
        p.set(tex0);
        p.show(CHART, (0, 0));
    });
    list.probe("clut-csm1-with-texclut", "TEXCLUT has no effect on CSM1 palettes.", |p| {
        p.set(TexClut(0).with_cbw(BufferWidth(2)).with_cou(1).with_cov(3));
        let tex0 = chart(p, T8, Ct32, |index| index);
        p.set(tex0);
        p.show(CHART, (0, 0));
    });
}

/// Uploads a square for each index, and palette 0.
fn chart(p: &mut Probe, psm: Psm, cpsm: Psm, index: fn(u32) -> u32) -> Tex0 {
    let (across, entries) = (1 << (psm.bits() / 2), 1 << psm.bits());
    p.upload_palette(palette(0), cpsm, &art::palette(cpsm, entries, 0));
    p.paint(texture(0, psm), CHART, |x, y| index(y * across / 32 * across + x * across / 32));
    tex0(texture(0, psm), 32, 32).with_cpsm(cpsm)
}

fn csm2(p: &mut Probe, psm: Psm) {
    let (tex0, width) = (chart(p, psm, Ct16, |index| index), BufferWidth(5));
    let entries = art::palette(Ct16, 512, 1);
    let step = 256 >> psm.bits();
    p.paint(Buffer::new(palette(1), width, Ct16), Rect::new(0, 0, 272, 2), |x, y| {
        entries[((x + 256 - 16) % 256 * step % 256 * 2 + y) as usize]
    });
    p.set(TexClut(0).with_cbw(width).with_cou(1).with_cov(1));
    p.set(tex0.with_cbp(palette(1)).with_csm(Csm::Csm2));
    p.show(CHART, (0, 0));
}

fn in_buffer(list: &mut List) {
    list.probe("clut-csa-two", "Palettes loaded at CSA 0 and 1, then used with CLD = 0.", |p| {
        slots(p, Ct32, 2);
    });
    for (cpsm, count) in [(Ct32, 16), (Ct16, 32)] {
        let about = format!("{cpsm} palettes loaded at all {count} values of CSA, then all used.");
        list.probe(format!("clut-csa-{}", short(cpsm)), about, |p| slots(p, cpsm, count));
    }
    list.probe("clut-csa-loaded", "Palettes at CSA 1, 5 and 15, each used as it is loaded.", |p| {
        let tex0 = ramp(p);
        for (n, csa) in (0..).zip([1, 5, 15]) {
            p.palette_for(T4, n);
            p.set(tex0.with_cbp(palette(n)).with_csa(csa));
            strip(p, n);
        }
    });
    list.probe("clut-csa-of-256", "A load of 256 colours, read 16 at a time with CLD = 0.", |p| {
        parts_of_256(p, Ct32, 0..16);
    });
    list.probe("clut-cld0-after-256", "A load of 256 colours serves PSMT4 with CLD = 0.", |p| {
        parts_of_256(p, Ct32, 0..1);
    });
    list.probe("clut-halves", "PSMCT32 entries read as PSMCT16: low halves, then high.", |p| {
        parts_of_256(p, Ct16, 0..32);
    });
    list.probe("clut-csa-patch", "A load of 16 colours at CSA 2 replaces part of 256.", |p| {
        let tex0 = chart(p, T8, Ct32, |index| index);
        p.palette_for(T4, 1);
        p.set(tex0).set(tex0.with_psm(T4).with_cbp(palette(1)).with_csa(2));
        p.set(tex0.with_cld(Cld::Keep));
        p.show(CHART, (0, 0));
    });
    list.probe("clut-csa-8-bit", "CSA is ORed into the high nibble of an 8-bit index.", |p| {
        let tex0 = chart(p, T8, Ct32, |index| index);
        p.set(tex0);
        for (x, csa) in [(0, 1), (32, 5)] {
            p.set(tex0.with_cld(Cld::Keep).with_csa(csa));
            p.show(Rect { x, ..CHART }, (0, 0));
        }
    })
    .console();
}

/// Uploads the sixteen 4-bit indices side by side.
fn ramp(p: &mut Probe) -> Tex0 {
    p.paint(texture(0, T4), LETTER, |x, _| x);
    tex0(texture(0, T4), 16, 16)
}

/// Draws the ramp in place `n` of 32.
fn strip(p: &mut Probe, n: u32) {
    p.show(Rect::new(n / 8 * 16, n % 8 * 4, 16, 4), (0, 0));
}

fn slots(p: &mut Probe, cpsm: Psm, count: u32) {
    let tex0 = ramp(p).with_cpsm(cpsm);
    let slot = |n| tex0.with_cbp(palette(n)).with_csa(n as u8);
    for n in 0..count {
        p.upload_palette(palette(n), cpsm, &art::palette(cpsm, 16, n));
        p.set(slot(n));
    }
    for n in 0..count {
        p.set(slot(n).with_cld(Cld::Keep));
        strip(p, n);
    }
}

fn parts_of_256(p: &mut Probe, cpsm: Psm, parts: std::ops::Range<u8>) {
    let tex0 = ramp(p);
    p.palette_for(T8, 0);
    p.set(tex0.with_psm(T8));
    for csa in parts {
        p.set(tex0.with_cld(Cld::Keep).with_cpsm(cpsm).with_csa(csa));
        strip(p, csa.into());
    }
}
