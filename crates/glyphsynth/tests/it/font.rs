//! The `font` verbs, and `render` on each format.

use std::fs;

use files::RgbaImage;

use crate::sandbox::{Run, Sandbox, testdata};

const SAMPLES: [&str; 6] =
    ["small.packed", "shadowed.pgf", "colour.fnt", "plain.fnt", "family.dat", "ps2.dat"];

fn sample(name: &str) -> String {
    testdata(&format!("fonts/{name}"))
}

#[track_caller]
fn render(sandbox: &Sandbox, font: &str, args: &[&str]) -> RgbaImage {
    sandbox.ok(&[&["render", "--backend", "soft", "-o", "out.png", "--font", font], args].concat());
    files::read_picture(sandbox.path("out.png")).unwrap()
}

#[test]
fn every_verb_takes_every_format() {
    let sandbox = Sandbox::new();
    for font in SAMPLES.map(sample) {
        let rows = sandbox.ok(&["font", "glyphs", &font]).stdout.lines().count() - 1;
        let info = sandbox.ok(&["font", "info", &font, "--json"]).stdout;
        assert_eq!(serde_json::from_str::<serde_json::Value>(&info).unwrap()["glyphs"], rows);
        assert!(sandbox.ok(&["font", "info", &font]).stdout.contains("Basic Latin"));
        sandbox.ok(&["font", "sheet", &font, "-o", "sheet.png", "--baselines", "--boxes"]);
        assert!(files::read_picture(sandbox.path("sheet.png")).unwrap().width() > 100);
        sandbox.ok(&["font", "convert", &font, "-o", "out.pf", "--psm", "ct16"]);
        assert!(sandbox.ok(&["font", "lint", "out.pf"]).stdout.starts_with("clean"));
    }
}

#[test]
fn glyphs_lists_pictures_shadows_or_kerning() {
    let (sandbox, font) = (Sandbox::new(), testdata("reference/pfont/blocks.pf"));
    let expected = fs::read_to_string(format!("{font}.glyphs.tsv")).unwrap();
    assert_eq!(sandbox.ok(&["font", "glyphs", &font]).stdout, expected);
    let list = |name, flag| sandbox.ok(&["font", "glyphs", &sample(name), flag]).stdout;
    assert!(list("colour.fnt", "--kerning").contains("\n65\t86\t-3\n"));
    assert_eq!(list("shadowed.pgf", "--shadow").lines().count(), 98);
    assert_eq!(list("colour.fnt", "--shadow").lines().count(), 1);
}

#[test]
fn libpfont_to_bmfont_and_back_renders_the_same_picture() {
    let (sandbox, font) = (Sandbox::new(), testdata("reference/pfont/blocks.pf"));
    sandbox.ok(&["font", "convert", &font, "-o", "my font.FNT"]);
    sandbox.ok(&["font", "convert", "my font.FNT", "-o", "back.pf"]);
    let args = ["Ab12 ★住\n\\u{D818}g9♥", "--canvas", "200x80", "--at", "5,30"];
    let original = render(&sandbox, &font, &args);
    assert!(original == render(&sandbox, "my font.FNT", &args));
    assert!(original == render(&sandbox, "back.pf", &args));
}

#[test]
fn convert_says_what_is_lost_and_keeps_the_chosen_codes() {
    let sandbox = Sandbox::new();
    let run =
        sandbox.ok(&["font", "convert", &sample("colour.fnt"), "-o", "out.pf", "--chars", "A-Z"]);
    assert!(run.stdout.contains("26 glyphs") && run.stderr.contains("kerning"), "{run:#?}");
    assert!(!run.stderr.contains("U+FFFF"));
}

#[test]
fn a_refused_conversion_or_sheet_changes_nothing() {
    let sandbox = Sandbox::new();
    fs::copy(sample("small.pf"), sandbox.path("in.pf")).unwrap();
    fs::create_dir(sandbox.path("taken_0.png")).unwrap();
    let convert = |args: &[&str], words| {
        sandbox.refuses(&[&["font", "convert", "in.pf"], args].concat(), &[words])
    };
    convert(&["-o", "in.pf"], "overwrite");
    convert(&["-o", "no/such/out.pf"], "no folder");
    convert(&["-o", "taken.fnt"], "taken_0.png");
    convert(&["-o", "out.pf", "--size", "12"], "bitmap font");
    convert(&["-o", "out.pf", "--chars", "U+4E00"], "no glyph");
    convert(&["-o", "out.pf", "--face", "1"], "no face 1");
    sandbox.refuses(&["font", "sheet", "in.pf", "-o", "in.pf"], &["overwrite"]);
    sandbox.refuses(&["font", "sheet", "in.pf", "-o", "a.png", "--zoom", "4000000000"], &["limit"]);
}

#[test]
fn lint_ends_with_1_for_a_broken_rule_and_2_for_a_broken_file() {
    let (sandbox, mut file) = (Sandbox::new(), fs::read(sample("small.pf")).unwrap());
    file[0x56] = 1;
    fs::write(sandbox.path("odd.pf"), &file).unwrap();
    let run = Run::of(&mut sandbox.command(&["font", "lint", "odd.pf"]));
    assert!(run.status == Some(1) && run.stdout.contains("reserved field at 0x56"), "{run:#?}");
    sandbox.ok(&["font", "glyphs", "odd.pf"]);
    fs::write(sandbox.path("cut.pf"), &file[..200]).unwrap();
    sandbox.refuses(&["font", "lint", "cut.pf"], &["cut.pf", "glyph count at 0x88"]);
}

