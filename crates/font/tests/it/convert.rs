//! Writing libpfont files and BMFonts.

use font::{Code, ColorMode, Font, GsFont, Lint, OpenOptions, Table};
use proptest::prelude::*;

use crate::support::bmfont::BmFont;
use crate::support::pfont::{self, BITS, Block};
use crate::support::pgf::{self, Character};
use crate::support::*;

fn any_block(signs_are_legal: bool) -> impl Strategy<Value = Block> {
    let scale = || prop::sample::select(vec![1.0_f32, 0.5, 1.3]);
    (0..5_usize, 1..9_usize, 1..9_usize, [scale(), scale()]).prop_flat_map(
        move |(mode, width, height, scale)| {
            let low: i16 = if signs_are_legal { 0 } else { -9 };
            let metrics = [low..9, low..9, -9..1 - low, low..9, low..9, -9..1 - low, low + 1..9];
            let picture =
                prop::collection::vec(any::<u8>(), (width * height * BITS[mode]).div_ceil(8));
            let code = prop_oneof![0..40_u16, 0xD7F0..0xD810_u16, 0xFFF0..=0xFFFF_u16];
            let glyphs = prop::collection::btree_map(code, (metrics, picture), 1..12);
            let clut = prop::collection::vec(any::<u32>(), [16, 256, 0, 0, 0][mode]);
            (glyphs, clut).prop_map(move |(glyphs, clut)| {
                let glyphs =
                    glyphs.into_iter().map(|(code, (metrics, picture))| (code, metrics, picture));
                Block { mode, scale, size: [width, height], glyphs: glyphs.collect(), clut }
            })
        },
    )
}

fn any_font(signs_are_legal: bool) -> impl Strategy<Value = Font> {
    let blocks = prop::collection::vec(any_block(signs_are_legal), 1..4);
    blocks.prop_map(|blocks| Font::from_bytes(&pfont::write(&blocks)).unwrap())
}

/// Converts, and checks on the way that the file breaks no rule.
#[track_caller]
fn through_libpfont(font: &Font, mode: Option<ColorMode>) -> Font {
    let file = font.to_libpfont(mode).unwrap().data;
    let lint = Lint::from_bytes(&file).unwrap();
    assert_eq!(lint.errors, 0, "{:#?}", lint.findings);
    Font::from_bytes(&file).unwrap()
}

fn through_bmfont(font: &Font) -> Font {
    let folder = Folder::new();
    font.to_bmfont("out").unwrap().save(folder.path("out.fnt"), font).unwrap();
    Font::open(folder.path("out.fnt"), &OpenOptions::default()).unwrap()
}

fn sample(name: &str) -> Font {
    Font::open(testdata("fonts").join(name), &OpenOptions::default()).unwrap()
}

proptest! {
    #![proptest_config(seeded(128))]

    #[test]
    fn reading_and_writing_keeps_every_glyph_and_metric(font in any_font(true)) {
        let again = through_libpfont(&font, None);
        prop_assert_eq!(font.table(Table::Glyphs), again.table(Table::Glyphs));
        let views = [&font, &again].map(|font| GsFont::new(font, None));
        for code in font.codes() {
            let [before, after] = [0, 1].map(|n| {
                let glyph = views[n].glyph(code).unwrap();
                let block = glyph.block();
                (glyph.fan(), glyph.texels(), block.mode(), block.scale(), block.palette())
            });
            prop_assert_eq!(before, after);
        }
        prop_assert_eq!(font.to_libpfont(None).unwrap().data, again.to_libpfont(None).unwrap().data);
    }

    #[test]
    fn whatever_was_read_is_written_within_the_rules(font in any_font(false), mode in 0..5_usize) {
        let again = through_libpfont(&font, Some(ColorMode::ALL[mode]));
        prop_assert_eq!(font.codes().len(), again.codes().len());
    }
}

#[test]
fn every_sample_converts_cleanly_in_every_mode() {
    for name in ["shadowed.pgf", "colour.fnt", "plain.fnt", "family.dat", "ps2.dat"] {
        let font = sample(name);
        for mode in ColorMode::ALL {
            let file = font.to_libpfont(Some(mode)).unwrap().data;
            assert_eq!(Lint::from_bytes(&file).unwrap().findings, [], "{name} as {mode}");
        }
    }
}

#[test]
fn a_4_bit_pgf_keeps_every_pixel() {
    let inks = Ink::all(" !@Wgj");
    let font = Font::from_bytes(&pgf::write(
        2,
        &inks.iter().cloned().map(Character::plain).collect::<Vec<_>>(),
    ))
    .unwrap();
    let converted = through_libpfont(&font, None);
    assert_draw_alike(&font, &converted);
    assert_eq!(converted.line().height, font.line().height);
    let view = GsFont::new(&converted, None);
    for ink in inks {
        let glyph = view.glyph(Code(ink.code)).unwrap();
        assert_eq!(glyph.block().mode(), ColorMode::T4);
        // The GS's 129 alphas are finer than 16 levels, so the nearest level is the original.
        let level = |alpha: u8| ((u32::from(alpha) * 15 + 64) / 128 * 17) as u8;
        let drawn = drawn(glyph);
        assert!(drawn.iter().all(|&([x, y], [.., alpha])| ink.at(x, y) == level(alpha)));
        assert_eq!(drawn.len(), ink.coverage.iter().filter(|&&coverage| coverage != 0).count());
    }
}

