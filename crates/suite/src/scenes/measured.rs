//! The console tier: a scene for each rule in which a console departs from exact arithmetic, and
//! for the guesses that no core scene may depend on.

use gs::Psm::*;
use gs::reg::*;
use gs::{Buffer, BufferWidth, Rect, Rgba};

use super::List;
use super::raster::{flat, shape};
use crate::art;
use crate::chart::{self, Swatch};
use crate::probe::*;

const LOOSE: [(i32, i32); 3] = [(56, 32), (990, 143), (230, 491)];

pub(super) fn add(list: &mut List) {
    let mut probe = |name, about, draw: fn(&mut Probe)| _ = list.later(name, about, draw).console();
    coordinates(&mut probe);
    interpolation(&mut probe);
    transfers(&mut probe);
}

trait Add: FnMut(&'static str, &'static str, fn(&mut Probe)) {}

impl<F: FnMut(&'static str, &'static str, fn(&mut Probe))> Add for F {}

/// Selects a row of 256 texels, repeated on every row, and fills a tile from each S, T and Q.
fn samples(p: &mut Probe, tex1: Tex1, stq: impl IntoIterator<Item = [f32; 3]>) {
    let buffer = Buffer { width: BufferWidth(4), ..texture(0, Ct32) };
    p.paint(buffer, Rect::new(0, 0, 256, 8), |x, y| art::noise(13, y << 8 | x));
    p.set(tex0(buffer, 256, 8)).set(tex1).set(TEXTURED.with_fst(false));
    for (n, [s, t, q]) in (0..).zip(stq) {
        p.set(St::at(s, t)).set(Rgbaq::new(NEUTRAL, q));
        p.corners(edges(tile(n)), 0);
    }
}

fn coordinates(probe: &mut impl Add) {
    probe(
        "console-st-grid",
        "S, T and Q share a grid of 15 bits, so a large one coarsens the rest.",
        |p| {
            let large = (0..8).map(|n| [(1 << (8 + n)) as f32, 0.93, 1.0]);
            samples(p, Tex1(0), large.chain((0..8).map(|n| [n as f32 / 8.0 - 1e-9, -1e-9, 1.0])));
        },
    );
    probe(
        "console-reciprocal",
        "The GS multiplies by a reciprocal of Q that is a little small.",
        |p| {
            samples(p, Tex1(0), (0..32).map(|n| 1.0 + n as f32 / 32.0).map(|q| [q, q / 16.0, q]));
        },
    );
    probe("console-toward-zero", "A negative coordinate is cut toward zero.", |p| {
        samples(p, Tex1(0), (0..16).map(|n| [-(n as f32 + 0.03) / 256.0, 0.06, 1.0]));
    });
    probe("console-coordinate-limits", "Coordinates stop at 2048 texels either way.", |p| {
        let texels = [2047.0, 2047.9375, 2048.0, 2100.0, 5000.0, -2047.9375, -2048.0, -3000.0];
        samples(p, BILINEAR, texels.map(|u| [u / 256.0, 0.0625, 1.0]));
    });
    probe(
        "console-perspective",
        "Perspective is worked out from planes of limited precision.",
        |p| {
            p.lettered(Ct32, 64, 64);
            p.set(BILINEAR).set(TEXTURED.with_kind(PrimKind::Triangle).with_fst(false));
            for ((x, y), [s, t, q]) in
                LOOSE.into_iter().zip([[0.1, 0.1, 0.9], [0.9, 0.2, 0.45], [0.2, 0.9, 0.7]])
            {
                p.set(St::at(s * q, t * q)).set(Rgbaq::new(NEUTRAL, q)).set(xy(x, y));
            }
        },
    );
    probe("console-lod-table", "The logarithm of Q comes from a table, for each L.", |p| {
        let level =
            |n: u32| Buffer { base: texture(0, Ct32).base.offset(32 * n), ..texture(0, Ct32) };
        (0..2).for_each(|n| p.paint(level(n), LETTER, |_, _| 0x8000_0000 | (n * 0xFF_FFFF)));
        p.set(tex0(level(0), 8, 8))
            .set(MipTbp1(0).with_tbp1(level(1).base).with_tbw1(level(1).width));
        p.set(TEXTURED.with_fst(false)).set(St::at(0.0, 0.0));
        for (l, index) in (0..4).flat_map(|l| (0..128).map(move |index| (l, index))) {
            // K brings the part of the table that is being read between the two levels.
            let k = 16 + 16 * ((1.0 + index as f32 / 128.0).log2() * (1 << l) as f32) as i16;
            p.set(
                Tex1(0)
                    .with_mxl(1)
                    .with_mmin(MinFilter::NearestMipmapLinear)
                    .with_l(l as u8)
                    .with_k(k),
            );
            p.set(Rgbaq::new(NEUTRAL, 1.0 + index as f32 / 128.0));
            p.corners(edges(Rect::new(index % 64, 8 * l + index / 64 * 4, 1, 4)), 0);
        }
    });
    probe(
        "console-filter-by-pixel",
        "MMAG or MMIN is chosen at each pixel, and levels mix by sixteenths.",
        |p| {
            p.lettered(Ct32, 32, 32);
            p.letters(texture(1, Ct32), LETTER, 1);
            p.set(MipTbp1(0).with_tbp1(texture(1, Ct32).base).with_tbw1(BufferWidth(2)));
            p.set(Tex1(0).with_mxl(1).with_mmin(MinFilter::LinearMipmapLinear));
            p.set(TEXTURED.with_kind(PrimKind::TriangleStrip).with_fst(false));
            // Q varies only from row to row: a console shares one level among four pixels of a row.
            for (n, (x, y, q)) in
                (0u8..).zip([(0, 0, 0.5), (1024, 0, 0.5), (0, 512, 2.0), (1024, 512, 2.0)])
            {
                let [s, t] = [n % 2, n / 2].map(|far| f32::from(far) * q);
                p.set(St::at(s, t)).set(Rgbaq::new(NEUTRAL, q)).set(xy(x, y));
            }
        },
    );
    probe(
        "sample-knife-edge",
        "Falling coordinates on texel boundaries, which any nudge moves.",
        |p| {
            p.lettered(Ct32, 32, 32);
            p.sprite(edges(cell(0)), [272, 272, 16, 16]);
            p.sprite(edges(cell(1)), [16, 16, 272, 272]);
        },
    );
}

