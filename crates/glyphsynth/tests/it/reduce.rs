//! `reduce`, with `simulate` as the emulator.

use std::fs;

use crate::sandbox::{Run, Sandbox};

fn emulator(fault: &str) -> String {
    format!("'{}' simulate {{dump}} --vram {{vram}} {fault}", env!("CARGO_BIN_EXE_glyphsynth"))
}

/// Holds a dump of text, under a name that must stay text in a page.
fn sandbox() -> (Sandbox, &'static str) {
    let (sandbox, dump) = (Sandbox::new(), "a&b 'c'.gs");
    sandbox.ok(&["render", "Hi", "--draw", "sprite", "--backend", "soft", "--dump", dump]);
    (sandbox, dump)
}

fn result(sandbox: &Sandbox) -> serde_json::Value {
    serde_json::from_slice(&fs::read(sandbox.path("bug/result.json")).unwrap()).unwrap()
}

#[test]
fn a_fault_leaves_a_folder_that_check_takes_as_a_regression_test() {
    let ((sandbox, dump), faulty) = (sandbox(), emulator("--mutant UV.U:bit8=0"));
    let run = Run::of(&mut sandbox.command(&["reduce", dump, "--emulator", &faulty, "-o", "bug"]));
    assert_eq!(run.status, Some(1), "{run:#?}");
    for words in ["frame 1, draw 2", "UV.U", "reduced.toml"] {
        assert!(run.stdout.contains(words), "{run:#?}");
    }
    let result = result(&sandbox);
    assert_eq!([&result["version"], &result["frame"], &result["draw"]], [1, 1, 2]);
    assert_eq!(result["suspects"][0], "UV.U");
    let page = fs::read_to_string(sandbox.path("bug/index.html")).unwrap();
    assert!(page.contains("a&amp;b &#39;c&#39;.gs") && !page.contains(dump));

    sandbox.ok(&["check", "bug", "--emulator", &emulator("")]);
    let again =
        ["check", "bug", "--filter", "reduced", "--experiments", "0", "--emulator", &faulty];
    assert_eq!(Run::of(&mut sandbox.command(&again)).status, Some(1));
}

#[test]
fn a_right_emulator_gets_a_plain_sentence() {
    let (sandbox, dump) = sandbox();
    for subject in [dump, "clut-csa-two"] {
        let run = sandbox.ok(&["reduce", subject, "--emulator", &emulator(""), "-o", "bug"]);
        assert!(run.stdout.starts_with("No difference"), "{run:#?}");
        assert_eq!(result(&sandbox)["differs"], false);
    }
}

#[test]
fn bad_input_is_refused_before_anything_is_written() {
    let ((sandbox, dump), right) = (sandbox(), emulator(""));
    fs::copy(sandbox.path(dump), sandbox.path("reduced.gs")).unwrap();
    let cases: [(&[&str], &[&str]); 5] = [
        (&["reduced.gs"], &["reduced.gs", "overwrite"]),
        (&["missing.gs"], &["missing.gs"]),
        (&[dump, "--frame", "9"], &[dump, "no frame 9"]),
        (&[dump, "--region", "900,0,8,8"], &[dump, "outside"]),
        (&[dump, "--region", "0,0,0,8"], &["X,Y,W,H"]),
    ];
    for (args, words) in cases {
        sandbox.refuses(&[&["reduce", "--emulator", &right, "-o", "."], args].concat(), words);
    }
    let broken = emulator("--no-such-flag");
    sandbox.refuses(&["reduce", dump, "--emulator", &broken, "-o", "."], &["empty dump"]);
}
