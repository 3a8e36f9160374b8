//! Coordinates beyond a texture or its region, and the sizes of textures.

use gs::Psm::{Ct32, T4};
use gs::reg::Wrap::*;
use gs::reg::*;
use gs::{Buffer, BufferWidth, Rect};

use super::{FILTER_ROUNDING, List};
use crate::probe::*;

const SQUARE: Rect = Rect::new(0, 0, 32, 32);
const MODES: [(Wrap, &str, &str); 4] = [
    (Repeat, "repeat", "REPEAT"),
    (Wrap::Clamp, "clamp", "CLAMP"),
    (RegionClamp, "region", "REGION_CLAMP"),
    (RegionRepeat, "masked", "REGION_REPEAT"),
];

pub(super) fn add(list: &mut List) {
    for (n, (mode, name, title)) in MODES.into_iter().enumerate() {
        let about = format!("{title} on both axes, from below zero to past the texture's edge.");
        list.probe(format!("wrap-{name}"), about, |p| beyond(p, mode, mode, Tex1(0)));
        let about = format!("{title} applies to each of the four texels that are filtered.");
        list.probe(format!("wrap-{name}-bilinear"), about, |p| beyond(p, mode, mode, BILINEAR))
            .within(FILTER_ROUNDING);
        let (down, down_name, down_title) = MODES[(n + 1) % 4];
        let about = format!("{title} across with {down_title} down.");
        list.probe(format!("wrap-{name}-and-{down_name}"), about, |p| {
            beyond(p, mode, down, Tex1(0));
        });
    }
    for (name, about, from) in [
        ("min", "Two texels before MINU and MINV, which are part of the region", 6),
        ("max", "Two texels past MAXU and MAXV, which are part of the region", 10),
    ] {
        list.probe(format!("wrap-region-{name}"), format!("{about}."), |p| rim(p, from, Tex1(0)));
        let about = format!("{about}, filtered.");
        list.probe(format!("wrap-region-{name}-bilinear"), about, |p| rim(p, from, BILINEAR))
            .within(FILTER_ROUNDING);
    }
    sizes(list);
}

fn clamp(across: Wrap, down: Wrap) -> gs::reg::Clamp {
    let bounds = |mode, clamped, masked| if mode == RegionRepeat { masked } else { clamped };
    let ((minu, maxu), (minv, maxv)) =
        (bounds(across, (3, 11), (7, 8)), bounds(down, (2, 9), (3, 4)));
    let modes = gs::reg::Clamp(0).with_wms(across).with_wmt(down);
    modes.with_minu(minu).with_maxu(maxu).with_minv(minv).with_maxv(maxv)
}

/// A 16x16 texture, with other letters around it in memory.
fn beyond(p: &mut Probe, across: Wrap, down: Wrap, tex1: Tex1) {
    let tex0 = p.lettered(Ct32, 32, 32);
    p.set(tex0.with_tw(4).with_th(4)).set(clamp(across, down)).set(tex1);
    p.sprite_st(edges(SQUARE), moved(edges(SQUARE), -124, -124), 16, 1.0);
}

/// The region is texels 8 to 23. Sixteen are drawn, `from` the given one.
fn rim(p: &mut Probe, from: i32, tex1: Tex1) {
    p.lettered(Ct32, 32, 32);
    let modes = clamp(RegionClamp, RegionClamp);
    p.set(modes.with_minu(8).with_maxu(23).with_minv(8).with_maxv(23)).set(tex1);
    p.sprite(edges(LETTER), moved(edges(LETTER), 16 * from + 4, 16 * from + 4));
}

fn sizes(list: &mut List) {
    list.probe("size-tiny", "Textures from 1x1 to 8x8 texels, repeated.", |p| {
        let buffer = p.lettered(Ct32, 16, 16).buffer();
        let sizes = [(1, 1), (2, 1), (1, 2), (2, 2), (4, 2), (2, 8), (8, 4), (8, 8)];
        for (n, (width, height)) in (0..).zip(sizes) {
            p.set(tex0(buffer, width, height));
            p.show(cell(n), (0, 0));
        }
    });
    list.probe("size-oblong", "TW and TH each scale ST and wrap their own axis.", |p| {
        let buffer = p.lettered(Ct32, 32, 32).buffer();
        p.set(tex0(buffer, 32, 16));
        p.sprite_st(edges(SCREEN), [4, 8, 1028, 1032], 32, 1.0);
    });
    list.probe("size-1024", "The far corner of a 1024x1024 texture, and its repeat.", |p| {
        let atlas = Buffer { width: BufferWidth(16), ..texture(0, T4) };
        p.palette_for(T4, 0);
        for (n, (x, y)) in (0..).zip([(992, 1008), (0, 1008), (992, 0), (0, 0)]) {
            let block = Buffer { base: atlas.block(x, y), ..atlas };
            p.letters(block, Rect::new(0, 0, 32, 16), 2 * n);
        }
        p.set(tex0(atlas, 1024, 1024));
        p.sprite_st(edges(SCREEN), moved(edges(SCREEN), 16 * 992 + 4, 16 * 1008 + 4), 1024, 1.0);
    });
}