#[test]
fn libpfont_to_bmfont_and_back_draws_the_same() {
    let names =
        ["t4.pf", "t8.pf", "ct16.pf", "ct24.pf", "ct32.pf", "odd-t4.pf", "fixed.pf", "blocks.pf"];
    let fonts = names.map(|name| Font::from_bytes(&reference(name)).unwrap());
    for font in fonts.iter().chain([Font::builtin()]) {
        let back = through_libpfont(&through_bmfont(font), None);
        assert_draw_alike(font, &back);
        assert_eq!(font.line(), back.line(), "{font:?}");
        let views = [font, &back].map(|font| GsFont::new(font, None));
        for code in font.codes().filter(|&code| code != Code(32)) {
            let [before, after] = [0, 1].map(|n| {
                let glyph = views[n].glyph(code).unwrap();
                let fan = glyph.fan();
                ([fan.l_bearing, fan.r_bearing, fan.ascent, fan.descent], glyph.block().mode())
            });
            assert_eq!(before.0, after.0, "{font:?} {code}");
            assert!(before.1 == after.1 || before.1.palette_len() == 0, "{font:?} {code}");
        }
    }
}

#[test]
fn a_palette_and_a_block_scale_survive_a_bmfont() {
    let uneven = (0..16).map(|n| 0x00FF_FFFF | (n * n / 2) << 24).collect();
    let glyphs =
        vec![(65, [0, 4, 0, 4, 4, 0, 4], vec![0x10, 0x32, 0x54, 0x76, 0x98, 0xBA, 0xDC, 0xFE])];
    let block = Block { mode: 0, scale: [0.83, 1.5], size: [4, 4], glyphs, clut: uneven };
    let font = Font::from_bytes(&pfont::write(&[block])).unwrap();
    let back = through_libpfont(&through_bmfont(&font), None);
    assert_draw_alike(&font, &back);
    assert_eq!(GsFont::new(&back, None).blocks()[0].mode(), ColorMode::T4);
}

#[test]
fn a_bmfont_keeps_its_kerning_its_missing_glyph_and_its_high_codes() {
    let font = sample("colour.fnt");
    let again = through_bmfont(&font);
    assert_draw_alike(&font, &again);
    assert_eq!(font.table(Table::Kerning), again.table(Table::Kerning));
    assert!(GsFont::new(&again, None).missing_glyph().is_some());
}

#[test]
fn ink_that_the_fan_never_reaches_is_left_out_of_a_bmfont() {
    let glyphs = vec![(65, [0, 1, 0, 1, 1, 0, 1], vec![0x80; 16])];
    let font = Font::from_bytes(&pfont::write(&[Block {
        mode: 4,
        scale: [1.0; 2],
        size: [4, 1],
        glyphs,
        clut: vec![],
    }]))
    .unwrap();
    assert!(font.to_bmfont("out").unwrap().losses.concat().contains("bearings hide"));
    let again = through_bmfont(&font);
    assert_eq!(drawn(GsFont::new(&again, None).glyph(Code(65)).unwrap()).len(), 2);
}

#[test]
fn a_conversion_says_what_is_lost() {
    let losses = |name| sample(name).to_libpfont(None).unwrap().losses.join("\n");
    for words in
        ["kerning: pairs dropped: 10", "above U+FFFF: dropped (U+1F496)", "missing characters"]
    {
        assert!(losses("colour.fnt").contains(words), "{words}");
    }
    for words in ["shadows", "fractional advances"] {
        assert!(losses("shadowed.pgf").contains(words), "{words}");
    }
    assert_eq!(losses("small.pf"), "");
}

#[test]
fn a_few_large_glyphs_do_not_bloat_the_rest() {
    let mut font = BmFont::new(&(' '..='~').map(Ink::of).collect::<Vec<_>>(), &["page.png"]);
    let folder = Folder::new();
    folder.put("page.png", font.png(0));
    let convert = |font: &BmFont| {
        folder.open("font.fnt", font.text()).unwrap().to_libpfont(Some(ColorMode::T8)).unwrap().data
    };
    let alone = convert(&font);
    assert_eq!(alone.word(0x58), 1, "an alphabet stays in one block");
    font.chars.extend([
        [0x2603, 0, 0, 200, 20, 0, 0, 200, 0, 15],
        [0x2604, 0, 0, 20, 200, 0, 0, 20, 0, 15],
    ]);
    assert!(convert(&font).len() < alone.len() + 2 * (200 * 20 + 2048));
}

#[test]
fn a_long_name_is_cut_between_characters() {
    let mut font = sample("small.pf");
    font.set_name("Ж".repeat(40));
    assert_eq!(through_libpfont(&font, None).name(), "Ж".repeat(15));
}

#[test]
fn no_output_overwrites_a_file_of_its_source() {
    let (folder, font) = (Folder::new(), BmFont::new(&Ink::all("ab"), &["out_0.png"]));
    folder.put("out_0.png", font.png(0));
    let source = folder.open("in.fnt", font.text()).unwrap();
    for output in ["out.fnt", "in.fnt"] {
        assert_refused(
            source.to_bmfont("out").unwrap().save(folder.path(output), &source),
            "overwrite",
        );
    }
    assert!(!folder.path("out.fnt").exists());
}
