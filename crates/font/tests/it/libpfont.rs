use font::{Font, Table};

use crate::testdata;

fn reference(name: &str) -> Vec<u8> {
    std::fs::read(testdata("reference/pfont").join(name)).unwrap()
}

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
