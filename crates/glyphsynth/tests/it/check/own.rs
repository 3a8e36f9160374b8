//! A user's own scenes and dumps: single files, stale goldens and tolerances.

use std::fs;

use super::{SCENE, folder, words};
use crate::check_emulator::stand_in;
use crate::sandbox::Sandbox;

#[test]
fn one_scene_file_dump_or_name_is_checked_and_blessed_by_itself() {
    let sandbox = folder();
    fs::write(sandbox.path("s/menu/broken.toml"), "no scene").unwrap();
    sandbox.ok(&words("check s/menu/hi.toml --bless --backend soft"));
    assert!(!sandbox.path("s/yo.png").exists());
    sandbox.ok(&words("check s/yo.gs --bless --backend soft"));
    assert_eq!(sandbox.scene_names(&["s/menu/hi.toml"]), ["hi"]);
    assert_eq!(sandbox.scene_names(&["s/yo.gs", "boundary-12", "s/yo.gs"]), ["yo", "boundary-12"]);

    fs::write(sandbox.path("hi.toml"), SCENE).unwrap();
    sandbox.refuses(&words("check hi.toml s/menu/hi.toml"), &["is called hi"]);
    sandbox.refuses(&words("check boundary-1200"), &["boundary-1200", "--list"]);
    sandbox.refuses(&words("check gone.toml"), &["gone.toml"]);
}

#[test]
fn a_scenes_own_dump_may_lie_beside_it() {
    let sandbox = folder();
    sandbox.ok(&words("render --scene s/menu/hi.toml --backend soft --dump s/menu/hi.gs -o x.png"));
    assert_eq!(sandbox.ok(&words("check s --list")).stdout, "menu/hi\tcore\t\nyo\tcore\t\n");
}

#[test]
fn a_folder_may_mix_unicode_with_the_stated_encoding() {
    let sandbox = Sandbox::new();
    fs::write(sandbox.path("a.toml"), [SCENE.as_bytes(), b"description = '\x95\x5C'"].concat())
        .unwrap();
    fs::write(sandbox.path("b.toml"), format!("{SCENE}description = '表'")).unwrap();
    sandbox.refuses(&words("check . --list"), &["a.toml", "--encoding"]);
    let run = sandbox.ok(&words("check . --list --encoding shift_jis"));
    assert_eq!(run.stdout, "a\tcore\t表\nb\tcore\t表\n");
}

#[test]
fn no_edit_of_a_scene_or_dump_is_blamed_on_the_emulator() {
    let edits: [fn(&Sandbox); 4] = [
        |it| fs::write(it.path("s/menu/hi.toml"), SCENE.replace("Hi", "Ho")).unwrap(),
        |it| fs::write(it.path("s/menu/hi.toml"), SCENE.replace("32x32", "48x32")).unwrap(),
        |it| fs::write(it.path("s/menu/hi.toml"), format!("{SCENE}tint = '7f8080'")).unwrap(),
        |it| _ = it.ok(&words("render Ya --backend soft --dump s/yo.gs -o yo.png")),
    ];
    let [right, wrong] =
        ["", " --fault nibble-order"].map(|it| stand_in(&format!("-o {{png}}{it}")));
    for edit in edits {
        let sandbox = folder();
        sandbox.ok(&words("check s --bless --backend soft"));
        edit(&sandbox);
        let run = sandbox.fails(&["check", "s", "--emulator", &right, "--json", "r"]);
        assert!(run.stdout.contains("golden is out of date"), "{run:#?}");
        assert_eq!(sandbox.json("r")["diagnosis"], serde_json::json!([]));
        let run = sandbox.fails(&["check", "s", "--experiments", "0", "--emulator", &wrong]);
        assert!(run.stdout.contains("besides, its golden is out of date"), "{run:#?}");
    }
}

#[test]
fn a_golden_from_elsewhere_is_still_the_answer() {
    let sandbox = folder();
    let other = gs::Picture::from_fn(32, 32, |x, _| gs::Rgba::new(x as u8, 0, 0, 255));
    harness::write_png(sandbox.path("s/menu/hi.png"), &other).unwrap();
    harness::write_png(sandbox.path("hi.png"), &other).unwrap();
    sandbox.ok(&words("check s/menu/hi.toml --actual hi.png"));
}

#[test]
fn a_dump_takes_the_tolerance_that_is_stated_or_proposed() {
    let sandbox = folder();
    sandbox.ok(&words(
        "render Soft --filter bilinear --scale 1.3 --backend soft --dump s/soft.gs -o x.png",
    ));
    let run = sandbox.ok(&words("check s --bless --backend soft"));
    assert!(
        run.stdout.contains("proposed s/soft.tolerance: levels") && !run.stdout.contains("yo.tol")
    );
    assert!(!sandbox.path("s/soft.tolerance").exists());

    let golden = harness::read_picture(sandbox.path("s/soft.png")).unwrap();
    let rounded = gs::Picture::from_fn(golden.width(), golden.height(), |x, y| gs::Rgba {
        r: golden.pixel(x, y).r ^ 1,
        ..golden.pixel(x, y)
    });
    harness::write_png(sandbox.path("soft.png"), &rounded).unwrap();
    let check = "check s/soft.gs --actual soft.png";
    sandbox.fails(&words(check));
    sandbox.fails(&words(&format!("{check} --tolerance 0,9")));
    sandbox.ok(&words(&format!("{check} --tolerance 1")));
    sandbox.ok(&words("check s --bless --backend soft --tolerance proposed"));
    sandbox.ok(&words(check));

    fs::write(sandbox.path("s/soft.tolerance"), "\u{FEFF}# Mine.\r\nLevels=0\r\n").unwrap();
    sandbox.fails(&words(&format!("{check} --tolerance 9")));
    sandbox.refuses(&words(&format!("{check} --json s/soft.tolerance")), &["overwrite"]);
    fs::write(sandbox.path("s/soft.tolerance"), "\nlevels = 256").unwrap();
    sandbox.refuses(&words(check), &["soft.tolerance", "line 2"]);
}
