//! Escapes, lines, tabs and missing glyphs.

use font::{Code, Font, GsFont};
use gs_text::{Error, Layout, Options, Text};

use crate::support::{Job, one_glyph};

fn codes(text: &str) -> Vec<u32> {
    text.parse::<Text>().unwrap().codes().map(|code| code.0).collect()
}

#[test]
fn escapes_name_any_code_and_other_backslashes_are_text() {
    assert_eq!(codes(r"\u{41}\u{d803}\u{10FFFF}"), [0x41, 0xD803, 0x10_FFFF]);
    assert_eq!(codes(r"\\u{"), [0x5C, 0x75, 0x7B]);
    assert_eq!(codes(r"\a\u\"), [0x5C, 0x61, 0x5C, 0x75, 0x5C]);
    assert_eq!(r"a\nb\tc".parse::<Text>(), "a\r\nb\tc".parse());
}

#[test]
fn a_broken_escape_is_quoted_with_its_line() {
    for escape in [r"\u{}", r"\u{+41}", r"\u{xyz}", r"\u{110000}", r"\u{0000041}", r"\u{41"] {
        let error = format!("one\r\n{escape}\nthree").parse::<Text>().unwrap_err();
        assert_eq!(error, Error::Escape(2, escape.to_owned()));
    }
}

#[test]
fn the_limit_counts_characters() {
    let text = "ж".repeat(Text::MAX_CHARACTERS);
    assert_eq!(codes(&text).len(), Text::MAX_CHARACTERS);
    assert_eq!((text + "ж").parse::<Text>(), Err(Error::TooLong));
}

#[test]
fn lines_step_down_and_tabs_go_to_the_next_stop() {
    // With no space in the font, a stop is eight quarters of the line's height.
    let font = one_glyph(0, [26, 26], [1.0; 2], [0, 20, 0, 10, 16, -4, 10]);
    let expected = [(0, 0), (40, 0), (0, 20), (10, 20), (20, 20), (30, 20), (80, 20), (0, 40)];
    let expected = expected.map(|(x, y)| (f64::from(x), f64::from(y)));
    for text in ["A\tA\nAAAA\tA\rA", r"A\u{9}A\u{A}AAAA\tA\nA"] {
        assert_eq!(Job::new(&font, text).pens(), expected);
    }
}

#[test]
fn rotation_turns_the_lines_and_slant_leaves_them_flush() {
    let font = one_glyph(0, [26, 26], [1.0; 2], [0, 20, 0, 10, 16, -4, 10]);
    let turned = Job::new(&font, "AA\nA").with(|job| (job.options.rotate, job.at.x) = (90.0, 50.0));
    assert_eq!(turned.pens(), [(0.0, 0.0), (0.0, 10.0), (-20.0, 0.0)]);
    let slanted = Job::new(&font, "A\nA").with(|job| job.options.slant = 0.5);
    assert_eq!((slanted.vertices()[1], slanted.pens()[1]), ((8.5, -17.0), (0.0, 20.0)));
}

#[test]
fn a_missing_code_is_listed_once_and_leaves_the_pen_alone() {
    let text = r"a住b\u{D803}住c";
    assert_eq!(Job::new(Font::builtin(), text).paint(), Job::new(Font::builtin(), "abc").paint());
    let font = GsFont::new(Font::builtin(), None);
    let layout = Layout::new(&font, &text.parse().unwrap(), &Options::default()).unwrap();
    assert_eq!(layout.missing(), ['住'.into(), Code(0xD803)]);
}

#[test]
fn every_decomposed_letter_of_the_built_in_font_draws_as_the_composed_one() {
    use unicode_normalization::UnicodeNormalization;
    let letters = Font::builtin().codes().filter_map(|code| char::from_u32(code.0));
    let accented =
        letters.filter(|&c| c.to_string().nfd().count() > 1 && c.to_string().nfc().eq([c]));
    let accented: Vec<String> = accented.map(String::from).collect();
    assert!(accented.len() > 100);
    for letter in accented {
        let paint = |text: &str| Job::new(Font::builtin(), text).paint().unwrap();
        assert!(paint(&letter) == paint(&letter.nfd().collect::<String>()), "{letter}");
    }
}

#[test]
fn numbers_that_are_not_numbers_are_refused() {
    let changes: [fn(&mut Job<'_>); 5] = [
        |job| job.options.scale[0] = 0.0,
        |job| job.options.scale[1] = f64::NAN,
        |job| job.options.slant = 1e300,
        |job| job.options.rotate = f64::INFINITY,
        |job| job.at.y = f64::NAN,
    ];
    for change in changes {
        assert!(matches!(
            Job::new(Font::builtin(), "A").with(change).paint(),
            Err(Error::Option(..))
        ));
    }
}
