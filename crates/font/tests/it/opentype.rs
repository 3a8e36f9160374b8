//! Rasterising outlines.

use font::{Font, OpenOptions, Table};

use crate::support::{Folder, Ink, assert_refused, options, table};

fn halves(values: &[i32]) -> Vec<u8> {
    values.iter().flat_map(|&value| (value as u16).to_be_bytes()).collect()
}

/// A TrueType font of 1000 units to the em. `@` is blank, and `A` is a box from (-100, -200) to
/// (350, 500) with an advance of 300.
fn truetype() -> Vec<u8> {
    let outline = [
        halves(&[1, -100, -200, 350, 500, 3, 0]),
        vec![1; 4],
        halves(&[-100, 0, 450, 0, -200, 700, 0, -700]),
    ];
    let tables = [
        (
            b"cmap",
            halves(&[0, 1, 3, 1, 0, 12, 4, 32, 0, 4, 4, 1, 0, 65, -1, 0, 64, -1, -63, 1, 0, 0]),
        ),
        (b"glyf", outline.concat()),
        (b"head", halves(&[&[1, 0, 1, 0, 0, 0, 0x5F0F, 0x3CF5, 0, 1000][..], &[0; 17]].concat())),
        (b"hhea", halves(&[&[1, 0, 800, -200, 100][..], &[0; 12], &[3]].concat())),
        (b"hmtx", halves(&[0, 0, 400, 0, 300, -100])),
        (b"loca", halves(&[0, 0, 0, 17])),
        (b"maxp", halves(&[&[1, 0, 3, 4, 1][..], &[0; 11]].concat())),
    ];
    let (mut file, mut body) = (halves(&[1, 0, tables.len() as i32, 0, 0, 0]), Vec::new());
    for (tag, table) in &tables {
        file.extend(*tag);
        file.extend(halves(&[
            0,
            0,
            0,
            (12 + 16 * tables.len() + body.len()) as i32,
            0,
            table.len() as i32,
        ]));
        body.extend(table);
    }
    [file, body].concat()
}

fn rasterise(file: &[u8], change: impl FnOnce(&mut OpenOptions)) -> Result<Font, font::Error> {
    let folder = Folder::new();
    let mut options = options(|it| it.size = Some(10.0));
    change(&mut options);
    Font::open(folder.put("font", file), &options)
}

#[test]
fn coverage_place_and_advance_follow_the_outline() {
    let font = rasterise(&truetype(), |_| ()).unwrap();
    let coverage = [255, 255, 255, 255, 128].repeat(7);
    let a = Ink { code: 65, width: 5, height: 7, left: -1, top: 5, advance64: 3 * 64, coverage };
    assert_eq!(
        font.table(Table::Glyphs),
        table(&[Ink { code: 64, advance64: 4 * 64, ..Ink::default() }, a])
    );
    assert_eq!(font.line().height, 11);
}

#[test]
fn only_the_chosen_characters_are_drawn() {
    let font = rasterise(&truetype(), |it| it.chars = "A-Z".parse().ok()).unwrap();
    assert_eq!(font.codes().map(|code| code.0).collect::<Vec<_>>(), [65]);
}

#[test]
fn a_bad_request_or_file_is_refused() {
    assert_refused(rasterise(&truetype(), |it| it.size = None), "font convert --size");
    for size in [0.0, f32::NAN, 5000.0] {
        assert_refused(rasterise(&truetype(), |it| it.size = Some(size)), "from 1 to 1024");
    }
    assert_refused(rasterise(&truetype(), |it| it.face = 1), "no face 1");
    assert_refused(rasterise(&truetype()[..150], |_| ()), "damaged");
}
