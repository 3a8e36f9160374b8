//! What a flaw says, and what is never called one.

use gs::reg::{Prim, PrimKind, Rgbaq, Uv, Xyz};
use gs::{Picture, Rect, Rgba};
use judge::Mismatch;
use upscale::{Flaw, Ideal, Kind, Side};

use crate::renderer::Renderer;
use crate::support::*;

const LETTERS: &str = "upscale-packed-sprite-centre-nearest";
/// The first letter, an F, and the sixth, an A.
const F: Rect = Rect::new(5, 9, 10, 14);
const A: Rect = Rect::new(77, 9, 10, 14);

fn only_flaw(ideal: &Ideal, actual: &Picture) -> Flaw {
    let mut flaws = ideal.judge(actual).unwrap();
    assert_eq!(flaws.len(), 1, "{:?}", flaws.iter().map(Flaw::to_string).collect::<Vec<_>>());
    flaws.remove(0)
}

fn times_four(area: Rect) -> Rect {
    Rect::new(4 * area.x, 4 * area.y, 4 * area.width, 4 * area.height)
}

#[test]
fn one_line_beside_one_glyph_is_found_with_its_side_and_strength() {
    let ideal = ideal(&program(LETTERS), scale(4));
    let (f, a) = (times_four(F), times_four(A));
    for (area, side, line) in [
        (F, Side::Right, Rect { x: f.columns().end - 1, width: 1, ..f }),
        (F, Side::Bottom, Rect { y: f.rows().end - 1, height: 1, ..f }),
        (A, Side::Left, Rect { x: a.x - 4, width: 1, ..a }),
        (A, Side::Top, Rect { y: a.y - 4, height: 1, ..a }),
    ] {
        let actual = retouched(ideal.picture(), line, |old| grey(old.r.max(0x20 + 100)));
        let flaw = only_flaw(&ideal, &actual);
        let said = (flaw.kind(), flaw.area(), flaw.side(), flaw.amount(), flaw.count());
        assert_eq!(said, (Kind::Bleed, area, Some(side), 100.0, 1));
        let expected =
            format!("has a line at its {side}, 0.25 native pixels wide and up to 100 levels");
        assert!(flaw.to_string().contains(&expected), "{flaw}");

        let diff = ideal.diff(&actual);
        let red = |&(x, y): &(u32, u32)| diff.pixel(x, y) == Rgba::new(255, 0, 0, 255);
        let marked: Vec<_> = whole(&diff).pixels().filter(red).collect();
        assert!(marked.len() > 8 && marked.iter().all(|&(x, y)| line.contains(x, y)));
    }
}

#[test]
fn a_seam_names_the_tile_before_it() {
    let ideal = ideal(&program("upscale-box-sprite-edge-nearest"), scale(4));
    let actual = retouched(ideal.picture(), Rect::new(4 * 28 - 2, 8, 2, 56), |_| grey(0x20));
    let flaw = only_flaw(&ideal, &actual);
    assert_eq!((flaw.kind(), flaw.side()), (Kind::Seam, Some(Side::Right)));
    assert_eq!(
        flaw.to_string(),
        "a line parts the 12x14 tile at 16,2 (texels 8,8 to 19,21) from the one on its right, \
         0.50 native pixels wide and up to 120 levels off"
    );
}

#[test]
fn clipping_is_weighed_and_put_on_the_side_that_was_cut() {
    let ideal = ideal(&program(LETTERS), scale(4));
    let mut actual = ideal.picture().clone();
    for x in (5..125).step_by(12) {
        actual = retouched(&actual, Rect::new(4 * x, 0, 3, 128), |_| grey(0x20));
    }
    let flaw = only_flaw(&ideal, &actual);
    assert_eq!((flaw.kind(), flaw.area(), flaw.side()), (Kind::Clipped, F, Some(Side::Left)));
    // Three quarters of a column of 14, out of 56 pixels.
    assert!((flaw.amount() - 18.75).abs() < 0.1, "{flaw}");
}

#[test]
fn a_shift_is_measured_in_each_direction_and_forgiven_up_to_half_a_pixel() {
    for name in ["upscale-fan-bilinear", "upscale-packed-sprite-clamped-nearest"] {
        let (program, scale) = (program(name), scale(4));
        let ideal = ideal(&program, scale);
        for (side, [x, y]) in [
            (Side::Left, [-1., 0.]),
            (Side::Top, [0., -1.]),
            (Side::Right, [1., 0.]),
            (Side::Bottom, [0., 1.]),
        ] {
            let moved = |by: f64| {
                Renderer { pixels: [x * by, y * by], ..Renderer::CAREFUL }.draw(&program, scale)
            };
            assert_eq!(kinds(&ideal, &moved(0.5)), [], "{name}, {side}");
            for by in [0.75, 3.0] {
                let flaw = only_flaw(&ideal, &moved(by));
                assert_eq!((flaw.kind(), flaw.side()), (Kind::Shifted, Some(side)), "{flaw}");
                assert!((f64::from(flaw.amount()) - by).abs() < 0.1, "{by}: {flaw}");
            }
        }
    }
}

