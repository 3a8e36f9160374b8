//! From a texel to the source colour: TEXA, the texture functions, the scale of alpha, and fog.

use gs::Psm::{self, *};
use gs::reg::*;
use gs::{Rect, Rgba};

use super::filtering::enlarge;
use super::raster::COLOUR_GRADIENT;
use super::{FILTER_ROUNDING, List};
use crate::art;
use crate::probe::*;
use judge::Tolerance;

const TOP_ROW: Rect = Rect::new(0, 0, 64, 16);
const BOTTOM_ROW: Rect = Rect { y: 16, ..TOP_ROW };
/// Nobody has measured whether fog divides by 255 or 256, or how it rounds.
const FOG_ROUNDING: Tolerance = Tolerance::new(2, 0);

pub(super) fn add(list: &mut List) {
    alpha_levels(list);
    texture_functions(list);
    texa(list);
    fog(list);
}

fn alpha_levels(list: &mut List) {
    let level = |n: u32| Rgba::new(0xB0, 0x90, 0x20, [0, 0x40, 0x80, 0xFF][n as usize % 4]);
    list.probe("alpha-levels", "Palette alphas 0, 0x40, 0x80 and 0xFF, blended over grey.", |p| {
        let entry = |n| Rgba { b: 8 * n as u8, ..level(n) }.to_ct32();
        p.upload_palette(palette(0), Ct32, &(0..16).map(entry).collect::<Vec<_>>());
        p.paint(texture(0, T4), TOP_ROW, |x, y| x / 16 + y / 4 * 4);
        p.set(tex0(texture(0, T4), 64, 16).with_tfx(Tfx::Modulate));
        p.show_as(BLENDED, NEUTRAL, TOP_ROW, (0, 0));
    });
    list.probe("alpha-levels-direct", "The same four alphas in a PSMCT32 texture.", |p| {
        p.paint(texture(0, Ct32), TOP_ROW, |x, _| level(x / 16).to_ct32());
        p.set(tex0(texture(0, Ct32), 64, 16).with_tfx(Tfx::Modulate));
        p.show_as(BLENDED, NEUTRAL, TOP_ROW, (0, 0));
    });
    list.probe("alpha-levels-flat", "The same four alphas in the vertices of flat sprites.", |p| {
        for n in 0..4 {
            p.begin(FLAT.with_abe(true), level(n));
            p.corners(edges(cell(n)), 0);
        }
    });
}

fn texture_functions(list: &mut List) {
    let tints = [0x8080_8080, 0x30C8_6020, 0xFF10_FF90, 0x0050_00FF].map(Rgba::from_ct32);
    for &tfx in Tfx::ALL {
        let title = format!("{tfx:?}").to_uppercase();
        let tinted = |p: &mut Probe, tcc| {
            let tex0 = p.lettered(Ct32, 16, 16);
            p.set(tex0.with_tfx(tfx).with_tcc(tcc));
            for n in 0..8 {
                p.show_as(TEXTURED, tints[n as usize % 4], cell(n), (0, 0));
            }
        };
        let name = format!("function-{}", title.to_lowercase());
        let about = format!("The colours that {title} gives with four vertex colours.");
        list.probe(&name, about, |p| tinted(p, true));
        let about =
            format!("The alpha that {title} gives: above with TCC = 1, below with TCC = 0.");
        list.probe(name + "-alpha", about, |p| {
            tinted(p, false);
            p.set(Scissor::around(TOP_ROW));
            tinted(p, true);
            p.set(Scissor::around(SCREEN));
            p.reveal_alpha(SCREEN);
        });
    }
    list.probe("function-gouraud", "MODULATE by a colour that varies across two triangles.", |p| {
        let tex0 = p.lettered(Ct32, 64, 32);
        p.set(tex0.with_tfx(Tfx::Modulate)).set(BILINEAR);
        p.set(TEXTURED.with_kind(PrimKind::TriangleStrip).with_iip(true));
        for (n, (x, y)) in (0..).zip([(0, 0), (1024, 0), (0, 512), (1024, 512)]) {
            p.set(Rgbaq::new(art::colour(n), 1.0)).set(Uv::at(x + 8, y + 8)).set(Xyz::at(x, y));
        }
    })
    // A bright texel doubles the error in the vertex colour.
    .within(Tolerance::new(2 * COLOUR_GRADIENT.levels, 0));
}

