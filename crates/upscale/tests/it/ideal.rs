//! What the ideal picture holds.

use gs::display::Privileged;
use gs::reg::{Frame, Prim, PrimKind, Tex0, Tex1, Tfx, Uv, Xyz};
use gs::{
    Backend, Block, Buffer, BufferWidth, Gs, Memory, Packet, Page, Path, Picture, Profile, Psm,
    Rect,
};
use gs_random::{Flavour, Generator};
use program::Program;
use upscale::{Ideal, Kind, Scale, Upscaler};

use crate::renderer::{Renderer, enlarged};
use crate::support::*;

#[test]
fn a_scale_is_a_whole_number_from_two_to_eight() {
    assert_eq!(
        ["2", "8", "3x", "4X"].map(|text| text.parse::<Scale>().unwrap().get()),
        [2, 8, 3, 4]
    );
    for text in ["1", "9", "0", "-2", "2.5", "x", ""] {
        assert!(text.parse::<Scale>().unwrap_err().to_string().contains("from 2 to 8"));
    }
}

#[test]
fn unfiltered_text_is_the_native_picture_enlarged_whatever_its_convention() {
    for name in [
        "sprite-edge-nearest",
        "strip-offset-nearest",
        "sprite-short-nearest",
        "doubled",
        "mirrored",
        "off-screen",
    ] {
        let ideal = ideal(&program(&format!("upscale-packed-{name}")), scale(4));
        assert!(*ideal.picture() == enlarged(ideal.native(), scale(4)), "{name}");
    }
}

#[test]
fn filtered_text_is_what_larger_primitives_give_when_kept_to_their_pixels_and_cells() {
    for name in ["packed-sprite-centre-bilinear", "packed-strip-short-bilinear", "fan-bilinear"] {
        let program = program(&format!("upscale-{name}"));
        let (ideal, careful) =
            (ideal(&program, scale(4)), Renderer::CAREFUL.draw(&program, scale(4)));
        assert_eq!(
            judge::compare(ideal.picture(), &careful, judge::Tolerance::EXACT),
            None,
            "{name}"
        );
        assert!(*ideal.picture() != enlarged(ideal.native(), scale(4)), "{name}");
    }
}

#[test]
fn the_middle_sample_at_an_odd_scale_is_the_native_pixel() {
    for case in suite::cases().iter().filter(|case| case.edition() == 1).step_by(5) {
        let ideal =
            Ideal::of_program(case.program(), suite::unused_memory(), case.profile(), scale(3))
                .unwrap();
        let (native, name) = (ideal.native(), case.name());
        assert!(native == case.expected(), "{name}");
        let middles = Picture::from_fn(native.width(), native.height(), |x, y| {
            ideal.picture().pixel(3 * x + 1, 3 * y + 1)
        });
        // Flat shapes start at the native sample, and the console's shortfall is no part of ST.
        if case.profile() == Profile::Ideal && !name.starts_with("raster") && name != "gif-adc" {
            assert_eq!(judge::compare(native, &middles, case.tolerance()), None, "{name}");
        }
    }
}

#[test]
fn scenes_without_glyphs_or_tiles_are_skipped_with_the_reason() {
    let reason = |program: &Program| ideal(program, scale(2)).skip_reason().map(str::to_owned);
    assert!(reason(&program("raster-gouraud")).unwrap().contains("only 3D"));
    let cleared = extended("upscale-fan-nearest", |packet| {
        packet.set(Prim(0).with_kind(PrimKind::Sprite)).set(Xyz::at(0, 0)).set(Xyz::at(2048, 512));
    });
    assert_eq!(reason(&cleared).unwrap(), "it shows no glyph or tile");
    let shuffled = extended("upscale-fan-nearest", |packet| {
        let as_16_bits = Buffer::new(Block(0), BufferWidth(2), Psm::Ct16);
        blit(packet, as_16_bits, Rect::new(0, 0, 128, 32), 0);
    });
    assert!(reason(&shuffled).unwrap().contains("native layout"));
}

