//! `render`, when it succeeds.

use std::fs;

use files::{Rgba, RgbaImage};

use crate::sandbox::{Run, Sandbox, testdata};

/// The picture that `render` draws on the software model.
#[track_caller]
fn picture(sandbox: &Sandbox, args: &[&str]) -> RgbaImage {
    sandbox.ok(&[&["render", "--backend", "soft", "-o", "out.png"], args].concat());
    files::read_picture(sandbox.path("out.png")).unwrap()
}

/// A BMFont of one-pixel glyphs: `A` is white and advances 2.5, and the missing glyph is red.
pub(crate) fn write_bmfont(sandbox: &Sandbox) {
    let page =
        RgbaImage::from_fn(3, 1, |x, _| Rgba([[255; 4], [255, 0, 0, 255], [0; 4]][x as usize]));
    files::write_png(sandbox.path("page.png"), &page).unwrap();
    let glyph = |id, x, advance| {
        format!(
            "char id={id} x={x} y=0 width=1 height=1 xoffset=0 yoffset=0 xadvance={advance} page=0\n"
        )
    };
    let head = "info face=dots\ncommon lineHeight=1 base=1 pages=1\npage id=0 file=\"page.png\"\n";
    let pair = "kerning first=65 second=66 amount=3\n";
    let descriptor = [head, &glyph(65, 0, 2.5), &glyph(66, 0, 2.0), &glyph(-1, 1, 2.0), pair];
    fs::write(sandbox.path("dots.fnt"), descriptor.concat()).unwrap();
}

#[test]
fn text_alone_is_enough() {
    let sandbox = Sandbox::new();
    let run = sandbox.ok(&["render", "Hello"]);
    assert!(run.stdout.contains("render.png") && !run.stdout.contains('\x1b'), "{run:#?}");
    let cross_checked = run.stdout.contains("identical") && run.stdout.contains("adapter");
    let must_have_gpu = cfg!(feature = "wgpu") && std::env::var_os("CI").is_some();
    let fell_back = run.stderr.contains("only the software model runs") && !must_have_gpu;
    assert!(cross_checked != fell_back, "{run:#?}");
    let golden = files::read_picture(testdata("scenes/basic/hello.png")).unwrap();
    assert!(files::read_picture(sandbox.path("render.png")).unwrap() == golden);
}

#[test]
fn each_option_means_what_its_scene_key_means() {
    let sandbox = Sandbox::new();
    let font = testdata("reference/pfont/ct32.pf");
    let options = [
        ("font", font.as_str()),
        ("psm", "t4"),
        ("draw", "sprite"),
        ("scale", "-1.5,2"),
        ("filter", "bilinear"),
        ("slant", "-0.25"),
        ("rotate", "-10"),
        ("tint", "7030c060"),
        ("background", "FFEEDD"),
        ("canvas", "90x70"),
        ("at", "60,35.5"),
    ];
    let (mut flags, mut scene) = (vec!["Wäß".to_owned()], "version = 1\ntext = 'Wäß'\n".to_owned());
    let mut before = picture(&sandbox, &["Wäß"]);
    for (key, value) in options {
        flags.extend([format!("--{key}"), value.to_owned()]);
        let quote = if matches!(key, "slant" | "rotate") { "" } else { "'" };
        scene += &format!("{key} = {quote}{value}{quote}\n");
        fs::write(sandbox.path("scene.toml"), &scene).unwrap();
        let after = picture(&sandbox, &flags.iter().map(String::as_str).collect::<Vec<_>>());
        assert!(after == picture(&sandbox, &["--scene", "scene.toml"]), "--{key}");
        // At size 1 the styles agree, so --draw shows only with the --scale after it.
        assert_eq!(after == before, key == "draw", "--{key}");
        before = after;
    }
}

#[test]
fn a_dump_replays_to_the_same_picture() {
    let sandbox = Sandbox::new();
    let font = testdata("reference/pfont/blocks.pf");
    let mut pictures = Vec::new();
    for profile in ["ideal", "console"] {
        for canvas in ["1x1", "65x33", "2048x31", "33x2048", "700x600"] {
            let options = ["--font", &font, "--canvas", canvas, "--profile", profile];
            let drawn = picture(&sandbox, &[&["Ab1★住♥", "--dump", "a.gs"][..], &options].concat());
            sandbox.ok(&["replay", "a.gs", "--profile", profile, "-o", "again.png"]);
            assert!(
                drawn == files::read_picture(sandbox.path("again.png")).unwrap(),
                "{options:?}"
            );
            pictures.push(drawn);
        }
    }
    assert!(pictures[1] != pictures[6], "--profile changed nothing");
}

