//! BMFont pages: finding them, decoding them, and choosing their channels.

use files::{RgbaImage, encode_png};
use font::{Error, Font, Table};

use crate::support::bmfont::{BmFont, dds};
use crate::support::{Bytes, Folder, Ink, assert_refused, colour_table, options, table};

fn inks() -> Vec<Ink> {
    Ink::all("Ag")
}

fn font(page: &str) -> BmFont {
    BmFont::new(&inks(), &[page])
}

fn open(font: &BmFont, page: impl AsRef<[u8]>) -> Result<Font, Error> {
    let folder = Folder::new();
    folder.put("page", page);
    folder.open("font.fnt", font.text())
}

/// A page on which `paint` turns coverage into a pixel.
fn page(paint: impl Fn(u8) -> [u8; 4]) -> RgbaImage {
    font("page").page(0, paint(0), |ink, n| paint(ink.coverage[n]))
}

fn glyphs(font: &BmFont, page: impl AsRef<[u8]>) -> String {
    open(font, page).unwrap().table(Table::Glyphs)
}

#[test]
fn coverage_is_found_wherever_the_generator_put_it() {
    type Paint = fn(u8) -> [u8; 4];
    let cases: [(i64, [i64; 4], Paint); 9] = [
        (15, [0, 4, 4, 4], |c| [255, 255, 255, c]),
        (15, [0, 4, 4, 4], |c| [c, c, c, 255]),
        (8, [1, 0, 0, 0], |c| [c, c, c, 255]),
        (15, [0, 3, 3, 3], |c| [0, 0, 0, c]),
        (15, [0, 0, 0, 0], |c| [c; 4]),
        (1, [0; 4], |c| [1, 2, c, 3]),
        (2, [0; 4], |c| [1, c, 2, 3]),
        (4, [0; 4], |c| [c, 1, 2, 3]),
        (8, [0; 4], |c| [1, 2, 3, c]),
    ];
    for (chnl, channels, paint) in cases {
        let mut font = BmFont { channels, ..font("page") };
        font.chars.iter_mut().for_each(|record| record[9] = chnl);
        assert_eq!(glyphs(&font, encode_png(&page(paint))), table(&inks()), "{chnl} {channels:?}");
    }
}

#[test]
fn colours_and_outlines_stay_as_they_are_stored() {
    let paints: [fn(u8) -> [u8; 4]; 2] = [|c| [200, c, 30, c], |c| [c, c, c, c.saturating_mul(2)]];
    for paint in paints {
        let font = BmFont { channels: [1, 0, 0, 0], outline: 1, ..font("page") };
        assert_eq!(glyphs(&font, encode_png(&page(paint))), colour_table(&inks(), |_, c| paint(c)));
    }
}

#[test]
fn a_glyph_and_its_outline_can_share_one_channel() {
    let font = BmFont { channels: [2, 4, 4, 4], outline: 1, ..font("page") };
    let decoded = |_, c: u8| {
        if c < 128 { [0, 0, 0, 2 * c] } else { [c - (255 - c), c - (255 - c), c - (255 - c), 255] }
    };
    assert_eq!(
        glyphs(&font, encode_png(&page(|c| [255, 255, 255, c]))),
        colour_table(&inks(), decoded)
    );
}

#[test]
fn an_opaque_coloured_page_is_suspected_of_being_a_distance_field() {
    let font = open(&font("page"), encode_png(&page(|c| [c, 0, 0, 255]))).unwrap();
    assert!(font.warnings()[0].contains("distance field"));
}

