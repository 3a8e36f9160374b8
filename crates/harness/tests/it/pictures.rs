//! Judging pictures that were made elsewhere, and what may have happened to them on the way.

mod colours;
mod export;

use std::fs;

use gs::{Picture, Profile, Rgba};
use harness::check::{Check, Finding, Report, Status};
use harness::faults::{self, Fault};
use harness::suite::{Case, unused_memory};
use harness::write_png;

fn some_scenes() -> Check {
    let globs = ["raster-*", "texture-*", "text-fan-t*", "clut-t*", "blend-c*"];
    globs.into_iter().try_fold(Check::suite(), Check::filter).unwrap()
}

/// Saves each scene's picture under `faults`, after `change`.
fn judge(faults: &[Fault], change: impl Fn(&Picture) -> Picture) -> Report {
    judge_some(&some_scenes(), faults, change)
}

fn judge_some(check: &Check, faults: &[Fault], change: impl Fn(&Picture) -> Picture) -> Report {
    let folder = tempfile::tempdir().unwrap();
    for name in check.names().unwrap() {
        let (program, memory) = (Case::named(name).unwrap().program(), unused_memory().clone());
        let memory = faults::run(faults, Profile::Ideal, memory, program.packet.as_bytes());
        let picture = change(&program.picture(&memory.unwrap()));
        write_png(folder.path().join(format!("{name}.png")), &picture).unwrap();
    }
    check.pictures(folder.path()).unwrap()
}

fn names(report: &Report) -> Vec<&str> {
    report.findings().iter().map(Finding::name).collect()
}

fn remapped(from: &Picture, pixel: impl Fn(u32, u32) -> Rgba) -> Picture {
    Picture::from_fn(from.width(), from.height(), pixel)
}

fn resized(from: &Picture, width: u32, height: u32) -> Picture {
    Picture::from_fn(width, height, |x, y| {
        from.pixel(x * from.width() / width, y * from.height() / height)
    })
}

/// `from` at (`left`, `top`) of a black picture.
fn placed(from: &Picture, (left, top): (i32, i32), (width, height): (u32, u32)) -> Picture {
    Picture::from_fn(width, height, |x, y| {
        let (x, y) = (x.wrapping_add_signed(-left), y.wrapping_add_signed(-top));
        let inside = x < from.width() && y < from.height();
        if inside { from.pixel(x, y) } else { Rgba::new(0, 0, 0, 255) }
    })
}

fn bgr(colour: Rgba) -> Rgba {
    Rgba { r: colour.b, b: colour.r, ..colour }
}

#[test]
fn swapped_channels_flips_and_shifts_are_recognised() {
    type Change = fn(&Picture) -> Picture;
    let changes: [(Change, &str, &str); 5] = [
        (|p| remapped(p, |x, y| bgr(p.pixel(x, y))), "swapped channels", "BGR"),
        (|p| remapped(p, |x, y| p.pixel(x, p.height() - 1 - y)), "flipped picture", "upside down"),
        (|p| remapped(p, |x, y| p.pixel(p.width() - 1 - x, y)), "flipped picture", "mirrored"),
        (|p| placed(p, (1, 0), (p.width(), p.height())), "whole-pixel shift", "1 right"),
        (|p| placed(p, (-2, 3), (p.width(), p.height())), "whole-pixel shift", "2 left and 3 down"),
    ];
    for (change, name, detail) in changes {
        let report = judge(&[], change);
        assert_eq!(names(&report), [name], "{report}");
        assert!(report.findings()[0].explanation().contains(detail), "{report}");
    }
}

#[test]
fn a_fault_is_found_behind_a_flip_and_a_swap() {
    let as_opengl_gives = |p: &Picture| remapped(p, |x, y| bgr(p.pixel(x, p.height() - 1 - y)));
    let report = judge(&["clut-order".parse().unwrap()], as_opengl_gives);
    assert_eq!(names(&report), ["swapped channels", "flipped picture", "clut-order"], "{report}");
}

#[test]
fn a_frame_of_the_wrong_size_is_reported_once_with_its_cure() {
    type Change = fn(&Picture) -> Picture;
    let changes: [(Change, &str, &str); 4] = [
        (|p| resized(p, p.width(), p.width() * 3 / 4), "stretched frame", "exact.ini"),
        (|p| resized(p, 2 * p.width(), 2 * p.height()), "upscaled frame", "--upscale N"),
        (|p| placed(&resized(p, 150, 100), (8, 4), (200, 120)), "bordered frame", "DISPLAY"),
        (|p| resized(p, p.width(), p.height() / 2), "cropped frame", "deinterlacing"),
    ];
    for (change, name, cure) in changes {
        let report = judge(&[], change);
        assert_eq!(names(&report), [name], "{report}");
        assert!(!report.passed() && report.findings()[0].cure().unwrap().contains(cure));
        assert!(report.outcomes().iter().all(|outcome| outcome.status() == Status::Misframed));
        assert!(report.to_string().lines().count() < 12, "{report}");
        assert_eq!(report.to_junit().matches("<failure").count(), 1);
        assert_eq!(report.to_html().matches("class=\"scene\"").count(), 1);
    }
}

#[test]
fn each_tools_layout_is_read_and_its_last_frame_judged() {
    let case = Case::named("texture-t4").unwrap();
    let (right, wrong) = (case.expected(), Case::named("texture-t8").unwrap().expected());
    for layout in [
        &[("texture-t4.png", right)][..],
        &[("TEXTURE-T4.BMP", right)],
        &[("texture-t4.gs.reference.png", right)],
        &[("texture-t4_frame9.png", wrong), ("texture-t4_frame10.png", right)],
        &[
            ("texture-t4/texture-t4_frame00002.png", wrong),
            ("texture-t4/texture-t4_frame00003.png", right),
            ("texture-t4/00007_f00003_rt1_00000_C_32.png", wrong),
            ("texture-t4hl/texture-t4hl_frame00009.png", wrong),
        ],
    ] {
        let folder = tempfile::tempdir().unwrap();
        for (name, picture) in layout {
            let path = folder.path().join(name);
            fs::create_dir_all(path.parent().unwrap()).unwrap();
            write_png(path, picture).unwrap();
        }
        let check = Check::suite().filter(case.name()).unwrap();
        assert!(check.pictures(folder.path()).unwrap().passed(), "{layout:?}");
    }
}

#[test]
fn a_missing_or_damaged_picture_fails_its_own_scene() {
    let folder = tempfile::tempdir().unwrap();
    let check = Check::suite().filter("size-*").unwrap();
    assert!(check.pictures(folder.path()).unwrap_err().to_string().contains("size-tiny.png"));

    let good = Case::named("size-tiny").unwrap().expected();
    write_png(folder.path().join("size-tiny.png"), good).unwrap();
    fs::write(folder.path().join("size-1024.vram"), [0; 100]).unwrap();
    let report = check.pictures(folder.path()).unwrap();
    let messages: Vec<_> = report.outcomes().iter().map(|outcome| outcome.message()).collect();
    assert!(messages[0].is_none());
    assert!(messages[1].as_ref().unwrap().contains("no picture"));
    assert!(messages[2].as_ref().unwrap().contains("has 100 bytes"));
}
