//! Reading, writing and building scenes.

use font::{ColorMode, Font};
use gs::reg::{Address, Filter};
use gs::{Block, Buffer, BufferWidth, Profile, Psm, Rect, Rgba};
use gs_text::{Point, Style};
use harness::Tolerance;
use harness::scene::{Fonts, Scene, Step, TextRun, Tier};

const STORED: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../../testdata/stored");

fn parse(body: &str) -> Scene {
    Scene::parse(&format!("version = 1\n{body}"), "").unwrap()
}

fn size(body: &str) -> (u32, u32) {
    let program = parse(body).build(&mut Fonts::new()).unwrap();
    (program.width, program.height)
}

#[test]
fn a_stored_version_1_file_keeps_its_meaning() {
    let scene = Scene::open(format!("{STORED}/scene-v1.toml"), None).unwrap();
    assert_eq!((scene.tier, scene.profile), (Tier::Console, Profile::Ideal));
    assert_eq!((scene.tolerance, scene.canvas), (Tolerance::new(2, 5), Some((96, 64))));
    assert_eq!((scene.frame, scene.cache_pages), (Psm::Ct24, Some(4)));
    assert_eq!(scene.background, Rgba::new(0x10, 0x20, 0x30, 0x80));

    let [Step::Text(first), Step::Text(second), raw @ ..] = &scene.steps[..] else { panic!() };
    assert_eq!((&*first.text, first.at), (r"A\u{D818}", Some(Point::new(4.0, 30.5))));
    assert_eq!((first.options.scale, second.options.scale), ([1.5, 1.0], [2.0, 2.0]));
    assert_eq!(
        (second.at, second.psm),
        (None, Some(ColorMode::T8)),
        "all but the pen is inherited"
    );
    let options = second.options;
    assert_eq!((options.style, options.filter), (Style::Sprite, Some(Filter::Bilinear)));
    assert_eq!((options.slant, options.rotate, options.kerning), (0.25, -5.0, false));
    assert_eq!(options.tint, Rgba::new(0x80, 0x40, 0x20, 0x60));

    let texture = Buffer::new(Block(0x2000), BufferWidth(1), Psm::Ct16);
    let expected = [
        Step::Write(Address::TEXA, 0x8040),
        Step::Write(Address::TEST_1, 0x30000),
        Step::Write(Address::TEX1_2, 0xFF0 << 32),
        Step::Write(Address(0x7F), u64::MAX),
        Step::Upload(texture, Rect::new(1, 2, 2, 2), vec![1, 0xFFFF]),
        Step::Write(Address::PRIM, 0),
        Step::Write(Address::ST, 0x3F80_0000_3E80_0000),
        Step::Write(Address::UV, 0x0010_0008),
        Step::Write(Address::FOG, 9 << 56),
        Step::Write(Address::RGBAQ, 0x4000_0000_0403_0201),
        Step::Write(Address::XYZ2, 0x7_0020_0018),
    ];
    assert_eq!(raw, expected);
    assert_eq!(scene.build(&mut Fonts::new()).unwrap().cache.glyphs, 3);
    assert_eq!(Scene::parse(&scene.to_toml(STORED), STORED).unwrap(), scene);
}

#[test]
fn any_text_stays_text_when_saved() {
    for text in ["\"\"\"'''", "a\r\nb\n", "\n[[step]]\n", "\u{1b}\0\u{7f}", r"\u{D803}\", "#é"] {
        let mut scene = Scene::text(TextRun::new(text));
        scene.description = text.into();
        let saved = files::decode_text(scene.to_toml("").as_bytes(), None).unwrap();
        assert_eq!(Scene::parse(&saved, "").unwrap(), scene, "{saved}");
    }
}

#[test]
fn every_mistake_has_its_line_and_its_cure() {
    let upload = "upload = { base = 0, width = 1, psm = 't4', size = [3, 1], pixels";
    for (body, line, words) in [
        (
            "text = 'a'\nbackgrund = '000000'",
            3,
            "unknown key `backgrund`; did you mean `background`?",
        ),
        ("cache_pages = 1", 2, "did you mean `cache-pages`?"),
        ("Text = 'a'", 2, "did you mean `text`?"),
        ("[[steps]]\ntext = 'a'", 2, "did you mean `step`?"),
        ("[[step]]\ntext = 'a'\nsacle = 2", 4, "did you mean `scale`?"),
        ("tolerance = { level = 1 }", 2, "did you mean `levels`?"),
        ("zzz = 1", 2, "expected one of version, "),
        ("[step]\ntext = 'a'", 2, "[[step]]"),
        ("[[step]]\ntext = 'a'\ncanvas = '8x8'", 4, "move it above the first [[step]]"),
        ("[[step]]\ntext = 'a'\nwrite.TEXA = 0", 4, "does not go with `text`"),
        ("\n[[step]]", 3, "expected a `text`"),
        ("[[step]]\nwrite.TEXO_1 = 0", 3, "did you mean `TEX0_1`?"),
        ("[[step]]\nwrite.TEX0 = { TBPO = 0 }", 3, "did you mean `TBP0`?"),
        ("[[step]]\nwrite.TEX0 = { TW = 16 }", 3, "from 0 to 15"),
        ("[[step]]\nwrite.ZBUF = { PSM = 't8' }", 3, "cannot hold that format"),
        ("[[step]]\nprimitive = 'sprite'", 2, "`vertices` is missing"),
        (
            "[[step]]\nprimitive = 'point'\nvertices = [\n{ xy = [0.1, 0] }]",
            5,
            "multiple of 0.0625",
        ),
        (&format!("[[step]]\n{upload} = [1, 2] }}"), 3, "2 values do not fill 3x1"),
        (&format!("[[step]]\n{upload} = [16] }}"), 3, "from 0 to 15"),
        ("text = \"\\u{D803}\"", 2, "'single quotes'"),
        ("text = '\\u{zz}'", 2, "is not a code"),
        ("text = 'a'\ntext = 'b'", 3, "not valid TOML"),
        ("text = 'a'\nscale = 0", 3, "other than 0"),
        ("text = 'a'\nrotate = nan", 3, "expected a number"),
        ("text = 'a'\ntint = 80808080", 3, "a string in quotes"),
        ("text = 'a'\ndraw = 'fan'", 3, "one of libpfont, sprite"),
        ("at = [1, 2]", 2, "no `text` beside it"),
        ("", 1, "needs a `text`"),
        (&format!("text = {}", "[".repeat(100_000)), 2, "not valid TOML"),
        (&"[[step]]\n".repeat(10_001), 2, "limit of 10000 steps"),
    ] {
        let error = Scene::parse(&format!("version = 1\n{body}"), "").unwrap_err();
        assert!(error.line == line && error.message.contains(words), "{body:.80}: {error}");
    }
}

