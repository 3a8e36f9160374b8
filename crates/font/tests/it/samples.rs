//! The fonts in `testdata/fonts`, which scenes, command tests and fuzzers share. They are drawn
//! from the built-in font. `WRITE_SAMPLES=1 cargo test -p glyphsynth-font samples` rewrites them.

use font::{Code, Font};

use crate::support::bmfont::{BmFont, dds};
use crate::support::pgf::Character;
use crate::support::{Ink, oni, pfont, pgf, testdata};

type File = (&'static str, Vec<u8>);

fn ascii() -> Vec<Ink> {
    (' '..='~').map(Ink::of).collect()
}

/// Revision 3, with shadows, advances in quarter pixels, and `é` as a composite.
fn pgf() -> File {
    let mut inks = [ascii(), Ink::all("´é")].concat();
    inks.iter_mut().for_each(|ink| ink.advance64 += ink.code as i32 % 4 * 16);
    let mut characters: Vec<Character> = inks.into_iter().map(Character::shadowed).collect();
    let composite = characters.last_mut().unwrap();
    composite.parts = Some([b'e'.into(), 0xB4, 0]);
    ("shadowed.pgf", pgf::write(3, &characters))
}

/// Gradient glyphs with a dark rim on two pages, with kerning and a glyph for missing characters.
fn coloured_bmfont() -> Vec<File> {
    let renumbered = |character, code| Ink { code, ..Ink::of(character) };
    let cores = [ascii(), vec![renumbered('♥', 0x1F496), renumbered('□', u32::MAX)]].concat();
    let rim = |ink: &Ink| {
        let widest = |x, y| (0..9).map(|n| ink.at(x + n % 3 - 1, y + n / 3 - 1)).max().unwrap();
        Ink { advance64: ink.advance64 + 64, ..ink.repaint(ink.grown(1), widest) }
    };
    let mut font =
        BmFont::new(&cores.iter().map(rim).collect::<Vec<_>>(), &["colour_0.png", "colour_1.png"]);
    let pairs = ["AV", "VA", "AT", "TA", "AW", "WA", "To", "Ty", "Yo", "LT"];
    font.kerning =
        pairs.map(|pair| [pair.as_bytes()[0].into(), pair.as_bytes()[1].into(), -3]).to_vec();
    let paint = |ink: &Ink, n: usize| {
        let (x, y) = (ink.left + (n % ink.width) as i32, (n / ink.width) as i32 - ink.top);
        let core = i32::from(cores.iter().find(|core| core.code == ink.code).unwrap().at(x, y));
        let mix = |rim: i32, fill: i32| (rim + (fill.clamp(0, 255) - rim) * core / 255) as u8;
        [mix(70, 255), mix(10, 130 - 9 * y), mix(60, 10 - 10 * y), ink.coverage[n]]
    };
    let page = |id| files::encode_png(&font.page(id, [70, 10, 60, 0], paint));
    vec![("colour.fnt", font.text().into()), ("colour_0.png", page(0)), ("colour_1.png", page(1))]
}

/// A binary descriptor over an 8-bit DDS page.
fn plain_bmfont() -> Vec<File> {
    let font = BmFont::new(&Ink::all(" BDFMSaeginorty"), &["plain_0.dds"]);
    let page = font.page(0, [0; 4], |ink, n| [ink.coverage[n]; 4]);
    let alphas: Vec<u8> = page.pixels().map(|pixel| pixel[3]).collect();
    vec![
        ("plain.fnt", font.binary(3)),
        ("plain_0.dds", dds(page.width(), page.height(), [1, 0, 8, 0, 0, 0, 0xFF], &alphas)),
    ]
}

/// A PC family in Mac OS Roman with a bold second face, and a PS2 font in Shift JIS.
fn oni() -> Vec<File> {
    let with = |extra: &[(char, u32)]| {
        let extra = extra.iter().map(|&(character, code)| Ink { code, ..Ink::of(character) });
        ascii().into_iter().chain(extra).collect::<Vec<Ink>>()
    };
    let normal = with(&[('é', 0x8E), ('ü', 0x9F), ('ß', 0xA7)]);
    let embolden = |ink: &Ink| {
        let [left, top, width, height] = ink.grown(0);
        let bold =
            ink.repaint([left, top, width + 1, height], |x, y| ink.at(x, y).max(ink.at(x - 1, y)));
        Ink { advance64: ink.advance64 + 64, ..bold }
    };
    let bold = oni::Face { points: 20, style: 1, inks: normal.iter().map(embolden).collect() };
    let family =
        oni::write(oni::PC, false, &[oni::Face { points: 20, style: 0, inks: normal }, bold]).0;
    let inks =
        with(&[('★', 0x819A), ('Ω', 0x83B6), ('Ж', 0x8447)]).iter().map(Ink::posterised).collect();
    let (dat, raw) = oni::write(oni::PS2, false, &[oni::Face { points: 20, style: 0, inks }]);
    vec![("family.dat", family), ("ps2.dat", dat), ("ps2.raw", raw)]
}

/// Four glyphs, which is a good size for a fuzzer to start from.
fn libpfont() -> Vec<File> {
    let mut font = Font::builtin().clone();
    font.retain(|code| " .iЖ".chars().any(|character| Code::from(character) == code));
    let plain = font.to_libpfont(None).unwrap().data;
    vec![("small.packed", pfont::pack(&plain)), ("small.pf", plain)]
}

#[test]
fn the_stored_samples_are_what_the_writers_make() {
    for (name, bytes) in
        [vec![pgf()], coloured_bmfont(), plain_bmfont(), oni(), libpfont()].concat()
    {
        let path = testdata("fonts").join(name);
        if std::env::var_os("WRITE_SAMPLES").is_some() {
            files::write(&path, &bytes).unwrap();
        }
        let stored = std::fs::read(&path).unwrap();
        // A newer PNG encoder may compress differently.
        let same_picture =
            files::decode_picture(&stored).is_ok_and(|it| Ok(it) == files::decode_picture(&bytes));
        assert!(stored == bytes || same_picture, "{name} differs");
    }
}