#[test]
fn tga_bmp_and_plain_dds_pages_are_read() {
    let page = page(|c| [c; 4]);
    let (width, height) = page.dimensions();
    let pixels = |each: &dyn Fn(u8) -> Vec<u8>| {
        page.pixels().flat_map(|pixel| each(pixel[3])).collect::<Vec<u8>>()
    };
    let mut tga = vec![0, 0, 2, 0, 0, 0, 0, 0, 0, 0, 0, 0];
    tga.add(2, &[width.into(), height.into(), 0x2820]);
    tga.extend(pixels(&|c| vec![255, 255, 255, c]));
    let mut bmp = b"BM".to_vec();
    bmp.add(4, &[0, 0, 54, 40, width.into(), -i64::from(height), 24 << 16 | 1, 0, 0, 0, 0, 0, 0]);
    bmp.extend(pixels(&|c| vec![c; 3]));
    let dds = |format, each: &dyn Fn(u8) -> Vec<u8>| dds(width, height, format, &pixels(each));
    let pages = [
        tga,
        bmp,
        dds([1, 0, 8, 0, 0, 0, 0xFF], &|c| vec![c]),
        dds([0x20000, 0, 8, 0xFF, 0, 0, 0], &|c| vec![c]),
        dds([0x20001, 0, 16, 0xFF, 0, 0, 0xFF00], &|c| vec![255, c]),
        dds([0x41, 0, 16, 0xF00, 0xF0, 0xF, 0xF000], &|c| vec![255, c | 15]),
        dds([0x40, 0, 24, 0xFF_0000, 0xFF00, 0xFF, 0], &|c| vec![c; 3]),
        dds([0x41, 0, 32, 0xFF_0000, 0xFF00, 0xFF, 0xFF00_0000], &|c| vec![255, 255, 255, c]),
    ];
    for (index, page) in pages.iter().enumerate() {
        assert_eq!(glyphs(&font("page"), page), table(&inks()), "page {index}");
    }
}

#[test]
fn dxt_blocks_are_decoded() {
    // One row of four pixels, which take the four colour choices in turn.
    let row = [Ink { code: 65, width: 4, height: 1, coverage: vec![0; 4], ..Ink::default() }];
    let (red_blue, blue_red) =
        ([0, 0xF8, 0x1F, 0, 0xE4, 0, 0, 0], [0x1F, 0, 0, 0xF8, 0xE4, 0, 0, 0]);
    let mixes =
        |a: [u8; 4]| [[255, 0, 0, a[0]], [0, 0, 255, a[1]], [170, 0, 85, a[2]], [85, 0, 170, a[3]]];
    let cases = [
        (b"DXT1", red_blue.to_vec(), mixes([255; 4])),
        (
            b"DXT1",
            blue_red.to_vec(),
            [[0, 0, 255, 255], [255, 0, 0, 255], [127, 0, 127, 255], [0; 4]],
        ),
        (b"DXT3", [[0x21, 0xF3, 0, 0, 0, 0, 0, 0], red_blue].concat(), mixes([17, 34, 51, 255])),
        // Alpha choices 0, 1, 2 and 7.
        (
            b"DXT5",
            [[210, 70, 0x88, 0x0E, 0, 0, 0, 0], red_blue].concat(),
            mixes([210, 70, 190, 90]),
        ),
        (
            b"DXT5",
            [[50, 100, 0x88, 0x0E, 0, 0, 0, 0], red_blue].concat(),
            mixes([50, 100, 60, 255]),
        ),
    ];
    for (name, block, expected) in cases {
        let page = dds(4, 1, [4, u32::from_le_bytes(*name).into(), 0, 0, 0, 0, 0], &block);
        assert_eq!(
            glyphs(&BmFont::new(&row, &["page"]), page),
            colour_table(&row, |n, _| expected[n])
        );
    }
}

#[test]
fn a_damaged_page_is_named() {
    let four_cc = |name: &[u8; 4]| [4, u32::from_le_bytes(*name).into(), 0, 0, 0, 0, 0];
    assert_refused(
        open(&font("page"), dds(8, 8, four_cc(b"DXT1"), &[0; 31])),
        "page: pixels at 0x80",
    );
    assert_refused(
        open(&font("page"), dds(8, 8, four_cc(b"ATI2"), &[0; 64])),
        "compression at 0x54",
    );
    assert_refused(open(&font("page"), &font("page").png(0)[..60]), "page: is a damaged");
}

