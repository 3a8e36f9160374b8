//! What one glyph sends, against what the console's library was seen to send.

use font::Font;
use gs::reg::*;
use gs::{Backend, Block, Gs, Memory, Packet, Path, Psm};
use gs_text::{Canvas, Error, Point};

use crate::support::{Job, one_glyph, reference};

const METRICS: [i16; 7] = [3, 20, -2, 15, 18, -4, 12];

#[test]
fn the_state_is_the_consoles() {
    let font = one_glyph(0, [26, 26], [1.0; 2], METRICS);
    let job = Job::new(&font, "A");
    let last = |address| *job.writes(address).last().unwrap();
    let state = [Address::TEX1_1, Address::ALPHA_1, Address::TEST_1, Address::PRIM].map(last);
    assert_eq!(state, [0x60, 0x44, 0x30000, 0x5D]);
    let tex0 = Tex0(last(Address::TEX0_1));
    assert_eq!((tex0.tbp0(), tex0.cbp(), tex0.psm()), (Block(0x2F04), Block(0x2F00), Psm::T4));
    assert_eq!((tex0.tbw().pixels(), tex0.tfx(), tex0.tcc()), (384, Tfx::Modulate, true));
    let clamp = Clamp(last(Address::CLAMP_1));
    assert_eq!((clamp.wms(), clamp.wmt()), (Wrap::RegionClamp, Wrap::RegionClamp));
    assert_eq!([clamp.minu(), clamp.maxu(), clamp.minv(), clamp.maxv()], [0, 27, 0, 27]);
    let sizes = job.writes(Address::TRXREG).into_iter().map(|v| (TrxReg(v).rrw(), TrxReg(v).rrh()));
    assert_eq!(sizes.collect::<Vec<_>>(), [(8, 2), (32, 28)], "the CLUT, then the cell");
    assert_eq!(job.writes(Address::TEXFLUSH).len(), 2);
}

#[test]
fn the_fan_has_the_consoles_twelve_vertices_and_their_texels() {
    let font = one_glyph(0, [26, 26], [1.0; 2], METRICS);
    let job = Job::new(&font, "A");
    let (l, t, r, b, w) = (-3.0, -19.0, 16.0, 5.0, 12.0);
    let xs = [0.0, 0.0, l, l, l, 0.0, w, r, r, r, w, 0.0];
    let ys = [0.0, t, t, 0.0, b, b, b, b, 0.0, t, t, t];
    let fan: Vec<(f64, f64)> = xs.into_iter().zip(ys).collect();
    assert_eq!(job.vertices(), fan);
    let texels = job.writes(Address::ST).into_iter().map(St).map(|st| (st.s(), st.t()));
    let from_base = texels.map(|(s, t)| (f64::from(s) * 512.0 - 4.0, f64::from(t) * 512.0 - 21.0));
    assert_eq!(from_base.collect::<Vec<_>>(), fan);
}

#[test]
fn the_blocks_scale_moves_vertices_and_pen_and_they_are_cut_to_sixteenths() {
    let font = one_glyph(0, [26, 26], [0.5, 2.0], METRICS);
    let job = Job::new(&font, "AA").with(|job| job.options.scale = [1.3, 1.0]);
    // -3 * 0.65 = -1.95 and 12 * 0.65 = 7.8.
    assert_eq!((job.vertices()[2], job.pens()[1]), ((-2.0, -38.0), (7.75, 0.0)));
}

#[test]
fn a_product_that_is_whole_in_decimal_does_not_lose_a_sixteenth() {
    let font = one_glyph(0, [26, 26], [1.0; 2], [0, 20, 0, 10, 18, 0, 10]);
    let job = Job::new(&font, "AA").with(|j| (j.options.scale, j.at.x) = ([2.3, 1.0], 0.0));
    assert_eq!(job.pens()[1], (23.0, 0.0));
}

