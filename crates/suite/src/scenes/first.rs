//! The ladder for a new emulator: from one flat sprite up to a word, one new thing on each rung.
//!
//! A rung starts from a GS that has just been reset, and writes only the registers that it needs.
//! It ends by undoing what the next might not expect.

use gs::Psm::{self, *};
use gs::gif::{Gif, Sink};
use gs::reg::*;
use gs::{Packet, Path, Rect, Rgba};
use gs_text::{Point, Style};
use scene::{Fonts, Scene, Step, TextRun, Tier};

use super::List;
use super::raster::shape;
use crate::art;
use crate::probe::*;
use crate::rewrite::Rewrite;

const BOX: Rect = Rect::new(6, 4, 30, 20);
const ORANGE: Rgba = Rgba::new(0xF0, 0x90, 0x20, 0x80);
const WORD: Rect = Rect::new(0, 0, 32, 16);

/// A name, what the rung draws, and what to implement for it.
type Words = [&'static str; 3];

pub(super) fn add(list: &mut List) {
    flat(list);
    textures(list);
    glyphs(list);
}

fn rung(list: &mut List, [name, about, lesson]: Words, draw: impl FnOnce(&mut Probe)) {
    let mut p = Probe::bare();
    p.display(p.screen(), SCREEN);
    p.rect(SCREEN, BACKDROP);
    draw(&mut p);
    let mut written = Written(Vec::new());
    Gif::default().feed(Path::Three, p.as_bytes(), &mut written);
    for address in written.0 {
        p.write(address, 0);
    }
    let case = list.program(format!("first-{name}"), about.into(), p.finish());
    (case.tier, case.lesson) = (Tier::First, Some(lesson));
}

/// The registers written that a later rung would feel.
struct Written(Vec<Address>);

impl Sink for Written {
    fn write(&mut self, address: Address, _: u64) {
        let lasting = [Address::XYOFFSET_1, Address::TEST_1, Address::TEX1_1, Address::CLAMP_1];
        if lasting.contains(&address) && !self.0.contains(&address) {
            self.0.push(address);
        }
    }

    fn image(&mut self, _: &[u8]) {}
}

fn rewritten(p: &mut Probe, rewrite: Rewrite, draw: impl FnOnce(&mut Probe)) {
    let before = std::mem::take(&mut **p);
    draw(p);
    let own: Packet = std::mem::replace(&mut **p, before);
    p.append(&rewrite.apply(&own));
}

#[rustfmt::skip]
fn flat(list: &mut List) {
    rung(list, ["clear", "One sprite fills the frame.",
        "Read PACKED GIF tags of A+D writes, keep FRAME_1, SCISSOR_1, PRIM and RGBAQ, and fill a PSMCT32 page when XYZ2 completes a sprite."],
        |_| {});
    rung(list, ["sprite", "A flat sprite on whole pixels.",
        "Take X and Y as sixteenths of a pixel, leave out a sprite's right and bottom edges, and address PSMCT32 by blocks and columns."],
        |p| p.rect(BOX, ORANGE));
    rung(list, ["sprites", "Three sprites after one write to PRIM.",
        "Draw a sprite for every two vertices, in the colour of the second."],
        |p| for n in 0..3 {
            p.set(xy(64 + 288 * n, 32 + 64 * n)).set(Rgbaq::new(art::colour(n as u32), 1.0));
            p.set(xy(304 + 288 * n, 320 + 64 * n));
        });
    rung(list, ["offset", "A sprite under XYOFFSET.",
        "Subtract XYOFFSET_1 from every vertex."],
        |p| {
            p.set(XyOffset(0).with_ofx(0x7000).with_ofy(0x7900));
            p.begin(FLAT, ORANGE);
            p.corners(moved(edges(BOX), 0x7000, 0x7900), 0);
        });
    rung(list, ["scissor", "A sprite cut by the scissor.",
        "Draw only inside SCISSOR_1, all four of whose bounds are included."],
        |p| { p.set(Scissor::around(BOX)); p.rect(SCREEN, ORANGE) });
    rung(list, ["pages", "A sprite across four pages.",
        "Lay a frame out in pages of 64x32 pixels, from FRAME.FBP on and FRAME.FBW to a row."],
        |p| {
            let area = Rect::new(0, 0, 128, 64);
            p.display(texture(0, Ct32), area);
            p.rect(area, BACKDROP);
            p.rect(Rect { x: 50, y: 20, ..BOX }, ORANGE);
        });
    rung(list, ["packed", "A sprite sent under PACKED descriptors.",
        "Unpack PACKED RGBAQ and XYZ2, and write the tag's PRIM field when PRE is set."],
        |p| rewritten(p, Rewrite::Packed, |p| p.rect(BOX, art::colour(1))));
    rung(list, ["reglist", "A sprite sent as a REGLIST.",
        "Read REGLIST tags: 64 bits for each descriptor."],
        |p| rewritten(p, Rewrite::RegList, |p| p.rect(BOX, art::colour(2))));
    rung(list, ["triangle", "A flat triangle.",
        "Draw triangles, sampling each pixel at its top left corner."],
        |p| shape(p, Prim(3), [(37, 21), (955, 90), (330, 471)]));
    rung(list, ["strip", "A strip of flat triangles.",
        "In a strip, make a triangle of each vertex and the two before it."],
        |p| shape(p, Prim(4), [(36, 18), (51, 473), (556, 92), (607, 439), (992, 37)]));
    rung(list, ["fan", "A fan of flat triangles.",
        "In a fan, make a triangle of each vertex, the one before it and the first."],
        |p| shape(p, Prim(5), [(37, 21), (955, 40), (830, 391), (110, 481)]));
    rung(list, ["upload", "An upload to the frame.",
        "Start an upload at a write to TRXDIR, by BITBLTBUF and TRXREG, and store the data of IMAGE tags."],
        |p| p.letters(p.screen(), WORD, 0));
    rung(list, ["upload-placed", "An upload away from the origin.",
        "Start each row of an upload at TRXPOS.DSAX, and the first at DSAY."],
        |p| p.letters(p.screen(), Rect { x: 13, y: 9, ..WORD }, 0));
}

fn word(p: &mut Probe, psm: Psm) {
    p.lettered(psm, 32, 16);
    p.show(Rect { x: 8, y: 8, ..WORD }, (0, 0));
}

#[rustfmt::skip]
fn textures(list: &mut List) {
    rung(list, ["texture", "A PSMCT32 texture, texel for pixel.",
        "With PRIM.TME and FST, interpolate UV over a sprite and copy the nearest texel of TEX0_1 (DECAL)."],
        |p| word(p, Ct32));
    rung(list, ["stretched", "A texture at twice its size.",
        "Step U and V by the sprite's own ratio of texels to pixels."],
        |p| { p.lettered(Ct32, 32, 16); p.sprite(edges(SCREEN), moved(edges(WORD), 4, 4)) });
    rung(list, ["repeat", "A texture repeated.",
        "Wrap texel coordinates at the size that TEX0.TW and TH give."],
        |p| { p.lettered(Ct32, 16, 16); p.show(SCREEN, (0, 0)) });
    rung(list, ["clamp", "A texture clamped to its edges.",
        "Clamp texel coordinates when CLAMP_1.WMS and WMT are 1."],
        |p| { p.lettered(Ct32, 16, 16); p.set(Clamp(5)); p.show(SCREEN, (0, 0)) });
    rung(list, ["st", "A texture mapped by S and T.",
        "Without PRIM.FST, sample at S / Q and T / Q, times the texture's size."],
        |p| { p.lettered(Ct32, 16, 16); p.sprite_st(edges(cell(1)), moved(edges(LETTER), 4, 4), 16, 2.0) });
    rung(list, ["modulate", "A texture tinted by the vertex colour.",
        "With TFX = MODULATE, multiply texel by vertex colour, shift right by 7 and cap at 255."],
        |p| {
            let tex0 = p.lettered(Ct32, 32, 16);
            p.set(tex0.with_tfx(Tfx::Modulate));
            p.show_as(TEXTURED, ORANGE, WORD, (0, 0));
        });
    rung(list, ["ct16", "A PSMCT16 texture.",
        "Upload and sample PSMCT16, widening each five bits by a shift of 3."],
        |p| word(p, Ct16));
    rung(list, ["palette", "A PSMT8 texture and its palette.",
        "Upload and sample PSMT8. Load 256 colours from CBP when TEX0 is written with CLD = 1, with bits 3 and 4 of the index exchanged."],
        |p| word(p, T8));
    rung(list, ["nibbles", "A PSMT4 texture and its palette.",
        "Upload and sample PSMT4, low nibble first, with a palette of 8x2 entries."],
        |p| word(p, T4));
    rung(list, ["new-palette", "One texture in two palettes.",
        "Load the palette again at each write to TEX0, after drawing what came before."],
        |p| {
            let tex0 = p.lettered(T4, 16, 16);
            p.show(cell(0), (0, 0));
            p.palette_for(T4, 1);
            p.set(tex0.with_cbp(palette(1)));
            p.show(cell(1), (0, 0));
        });
    rung(list, ["new-glyph", "Two letters from one place in memory.",
        "Finish earlier draws before an upload, and forget any decoded copy of what it overwrites."],
        |p| {
            let buffer = p.lettered(T4, 16, 16).buffer();
            p.show(cell(0), (0, 0));
            p.letters(buffer, LETTER, 1);
            p.show(cell(1), (0, 0));
        });
}

#[rustfmt::skip]
fn glyphs(list: &mut List) {
    rung(list, ["blend", "A translucent sprite.",
        "With PRIM.ABE, write ((A - B) * C >> 7) + D as ALPHA_1 chooses them. An alpha of 0x80 is 1.0."],
        |p| {
            p.rect(BOX, ORANGE);
            p.set(Alpha::SOURCE_OVER);
            p.begin(FLAT.with_abe(true), Rgba::new(0x20, 0x60, 0xE0, 0x40));
            p.corners(edges(Rect { x: 20, y: 10, ..BOX }), 0);
        });
    rung(list, ["texture-alpha", "Letters blended by their own alpha.",
        "With TEX0.TCC, take alpha from the texel."],
        |p| { cut_out(p); p.set(Alpha::SOURCE_OVER); p.show_as(BLENDED, NEUTRAL, WORD, (0, 0)) });
    rung(list, ["alpha-test", "Letters cut out by the alpha test.",
        "With TEST_1.ATE, drop the pixels whose alpha fails ATST against AREF."],
        |p| {
            cut_out(p);
            p.set(Test(0).with_ate(true).with_atst(AlphaTest::Greater).with_aref(0x40));
            p.show(WORD, (0, 0));
        });
    rung(list, ["depth", "A sprite behind another that was drawn first.",
        "With TEST_1.ZTE, test Z against the buffer of ZBUF_1, and store it. Larger is nearer."],
        |p| {
            p.set(Zbuf(0).with_zbp(DEPTH)).set(NO_TESTS);
            p.rect_at(SCREEN, BACKDROP, 0);
            p.set(NO_TESTS.with_ztst(DepthTest::GEqual));
            p.rect_at(BOX, ORANGE, 200);
            p.rect_at(Rect { x: 20, y: 10, ..BOX }, art::colour(0), 100);
        });
    rung(list, ["bilinear", "A texture filtered at twice its size.",
        "With TEX1_1.MMAG, step back half a texel and mix four texels by sixteenths."],
        |p| {
            let texel = |x, y| if art::is_ink(0, x, y) { 0x80E0_C0F0 } else { 0x8020_4000 };
            p.paint(texture(0, Ct32), WORD, texel);
            p.set(tex0(texture(0, Ct32), 32, 16)).set(BILINEAR);
            p.sprite(edges(SCREEN), moved(edges(WORD), 4, 4));
        });
    rung(list, ["hello", "A word in the built-in font.",
        "Put it together, as a game's text does: accept a write to every drawing register, and blend glyphs from a cache."],
        |p| _ = p.append(&hello()));
}

/// Uploads and selects letters whose ground is clear.
fn cut_out(p: &mut Probe) {
    let texel = |x, y| if art::is_ink(0, x, y) { ORANGE.to_ct32() } else { 0x00FF_00FF };
    p.paint(texture(0, Ct32), WORD, texel);
    p.set(tex0(texture(0, Ct32), 32, 16));
}

fn hello() -> Packet {
    let mut run = TextRun::new("Hello");
    run.at = Some(Point::new(2.0, 22.0));
    (run.options.style, run.options.filter) = (Style::Sprite, Some(Filter::Nearest));
    let mut scene = Scene::default();
    (scene.canvas, scene.background) = (Some((SCREEN.width, SCREEN.height)), BACKDROP);
    scene.steps = vec![Step::Text(run)];
    scene.build(&mut Fonts::new()).expect("the built-in font fits").packet
}
