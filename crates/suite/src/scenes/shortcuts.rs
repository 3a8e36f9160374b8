//! Draws that emulators take short cuts on: clears, overlapping batches, and tests whose result
//! seems to be known in advance.

use gs::Psm::*;
use gs::reg::*;
use gs::{Buffer, Rect, Rgba};

use super::List;
use crate::art;
use crate::chart::Swatch;
use crate::probe::*;

const LOWER_HALF: Rect = Rect::new(0, 16, 64, 16);

pub(super) fn add(list: &mut List) {
    clears(list);
    batches(list);
    extremes(list);
    oddities(list);
}

fn clears(list: &mut List) {
    let mut probe = |name: &str, what: &str, set: fn(&mut Probe)| {
        let about = format!("A flat sprite of zeros over a whole page still obeys {what}.");
        list.later(format!("clear-{name}"), about, move |p| {
            p.letters(p.screen(), SCREEN, 0);
            set(p);
            p.rect(SCREEN, Rgba::new(0, 0, 0, 0));
        });
    };
    probe("scanmsk", "SCANMSK", |p| _ = p.set(ScanMsk(2)));
    probe("scissor", "the scissor", |p| _ = p.set(Scissor::around(Rect::new(1, 1, 62, 30))));
    probe("date", "DATE", |p| _ = p.set(NO_TESTS.with_date(true)));
    probe("fbmsk", "FBMSK", |p| {
        let frame = Frame(0).with_buffer(p.screen());
        p.set(frame.with_fbmsk(0x00F0_00C0));
    });
    probe("depth", "the depth test", |p| {
        p.set(Zbuf(0).with_zbp(DEPTH));
        p.rect_at(SCREEN, art::colour(0), 0);
        p.rect_at(cell(1), art::colour(1), 1);
        p.set(NO_TESTS.with_ztst(DepthTest::GEqual));
    });
}

/// Four overlapping sprites in one draw, with these alphas and depths.
fn stack(p: &mut Probe, prim: Prim, sprites: [(u8, u32); 4]) {
    p.set(prim);
    for (n, (a, z)) in (0..).zip(sprites) {
        p.set(Rgbaq::new(Rgba { a, ..art::colour(n) }, 1.0));
        p.corners(edges(Rect::new(2 + 8 * n, 1 + 3 * n, 32, 20)), z);
    }
}

fn batches(list: &mut List) {
    let alphas = [(0x40, 0), (0x80, 0), (0x20, 0), (0x70, 0)];
    let test = NO_TESTS.with_ate(true).with_atst(AlphaTest::GEqual).with_aref(0x60);
    list.later(
        "batch-afail",
        "Pixels that pass and that fail with FB_ONLY blend in order.",
        move |p| {
            p.set(test.with_afail(AlphaFail::FbOnly)).set(Zbuf(0).with_zbp(DEPTH));
            stack(p, FLAT.with_abe(true), alphas);
        },
    );
    list.later("batch-date", "DATE sees what the same draw has just written.", move |p| {
        p.rect(SCREEN, Rgba { a: 0, ..BACKDROP });
        p.set(NO_TESTS.with_date(true));
        stack(p, FLAT, alphas);
    });
    list.later("batch-destination-alpha", "Ad is what the same draw has just written.", move |p| {
        p.set(Alpha::SOURCE_OVER.with_c(BlendFactor::Destination));
        stack(p, FLAT.with_abe(true), alphas);
    });
    list.later("batch-depth", "The depth test sees what the same draw has just written.", |p| {
        p.set(Zbuf(0).with_zbp(DEPTH));
        p.rect(SCREEN, BACKDROP);
        p.set(NO_TESTS.with_ztst(DepthTest::Greater));
        stack(p, FLAT, [5, 9, 7, 9].map(|z| (0x80, z)));
    });
    list.later(
        "batch-overflow",
        "With COLCLAMP = 0, each sprite of a draw wraps in turn.",
        move |p| {
            p.set(ColClamp(0))
                .set(Alpha(0).with_b(BlendColour::Zero).with_d(BlendColour::Destination));
            stack(p, FLAT.with_abe(true), alphas);
        },
    );
}

