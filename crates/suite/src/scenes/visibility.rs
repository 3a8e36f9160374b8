//! The alpha, destination alpha and depth tests.

use gs::Psm::{self, *};
use gs::reg::*;
use gs::{Rect, Rgba};

use super::List;
use crate::art;
use crate::probe::*;
use judge::Tolerance;

const WHITE: Rgba = Rgba::new(0xF0, 0xF0, 0xF0, 0x80);

pub(super) fn add(list: &mut List) {
    alpha_tests(list);
    for datm in [false, true] {
        let bit = u8::from(datm);
        let about =
            format!("With DATM = {bit}, only pixels whose top alpha bit is {bit} are drawn.");
        list.probe(format!("test-destination-{bit}"), about, |p| {
            p.letters(p.screen(), SCREEN, 0);
            p.set(NO_TESTS.with_date(true).with_datm(datm));
            p.rect(Rect::new(2, 2, 40, 26), art::colour(0));
        });
    }
    depth_tests(list);
    depth_range(list);
}

/// Uploads and selects a texture whose alpha rises from 0x58 by one a column.
fn alpha_ramp(p: &mut Probe) -> Tex0 {
    let texel = |x, y| art::texel(Ct32, 0, x, y) & 0xFF_FFFF | 0x80_0000 | (0x58 + x) << 24;
    p.paint(texture(0, Ct32), LETTER, texel);
    let tex0 = tex0(texture(0, Ct32), 16, 16);
    p.set(tex0);
    tex0
}

fn alpha_tests(list: &mut List) {
    let test = NO_TESTS.with_ate(true).with_atst(AlphaTest::GEqual).with_aref(0x60);
    list.probe("test-alpha", "All eight comparisons, on alphas around AREF.", |p| {
        alpha_ramp(p);
        for (n, &atst) in (0..).zip(AlphaTest::ALL) {
            p.set(test.with_atst(atst));
            p.show(cell(n), (0, 0));
        }
    });
    list.probe("test-alpha-modulated", "The alpha test sees the texture function's alpha.", |p| {
        let tex0 = alpha_ramp(p);
        p.set(tex0.with_tfx(Tfx::Modulate)).set(test.with_aref(0x30));
        p.show_as(TEXTURED, Rgba { a: 0x40, ..NEUTRAL }, cell(0), (0, 0));
    });
    let names = [("keep", "KEEP"), ("frame", "FB_ONLY"), ("depth", "ZB_ONLY"), ("rgb", "RGB_ONLY")];
    for (&afail, (name, title)) in AlphaFail::ALL.iter().zip(names) {
        let about =
            format!("The colour, alpha and depth that a failing pixel leaves with {title}.");
        list.probe(format!("test-alpha-fail-{name}"), about, |p| {
            clear_depth(p, Z32, 100);
            alpha_ramp(p);
            p.set(test.with_afail(afail));
            p.begin(TEXTURED, NEUTRAL);
            p.set(Uv::at(4, 4)).set(xy(0, 0).with_z(200));
            p.set(Uv::at(772, 260)).set(xy(768, 256).with_z(200));
            // White shows where the depth was not written.
            p.set(NO_TESTS.with_ztst(DepthTest::Greater));
            p.rect_at(cell(2), WHITE, 150);
            p.set(NO_TESTS);
            p.reveal_alpha(cell(1));
        });
    }
}

fn zbuf(psm: Psm) -> Zbuf {
    Zbuf(0).with_zbp(DEPTH).with_psm(psm)
}

/// Turns depth writes on, and fills the Z buffer.
fn clear_depth(p: &mut Probe, psm: Psm, z: u32) {
    p.set(zbuf(psm));
    p.rect_at(SCREEN, BACKDROP, z);
}

fn depth_tests(list: &mut List) {
    for psm in [Z32, Z24, Z16, Z16S] {
        let about = format!("All four tests, at one below, at and one above a {psm} depth.");
        list.probe(format!("depth-tests-{}", short(psm)), about, |p| {
            let z = psm.max_value() / 3 * 2;
            clear_depth(p, psm, z);
            for (x, y) in Rect::new(0, 0, 4, 3).pixels() {
                p.set(NO_TESTS.with_ztst(DepthTest::ALL[x as usize]));
                p.rect_at(Rect::new(16 * x, 10 * y, 14, 8), art::colour(x + 4 * y), z + y - 1);
            }
        });
    }
    list.probe("depth-masked", "With ZMSK, depth is tested but not written.", |p| {
        clear_depth(p, Z32, 100);
        p.set(zbuf(Z32).with_zmsk(true)).set(NO_TESTS.with_ztst(DepthTest::GEqual));
        for (n, z) in (0..).zip([300, 200, 50]) {
            p.rect_at(Rect::new(4 + 12 * n, 2 + 5 * n, 24, 16), art::colour(n), z);
        }
    });
    list.probe("depth-gradient", "A sloping triangle cuts through a constant depth.", |p| {
        clear_depth(p, Z24, 0x40_0000);
        p.set(NO_TESTS.with_ztst(DepthTest::GEqual));
        p.begin(Prim(0).with_kind(PrimKind::Triangle), art::colour(1));
        for (x, y, z) in [(37, 21, 0x10_1234), (990, 143, 0x7F_0000), (230, 491, 0x53_8000)] {
            p.set(xy(x, y).with_z(z));
        }
    })
    .within(Tolerance::new(0, 4));
}

fn depth_range(list: &mut List) {
    for psm in [Z16, Z24] {
        let (name, most) = (short(psm), psm.max_value());
        let about = format!("A bar nearer than {psm} can hold hides its box, in either order.");
        list.probe(format!("depth-beyond-{name}"), about, |p| bar_and_box(p, psm, most + 1));
        let about = format!("A bar at the largest {psm} depth hides its box, in either order.");
        list.probe(format!("depth-within-{name}"), about, |p| bar_and_box(p, psm, most));
    }
}

fn bar_and_box(p: &mut Probe, psm: Psm, z: u32) {
    clear_depth(p, psm, 0);
    p.set(NO_TESTS.with_ztst(DepthTest::GEqual));
    let bar = |p: &mut Probe, x: u32| p.rect_at(Rect::new(x + 8, 2, 6, 28), WHITE, z);
    let behind = |p: &mut Probe, x: u32| {
        p.rect_at(Rect::new(x + 2, 8, 26, 14), art::colour(0), psm.max_value() / 2 + 1);
    };
    behind(p, 0);
    bar(p, 0);
    bar(p, 32);
    behind(p, 32);
}