#[test]
fn the_version_is_required_and_a_newer_one_is_named() {
    let error = |source| Scene::parse(source, "").unwrap_err().to_string();
    assert!(error("text = 'a'").contains("`version = 1`"));
    assert!(error("new-key = 1\nversion = 2").contains("version 1, not 2"));
}

#[test]
fn spellings_of_one_value_mean_the_same() {
    let plain =
        parse("text = 'a'\nfont = 'x/y.pf'\npsm = 't8'\ncanvas = [8, 9]\ncode-page = 'sjis'");
    let loose =
        parse("text = 'a'\nfont = 'x\\y.pf'\npsm = 'PSMT8'\ncanvas = '8 X 9'\ncode-page = 932");
    assert_eq!(plain, loose);
}

#[test]
fn the_canvas_is_fitted_to_the_ink_and_not_to_trailing_space() {
    let (width, height) = size("text = 'Hello'");
    assert_eq!(size(r"text = 'Hello  \n \n'"), (width, height));
    assert_eq!(size(r"text = 'Hello\nHello'"), (width, height + 25));
    assert_eq!(size("text = 'Hello'\n[[step]]\ntext = 'Hello'"), (width, height + 25));
    assert_eq!(size("text = 'Hello'\nrotate = 90"), (height, width));
}

#[test]
fn a_font_in_memory_is_found_by_name_and_warns_once_a_code() {
    let mut fonts = Fonts::new();
    fonts.insert("mine", Font::builtin().clone());
    let scene = parse("font = 'mine'\ntext = '住a住'\n[[step]]\ntext = 'a住\\u{D803}'");
    let program = scene.build(&mut fonts).unwrap();
    assert_eq!(
        program.warnings,
        ["mine has no glyph for U+4F4F (住)", "mine has no glyph for U+D803"]
    );
    assert_eq!(program.cache.uploads, 1, "runs in one font share the cache");
}

#[test]
fn a_raw_step_cannot_leave_later_text_with_stale_glyphs() {
    let wipe = "[[step]]\nupload = { base = 0x2f00, width = 1, psm = 'ct32', size = [64, 64], pixels = [0] }";
    let picture = |between| {
        let scene = parse(&format!("text = 'ab'\n{between}\n[[step]]\ntext = 'ab'"));
        scene.build(&mut Fonts::new()).unwrap().run(gs_soft::Soft::new(), scene.profile).unwrap()
    };
    assert_eq!(picture(wipe), picture(""));
}

#[test]
fn any_value_under_any_key_is_drawn_or_refused() {
    let values = [
        "0",
        "-1",
        "2048",
        "4294967296",
        "1e300",
        "-1e-300",
        "true",
        "''",
        "'é'",
        "[]",
        "[0, 0]",
        "[2048, 1]",
        "[1e300, -1e300]",
        "[[]]",
        "[{}]",
        "{}",
        "1979-05-27",
    ];
    let source = files::read_text(format!("{STORED}/scene-v1.toml"), files::MIB, None).unwrap();
    let (mut fonts, mut drawn) = (Fonts::new(), 0);
    for (start, _) in source.match_indices("= ") {
        let (head, rest) = source.split_at(start + 2);
        let ends: &[char] = match rest.as_bytes()[0] {
            b'[' => &[']'],
            b'{' => &['}'],
            _ => &[',', ' ', '\n'],
        };
        let end = rest.find(ends).unwrap() + usize::from(ends.len() == 1);
        for value in values {
            let scene = Scene::parse(&format!("{head}{value}{}", &rest[end..]), STORED);
            if let Some(program) = scene.ok().and_then(|scene| scene.build(&mut fonts).ok()) {
                program.run(gs_soft::Soft::new(), Profile::Ideal).unwrap();
                drawn += 1;
            }
        }
    }
    assert!(drawn > 50, "only {drawn} got as far as drawing");
}