/// Copies `area` of `source` to the same place in the frame, with `sixteenths` added to U and V.
fn blit(packet: &mut Packet, source: Buffer, area: Rect, sixteenths: u16) {
    let tex0 = Tex0(0).with_buffer(source).with_tw(7).with_th(5).with_tcc(true);
    packet.set(tex0.with_tfx(Tfx::Decal)).set(gs::reg::Clamp(0));
    packet.set(Prim(0).with_kind(PrimKind::Sprite).with_tme(true).with_fst(true));
    for (x, y) in [(area.x, area.y), (area.columns().end, area.rows().end)] {
        let (x, y) = (16 * x as u16, 16 * y as u16);
        packet.set(Uv::at(x + sixteenths, y + sixteenths)).set(Xyz::at(x, y));
    }
}

#[test]
fn a_copy_of_the_frame_keeps_every_sample_and_every_glyph() {
    let original = program("upscale-packed-sprite-centre-bilinear");
    let (area, other) =
        (Rect::new(0, 0, 128, 32), Buffer { base: Page(8).block(), ..original.frame });
    let mut drawn = original.clone();
    blit(drawn.packet.set(Frame(0).with_buffer(other)), original.frame, area, 8);
    let mut copied = original.clone();
    copied.packet.copy(original.frame, area, other, (0, 0));
    let (expected, plain) = (ideal(&original, scale(3)), Renderer::PLAIN.draw(&original, scale(3)));
    for mut program in [drawn, copied] {
        program.frame = other;
        let ideal = ideal(&program, scale(3));
        assert!(ideal.picture() == expected.picture());
        assert_eq!(kinds(&ideal, &plain), [Kind::Bleed]);
    }
}

#[test]
fn a_palette_that_is_drawn_with_a_filter_is_not_upscaled() {
    let program = extended("upscale-packed-sprite-edge-nearest", |packet| {
        let (source, palette) =
            [80, 81].map(|page| Buffer::new(Page(page).block(), BufferWidth(1), Psm::Ct32)).into();
        let entries = (0..16).map(|index| if index % 2 == 0 { 0x8000_00FF } else { 0x80FF_0000 });
        packet.upload(source, Rect::new(0, 0, 8, 2), &Psm::Ct32.pack(entries));
        packet.set(Frame(0).with_buffer(palette)).set(Tex1(0x60));
        blit(packet, source, Rect::new(0, 0, 8, 2), 8);
        let atlas = Buffer::new(Page(128).block(), BufferWidth(2), Psm::T4);
        let tex0 = Tex0(0).with_buffer(atlas).with_tw(7).with_th(6).with_tfx(Tfx::Decal);
        packet.set(Frame(0).with_fbw(BufferWidth(2))).set(Tex1(0));
        packet.set(tex0.with_cbp(palette.base).with_cld(gs::reg::Cld::Load));
        packet.set(Uv::at(0, 0)).set(Xyz::at(0, 0)).set(Uv::at(512, 512)).set(Xyz::at(512, 512));
    });
    let ideal = ideal(&program, scale(2));
    assert_eq!(ideal.native().pixel(0, 0).to_array(), [0, 0, 255, 255]);
    assert!(*ideal.picture() == enlarged(ideal.native(), scale(2)));
}

#[test]
fn rows_that_the_display_doubles_spread_their_samples_over_both_lines() {
    let mut program = program("upscale-packed-sprite-centre-bilinear");
    let (single, plain) = (ideal(&program, scale(3)), Renderer::PLAIN.draw(&program, scale(3)));
    let careful = Renderer::CAREFUL.draw(&program, scale(3));
    let mut display = Privileged::showing(program.frame, 128, 64);
    display.smode2 = display.smode2.with_ffmd(true);
    program.screen = Some(display);
    let doubled =
        |it: &Picture| Picture::from_fn(it.width(), 2 * it.height(), |x, y| it.pixel(x, y / 2));
    let ideal = ideal(&program, scale(3));
    assert!(*ideal.picture() == doubled(single.picture()));
    assert_eq!(kinds(&ideal, &doubled(&careful)), []);
    assert_eq!(kinds(&ideal, &doubled(&plain)), [Kind::Bleed]);
}

