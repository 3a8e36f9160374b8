//! Reading libpfont files, plain and packed.

use font::{Code, Fan, Font, GsFont, Lint, Table};
use proptest::prelude::*;

use crate::support::pfont::{self, Block};
use crate::support::{Bytes, assert_refused, patched, reference, seeded, testdata};

macro_rules! glyph_tables {
    ($($test:ident $file:literal)*) => {$(
        #[test]
        fn $test() {
            let table = Font::from_bytes(&reference($file)).unwrap().table(Table::Glyphs);
            assert_eq!(table, String::from_utf8(reference(concat!($file, ".glyphs.tsv"))).unwrap());
        }
    )*};
}

glyph_tables! {
    table_t4 "t4.pf"
    table_t8 "t8.pf"
    table_ct16 "ct16.pf"
    table_ct24 "ct24.pf"
    table_ct32 "ct32.pf"
    table_odd_t4 "odd-t4.pf"
    table_odd_ct24 "odd-ct24.pf"
    table_fixed "fixed.pf"
    table_zero_holes "zero-holes.pf"
    table_blocks "blocks.pf"
    table_blocks_packed "blocks.packed"
}

#[test]
fn each_bad_file_is_refused_by_field_and_offset() {
    let faults = [
        ("block-count-huge", "block count at 0x58"),
        ("block-offset-past-end", "block offset at 0x5c"),
        ("code-map-past-glyphs", "code map entry at 0x14"),
        ("colour-mode-7", "colour mode at 0x70"),
        ("cut-in-header", "comment at 0x30"),
        ("cut-in-pictures", "glyph count at 0x88"),
        ("empty", "ID at 0x0"),
        ("glyph-count-huge", "glyph count at 0x88"),
        ("indexed-without-clut", "CLUT count at 0xb0"),
        ("picture-width-negative", "picture width at 0x7c"),
        ("range-past-code-map", "code map start at 0x14c8"),
        ("scale-not-a-number", "x scale at 0x74"),
    ];
    assert_eq!(testdata("reference/pfont/bad").read_dir().unwrap().count(), faults.len());
    for (name, field) in faults {
        let error = Font::from_bytes(&reference(&format!("bad/{name}.pf"))).unwrap_err();
        assert!(error.to_string().contains(field), "{name}: {error}");
    }
}

/// One 1x1 PSMCT32 glyph for each code, as wide as `width`.
fn block(codes: &[u16], width: i16) -> Block {
    let glyphs = codes.iter().map(|&code| (code, [0, 1, 0, width, 1, 0, width], vec![9; 4]));
    Block { mode: 4, scale: [1.0; 2], size: [1, 1], glyphs: glyphs.collect(), clut: Vec::new() }
}

fn widths(file: &[u8]) -> Vec<(u32, i32)> {
    let font = Font::from_bytes(file).unwrap();
    let view = GsFont::new(&font, None);
    font.codes().map(|code| (code.0, view.glyph(code).unwrap().fan().width)).collect()
}

#[test]
fn the_first_block_wins_and_its_holes_fall_through() {
    let file = pfont::write(&[block(&[1, 2], 5), block(&[1, 2, 3], 7)]);
    assert_eq!(widths(&file), [(1, 5), (2, 5), (3, 7)]);
    let start = file.word(0x5C);
    let second_entry = start + file.word(start + 0x3C) + 2;
    assert_eq!(widths(&patched(&file, second_entry, 2, 0xFFFF)), [(1, 5), (2, 7), (3, 7)]);
}

#[test]
fn a_block_keeps_its_scale_and_a_glyph_its_fan_whatever_the_signs() {
    let glyphs = vec![(65, [-1, 2, 3, -4, -5, 6, 0], vec![9; 4])];
    let file = pfont::write(&[Block { scale: [0.5, 2.0], glyphs, ..block(&[], 0) }]);
    let font = Font::from_bytes(&file).unwrap();
    let view = GsFont::new(&font, None);
    let glyph = view.glyph(Code(65)).unwrap();
    let fan = Fan {
        base_x: -1,
        base_y: 2,
        l_bearing: 3,
        r_bearing: -4,
        ascent: -5,
        descent: 6,
        width: 0,
    };
    assert_eq!((glyph.fan(), glyph.block().scale()), (fan, [0.5, 2.0]));
}

#[test]
fn the_id_and_the_version_must_be_zero() {
    let file = reference("t4.pf");
    assert_refused(Font::from_bytes(&patched(&file, 0, 4, 1)), "ID at 0x0");
    assert_refused(Font::from_bytes(&patched(&file, 4, 4, 1)), "version at 0x4");
}

#[test]
fn a_file_of_zeros_is_no_font() {
    assert_refused(Font::from_bytes(&[0; 4096]), "size at 0x8");
}

#[test]
fn a_copy_from_before_the_start_is_refused() {
    let mut packed = 100_u32.to_le_bytes().to_vec();
    packed.extend((1_u32 << 23).to_be_bytes().into_iter().chain([0; 8]).chain([0, 8]));
    assert_refused(Font::from_bytes(&packed), "packed copy at 0x10: reaches 9 bytes back");
}

#[test]
fn the_built_in_font_is_clean_and_covers_three_alphabets() {
    let lint = Lint::from_bytes(include_bytes!("../../builtin/sans.pf")).unwrap();
    assert_eq!(lint.findings, []);
    let view = GsFont::new(Font::builtin(), None);
    assert_eq!(view.blocks().len(), 1);
    for character in
        (' '..='~').chain('\u{A0}'..='ſ').chain('α'..='ω').chain('Ѐ'..='џ').chain("€“”…—".chars())
    {
        let glyph = view.glyph(character.into()).unwrap();
        let fan = glyph.fan();
        for ([x, y], _) in crate::support::drawn(glyph) {
            let inside = (fan.l_bearing..fan.r_bearing).contains(&x)
                && (-fan.ascent..-fan.descent).contains(&y);
            assert!(inside, "the fan cuts {character}");
        }
    }
}

proptest! {
    #![proptest_config(seeded(32))]

    #[test]
    fn packing_changes_nothing(picture in prop::collection::vec(0..3_u8, 256)) {
        let glyphs = vec![(65, [0, 8, 0, 8, 8, 0, 8], picture)];
        let file = pfont::write(&[Block { size: [8, 8], glyphs, ..block(&[], 0) }]);
        let [plain, packed] = [pfont::pack(&file), file].map(|file| Font::from_bytes(&file).unwrap());
        prop_assert_eq!(plain.table(Table::Glyphs), packed.table(Table::Glyphs));
    }
}