#[test]
fn a_name_written_on_windows_is_found() {
    let folder = Folder::new();
    let png = font("").png(0);
    folder.put("Art/Fonts/Übung_0.png", &png);
    folder.put("beside.png", &png);
    let names = [
        "art\\FONTS\\üBUNG_0.PNG",
        ".\\Art\\..\\Beside.png",
        "C:\\Users\\me\\beside.png",
        "\\\\pc\\share\\beside.png",
    ];
    for name in names {
        assert_eq!(
            folder.open("font.fnt", font(name).text()).unwrap().table(Table::Glyphs),
            table(&inks())
        );
    }
    assert_refused(
        folder.open("font.fnt", font("gone.png").text()),
        "line 3: page: `gone.png` is missing",
    );
}

#[test]
fn a_page_outside_the_folder_needs_permission() {
    let folder = Folder::new();
    let outside = folder.put("private.png", font("").png(0));
    let mut names = vec!["../private.png", "..\\PRIVATE.png", outside.to_str().unwrap()];
    folder.put("fonts/font.fnt", "");
    #[cfg(unix)]
    {
        std::os::unix::fs::symlink(&outside, folder.path("fonts/link.png")).unwrap();
        names.push("link.png");
    }
    for name in names {
        assert_refused(folder.open("fonts/font.fnt", font(name).text()), "--allow-outside-pages");
        Font::open(folder.path("fonts/font.fnt"), &options(|it| it.allow_outside_pages = true))
            .unwrap();
    }
    // The refusal does not tell whether the file exists.
    assert_refused(
        folder.open("fonts/font.fnt", font("../gone.png").text()),
        "--allow-outside-pages",
    );
}

#[test]
fn a_full_path_inside_the_folder_needs_none() {
    let folder = Folder::new();
    let inside = folder.put("art/page.png", font("").png(0));
    assert_eq!(
        folder.open("font.fnt", font(inside.to_str().unwrap()).text()).unwrap().files()[1],
        inside
    );
}

#[test]
fn an_unquoted_name_may_hold_spaces() {
    for (written, name, warned) in [
        ("file=my  menu.v2 font.png", "my  menu.v2 font.png", true),
        ("file=menu font.png more=1", "menu font.png", true),
        ("file = menu font more = 1", "menu font", true),
        ("file=menu.PNG from the artist", "menu.PNG", false),
    ] {
        let folder = Folder::new();
        folder.put(name, font("").png(0));
        let font = folder.open("a.fnt", font("@").text().replace("file=\"@\"", written)).unwrap();
        assert_eq!(font.table(Table::Glyphs), table(&inks()));
        assert_eq!(font.warnings().iter().any(|warning| warning.contains(name)), warned);
    }
}

#[test]
fn pages_renamed_with_their_descriptor_are_taken_with_a_warning() {
    let names: [&[&str]; 4] =
        [&["menu.png"], &["MENU_0.png"], &["menu_00.png"], &["menu_0.png", "menu_1.png"]];
    for names in names {
        let (folder, font) =
            (Folder::new(), BmFont::new(&inks(), &["old_0.png", "old_1.png"][..names.len()]));
        folder.put("unrelated.png", font.png(0));
        for (page, name) in names.iter().enumerate() {
            folder.put(name, font.png(page as i64));
        }
        let font = folder.open("menu.fnt", font.text()).unwrap();
        assert_eq!(font.table(Table::Glyphs), table(&inks()));
        for ((name, file), warning) in names.iter().zip(&font.files()[1..]).zip(font.warnings()) {
            assert!(file.ends_with(name) && warning.contains("is missing, so"), "{warning}");
        }
        assert_eq!(font.warnings().len(), names.len());
    }
}

#[test]
fn a_picture_that_may_not_be_the_renamed_page_is_not_taken() {
    let (folder, one) = (Folder::new(), font("old.png"));
    folder.put("menu.png", encode_png(&RgbaImage::new(300, 301)));
    let sized = one.text().replace("pages=", "scaleW=64 scaleH=64 pages=");
    assert_refused(folder.open("menu.fnt", sized), "is not it, being 300x301 and not 64x64");
    folder.put("menu_0.png", one.png(0));
    assert_refused(folder.open("menu.fnt", one.text()), "is missing; it could now be");
    let swapped = BmFont::new(&inks(), &["old.png", "menu_0.png"]);
    assert_refused(folder.open("menu.fnt", swapped.text()), "`old.png` is missing");
}