fn extremes(list: &mut List) {
    let flat = |alphas: [u8; 2], settings: String| {
        let mut swatch = Swatch::new().with(&settings);
        [swatch.colours[0].a, swatch.colours[1].a] = alphas;
        swatch
    };
    list.chart(
        "test-alpha-extremes",
        "Each comparison with AREF at 0, 0x80 and 0xFF.",
        move || {
            let cases = [
                (0, [0, 0]),
                (0, [1, 0]),
                (0x80, [0x80, 0x80]),
                (0x80, [0x7F, 0x81]),
                (0xFF, [0xFF, 0xFE]),
            ];
            let cell = |(aref, alphas), atst| {
                flat(alphas, format!("TEST.ATE=1 TEST.ATST={atst} TEST.AREF={aref}"))
            };
            cases.into_iter().flat_map(|case| (1..8).map(move |atst| cell(case, atst))).collect()
        },
    );
    list.chart(
        "blend-extremes",
        "Factors of 0, 1, 0x7F, 0x80, 0x81 and 0xFF, from As and FIX.",
        move || {
            let equations = [
                "",
                "ALPHA.C=FIX",
                "ALPHA.C=FIX ALPHA.B=2",
                "ALPHA.A=1 ALPHA.B=0 ALPHA.D=2",
                "PABE.PABE=1 ALPHA.B=2",
            ];
            let cell =
                |equation, a: u8| flat([a, a], format!("PRIM.ABE=1 ALPHA.FIX={a} {equation}"));
            equations
                .into_iter()
                .flat_map(|e| [0, 1, 0x40, 0x7F, 0x80, 0x81, 0xFF].map(|a| cell(e, a)))
                .collect()
        },
    );
    list.chart(
        "blend-alpha-written",
        "Blending writes the source's alpha, unblended.",
        move || {
            let equations = ["", "ALPHA.C=FIX ALPHA.FIX=0x20", "ALPHA.A=2 ALPHA.B=2", "ALPHA.B=2"];
            let mut swatches = equations.map(|e| flat([0x80, 0x30], format!("PRIM.ABE=1 {e}")));
            swatches.iter_mut().for_each(|swatch| swatch.shows_alpha = true);
            swatches.into()
        },
    );
    list.later(
        "depth-level-triangles",
        "A triangle of one depth is exactly as deep as a sprite.",
        |p| {
            for (n, z) in (0..).zip([1, 0xAB_CDEF, 0xFF_FFFF, 0x55_5555]) {
                let [left, ..] = edges(cell(n));
                p.set(Zbuf(0).with_zbp(DEPTH)).set(NO_TESTS);
                p.rect_at(Rect { height: 32, ..cell(n) }, BACKDROP, z);
                for (top, ztst) in [(0, DepthTest::GEqual), (256, DepthTest::Greater)] {
                    p.set(NO_TESTS.with_ztst(ztst));
                    p.begin(Prim(3), art::colour(n));
                    [(7, 9), (245, 51), (60, 247)]
                        .iter()
                        .for_each(|(x, y)| _ = p.set(xy(left + x, top + y).with_z(z)));
                }
            }
        },
    );
    list.chart("fog-exact", "Fog divides by 256 and rounds down, and leaves alpha alone.", || {
        let swatch = |f: u8| {
            let mut swatch =
                Swatch::new().with("PRIM.FGE=1 FOGCOL.FCR=0xFF FOGCOL.FCG=0x23 FOGCOL.FCB=0x91");
            (swatch.fog, swatch.shows_alpha) = ([f, !f], true);
            swatch
        };
        [0, 1, 0x2B, 0x55, 0x7F].map(swatch).into()
    });
    for (sign, bits) in [("raised", 0), ("lowered", 0x4444)] {
        let about = format!("Each entry of DIMX, with colours {sign}; one row changes at a time.");
        list.chart(format!("dither-{sign}"), about, move || {
            let mut swatch = Swatch::new()
                .with("PRIM.TME=1 TEX0.TFX=0 PRIM.ABE=1 FRAME.PSM=PSMCT16 DTHE.DTHE=1");
            let rows = [0x1221, 0x2112, 0x3030, 0x0303, 0x3333, 0, 0x1111].into_iter();
            let changes =
                rows.flat_map(|row| (0..4).map(move |n| format!("DIMX.DM{n}={}", row | bits)));
            let next = |change: String| {
                swatch = swatch.clone().with(&change);
                swatch.clone()
            };
            changes.map(next).collect()
        });
    }
}

/// Values that no manual allows, and that games send.
fn oddities(list: &mut List) {
    list.later(
        "test-alpha-fail-untextured",
        "RGB_ONLY goes by the frame's format, not the texture's.",
        |p| {
            p.set(tex0(texture(0, Ct16), 16, 16));
            p.set(NO_TESTS.with_ate(true).with_afail(AlphaFail::RgbOnly));
            p.rect(Rect::new(8, 4, 32, 24), Rgba { a: 0x10, ..art::colour(0) });
            p.set(NO_TESTS);
            p.reveal_alpha(LOWER_HALF);
        },
    );
    list.later("depth-off", "With ZTE = 0, ZTST does nothing.", |p| {
        p.set(Zbuf(0).with_zbp(DEPTH));
        p.rect_at(SCREEN, BACKDROP, 100);
        p.set(Zbuf(0).with_zbp(DEPTH).with_zmsk(true)).set(FLAT);
        for (n, zte) in (0..).zip([true, false, true]) {
            p.set(Test(0).with_zte(zte).with_ztst(DepthTest::GEqual));
            p.set(Rgbaq::new(art::colour(n), 1.0));
            p.corners(edges(cell(n)), 50);
        }
    });
    list.later("frame-t8h", "A PSMT8H frame takes alpha alone, shown below.", |p| {
        p.letters(p.screen(), SCREEN, 0);
        p.off_screen(Buffer { psm: T8H, ..p.screen() }, |p| {
            p.rect(Rect::new(8, 4, 32, 24), Rgba::new(9, 9, 9, 0xC0))
        });
        p.reveal_alpha(LOWER_HALF);
    });
    list.later("gif-address-0x11", "Register 0x11 is RGBAQ too.", |p| {
        p.begin(FLAT, art::colour(0));
        p.write(Address(0x11), Rgbaq::new(art::colour(1), 1.0).0);
        p.corners(edges(cell(0)), 0);
    });
    list.later("gif-events", "FINISH, LABEL and TEXFLUSH leave the vertex queue alone.", |p| {
        p.begin(FLAT, art::colour(2));
        p.set(xy(64, 64)).write(Address::FINISH, 0).write(Address::LABEL, 0);
        p.write(Address::TEXFLUSH, 0).set(xy(640, 400));
    });
}
