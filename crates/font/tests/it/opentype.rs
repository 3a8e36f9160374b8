//! Rasterising outlines.

use font::{Font, OpenOptions, Table};

use crate::support::{Folder, Ink, assert_refused, options, table};

fn halves(values: &[i32]) -> Vec<u8> {
    values.iter().flat_map(|&value| (value as u16).to_be_bytes()).collect()
}

/// A TrueType font of 1000 units to the em. `@` is blank, and `A` is a box from (-100, -200) to
/// (350, 500) with an advance of 300.
fn truetype() -> Vec<u8> {
    with_tables(&[], &[])
}

/// The same with GPOS and `kern` tables of these 16-bit words, unless they are empty.
fn with_tables(gpos: &[i32], kern: &[i32]) -> Vec<u8> {
    let outline = [
        halves(&[1, -100, -200, 350, 500, 3, 0]),
        vec![1; 4],
        halves(&[-100, 0, 450, 0, -200, 700, 0, -700]),
    ];
    let mut tables = vec![
        (b"GPOS", halves(gpos)),
        (
            b"cmap",
            halves(&[0, 1, 3, 1, 0, 12, 4, 32, 0, 4, 4, 1, 0, 65, -1, 0, 64, -1, -63, 1, 0, 0]),
        ),
        (b"glyf", outline.concat()),
        (b"head", halves(&[&[1, 0, 1, 0, 0, 0, 0x5F0F, 0x3CF5, 0, 1000][..], &[0; 17]].concat())),
        (b"hhea", halves(&[&[1, 0, 800, -200, 100][..], &[0; 12], &[3]].concat())),
        (b"hmtx", halves(&[0, 0, 400, 0, 300, -100])),
        (b"kern", halves(kern)),
        (b"loca", halves(&[0, 0, 0, 17])),
        (b"maxp", halves(&[&[1, 0, 3, 4, 1][..], &[0; 11]].concat())),
    ];
    tables.retain(|(_, table)| !table.is_empty());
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

/// The glyphs of `@` and `A`.
const AT: i32 = 1;
const A: i32 = 2;

/// `head`, a count, an offset to each of `parts` with its tag if it has one, and the parts.
fn offset_list(head: &[i32], parts: &[(&str, Vec<i32>)]) -> Vec<i32> {
    let mut words = [head, &[parts.len() as i32]].concat();
    let mut next = words.len() + parts.iter().map(|(tag, _)| tag.len() / 2 + 1).sum::<usize>();
    for (tag, part) in parts {
        words.extend(tag.as_bytes().chunks(2).map(|it| i32::from(it[0]) << 8 | i32::from(it[1])));
        words.push(2 * next as i32);
        next += part.len();
    }
    words.extend(parts.iter().flat_map(|(_, part)| part));
    words
}

/// Each script has a feature of its own, given by its tag and its lookups.
fn gpos(scripts: &[(&str, &str, &[i32])], lookups: &[Vec<i32>]) -> Vec<i32> {
    let language = |feature| vec![4, 0, 0, -1, 1, feature];
    let names: Vec<_> = scripts.iter().zip(0..).map(|(it, n)| (it.0, language(n))).collect();
    let feature = |lookups: &[i32]| [&[0, lookups.len() as i32], lookups].concat();
    let features: Vec<_> = scripts.iter().map(|it| (it.1, feature(it.2))).collect();
    let lookups: Vec<_> = lookups.iter().map(|lookup| ("", lookup.clone())).collect();
    let [scripts, features, lookups] = [names, features, lookups].map(|it| offset_list(&[], &it));
    let (second, third) = (5 + scripts.len(), 5 + scripts.len() + features.len());
    [vec![1, 0, 10, 2 * second as i32, 2 * third as i32], scripts, features, lookups].concat()
}

fn lookup(kind: i32, subtables: &[Vec<i32>]) -> Vec<i32> {
    offset_list(&[kind, 0], &subtables.iter().map(|it| ("", it.clone())).collect::<Vec<_>>())
}

fn pair(first: i32, second: i32, units: i32) -> Vec<i32> {
    vec![1, 12, 4, 0, 1, 18, 1, 1, first, 1, second, units]
}

/// After `A`, `@` is in class 0 and `A` in class 1.
fn classes(units: [i32; 2]) -> Vec<i32> {
    vec![2, 20, 4, 0, 26, 30, 1, 2, units[0], units[1], 1, 1, A, 2, 0, 1, A, 1, 1]
}

/// Subtables of one pair each: the coverage bits, the glyphs and the amount.
fn kern(subtables: &[[i32; 4]]) -> Vec<i32> {
    let words =
        subtables.iter().flat_map(|&[bits, a, b, units]| [0, 20, bits, 1, 6, 0, 0, a, b, units]);
    [0, subtables.len() as i32].into_iter().chain(words).collect()
}

/// The kerning of `@A`, `A@` and `AA` in pixels, of which each is 100 units.
fn kerning(gpos: &[i32], kern: &[i32]) -> [i32; 3] {
    let font = rasterise(&with_tables(gpos, kern), |_| ()).unwrap();
    assert_eq!(font.warnings(), [""; 0]);
    [('@', 'A'), ('A', '@'), ('A', 'A')].map(|(a, b)| font.kerning64(a.into(), b.into()) / 64)
}

#[test]
fn the_kern_tables_horizontal_pairs_add_up_or_override() {
    assert_eq!(kerning(&[], &kern(&[[1, A, AT, -160], [1, A, A, 40]])), [0, -2, 0]);
    assert_eq!(kerning(&[], &kern(&[[1, A, A, 100], [1, A, A, 200]])), [0, 0, 3]);
    assert_eq!(kerning(&[], &kern(&[[1, A, A, 100], [9, A, A, 200]])), [0, 0, 2]);
    let [vertical, minimum, across] = [0, 3, 5].map(|bits| [bits, A, A, 500]);
    assert_eq!(kerning(&[], &kern(&[vertical, minimum, across])), [0; 3]);
}

#[test]
fn gpos_pairs_come_from_lists_classes_and_extensions() {
    let latin = |lookups: &[Vec<i32>]| {
        let all: Vec<i32> = (0..lookups.len() as i32).collect();
        kerning(&gpos(&[("latn", "kern", &all)], lookups), &[])
    };
    assert_eq!(latin(&[lookup(2, &[pair(AT, A, -100), classes([200, 300])])]), [-1, 2, 3]);
    assert_eq!(latin(&[lookup(9, &[[vec![1, 2, 0, 8], pair(A, A, 400)].concat()])]), [0, 0, 4]);
    // Within a lookup the first subtable decides, even as zero. Lookups add up.
    assert_eq!(latin(&[lookup(2, &[pair(A, A, 0), classes([200, 300])])]), [0, 2, 0]);
    assert_eq!(latin(&[lookup(2, &[classes([0, 300]), pair(A, AT, 500)])]), [0, 0, 3]);
    assert_eq!(latin(&[lookup(2, &[pair(A, A, 100)]), lookup(2, &[classes([0, 300])])]), [0, 0, 4]);
}

#[test]
fn a_pair_is_kerned_once_however_many_scripts_and_tables_have_it() {
    let lookups = [lookup(2, &[classes([200, 300])]), lookup(2, &[pair(A, A, 100)])];
    let old = kern(&[[1, AT, A, 700]]);
    let scripts = [("cyrl", "kern", &[0][..]), ("latn", "kern", &[1])];
    assert_eq!(kerning(&gpos(&scripts, &lookups), &old), [0, 2, 1]);
    assert_eq!(kerning(&gpos(&[("latn", "cpsp", &[0])], &lookups), &old), [7, 0, 0]);
}

#[test]
fn damaged_kerning_costs_only_the_kerning() {
    let font = rasterise(&with_tables(&gpos(&[("latn", "kern", &[5])], &[]), &[]), |_| ()).unwrap();
    assert!(font.codes().len() == 2 && font.warnings()[0].contains("kerning is left out"));
}