#[test]
fn what_is_no_fault_of_upscaling_is_not_named_as_one() {
    for name in [LETTERS, "upscale-fan-bilinear", "upscale-box-sprite-clamped-nearest"] {
        let ideal = ideal(&program(name), scale(3));
        let changes: [fn(Rgba) -> Rgba; 5] = [
            |_| grey(0),
            |_| grey(0x20),
            |_| grey(255),
            |old| grey(0x20 + (old.r - 0x20) / 2),
            |old| Rgba { b: 0x20, ..old },
        ];
        for (index, change) in changes.into_iter().enumerate() {
            let actual = retouched(ideal.picture(), whole(ideal.picture()), change);
            assert_eq!(kinds(&ideal, &actual), [Kind::Wrong], "{name}, change {index}");
        }
    }
}

#[test]
fn one_missing_glyph_is_found_among_sound_ones() {
    let ideal = ideal(&program(LETTERS), scale(4));
    let flaw = only_flaw(&ideal, &retouched(ideal.picture(), times_four(A), |_| grey(0x20)));
    assert_eq!((flaw.kind(), flaw.area(), flaw.count()), (Kind::Wrong, A, 1));
}

/// Takes a scene to a fifth of its contrast.
fn veil(packet: &mut gs::Packet) {
    packet.set(Prim(0).with_kind(PrimKind::Sprite).with_abe(true));
    packet.set(Rgbaq::new(Rgba::new(0x20, 0x20, 0x20, 0x66), 1.0));
    packet.set(Xyz::at(0, 0)).set(Xyz::at(128 * 16, 32 * 16));
}

#[test]
fn rounding_and_the_frames_outermost_pixels_are_forgiven_even_in_faint_text() {
    let program = extended("upscale-packed-sprite-clamped-bilinear", veil);
    let (ideal, plain) = (ideal(&program, scale(4)), Renderer::PLAIN.draw(&program, scale(4)));
    let darker = retouched(&plain, whole(&plain), |old| Rgba { a: old.r, ..grey(old.r - 2) });
    let bordered = retouched(&darker, Rect::new(0, 0, 4, 128), |_| grey(255));
    assert_eq!(kinds(&ideal, &retouched(&bordered, Rect::new(0, 0, 512, 4), |_| grey(255))), []);
}

#[test]
fn text_keeps_its_flaws_under_a_veil() {
    for (name, kind) in
        [(LETTERS, Kind::Bleed), ("upscale-packed-sprite-short-nearest", Kind::Clipped)]
    {
        let program = extended(name, veil);
        let plain = Renderer::PLAIN.draw(&program, scale(4));
        assert_eq!(kinds(&ideal(&program, scale(4)), &plain), [kind]);
    }
}

#[test]
fn text_over_3d_is_judged_only_if_the_3d_around_it_is_as_ours() {
    let program = program("upscale-packed-over-triangles");
    let (ideal, plain) = (ideal(&program, scale(3)), Renderer::PLAIN.draw(&program, scale(3)));
    assert_eq!(kinds(&ideal, &plain), [Kind::Bleed]);
    let other_sky = |old: Rgba| if old.b == 0x30 { Rgba { b: 0xC0, ..old } } else { old };
    assert_eq!(kinds(&ideal, &retouched(ideal.picture(), whole(&plain), other_sky)), []);
}

#[test]
fn a_shift_is_found_over_busy_3d_that_stays_in_place() {
    let busy = extended(LETTERS, |packet| {
        packet.set(Prim(0).with_kind(PrimKind::Triangle));
        for (x, y) in Rect::new(0, 0, 64, 16).pixels().map(|(x, y)| (x as u16, y as u16)) {
            packet.set(Rgbaq::new(grey(((x * 37 + y * 91) % 7 * 24) as u8), 1.0));
            for (z, (right, down)) in (0..).zip([(0, 0), (2, 0), (0, 2)]) {
                packet.set(Xyz::at(32 * (x + right), 32 * (y + down)).with_z(z));
            }
        }
        packet.set(Prim(0x156));
        for x in (0..8).map(|letter| 160 * letter) {
            packet.set(Uv::at(x + 160, 224)).set(Xyz::at(x * 6 / 5 + 80, 144));
            packet.set(Uv::at(x + 320, 448)).set(Xyz::at(x * 6 / 5 + 240, 368));
        }
    });
    let ideal = ideal(&busy, scale(2));
    assert_eq!(kinds(&ideal, &Renderer::PLAIN.draw(&busy, scale(2))), []);
    let flaw = only_flaw(
        &ideal,
        &Renderer { pixels: [1.0, 0.0], ..Renderer::PLAIN }.draw(&busy, scale(2)),
    );
    assert!(flaw.kind() == Kind::Shifted && (flaw.amount() - 1.0).abs() < 0.15, "{flaw}");
}

#[test]
fn glyphs_drawn_off_screen_are_judged_where_they_show() {
    let ideal = ideal(&program("upscale-packed-off-screen"), scale(3));
    let plain = Renderer::PLAIN.draw(&program(LETTERS), scale(3));
    let on_screen = only_flaw(&crate::support::ideal(&program(LETTERS), scale(3)), &plain);
    assert_eq!(only_flaw(&ideal, &plain).to_string(), on_screen.to_string());
}

#[test]
fn a_frame_of_another_size_is_not_judged() {
    let ideal = ideal(&program(LETTERS), scale(2));
    let size = Mismatch::Size { expected: (256, 64), actual: (128, 32) };
    assert_eq!(ideal.judge(ideal.native()).unwrap_err(), size);
}
