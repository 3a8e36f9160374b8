//! `render`, when it must refuse: status 2, the cause, and no file changed.

use std::fs;

use crate::render::write_bmfont;
use crate::sandbox::{Sandbox, testdata};

#[track_caller]
fn refuses(sandbox: &Sandbox, args: &str, words: &[&str]) {
    let args = format!("render --backend soft {args}");
    sandbox.refuses(&args.split(' ').collect::<Vec<_>>(), words);
}

/// A folder in which the default output exists, so that damage to it would show.
fn sandbox() -> Sandbox {
    let sandbox = Sandbox::new();
    fs::write(sandbox.path("render.png"), "the old picture").unwrap();
    sandbox
}

#[test]
fn bad_options() {
    let sandbox = sandbox();
    for (args, words) in [
        ("--shadow", "TEXT"),
        ("a --text-file b", "cannot be used with"),
        ("--scene a.toml --scale 2", "cannot be used with"),
        ("--scene a.toml --face 1", "cannot be used with"),
        ("a --psm t5", "t4, t8, ct16, ct24 or ct32"),
        ("a --draw fan", "libpfont, sprite"),
        ("a --filter cubic", "nearest, bilinear"),
        ("a --profile real", "ideal or console"),
        ("a --scale 0", "scale must be"),
        ("a --scale 1,2,3", "one or two numbers"),
        ("a --scale 1e300", "scale must be"),
        ("a --slant nan", "expected a number"),
        ("a --rotate inf", "expected a number"),
        ("a --tint 8080808", "RRGGBBAA"),
        ("a --background ééé", "RRGGBB"),
        ("a --canvas 640", "640x448"),
        ("a --at 3", "two numbers"),
        ("a --encoding klingon", "shift_jis"),
        ("a --face 1", "font file"),
        ("a --code-page cp1251", "font file"),
        (r"a\u{110000}", "is not a code"),
    ] {
        refuses(&sandbox, args, &[words]);
    }
}

#[test]
fn what_cannot_fit_the_gs() {
    let sandbox = sandbox();
    refuses(&sandbox, "a --canvas 0x10", &["canvas", "0x10", "2048"]);
    refuses(&sandbox, "a --canvas 4294967295x4294967295", &["canvas", "2048"]);
    refuses(&sandbox, "a --canvas 1920x1080", &["1920x1080", "GS memory", "1020 of the 512"]);
    refuses(&sandbox, "a --canvas 1024x1024", &["glyph cache"]);
    refuses(&sandbox, &"W".repeat(200), &["fitted to the text"]);
    refuses(&sandbox, "a --at 1e300,0", &["fitted to the text"]);
    refuses(&sandbox, "W --canvas 64x64 --at 0,64 --scale 500", &["U+0057", "too large"]);
}

#[test]
fn inputs_that_cannot_be_read() {
    let sandbox = sandbox();
    fs::create_dir(sandbox.path("folder")).unwrap();
    for flag in ["a --font", "--text-file", "--scene"] {
        refuses(&sandbox, &format!("{flag} absent"), &["absent: cannot read"]);
        refuses(&sandbox, &format!("{flag} folder"), &["folder: is a folder"]);
        refuses(&sandbox, &format!("{flag} \x1b[2J"), &[r"\u{1b}[2J"]);
    }
    fs::write(sandbox.path("sjis.txt"), b"ok\n\x93\xfa").unwrap();
    refuses(&sandbox, "--text-file sjis.txt", &["sjis.txt: line 2", "--encoding"]);
    refuses(&sandbox, "--text-file sjis.txt --encoding utf-8", &["sjis.txt: line 2"]);
    fs::write(sandbox.path("escape.txt"), "ok\n\\u{").unwrap();
    refuses(&sandbox, "--text-file escape.txt", &["escape.txt: line 2"]);
    fs::write(sandbox.path("typo.toml"), "version = 1\ntxet = 'a'").unwrap();
    refuses(&sandbox, "--scene typo.toml", &["typo.toml: line 2", "did you mean `text`"]);
    fs::write(sandbox.path("lost.toml"), "version = 1\ntext = 'a'\nfont = 'lost.pf'").unwrap();
    refuses(&sandbox, "--scene lost.toml", &["lost.toml", "lost.pf"]);
}

#[test]
fn every_bad_font() {
    let fonts = files::list(testdata("reference/pfont/bad")).unwrap();
    assert_eq!(fonts.len(), 12);
    for font in fonts.iter().map(|path| path.to_str().unwrap()) {
        sandbox().refuses(&["render", "a", "--font", font], &[font, " at 0x"]);
    }
}

#[test]
fn one_unwritable_output_stops_both() {
    let sandbox = sandbox();
    refuses(
        &sandbox,
        "a --dump a.gs -o absent/a.png",
        &["a.png: cannot write", "no folder absent"],
    );
    refuses(&sandbox, "a --dump absent/a.gs", &["a.gs: cannot write"]);
    refuses(&sandbox, "a -o .", &["a folder"]);
    refuses(&sandbox, "a --dump a.gs.zst", &["not compressed"]);
    refuses(&sandbox, "a --dump ./render.png", &["two outputs"]);
}

#[test]
fn an_output_never_overwrites_an_input() {
    let sandbox = sandbox();
    write_bmfont(&sandbox);
    fs::write(sandbox.path("a.txt"), "A").unwrap();
    fs::write(sandbox.path("a.toml"), "version = 1\ntext = 'A'\nfont = 'dots.fnt'").unwrap();
    for (inputs, names) in [
        ("--text-file a.txt --font dots.fnt", ["a.txt", "./dots.fnt", "page.png"]),
        ("--scene a.toml", ["a.toml", "./dots.fnt", "page.png"]),
    ] {
        for (flag, name) in ["-o", "--dump"].into_iter().flat_map(|f| names.map(|name| (f, name))) {
            refuses(&sandbox, &format!("{inputs} {flag} {name}"), &["overwrite the input"]);
        }
    }
}

#[cfg(target_os = "linux")]
#[test]
fn inputs_past_a_limit_are_refused_in_little_memory_and_time() {
    let sandbox = sandbox();
    let write = |name, text: String| fs::write(sandbox.path(name), text).unwrap();
    fs::File::create(sandbox.path("huge")).unwrap().set_len(1 << 36).unwrap();
    write("long.txt", "a".repeat(1_000_001));
    write("piled.txt", "W\n".repeat(500_000));
    let upload =
        "upload = { base = 0, width = 1, psm = 'ct32', size = [2048, 2048], pixels = [0] }";
    let steps = |step: &str, n| {
        format!("version = 1\ncanvas = '8x8'\n{}", format!("[[step]]\n{step}\n").repeat(n))
    };
    write("uploads.toml", steps(upload, 9000));
    write("texts.toml", steps(&format!("text = '{}'", "a".repeat(900_000)), 2));
    for (args, words) in [
        ("--text-file huge", "limit of 16 MiB"),
        ("--scene huge", "limit of 4 MiB"),
        ("a --font huge", "limit of"),
        ("--text-file /dev/zero", "not a regular file"),
        ("--text-file long.txt", "limit of 1000000 characters"),
        ("--text-file piled.txt --canvas 900x64 --scale 50,0.000001", "pixels covered"),
        ("--scene uploads.toml", "uploads are past the limit"),
        ("--scene texts.toml", "limit of 1000000 characters"),
    ] {
        let args = format!("render --backend soft {args}");
        sandbox.refuses_within_caps(&args.split(' ').collect::<Vec<_>>(), &[words]);
    }
}
