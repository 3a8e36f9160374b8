//! Reading Oni's fonts, and code pages.

use font::{Code, Font, LineMetrics, Table};

use crate::support::oni::{Face, MAC, PC, PS2, write};
use crate::support::{Bytes, Folder, Ink, assert_refused, options, patched, table};

/// Sizes that leave the PS2's glyphs unaligned, and codes in three glyph arrays.
fn inks() -> Vec<Ink> {
    let codes = [(' ', 0x20), ('j', 0x6A), ('é', 0x8E), ('★', 0x819A), ('Ж', 0x8447)];
    codes.map(|(character, code)| Ink { code, ..Ink::of(character).posterised() }).to_vec()
}

fn face(inks: Vec<Ink>) -> Face {
    Face { points: 9, style: 0, inks }
}

#[test]
fn every_platform_reads_from_a_dat_and_from_an_export() {
    for (checksum, export) in [PC, MAC, PS2].into_iter().flat_map(|it| [(it, false), (it, true)]) {
        let (folder, (file, raw)) = (Folder::new(), write(checksum, export, &[face(inks())]));
        if checksum == PS2 && !export {
            folder.put("TSFFSAMPLE.RAW", raw);
        }
        let font = folder.open("TSFFSample.any", file).unwrap();
        assert_eq!(font.table(Table::Glyphs), table(&inks()));
        assert_eq!(
            (font.name(), font.line()),
            ("Sample", LineMetrics { ascent: 19, descent: -5, height: 26 })
        );
        assert_eq!(font.files().len(), if checksum == PS2 && !export { 2 } else { 1 });
    }
}

#[test]
fn a_missing_or_short_raw_file_is_named() {
    let (folder, (dat, raw)) = (Folder::new(), write(PS2, false, &[face(inks())]));
    assert_refused(folder.open("level0.dat", &dat), "level0.raw, which is missing");
    folder.put("level0.raw", &raw[..raw.len() - 1]);
    assert_refused(folder.open("level0.dat", &dat), "U+8447: first pixel at 0x");
}

#[test]
fn a_face_is_chosen_by_its_place_in_the_family() {
    let folder = Folder::new();
    let faces = [face(Ink::all("a")), Face { points: 12, style: 2, inks: Ink::all("bc") }];
    let path = folder.put("level0.dat", write(PC, false, &faces).0);
    let open = |face| Font::open(&path, &options(|it| it.face = face));
    assert_eq!(open(0).unwrap().table(Table::Glyphs), table(&Ink::all("a")));
    assert_eq!(open(1).unwrap().table(Table::Glyphs), table(&Ink::all("bc")));
    assert!(open(0).unwrap().info(None).to_string().contains("1  Sample 12 pt italic"));
    assert_refused(open(2), "no face 2: the file has faces 0 to 1");
}

#[test]
fn a_code_page_turns_the_codes_into_unicode() {
    let folder = Folder::new();
    let path = folder.put("level0.dat", write(PC, false, &[face(inks())]).0);
    let open =
        |page: &str| Font::open(&path, &options(|it| it.code_page = page.parse().ok())).unwrap();
    let text =
        |font: &Font| font.codes().filter_map(|code| char::from_u32(code.0)).collect::<String>();
    assert_eq!(text(&open("shift_jis")), " jЖ★");
    assert_eq!(text(&open("mac-roman")), " jé");
    assert_eq!(text(&open("cp1251")), " jЋ");
    assert!(open("mac-roman").warnings()[0].contains("2 of the font's 5 codes"));
    assert_eq!(open("mac-roman").code_page_warning([Code(0xE9)]), None);
    assert_eq!(open("none").code_page_warning([Code(0x6A)]), None);
    assert!(open("none").code_page_warning([Code(0xE9)]).unwrap().contains("--code-page"));
}

#[test]
fn an_inconsistent_field_is_named() {
    let file = write(PC, false, &[face(Ink::all("A"))]).0;
    let [tsff, tsft, tsga] =
        [0, 1, 2].map(|index| file.word(0x20) + file.word(0x44 + 20 * index) - 8);
    let record = tsga + 8 + 20 * 65;
    let faults = [
        (0x00, 4, 1, "platform checksum"),
        (0x24, 4, 1 << 20, "data table size"),
        (0x44 + 20, 4, 1 << 20, "instance offset"),
        (0x4C + 20, 4, 1 << 20, "instance size"),
        (tsff + 0x1C, 4, 1 << 20, "family's font count"),
        (tsff + 0x20, 4, 0x901, "font link"),
        (tsft + 0x1C, 4, 0x101, "glyph array link"),
        (record + 4, 2, -1, "bitmap width"),
        (record + 12, 4, 1 << 31, "first pixel"),
    ];
    for (offset, size, value, field) in faults {
        assert_refused(
            Font::from_bytes(&patched(&file, offset, size, value)),
            &format!("{field} at {offset:#x}"),
        );
    }
    assert_refused(Font::from_bytes(&patched(&file, 0x14, 4, 1 << 30)), "descriptors at 0x40");
    assert_refused(Font::from_bytes(&patched(&file, 0x50 + 20, 4, 2)), "in another file");
    assert_refused(Font::from_bytes(&patched(&file, 0x14, 4, 0)), "with no font");
}