#[test]
fn a_text_file_draws_the_same_however_it_was_saved() {
    let sandbox = Sandbox::new();
    let clean = picture(&sandbox, &["Café\nЖук"]);
    let utf16 = |text: &str| text.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<u8>>();
    for bytes in [
        "Café\nЖук\n".into(),
        "\u{FEFF}Café\r\nЖук".into(),
        "Cafe\u{301}\rЖук\r".into(),
        utf16("\u{FEFF}Café\r\nЖук\r\n"),
        utf16("Café\nЖук"),
    ] {
        fs::write(sandbox.path("text.txt"), &bytes).unwrap();
        assert!(picture(&sandbox, &["--text-file", "text.txt"]) == clean, "{bytes:x?}");
    }
    fs::write(sandbox.path("text.txt"), b"\x84\x47\x84\x85\x84\x7b").unwrap();
    let legacy = picture(&sandbox, &["--text-file", "text.txt", "--encoding", "Shift JIS"]);
    assert!(legacy == picture(&sandbox, &["Жук"]));
}

#[test]
fn kerning_fractional_advances_and_the_missing_glyph_move_the_pen() {
    let sandbox = Sandbox::new();
    write_bmfont(&sandbox);
    let row = |text, flags: &[&str]| {
        let options = "--font dots.fnt --canvas 12x1 --at 0,1 --background 000000 --draw sprite";
        let args = [&[text][..], &options.split(' ').collect::<Vec<_>>(), flags].concat();
        let mark = |pixel: &Rgba<u8>| match pixel.0 {
            [0, ..] => '.',
            [_, 0, ..] => '?',
            _ => '#',
        };
        picture(&sandbox, &args).pixels().map(mark).collect::<String>()
    };
    assert_eq!(row("AAAAA", &[]), "#.#..#.#..#.");
    assert_eq!(row("AB", &[]), "#....#......");
    assert_eq!(row("AB", &["--no-kerning"]), "#.#.........");
    assert_eq!(row("BzB", &[]), "#.?.#.......");
}

#[test]
fn what_cannot_be_drawn_gets_one_warning_each() {
    let args = ["render", "住a住\x1b", "--shadow", "--at", "-99,0", "--backend", "soft"];
    let run = Sandbox::new().ok(&args);
    assert_eq!(run.stderr.lines().count(), 4, "{run:#?}");
    for words in ["U+4F4F", "U+001B", "no shadows", "outside the canvas"] {
        assert_eq!(run.stderr.matches(words).count(), 1, "{run:#?}");
    }
    assert!(Sandbox::new().ok(&["render", "", "--backend", "soft"]).stderr.contains("is empty"));
}

#[test]
fn a_closed_pipe_does_not_cost_the_picture() {
    let sandbox = Sandbox::new();
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    let run = Run::of(sandbox.command(&["render", "a", "--backend", "soft"]).stdout(writer));
    assert_eq!((run.status, &*run.stderr), (Some(0), ""));
    assert!(sandbox.path("render.png").exists());
}

#[cfg(unix)]
#[test]
fn text_can_come_from_a_pipe_and_the_picture_go_to_one() {
    use std::io::Write;
    let sandbox = Sandbox::new();
    for stdin in ["-", "/dev/stdin"] {
        let (reader, mut writer) = std::io::pipe().unwrap();
        writer.write_all(b"-5\n").unwrap();
        drop(writer);
        let args = ["render", "--text-file", stdin, "-o", "/dev/stdout", "--backend", "soft"];
        let output = sandbox.command(&args).stdin(reader).output().unwrap();
        assert!(output.stdout == files::encode_png(&picture(&sandbox, &["-5"])));
    }
}

#[test]
fn shadows_darken_the_background_and_fall_on_no_glyph() {
    let (sandbox, font) = (Sandbox::new(), testdata("fonts/shadowed.pgf"));
    // A 16-bit texel is opaque or clear, so nothing that lies under a glyph shows through.
    let options = "--canvas 160x48 --at 12,30 --background 0000ff --psm ct16 --draw sprite";
    let args = [&["HHHH", "--font", &font][..], &options.split(' ').collect::<Vec<_>>()].concat();
    let plain = picture(&sandbox, &args);
    let shadowed = picture(&sandbox, &[&args[..], &["--shadow"]].concat());
    let pairs = plain.pixels().zip(shadowed.pixels());
    let (clear, ink): (Vec<_>, Vec<_>) = pairs.partition(|(plain, _)| plain.0 == [0, 0, 255, 255]);
    assert!(clear.iter().any(|(_, shadowed)| shadowed[2] < 255));
    assert!(!ink.is_empty() && ink.iter().all(|(plain, shadowed)| plain == shadowed));
}

#[test]
fn only_the_default_backend_does_without_an_adapter() {
    let sandbox = Sandbox::new();
    let foreign = if cfg!(windows) { "metal" } else { "dx12" };
    let run = |args: &[&str]| Run::of(sandbox.command(args).env("WGPU_BACKEND", foreign));
    for backend in ["wgpu", "both"] {
        let refused = run(&["render", "a", "--backend", backend]);
        assert!(refused.status == Some(2) && !sandbox.path("render.png").exists(), "{refused:#?}");
    }
    let fell_back = run(&["render", "a"]);
    assert!(fell_back.status == Some(0) && sandbox.path("render.png").exists(), "{fell_back:#?}");
    assert!(fell_back.stderr.contains("software model") && !fell_back.stdout.contains("identical"));
}
