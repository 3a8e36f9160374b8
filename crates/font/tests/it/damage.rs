//! Every format, cut short and with bytes changed.

use font::{ColorMode, Font, Lint, SheetOptions, Table};
use proptest::prelude::*;

use crate::support::bmfont::BmFont;
use crate::support::pgf::Character;
use crate::support::{Folder, Ink, assert_refused, oni, pgf, seeded, testdata};

/// A small font of each kind whose end can be told, in a folder that holds the BMFonts' page.
fn files() -> (Folder, Vec<Vec<u8>>) {
    let (folder, inks) = (Folder::new(), Ink::all(".i"));
    let bmfont = BmFont { kerning: vec![[46, 105, 1]], ..BmFont::new(&inks, &["page.png"]) };
    folder.put("page.png", bmfont.png(0));
    let characters: Vec<_> = inks.iter().cloned().map(Character::shadowed).collect();
    let stored = |name| std::fs::read(testdata(name)).unwrap();
    let files = vec![
        stored("fonts/small.pf"),
        stored("fonts/small.packed"),
        pgf::write(2, &characters),
        pgf::write(3, &characters),
        oni::write(oni::PS2, true, &[oni::Face { points: 9, style: 0, inks }]).0,
        bmfont.xml().trim_end().into(),
        bmfont.json().trim_end().into(),
        bmfont.binary(3),
    ];
    (folder, files)
}

#[test]
fn a_file_cut_anywhere_is_refused_with_an_offset_or_a_line() {
    let (folder, files) = files();
    for file in files {
        // A binary BMFont is whole without its kerning block.
        let whole = file.starts_with(b"BMF").then(|| file.len() - 15);
        for length in (0..file.len()).filter(|&length| Some(length) != whole) {
            let message = match file[0] {
                b'<' | b'{' | b'B' => folder.open("font", &file[..length]).unwrap_err(),
                _ => Font::from_bytes(&file[..length]).unwrap_err(),
            }
            .to_string();
            assert!(message.contains(" at 0x") || message.contains("line "), "{length}: {message}");
        }
    }
}

#[test]
fn what_is_no_font_is_called_what_it_is() {
    let files: [(&[u8], _); 4] = [
        (b"", "empty"),
        (b"wOF2", "WOFF"),
        (b"\x89PNG\r\n", "descriptor"),
        (b"Dear reader", "not a font"),
    ];
    files.into_iter().for_each(|(file, words)| assert_refused(Font::from_bytes(file), words));
}

#[test]
fn changed_bytes_never_cause_a_panic() {
    let (folder, files) = files();
    let byte = prop_oneof![Just(0), Just(1), Just(0x7F), Just(0xFF), any::<u8>()];
    let changes = prop::collection::vec((any::<prop::sample::Index>(), byte), 1..4);
    proptest!(seeded(1000), |(mut file in prop::sample::select(files), changes in changes, mode in 0..5_usize)| {
        for (place, byte) in changes {
            let reach = file.len().min(1500);
            file[place.index(reach)] = byte;
        }
        if let Ok(font) = folder.open("font", &file) {
            prop_assert_eq!(font.table(Table::Glyphs).lines().count(), font.codes().len() + 1);
            let _ = (font.sheet(&SheetOptions::default()), font.info(None), Lint::from_bytes(&file));
            if let Ok(export) = font.to_libpfont(Some(ColorMode::ALL[mode])) {
                prop_assert_eq!(Lint::from_bytes(&export.data).unwrap().errors, 0);
            }
        }
    });
}
