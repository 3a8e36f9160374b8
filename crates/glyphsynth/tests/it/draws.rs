//! `draws` and `trim`, as commands. The `inspect` crate's tests hold what they compute.

use std::fs;

use serde_json::{Value, json};

use crate::sandbox::{Sandbox, testdata};

/// Holds `h.gs`, whose first frame draws "Hm".
fn sandbox() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.ok(&["render", "Hm", "--canvas", "48x32", "--backend", "soft", "--dump", "h.gs"]);
    sandbox
}

#[test]
fn the_list_has_a_line_for_each_command_and_the_json_has_the_same() {
    let sandbox = sandbox();
    let run = sandbox.ok(&["draws", "h.gs", "--show", "tex0.psm,ALPHA.A"]);
    let lines: Vec<Vec<&str>> =
        run.stdout.lines().map(|it| it.split_whitespace().collect()).collect();
    assert_eq!(
        lines[1][..9],
        ["1", "1", "SPRITE", "2", "0,0", "48x32", "1536", "0x0000", "PSMCT32"]
    );
    assert!(lines.last().unwrap().ends_with(&["text", "TEX0.PSM=PSMT4", "ALPHA.A=Cs"]), "{run:#?}");
    assert_eq!(run.stderr, "");

    let all: Value =
        serde_json::from_str(&sandbox.ok(&["draws", "h.gs", "--json"]).stdout).unwrap();
    assert_eq!((&all["version"], &all["complete"]), (&json!(1), &json!(true)));
    assert_eq!(all["draws"].as_array().unwrap().len(), lines.len() - 1);
    assert_eq!(all["draws"][0]["bounds"], json!({ "x": 0, "y": 0, "width": 48, "height": 32 }));
}

#[test]
fn the_json_is_whole_when_nothing_matches_and_when_the_dump_is_damaged() {
    let sandbox = sandbox();
    let parse = |text: &str| serde_json::from_str::<Value>(text).unwrap();
    let none = parse(&sandbox.ok(&["draws", "h.gs", "--json", "--target", "0x3000"]).stdout);
    assert_eq!(none["draws"], json!([]));
    fs::write(sandbox.path("bad.gs"), [fs::read(sandbox.path("h.gs")).unwrap(), vec![9]].concat())
        .unwrap();
    let some =
        parse(&sandbox.refuses(&["draws", "bad.gs", "--json"], &["bad.gs", "packet type"]).stdout);
    assert!(some["complete"] == false && some["draws"][0]["draw"] == 1);
    sandbox.ok(&["trim", "bad.gs", "--frames", "1..2", "-o", "good.gs"]);
    sandbox.refuses(&["trim", "bad.gs", "--frames", "2..", "-o", "worse.gs"], &["packet type"]);
}

/// The verdicts were found on PCSX2's OpenGL renderer, with none of its upscaling fixes.
#[test]
fn the_warning_of_bleed_foretells_what_a_real_upscaler_does() {
    let sandbox = Sandbox::new();
    let index = fs::read_to_string(testdata("reference/upscaled/index.tsv")).unwrap();
    let rows = index.lines().map(|row| row.split('\t').collect::<Vec<_>>());
    let plain = rows.filter(|row| row[3] == "default" && row[4] != "seam");
    let scenes: std::collections::BTreeMap<_, _> = plain.map(|row| (row[1], row[4])).collect();
    assert!(scenes.len() >= 7);
    for (scene, verdict) in scenes {
        let run =
            sandbox.ok(&["draws", &testdata(&format!("reference/upscaled/scenes/{scene}.gs.zst"))]);
        assert_eq!(run.stderr.contains("will bleed"), verdict == "bleed", "{scene}: {run:#?}");
        assert_eq!(run.stdout.contains(" text\n"), !scene.starts_with("box"), "{scene}: {run:#?}");
    }
}

#[test]
fn a_trimmed_dump_may_be_compressed_and_shows_the_same() {
    let sandbox = sandbox();
    let run = sandbox.ok(&["trim", "h.gs", "--frames", "1..9", "--draws", "3..", "-o", "t.gs.zst"]);
    assert!(run.stdout.contains("frames 1..4 of h.gs, with draw 3"), "{run:#?}");
    assert!(run.stderr.contains("the dump ends with frame 4"), "{run:#?}");
    sandbox.ok(&["replay", "t.gs.zst", "-o", "t.png"]);
    let read = |name| fs::read(sandbox.path(name)).unwrap();
    assert!(read("t.png") == read("render.png") && read("t.gs.zst").len() < 40_000);
}

#[test]
fn what_cannot_be_meant_is_refused() {
    let sandbox = sandbox();
    for (args, words) in [
        ("draws h.gs --frame 5", "no frame 5: the last is 4"),
        ("draws h.gs --draws 4..", "no draw 4: the last is 3"),
        ("draws h.gs --texture 0x4000", "from 0 to 0x3fff"),
        ("draws h.gs --where TEX0.PMS=0", "did you mean TEX0."),
        ("draws h.gs --where TEX0.PSM=T5", "PSMT4HH"),
        ("trim h.gs -o t.gs", "--frames"),
        ("trim h.gs -o t.gs --frames 0..2", "count from 1"),
        ("trim h.gs -o t.gs --frames 3..2", "backwards"),
        ("trim h.gs -o t.gs --frames 5..", "no frame 5: the last is 4"),
        ("trim h.gs -o t.gs --draws 4", "no draw 4: the last is 3"),
        ("trim h.gs -o t.gs --frames 2 --draws 1", "through the whole dump"),
        ("trim h.gs -o t.gs.xz --frames 1", ".gs or .gs.zst"),
        ("trim h.gs -o ./h.gs --frames 1", "would overwrite"),
    ] {
        sandbox.refuses(&args.split(' ').collect::<Vec<_>>(), &[words]);
    }
}
