//! Lists of known failures: what they excuse, their editions, and updating them.

use std::fs;

use gs::{Picture, Rgba};
use harness::suite::{Case, EDITION, all};

use super::words;
use crate::sandbox::{Run, Sandbox};

const OLD: [&str; 3] = ["depth-beyond-z16", "depth-beyond-z24", "depth-within-z16"];

/// Saves the scene's picture in `p`, with its first `pixels` pixels off by `levels`.
fn draw(sandbox: &Sandbox, name: &str, pixels: u32, levels: u8) {
    let right = Case::named(name).unwrap().expected();
    let picture = Picture::from_fn(right.width(), right.height(), |x, y| {
        let pixel = right.pixel(x, y);
        let g = pixel.g.checked_add(levels).unwrap_or_else(|| pixel.g - levels);
        if y * right.width() + x < pixels { Rgba { g, ..pixel } } else { pixel }
    });
    fs::create_dir_all(sandbox.path("p")).unwrap();
    harness::write_png(sandbox.path(&format!("p/{name}.png")), &picture).unwrap();
}

fn check(sandbox: &Sandbox, scenes: &[&str], more: &str) -> Run {
    let options = format!("--actual p --expect-fail list {more}");
    Run::of(&mut sandbox.command(&[&["check"], scenes, &words(&options)].concat()))
}

#[test]
fn a_picture_that_gets_much_worse_is_a_new_failure() {
    let sandbox = Sandbox::new();
    draw(&sandbox, OLD[0], 40, 20);
    assert_eq!(check(&sandbox, &OLD[..1], "--update-list").status, Some(0));
    for (pixels, levels, status) in [(40, 20, 0), (3, 1, 0), (50, 24, 0), (400, 2, 1), (4, 120, 1)]
    {
        draw(&sandbox, OLD[0], pixels, levels);
        let run = check(&sandbox, &OLD[..1], "");
        assert_eq!(run.status, Some(status), "{pixels} pixels by {levels}: {run:#?}");
        assert_eq!(run.stdout.contains("worse than the known failure"), status == 1);
    }
}

#[cfg(unix)]
#[test]
fn a_list_excuses_only_the_ways_of_failing_that_it_knows() {
    let sandbox = Sandbox::new();
    draw(&sandbox, OLD[0], 40, 20);
    let wrong = "cp p/depth-beyond-z16.png {png}";
    let emulators = [wrong, "sh -c 'kill -KILL $$'", "sleep 60", "true"];
    for (comment, excused) in [
        ("# [pixels 40, worst 20, total 800] soon", [true, false, false, false]),
        ("# [crash]", [true, true, false, false]),
        ("# [Time-out] [no picture]", [true, false, true, true]),
        // As the first release wrote them, and as people do.
        ("# swapped channels, depth-range", [true, false, false, false]),
        ("# no picture", [true; 4]),
        ("# [see the tracker]", [true; 4]),
    ] {
        fs::write(sandbox.path("list"), format!("{} {comment}", OLD[0])).unwrap();
        for (emulator, is_excused) in emulators.into_iter().zip(excused) {
            let timeout = if emulator.starts_with("sleep") { "0.05" } else { "60" };
            let check = [
                "check",
                OLD[0],
                "--experiments",
                "0",
                "--expect-fail",
                "list",
                "--timeout",
                timeout,
            ];
            let run = Run::of(sandbox.command(&check).args(["--emulator", emulator]));
            assert_eq!(run.status, Some((!is_excused).into()), "{comment}, {emulator}: {run:#?}");
            let is_blind = comment.contains("tracker") && emulator != wrong;
            assert_eq!(run.stdout.contains("does not say how"), is_blind, "{run:#?}");
        }
    }
}

#[test]
fn newer_scenes_are_reported_and_count_once_the_list_is_updated() {
    let sandbox = Sandbox::new();
    let ladder = all().iter().filter(|case| case.tier() == harness::scene::Tier::First);
    let new: Vec<_> = ladder.map(Case::name).collect();
    new.iter().for_each(|name| draw(&sandbox, name, 0, 0));
    draw(&sandbox, new[0], 40, 20);
    let scenes = ["--tier", "first"];

    // The glob cannot have meant the newer scenes that pass.
    fs::write(sandbox.path("list"), "*\n").unwrap();
    let run = check(&sandbox, &scenes, "--json r --junit j");
    assert!(run.status == Some(0) && run.stdout.contains(new[0]), "{run:#?}");
    assert_eq!(sandbox.json("r")["scenes"][0]["status"], "newer_failure");
    assert!(!sandbox.text("j").contains("<failure"));

    // Only a run of the whole tier can vouch for the edition.
    assert_eq!(check(&sandbox, &new[1..2], "--update-list").status, Some(0));
    assert_eq!(sandbox.text("list"), "*\n");
    assert_eq!(check(&sandbox, &scenes, "--update-list").status, Some(0));
    assert!(sandbox.text("list").starts_with(&format!("# edition {EDITION}\n")));
    assert_eq!(check(&sandbox, &scenes, "").status, Some(0));
    draw(&sandbox, new[1], 40, 20);
    assert_eq!(check(&sandbox, &scenes, "").status, Some(1));

    let pinned = sandbox.ok(&words("check --list --edition 1")).stdout;
    let edition = |line: &str| Case::named(line.split('\t').next().unwrap()).unwrap().edition();
    assert!(pinned.contains(OLD[0]) && pinned.lines().all(|line| edition(line) == 1));
    sandbox.refuses(&words("check --edition 99"), &["no edition 99"]);
}

#[test]
fn an_update_keeps_comments_order_encoding_and_scenes_that_were_not_run() {
    let old = "# Z, 表\r\ndepth-beyond-z*  # ask Z\r\n\r\nsize-tiny\t# not run\r\ntexture-t4 # my note\r\n";
    let new = "# Z, 表\r\n\
               depth-beyond-z16                 # [pixels 40, worst 20, total 800] ask Z\r\n\r\n\
               size-tiny\t# not run\r\n# texture-t4 passes now: my note\r\n\
               depth-within-z16                 # [pixels 1, worst 9, total 9]";
    let utf16 =
        |text: &str| format!("\u{FEFF}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    let sjis = |text: &str| text.replace('表', "\u{95}\\").chars().map(|c| c as u8).collect();
    let forms: [fn(&str) -> Vec<u8>; 3] = [|text| text.into(), utf16, sjis];
    for form in forms {
        let sandbox = Sandbox::new();
        let scenes = [(OLD[0], 40, 20), (OLD[1], 0, 0), (OLD[2], 1, 9), ("texture-t4", 0, 0)];
        scenes.into_iter().for_each(|(name, pixels, levels)| draw(&sandbox, name, pixels, levels));
        let filters = scenes.map(|(name, ..)| ["--filter", name]).concat();
        fs::write(sandbox.path("list"), form(old)).unwrap();

        let run = check(&sandbox, &filters, "--update-list --encoding shift_jis");
        assert!(run.status == Some(0) && run.stdout.contains("1 added, 2 removed"), "{run:#?}");
        let updated = fs::read(sandbox.path("list")).unwrap();
        assert!(updated.starts_with(&form(new)), "{}", String::from_utf8_lossy(&updated));
        let again = check(&sandbox, &filters, "--update-list --encoding shift_jis");
        assert!(again.stdout.contains("0 added, 0 removed, 0 worse"), "{again:#?}");
        assert_eq!(fs::read(sandbox.path("list")).unwrap(), updated);
    }
    let both = words("check size-tiny --expect-fail new --update-list --json new");
    Sandbox::new().refuses(&both, &["two outputs"]);
}
