//! Glyphs on their way to GS memory.

use font::{Code, ColorMode, Font, GsFont, OpenOptions};

use crate::support::bmfont::BmFont;
use crate::support::{Folder, Ink, drawn, reference, testdata};

/// A font of one glyph, `A`, that is one row of these pixels.
fn row(pixels: &[[u8; 4]]) -> Font {
    let ink = Ink {
        code: 65,
        width: pixels.len(),
        height: 1,
        coverage: vec![0; pixels.len()],
        ..Ink::default()
    };
    let (folder, font) = (Folder::new(), BmFont::new(&[ink], &["page.png"]));
    folder.put("page.png", files::encode_png(&font.page(0, [0; 4], |_, n| pixels[n])));
    folder.open("font.fnt", font.text()).unwrap()
}

fn colours(font: &Font, mode: ColorMode) -> Vec<[u8; 4]> {
    let view = GsFont::new(font, Some(mode));
    drawn(view.glyph(Code(65)).unwrap()).into_iter().map(|(_, colour)| colour).collect()
}

/// The root mean square difference from PSMCT32, in levels, over the ink once blended on `ground`.
fn error(font: &Font, mode: ColorMode, ground: i32) -> f64 {
    let views = [ColorMode::Ct32, mode].map(|mode| GsFont::new(font, Some(mode)));
    let (mut sum, mut count) = (0, 0);
    for code in font.codes() {
        let [exact, quantised] = [0, 1].map(|n| drawn(views[n].glyph(code).unwrap()));
        let blend = |colour: [u8; 4], c: usize| {
            ((i32::from(colour[c]) - ground) * i32::from(colour[3])) >> 7
        };
        for (place, colour) in exact {
            let other = quantised.iter().find(|(it, _)| *it == place).map_or([0; 4], |&(_, it)| it);
            sum +=
                (0..3).map(|c| i64::from((blend(colour, c) - blend(other, c)).pow(2))).sum::<i64>();
            count += 3;
        }
    }
    (sum as f64 / f64::from(count)).sqrt()
}

#[test]
fn coverage_is_white_with_an_alpha_of_at_most_0x80() {
    let font = row(&[0, 17, 136, 255].map(|alpha| [255, 255, 255, alpha]));
    for mode in [ColorMode::T4, ColorMode::T8, ColorMode::Ct32] {
        assert_eq!(colours(&font, mode), [9, 68, 0x80].map(|alpha| [255, 255, 255, alpha]));
    }
}

#[test]
fn without_partial_alpha_coverage_dims_the_texel_and_the_faintest_is_dropped() {
    let font = row(&[17, 136, 255].map(|alpha| [255, 255, 255, alpha]));
    assert_eq!(colours(&font, ColorMode::Ct24), [[135, 135, 135, 0x80], [255, 255, 255, 0x80]]);
    assert_eq!(colours(&font, ColorMode::Ct16), [[136, 136, 136, 0x80], [248, 248, 248, 0x80]]);
}

#[test]
fn black_ink_stays_visible_in_every_mode() {
    for mode in ColorMode::ALL {
        assert!(
            matches!(colours(&row(&[[0, 0, 0, 255]]), mode)[..], [[0 | 1, 0, 0, 0x80]]),
            "{mode}"
        );
    }
}

#[test]
fn colours_that_fit_a_palette_are_kept_exactly() {
    for (count, mode) in [(15, ColorMode::T4), (255, ColorMode::T8)] {
        let font = row(&(0..count).map(|n| [n, 255 - n, 7, 255]).collect::<Vec<_>>());
        assert_eq!(GsFont::new(&font, None).blocks()[0].mode(), mode);
        assert_eq!(colours(&font, mode), colours(&font, ColorMode::Ct32));
    }
}

#[test]
fn a_palette_for_coloured_glyphs_looks_close_on_any_ground() {
    let font = Font::open(testdata("fonts/colour.fnt"), &OpenOptions::default()).unwrap();
    for ground in [0, 255] {
        let errors = [ColorMode::T4, ColorMode::T8].map(|mode| error(&font, mode, ground));
        assert!(errors[0] < 12.0 && errors[1] < 2.0, "{errors:?} on {ground}");
    }
}

#[test]
fn a_libpfont_block_keeps_its_colours_in_a_wider_mode() {
    let pairs = [
        ("t4.pf", ColorMode::T8),
        ("t8.pf", ColorMode::Ct32),
        ("ct16.pf", ColorMode::Ct32),
        ("ct24.pf", ColorMode::Ct32),
    ];
    for (name, mode) in pairs {
        let font = Font::from_bytes(&reference(name)).unwrap();
        let own = GsFont::new(&font, None).blocks()[0].mode();
        assert_eq!(colours(&font, mode), colours(&font, own), "{name}");
    }
}

#[test]
fn a_cell_holds_the_picture_inside_a_clear_border() {
    let font = row(&[[1, 2, 3, 255], [4, 5, 6, 255]]);
    let view = GsFont::new(&font, Some(ColorMode::Ct24));
    let mut expected = vec![0; 8 * 4 * 3];
    expected[(8 + 1) * 3..][..6].copy_from_slice(&[1, 2, 3, 4, 5, 6]);
    assert_eq!(view.glyph(Code(65)).unwrap().cell_texels(), expected);
}

#[test]
fn the_border_of_white_ink_is_white_so_that_filtering_does_not_darken_it() {
    for font in [&row(&[[255; 4]]), Font::builtin()] {
        let view = GsFont::new(font, Some(ColorMode::Ct32));
        assert_eq!(view.glyph(Code(65)).unwrap().cell_texels()[..4], [255, 255, 255, 0]);
    }
}