#[test]
fn each_frame_is_as_if_drawn_alone_however_its_packets_are_cut() {
    let mut gs = Gs::new(Upscaler::new(scale(2)));
    for name in ["fan-scaled", "box-strip-centre-bilinear", "packed-strip-centre-bilinear"] {
        let program = program(&format!("upscale-{name}"));
        for quadword in program.packet.as_bytes().chunks(16) {
            gs.transfer(Path::Three, quadword).unwrap();
            gs.backend();
        }
        gs.vsync();
        let (shown, alone) =
            (gs.backend().ideal(&program.display()).unwrap(), ideal(&program, scale(2)));
        assert!(shown.picture() == alone.picture(), "{name}");
        let plain = Renderer::PLAIN.draw(&program, scale(2));
        let said = |ideal: &Ideal| {
            ideal.judge(&plain).unwrap().iter().map(|it| it.to_string()).collect::<Vec<_>>()
        };
        assert_eq!(said(&shown), said(&alone));
    }
}

#[test]
fn a_dump_shows_its_last_vsync_and_a_bad_one_is_named() {
    let (program, folder) = (program("upscale-fan-bilinear"), tempfile::tempdir().unwrap());
    let (path, mut bytes) = (folder.path().join("text.gs"), Vec::new());
    program.write_dump(&mut bytes).unwrap();
    // One more packet, after the last vsync.
    let later = crate::support::program("upscale-box-flat-short").packet;
    bytes.extend([0, 2].into_iter().chain((later.as_bytes().len() as u32).to_le_bytes()));
    bytes.extend(later.as_bytes());
    std::fs::write(&path, &bytes).unwrap();
    let shown = Ideal::of_dump(&path, Profile::Ideal, scale(2)).unwrap();
    assert!(shown.picture() == ideal(&program, scale(2)).picture());

    std::fs::write(&path, "no dump").unwrap();
    assert!(
        Ideal::of_dump(&path, Profile::Ideal, scale(2))
            .unwrap_err()
            .to_string()
            .contains("text.gs")
    );
}

#[test]
fn a_picture_too_large_to_hold_is_refused() {
    let frame = Buffer::new(Block(0), BufferWidth(32), Psm::Ct32);
    let program = Program::new(Packet::new(), frame, 2048, 2048);
    let error = Ideal::of_program(&program, &Memory::new(), Profile::Ideal, scale(8)).unwrap_err();
    assert!(error.to_string().starts_with("2048x2048 at 8x is more than the limit"), "{error}");
}

#[test]
fn wild_programs_pass_against_their_own_pictures_and_nothing_panics_on_noise() {
    let frame = Buffer::new(Block(0), BufferWidth(1), Psm::Ct32);
    for seed in 0..40 {
        let mut gs = Gs::new(Upscaler::new(scale(2)));
        gs.backend().load(suite::unused_memory());
        for packet in Generator::new(Flavour::Wild, seed).take(6) {
            let _too_much_work = gs.transfer(Path::Three, packet.as_bytes());
        }
        let drawn = gs.registers().contexts[0].frame.buffer();
        let (width, height) = [(64, 64), (1, 1), (3, 40)][seed as usize % 3];
        let shown = if drawn.psm.is_depth() { frame } else { drawn };
        let ideal = gs.backend().ideal(&Privileged::showing(shown, width, height)).unwrap();
        assert_eq!(kinds(&ideal, ideal.picture()), [], "seed {seed}");
        let (width, height) = (ideal.picture().width(), ideal.picture().height());
        let noise = Picture::from_fn(width, height, |x, y| grey((x * 89 + y * y * 57) as u8));
        assert_eq!(ideal.diff(&noise).width(), width);
        ideal.judge(&noise).unwrap();
    }
}
