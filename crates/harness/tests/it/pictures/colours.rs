//! Captures that change every colour.

use super::*;

type Change = fn(Rgba) -> Rgba;

fn each_level(colour: Rgba, change: impl Fn(f64) -> f64) -> Rgba {
    colour.to_array().map(|level| change(level.into()).round() as u8).into()
}

fn srgb(colour: Rgba) -> Rgba {
    let curve =
        |x: f64| if x <= 0.003_130_8 { 12.92 * x } else { 1.055 * x.powf(1.0 / 2.4) - 0.055 };
    each_level(colour, |level| 255.0 * curve(level / 255.0))
}

fn rgb565(Rgba { r, g, b, a }: Rgba) -> Rgba {
    Rgba::new(r & 0xF8 | r >> 5, g & 0xFC | g >> 6, b & 0xF8 | b >> 5, a)
}

fn halved(colour: Rgba) -> Rgba {
    each_level(colour, |level| level * 128.0 / 255.0)
}

fn grey(Rgba { r, g, b, .. }: Rgba) -> Rgba {
    [((77 * u32::from(r) + 150 * u32::from(g) + 29 * u32::from(b)) >> 8) as u8; 4].into()
}

fn captured(faults: &[Fault], change: Change) -> Report {
    let globs = ["raster-s*", "texture-ct*", "text-fan-t4*", "clut-t8*", "blend-cs-cd"];
    let check = globs.into_iter().try_fold(Check::suite(), Check::filter).unwrap();
    judge_some(&check, faults, |picture| remapped(picture, |x, y| change(picture.pixel(x, y))))
}

#[test]
fn a_change_of_colours_is_named_once() {
    let changes: [(Change, &str); 7] = [
        (srgb, "sRGB-encoded capture"),
        (rgb565, "RGB565 capture"),
        (|it| it.to_array().map(|level| level & 0xF8).into(), "RGB555 capture"),
        (halved, "premultiplied capture"),
        (grey, "grey capture"),
        (|it| Rgba::new(0x80, it.r, it.g, it.b), "rotated channels"),
        (|it| Rgba::new(it.g, it.b, it.r, it.a), "swapped channels"),
    ];
    for (change, name) in changes {
        let report = captured(&[], change);
        assert_eq!(names(&report), [name], "{report}");
    }
}

#[test]
fn a_fault_is_found_behind_it() {
    for change in [srgb, rgb565, halved] {
        let report = captured(&["clut-order".parse().unwrap()], change);
        assert_eq!(names(&report)[1..], ["clut-order"], "{report}");
    }
    let as_opengl_gives = |p: &Picture| remapped(p, |x, y| srgb(p.pixel(x, p.height() - 1 - y)));
    assert_eq!(names(&judge(&[], as_opengl_gives)), ["sRGB-encoded capture", "flipped picture"]);
}

#[test]
fn other_wrong_colours_are_not_blamed_on_the_capture() {
    let a_level_low: Change = |it| each_level(it, |level| level - 1.0);
    let reports =
        [captured(&[], a_level_low), captured(&["alpha-scale".parse().unwrap()], |it| it)];
    for report in reports {
        assert!(!report.passed() && !names(&report).concat().contains("capture"), "{report}");
    }
}