/// Black for the ground and a colour for the letter, in 16 bits with either top bit.
fn keyed(psm: Psm, x: u32, y: u32) -> u32 {
    if art::is_ink(0, x, y) || psm.is_indexed() { art::texel(psm, 0, x, y) } else { 0 }
}

/// Draws a letter under four values of TEXA, and shows its alpha below. With `rebind`, each draw
/// has a texture and a palette at an address of its own, so that nothing can be left from the last.
fn four_texas(p: &mut Probe, psm: Psm, rebind: bool) {
    let values = [(0x20, 0xE0, false), (0xC0, 0x50, false), (0xC0, 0x50, true), (0x70, 0x10, true)];
    for (n, (ta0, ta1, aem)) in (0..).zip(values) {
        p.set(Texa(0).with_ta0(ta0).with_ta1(ta1).with_aem(aem));
        if rebind || n == 0 {
            let buffer = texture(n as u16, psm);
            if psm.is_indexed() {
                let mut entries = art::palette(Ct16, 16, 0);
                entries[0] = 0;
                p.upload_palette(palette(n), Ct16, &entries);
            }
            p.paint(buffer, LETTER, |x, y| keyed(psm, x, y));
            p.set(tex0(buffer, 16, 16).with_cbp(palette(n)).with_cpsm(Ct16));
        }
        p.show(Rect { height: 32, ..cell(n) }, (0, 0));
    }
    p.reveal_alpha(BOTTOM_ROW);
}

fn texa(list: &mut List) {
    for (name, what, psm) in
        [("palette", "a 16-bit palette", T4), ("ct16", "PSMCT16", Ct16), ("ct24", "PSMCT24", Ct24)]
    {
        let about = format!("The alpha that TA0, TA1 and AEM give {what}, set before TEX0.");
        list.probe(format!("expand-{name}"), about, |p| four_texas(p, psm, true));
        let about = format!("The alpha of {what} when only TEXA changes between draws.");
        list.probe(format!("expand-{name}-changed"), about, |p| four_texas(p, psm, false));
    }
    list.probe("expand-before-filter", "Each texel gets its alpha before they are mixed.", |p| {
        p.paint(texture(0, Ct16), Rect::new(0, 0, 32, 16), |x, y| keyed(Ct16, x, y));
        p.set(Texa(0).with_ta0(0x70).with_ta1(0xF0).with_aem(true));
        p.set(tex0(texture(0, Ct16), 32, 16));
        enlarge(p);
        p.reveal_alpha(SCREEN);
    })
    .within(FILTER_ROUNDING);
}

fn fog(list: &mut List) {
    let blue = FogCol(0).with_fcr(0x20).with_fcg(0x60).with_fcb(0xE0);
    list.probe("fog-textured", "Letters at eight depths of fog.", |p| {
        p.lettered(Ct32, 16, 16);
        p.set(blue).set(BILINEAR);
        p.begin(TEXTURED.with_fge(true), NEUTRAL);
        for n in 0..8 {
            p.set(Fog(0).with_f(36 * n as u8));
            p.mapped(edges(cell(n)), moved(edges(LETTER), 8, 8));
        }
    })
    .within(FOG_ROUNDING);
    list.probe("fog-gradient", "Fog from XYZF2 varies across an untextured triangle.", |p| {
        p.set(blue);
        p.begin(
            Prim(0).with_kind(PrimKind::Triangle).with_fge(true),
            Rgba::new(250, 180, 20, 0x80),
        );
        for (x, y, f) in [(37, 21, 10), (990, 143, 250), (230, 491, 120)] {
            p.set(Xyzf(xy(x, y).0).with_f(f));
        }
    })
    .within(Tolerance::new(FOG_ROUNDING.levels + COLOUR_GRADIENT.levels, 0))
    .with_ties(1);
}