fn interpolation(probe: &mut impl Add) {
    probe(
        "console-gouraud",
        "Colours are walked in blocks of 8x2, with a coarse reciprocal.",
        |p| {
            let mirrored = LOOSE.map(|(x, y)| (1023 - x, 511 - y));
            shape(p, flat(PrimKind::Triangle).with_iip(true), LOOSE.into_iter().chain(mirrored));
        },
    );
    probe("console-fog", "Fog is walked in blocks of 4x2, and loses its fraction.", |p| {
        p.set(FogCol(0));
        p.begin(flat(PrimKind::Triangle).with_fge(true), Rgba::new(255, 180, 90, 0x80));
        for ((x, y), f) in LOOSE.into_iter().zip([10, 250, 120]) {
            p.set(Xyzf(xy(x, y).0).with_f(f));
        }
    });
    probe("console-depth", "A depth that changes along x is stored just short.", |p| {
        p.set(Zbuf(0).with_zbp(DEPTH));
        p.begin(flat(PrimKind::TriangleStrip), BACKDROP);
        for (x, y) in [(0, 0), (1024, 0), (0, 512), (1024, 512)] {
            p.set(xy(x, y).with_z(100 + x as u32 / 64));
        }
        p.set(NO_TESTS.with_ztst(DepthTest::Greater));
        (0..16).for_each(|n| p.rect_at(Rect::new(0, 2 * n, 64, 2), art::colour(n), 100 + n));
    });
    probe(
        "console-dither",
        "Frames of 32 and 24 bits are dithered too, plain sprites included.",
        |p| {
            let swatch = |psm| {
                Swatch::new()
                    .with("DTHE.DTHE=1 DIMX.DM0=0x7160 DIMX.DM2=0x3524")
                    .with(&format!("FRAME.PSM=PSM{psm}"))
            };
            chart::draw(p, &["CT32", "CT24", "CT16", "Z32", "Z24"].map(swatch));
        },
    );
    probe("console-aa1-column", "AA1 writes alpha left of an upright side; alpha is shown.", |p| {
        shape(p, flat(PrimKind::Triangle).with_aa1(true), [(160, 64), (800, 64), (160, 448)]);
        p.reveal_alpha(SCREEN);
    });
    probe(
        "guess-one-attribute-set",
        "Guessed: a change of PRMODECONT alone keeps the attributes.",
        |p| {
            p.lettered(Ct32, 16, 16);
            p.show(cell(0), (0, 0));
            p.write(Address::PRMODE, 0).set(PrModeCont(0));
            p.mapped(edges(cell(1)), moved(edges(LETTER), 4, 4));
        },
    );
}

fn transfers(probe: &mut impl Add) {
    probe(
        "console-copy-batches",
        "A copy moves 128 pixels at a time, in the order that DIR says.",
        |p| {
            p.letters(p.screen(), SCREEN, 0);
            p.copy_within(Rect::new(0, 0, 32, 15), (0, 1), 0);
            p.copy_within(Rect::new(32, 1, 32, 15), (32, 0), 1);
            p.copy_within(Rect::new(0, 16, 24, 16), (3, 16), 0);
            p.copy_within(Rect::new(35, 16, 24, 16), (32, 16), 2);
        },
    );
    probe("console-copy-sizes", "A copy to wider pixels keeps their upper bits.", |p| {
        p.letters(p.screen(), SCREEN, 0);
        p.letters(texture(0, Ct16), LETTER, 3);
        let screen = p.screen();
        p.copy(texture(0, Ct16), LETTER, screen, (0, 0));
        p.letters(texture(1, Ct32), SCREEN, 5);
        for (n, from, to) in [(1, Ct24, Ct32), (2, Z24, Ct32), (3, T4HL, T8H)] {
            p.copy(texture(1, from), LETTER, Buffer { psm: to, ..screen }, (16 * n, 8));
        }
        p.reveal_alpha(Rect::new(0, 16, 64, 16));
    });
    probe("console-csa-t8h", "CSA is ORed into a PSMT8H index too.", |p| {
        let tex0 = p.lettered(T8H, 16, 16);
        p.set(tex0.with_cld(Cld::Keep).with_csa(5));
        p.show(cell(0), (0, 0));
    });
    probe("guess-upload-wraps", "Guessed: an upload's rows wrap at 2048.", |p| {
        p.letters(p.screen(), Rect { x: 4, y: 2040, ..LETTER }, 0);
    });
    probe("guess-copy-wraps", "Guessed: a copy's rows wrap at 2048.", |p| {
        p.letters(texture(0, Ct32), LETTER, 0);
        let screen = p.screen();
        p.copy(texture(0, Ct32), LETTER, screen, (4, 2040));
    });
}