#[test]
fn a_sprite_becomes_two_triangles_only_when_it_must() {
    for (rotate, slant, kind, vertices) in [
        (0.0, 0.0, PrimKind::Sprite, 2),
        (-180.0, 0.0, PrimKind::Sprite, 2),
        (90.0, 0.0, PrimKind::TriangleStrip, 4),
        (0.0, 0.1, PrimKind::TriangleStrip, 4),
    ] {
        let job = Job::new(Font::builtin(), "A").sprites();
        let job = job.with(|job| (job.options.rotate, job.options.slant) = (rotate, slant));
        assert_eq!(Prim(*job.writes(Address::PRIM).last().unwrap()).kind(), kind);
        assert_eq!(job.vertices().len(), vertices);
    }
}

#[test]
fn both_styles_and_both_filters_agree_at_size_one_even_if_the_box_leaves_the_picture() {
    let fonts = [reference("odd-t4.pf"), one_glyph(1, [5, 5], [1.0; 2], [0, 5, -9, 30, 20, -9, 8])];
    for font in &fonts {
        for (rotate, scale) in [(0.0, 1.0), (90.0, 1.0), (0.0, -1.0)] {
            let job = Job::new(font, "AfjA").with(|job| job.at = Point::new(100.0, 48.0));
            let job = job.with(|job| (job.options.rotate, job.options.scale[0]) = (rotate, scale));
            assert_ne!(job.picture(), Job::new(font, "").picture());
            for &filter in Filter::ALL {
                let filtered = job.clone().with(|job| job.options.filter = Some(filter));
                assert_eq!(filtered.picture(), job.picture());
                assert_eq!(filtered.sprites().picture(), job.picture());
            }
        }
    }
}

#[test]
fn the_packet_depends_on_nothing_that_went_before() {
    let not_state = [Address::XYZ2, Address::XYZF2, Address::TRXDIR, Address::HWREG];
    for name in ["blocks.pf", "ct16.pf", "ct24.pf"] {
        let font = reference(name);
        let job = Job::new(&font, "Ab12 ★住♥").with(|job| job.options.scale = [1.5; 2]);
        for garbage in [0, u64::MAX, 0xAAAA_AAAA_AAAA_AAAA, 0x5555_5555_5555_5555] {
            let mut soft = gs_soft::Soft::new();
            soft.load(&Memory::from_bytes(&vec![garbage as u8; Memory::BYTES]).unwrap());
            let mut dirt = Packet::new();
            for &address in Address::ALL.iter().filter(|address| !not_state.contains(address)) {
                // Without CLD's reserved values, of which the model would warn.
                dirt.write(address, garbage >> 3);
            }
            let mut gs = Gs::new(soft);
            gs.transfer(Path::Three, dirt.as_bytes()).unwrap();
            assert_eq!(job.picture_on(gs), job.picture(), "{name} after {garbage:#x}");
        }
    }
}

#[test]
fn far_glyphs_are_culled_and_never_wrap_around() {
    let blank = Job::new(Font::builtin(), "").picture();
    for far in [4096.0, -4096.0, 65536.0, 1e300] {
        for at in [Point::new(10.0 + far, 40.0), Point::new(10.0, 40.0 + far)] {
            let job = Job::new(Font::builtin(), "Hello").with(|job| job.at = at);
            assert_eq!((job.paint().unwrap().1.uploads, job.picture()), (0, blank.clone()));
        }
    }
    let long = Job::new(Font::builtin(), &"long ".repeat(2000));
    assert_eq!(long.picture(), Job::new(Font::builtin(), &"long ".repeat(9)).picture());
}

#[test]
fn a_visible_glyph_that_overflows_sixteen_bits_is_refused() {
    let job = Job::new(Font::builtin(), "W").with(|job| job.options.scale = [400.0; 2]);
    assert_eq!(job.paint().unwrap_err(), Error::Coordinates('W'.into()));
}

#[test]
fn glyphs_piled_on_one_spot_run_into_the_limit() {
    let font = one_glyph(0, [200, 90], [1.0; 2], [0, 30, 0, 200, 30, -60, 1]);
    let text = format!("{}\n", "A".repeat(1800)).repeat(4);
    let job = Job::new(&font, &text).with(|job| job.canvas = Canvas::new(2048, 400));
    assert_eq!(job.paint().unwrap_err(), Error::TooMuchWork);
}