#[test]
fn a_name_from_a_file_cannot_send_terminal_escapes() {
    let sandbox = Sandbox::new();
    sandbox.ok(&[
        "font",
        "convert",
        &sample("small.pf"),
        "-o",
        "a.pf",
        "--name",
        "\x1b[2J\u{9b}\nGlyphs",
    ]);
    for args in [&["font", "info", "a.pf"][..], &["font", "info", "a.pf", "--json"]] {
        let report = sandbox.ok(args).stdout;
        assert!(
            !report.contains(['\x1b', '\u{9b}']) && report.matches("\nGlyphs").count() <= 1,
            "{report}"
        );
    }
}

#[test]
fn render_takes_a_face_and_a_code_page() {
    let (sandbox, family) = (Sandbox::new(), sample("family.dat"));
    let by_code = render(&sandbox, &family, &["\\u{8E}"]);
    assert!(by_code == render(&sandbox, &family, &["é", "--code-page", "mac-roman"]));
    assert!(render(&sandbox, &family, &["e"]) != render(&sandbox, &family, &["e", "--face", "1"]));
    let run = sandbox.ok(&["render", "é", "--backend", "soft", "--font", &family]);
    assert!(run.stderr.contains("--code-page"), "{run:#?}");
}

#[test]
fn render_draws_shadows_on_request_and_kerning_unless_refused() {
    let sandbox = Sandbox::new();
    let darkest = |flags: &[&str]| {
        let picture = render(
            &sandbox,
            &sample("shadowed.pgf"),
            &[&["H", "--background", "808080"], flags].concat(),
        );
        picture.pixels().map(|pixel| pixel[0]).min().unwrap()
    };
    assert!(darkest(&[]) == 0x80 && darkest(&["--shadow"]) < 0x60);
    let width = |flags: &[&str]| {
        render(&sandbox, &sample("colour.fnt"), &[&["AVA"], flags].concat()).width()
    };
    assert_eq!(width(&["--no-kerning"]) - width(&[]), 6);
}

#[cfg(target_os = "linux")]
#[test]
fn a_font_that_asks_for_too_much_is_refused_within_caps() {
    let sandbox = Sandbox::new();
    let glyph = |id| {
        format!("char id={id} x=0 y=0 width=2048 height=2048 xoffset=0 yoffset=0 xadvance=1\n")
    };
    let glyphs: String = (0..20_000).map(glyph).collect();
    fs::copy(sample("colour_0.png"), sandbox.path("page.png")).unwrap();
    fs::write(
        sandbox.path("a.fnt"),
        format!("common lineHeight=1 base=1\npage id=0 file=page.png\n{glyphs}"),
    )
    .unwrap();
    sandbox.refuses_within_caps(&["font", "info", "a.fnt"], &["a.fnt", "limit of 256 MiB"]);

    let mut packed = fs::read(sample("small.packed")).unwrap();
    packed[..4].copy_from_slice(&0xFFFF_FFF0_u32.to_le_bytes());
    fs::write(sandbox.path("a.packed"), packed).unwrap();
    sandbox.refuses_within_caps(&["font", "info", "a.packed"], &["unpacked size at 0x0"]);
    let huge_count = testdata("reference/pfont/bad/glyph-count-huge.pf");
    sandbox.refuses_within_caps(&["font", "info", &huge_count], &["glyph count at 0x88"]);
}

#[test]
fn chars_from_keeps_the_characters_of_texts_however_they_were_saved() {
    let (sandbox, font) = (Sandbox::new(), testdata("../crates/font/builtin/sans.pf"));
    let utf16: Vec<u8> =
        "\u{FEFF}b e\u{301}\r\n".encode_utf16().flat_map(u16::to_le_bytes).collect();
    for (name, text) in
        [("a.txt", &utf16[..]), ("b.txt", b"\x84\x47\x82\xA0\t"), ("none.txt", b"\n")]
    {
        std::fs::write(sandbox.path(name), text).unwrap();
    }
    let convert =
        |more: &[&'static str]| [&["font", "convert", &font, "--chars-from"], more].concat();
    let more = ["a.txt", "--chars-from", "b.txt", "--chars", "0-1", "-o", "out.pf"];
    let run = sandbox.ok(&convert(&[&more[..], &["--encoding", "shift_jis"]].concat()));
    assert!(run.stderr.contains("b.txt: the font lacks U+3042"), "{run:#?}");
    let table = sandbox.ok(&["font", "glyphs", "out.pf"]).stdout;
    let code = |row: &str| char::from_u32(row.split('\t').next()?.parse().ok()?);
    assert_eq!(table.lines().filter_map(code).collect::<String>(), " 01béЖ");

    sandbox.refuses(&convert(&more), &["b.txt", "--encoding"]);
    sandbox.refuses(&convert(&["none.txt", "-o", "out.pf"]), &["none.txt: holds no characters"]);
    sandbox.refuses(&convert(&["a.txt", "-o", "a.txt"]), &["would overwrite the text"]);
}
