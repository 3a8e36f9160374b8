//! When the CLUT buffer is loaded, and when it is not.

use gs::Psm::{self, *};
use gs::reg::Cld::*;
use gs::reg::*;
use gs::{Buffer, BufferWidth, Rect};

use super::List;
use super::cache::Means;
use crate::probe::*;

pub(super) fn add(list: &mut List) {
    latching(list);
    for means in Means::ALL {
        let about =
            format!("The same TEX0 loads a palette again after {} changed it.", means.noun());
        list.probe(format!("clut-reload-{}", means.name()), about, |p| reload(p, means, 0));
        let about = format!("A second palette, put at another address by {}.", means.noun());
        list.probe(format!("clut-second-{}", means.name()), about, |p| reload(p, means, 1));
    }
    conditions(list);
    list.probe("clut-tex2", "TEX2 loads a palette, and keeps the texture's place and size.", |p| {
        p.lettered(T4, 16, 16);
        p.palette_for(T4, 1);
        p.write(Address::TEX2_1, Tex0(0).with_psm(T4).with_cbp(palette(1)).with_cld(Load).0);
        p.show(cell(0), (0, 0));
    });
    list.probe("clut-shared", "A load through context 2 changes what context 1 draws.", |p| {
        let tex0 = p.lettered(T4, 16, 16);
        p.palette_for(T4, 1);
        p.show(cell(0), (0, 0));
        p.set_in(Context::Two, tex0.with_cbp(palette(1)));
        p.show(cell(1), (0, 0));
    });
}

fn latching(list: &mut List) {
    let overwrite = |p: &mut Probe, psm: Psm, n, draw_first| {
        p.lettered(psm, 16, 16);
        if draw_first {
            p.show(cell(0), (0, 0));
        }
        let entries = crate::art::palette(Ct32, 1 << psm.bits(), 1);
        p.upload_palette(palette(n), Ct32, &entries);
        p.show(cell(1), (0, 0));
    };
    let about = "Two draws have the same colours, though the palette's memory changes between.";
    list.probe("clut-latched", about, |p| overwrite(p, T4, 0, true));
    let about = "256 colours outlast the memory that they were loaded from.";
    list.probe("clut-latched-t8", about, |p| overwrite(p, T8, 0, true));
    let about = "A palette is loaded when TEX0 is written, not at the first draw.";
    list.probe("clut-latched-before-draw", about, |p| overwrite(p, T4, 0, false));
    let about = "An upload to other memory between two draws leaves their palette alone.";
    list.probe("clut-latched-elsewhere", about, |p| overwrite(p, T4, 1, true));
}

/// Draws with palette 0, puts new colours in palette `n`, and draws with those.
fn reload(p: &mut Probe, means: Means, n: u32) {
    let tex0 = p.lettered(T4, 16, 16);
    p.show(cell(0), (0, 0));
    means.write(p, Buffer::new(palette(n), BufferWidth(1), Ct32), Rect::new(0, 0, 8, 2));
    p.set(tex0.with_cbp(palette(n)));
    p.show(cell(1), (0, 0));
}

fn conditions(list: &mut List) {
    let about = "CLD = 0 keeps the loaded colours.";
    list.probe("clut-cld0-same-cbp", about, |p| sequence(p, &[(0, Load), (0, Keep)]));
    let about = "CLD = 0 keeps the loaded colours, even with another CBP.";
    list.probe("clut-cld0-other-cbp", about, |p| sequence(p, &[(0, Load), (1, Keep)]));

    let tags = [(LoadCbp0, CompareCbp0), (LoadCbp1, CompareCbp1)];
    for (tag, (note, compare)) in tags.into_iter().enumerate() {
        let other = tags[1 - tag].0;
        let about = format!("CLD = {} always loads, even from the CBP that it noted.", 2 + tag);
        list.probe(format!("clut-cld{}", 2 + tag), about, |p| {
            sequence(p, &[(1, Load), (0, note), (1, Load), (0, note)]);
        });
        let about = format!("CLD = {} loads only if CBP is not CBP{tag}, and notes it.", 4 + tag);
        list.probe(format!("clut-cld{}", 4 + tag), about, |p| {
            let first = [(0, note), (1, other), (0, compare), (2, compare)];
            sequence(p, &[first, [(3, Load), (2, compare), (1, compare), (0, compare)]].concat());
        });
    }
}

/// Draws a letter after each write of TEX0, given by its palette and its CLD.
fn sequence(p: &mut Probe, writes: &[(u32, Cld)]) {
    (0..4).for_each(|n| p.palette_for(T4, n));
    p.letters(texture(0, T4), LETTER, 0);
    for (place, &(n, cld)) in (0..).zip(writes) {
        p.set(tex0(texture(0, T4), 16, 16).with_cbp(palette(n)).with_cld(cld));
        p.show(cell(place), (0, 0));
    }
}
