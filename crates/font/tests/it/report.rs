//! `Font::info` and `Font::sheet`.

use font::{Code, ColorMode, Font, OpenOptions, SheetOptions};

use crate::support::{Ink, reference, testdata};

#[test]
fn the_json_report_still_has_all_of_version_1() {
    let font = Font::open(testdata("fonts/colour.fnt"), &OpenOptions::default()).unwrap();
    let stored = std::fs::read(testdata("fonts/colour.info.json")).unwrap();
    let stored: serde_json::Map<_, _> = serde_json::from_slice(&stored).unwrap();
    let report = serde_json::to_value(font.info(None)).unwrap();
    assert_eq!(stored["version"], 1);
    stored.iter().for_each(|(key, value)| assert_eq!(&report[key], value, "{key}"));
}

#[test]
fn gs_memory_counts_whole_pages_of_cells() {
    // 555 cells of 24x24. PSMT4: 16 to a row of three pages, and 35 rows are 7 pages down.
    let memory =
        |mode| serde_json::to_value(Font::builtin().info(Some(mode))).unwrap()["gs_memory"].clone();
    let expected =
        serde_json::json!({"least_bytes": 8192, "all_glyphs_bytes": 21 * 8192, "clut_bytes": 64});
    assert_eq!(memory(ColorMode::T4), expected);
    assert_eq!(memory(ColorMode::Ct32)["clut_bytes"], 0);
}

#[test]
fn coverage_is_by_unicode_block_and_knows_surrogates() {
    let report = Font::from_bytes(&reference("blocks.pf")).unwrap().info(None).to_string();
    for row in [
        "U+4E00..U+9FFF        343  CJK Unified Ideographs",
        "U+D800..U+DFFF          1  Surrogates",
    ] {
        assert!(report.contains(row), "{report}");
    }
}

#[test]
fn a_sheet_shows_all_the_ink_and_the_guides_only_on_request() {
    let mut font = Font::builtin().clone();
    font.retain(|code| [Code(72), Code(106)].contains(&code));
    let count = |change: fn(&mut SheetOptions), wanted: fn([u8; 4]) -> bool| {
        let mut options = SheetOptions::default();
        options.zoom = Some(1);
        change(&mut options);
        font.sheet(&options).unwrap().pixels().filter(|pixel| wanted(pixel.0)).count()
    };
    let solid =
        Ink::all("Hj").iter().flat_map(|ink| &ink.coverage).filter(|&&it| it == 255).count();
    assert_eq!(count(|_| (), |pixel| pixel == [255; 4]), solid);
    assert_eq!(count(|it| it.zoom = Some(3), |pixel| pixel == [255; 4]), 9 * solid);
    let (red, blue) = (|[r, g, ..]: [u8; 4]| r / 2 > g, |[r, _, b, _]: [u8; 4]| b / 2 > r);
    assert_eq!((count(|_| (), red), count(|_| (), blue)), (0, 0));
    assert!(count(|it| it.baselines = true, red) > 15 && count(|it| it.boxes = true, blue) > 100);
}
