//! Small files that ask for a great deal.

use font::{Font, OpenOptions, SheetOptions};

use crate::support::bmfont::{BmFont, dds};
use crate::support::pfont::{self, Block};
use crate::support::{Bytes, Folder, Ink, assert_refused, oni, patched, reference};

/// A descriptor with the records of `lines` added, and one small page.
fn bmfont(lines: impl Iterator<Item = String>) -> Result<Font, font::Error> {
    let (folder, font) = (Folder::new(), BmFont::new(&Ink::all("a"), &["page.png"]));
    folder.put("page.png", font.png(0));
    folder.open("font.fnt", font.text() + &lines.collect::<String>())
}

fn char_line(id: u32, side: u32, offset: i32) -> String {
    format!(
        "char id={id} x=0 y=0 width={side} height={side} xoffset={offset} yoffset={offset} xadvance=1 page=0\n"
    )
}

#[test]
fn a_file_past_the_limit_is_not_read() {
    let folder = Folder::new();
    std::fs::File::create(folder.path("huge.pf")).unwrap().set_len((128 << 20) + 1).unwrap();
    assert_refused(Font::open(folder.path("huge.pf"), &OpenOptions::default()), "limit of 128 MiB");
}

#[test]
fn a_packed_size_is_limited_and_not_trusted() {
    let packed = reference("blocks.packed");
    assert_refused(Font::from_bytes(&patched(&packed, 0, 4, 1 << 30)), "unpacked size at 0x0");
    assert_refused(Font::from_bytes(&patched(&packed, 0, 4, 100 << 20)), "0 left");
}

/// A file in which `count` block offsets lead to one block.
fn shared_blocks(block: Block, count: usize) -> Vec<u8> {
    let single = pfont::write(&[block]);
    let mut file = patched(&single[..0x5C], 0x58, 4, count as i64);
    file.add(4, &vec![0x5C + 4 * count as i64; count]);
    file.extend(&single[0x60..]);
    file
}

#[test]
fn blocks_that_share_their_data_are_counted_in_full() {
    let glyph = |code| (code, [0, 0, 0, 1, 0, 0, 1], vec![0; 4]);
    let block = Block {
        mode: 4,
        scale: [1.0; 2],
        size: [1, 1],
        glyphs: (0..100).map(glyph).collect(),
        clut: vec![],
    };
    assert_refused(Font::from_bytes(&shared_blocks(block.clone(), 4000)), "limit of 262144 glyphs");
    assert_refused(Font::from_bytes(&shared_blocks(block, 5000)), "block count");
}

#[test]
fn codes_that_share_one_glyph_are_counted_in_full() {
    let glyph = |code| (code, [0, 0, 0, 1, 0, 0, 1], vec![0; 4]);
    let glyphs = (0..5).map(glyph).collect();
    let mut file =
        pfont::write(&[Block { mode: 4, scale: [1.0; 2], size: [1, 1], glyphs, clut: vec![] }]);
    // Five ranges of 65,536 codes over one code map, which leads each to glyph 1.
    let (block, ranges) = (0x60, 0x60 + file.word(0x60 + 0x34));
    for n in 0..5 {
        for (word, value) in [n << 16, n << 16 | 0xFFFF, 0, 0].into_iter().enumerate() {
            file.set(ranges + 16 * n as usize + 4 * word, 4, value);
        }
    }
    file.set(block + 0x38, 4, 1 << 16);
    file.set(block + 0x3C, 4, (file.len() - block) as i64);
    file.add(2, &vec![1; 1 << 16]);
    assert_refused(Font::from_bytes(&file), "limit of 262144 characters");
}

#[test]
fn glyphs_that_share_one_huge_rectangle_are_refused_before_a_page_is_read() {
    assert_refused(bmfont((0..100).map(|id| char_line(id, 2048, 0))), "limit of 256 MiB");
    assert_refused(bmfont((0..1).map(|id| char_line(id, 2049, 0))), "limit of 2048 pixels");
}

#[test]
fn oni_records_that_share_their_pixels_are_counted_in_full() {
    let large = Ink { width: 2048, height: 2048, coverage: vec![0; 2048 * 2048], ..Ink::default() };
    let mut file =
        oni::write(oni::PC, false, &[oni::Face { points: 9, style: 0, inks: vec![large] }]).0;
    let records = file.word(0x20) + file.word(0x44 + 2 * 20);
    (1..256).for_each(|slot| file.copy_within(records..records + 20, records + 20 * slot));
    assert_refused(Font::from_bytes(&file), "limit of 256 MiB");
}

#[test]
fn pages_are_limited_in_number_and_size() {
    assert_refused(
        bmfont((1..2000).map(|id| format!("page id={id} file=page.png\n"))),
        "limit of 1024 pages",
    );
    let folder = Folder::new();
    folder.put("page.dds", dds(16384, 16384, [1, 0, 8, 0, 0, 0, 0xFF], &[]));
    assert_refused(
        folder.open("font.fnt", BmFont::new(&Ink::all("a"), &["page.dds"]).text()),
        "width at 0x10",
    );
}

#[test]
fn deep_nesting_is_refused() {
    let folder = Folder::new();
    assert_refused(folder.open("font.fnt", "<font>".repeat(100_000)), "nest past the limit of 64");
    assert_refused(
        folder.open("font.fnt", "{\"info\":".to_owned() + &"[".repeat(100_000)),
        "line 1: JSON",
    );
}

#[test]
fn no_absurd_metric_enlarges_a_sheet() {
    let mut options = SheetOptions::default();
    (options.baselines, options.boxes, options.zoom) = (true, true, Some(1));
    for (field, value) in (0..7).flat_map(|field| [(field, i16::MIN), (field, i16::MAX)]) {
        let mut metrics = [0, 1, 0, 1, 1, 0, 1];
        metrics[field] = value;
        let glyphs = vec![(65, metrics, vec![0x80; 4])];
        let block = Block { mode: 4, scale: [1.0; 2], size: [1, 1], glyphs, clut: vec![] };
        let sheet = Font::from_bytes(&pfont::write(&[block])).unwrap().sheet(&options).unwrap();
        assert!(sheet.width().max(sheet.height()) < 160, "metric {field} of {value}");
    }
}

#[test]
fn tiny_glyphs_far_from_their_pen_do_not_make_a_huge_output() {
    let font = bmfont((0..1000).map(|id| char_line(id, 1, 1500))).unwrap();
    assert_refused(font.to_libpfont(None), "past the limit of 128");
    assert_refused(font.sheet(&SheetOptions::default()), "the sheet would be");
}
