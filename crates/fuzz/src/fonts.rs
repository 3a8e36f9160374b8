//! Opens fuzzed fonts and puts whatever loads to work.

use std::fs;
use std::path::PathBuf;
use std::sync::LazyLock;

use font::{ColorMode, Font, GsFont, Lint, OpenOptions, SheetOptions, Table};
use tempfile::TempDir;

/// Fonts with more texels than this are only read, or one of them would take up the whole run.
const MOST_TEXELS: u64 = 1 << 17;

/// A scratch copy of `testdata/fonts`, so that descriptors find pages and a `.dat` its `.raw`.
static FOLDER: LazyLock<TempDir> = LazyLock::new(|| {
    let folder = tempfile::tempdir().unwrap();
    for entry in crate::testdata("fonts").read_dir().unwrap().flatten() {
        fs::copy(entry.path(), folder.path().join(entry.file_name())).unwrap();
    }
    folder
});

/// Replaces a file of the scratch folder.
pub fn put(name: &str, data: &[u8]) -> PathBuf {
    let path = FOLDER.path().join(name);
    fs::write(&path, data).unwrap();
    path
}

/// Opens a file of the scratch folder and exercises the font. `seed` picks the options.
pub fn open(name: &str, seed: usize) {
    let mut options = OpenOptions::default();
    options.face = seed % 7 / 6;
    options.code_page = ["", "", "shift_jis", "mac-roman"][seed % 4].parse().ok();
    if let Ok(font) = Font::open(FOLDER.path().join(name), &options) {
        exercise(&font, seed);
    }
}

/// Lists, draws and converts a font. What we write must read back and break no rule.
pub fn exercise(font: &Font, seed: usize) {
    // This takes far longer than reading, which is what most runs should go to.
    if seed % 11 != 0 {
        return;
    }
    let mode = ColorMode::ALL.get(seed % 6).copied();
    let view = GsFont::new(font, mode);
    let shadows = font.codes().filter_map(|code| view.shadow(code));
    let glyphs: Vec<_> = font.codes().filter_map(|code| view.glyph(code)).chain(shadows).collect();
    let cells = glyphs.iter().map(|glyph| glyph.block().cell());
    let _ = font.info(mode).to_string();
    if cells.map(|cell| u64::from(cell.width) * u64::from(cell.height)).sum::<u64>() > MOST_TEXELS {
        return;
    }
    match seed % 5 {
        0 => drop([Table::Glyphs, Table::Shadows, Table::Kerning].map(|table| font.table(table))),
        1 => glyphs.iter().for_each(|glyph| drop(glyph.cell_texels())),
        2 => drop(font.to_bmfont("page")),
        3 => {
            let mut options = SheetOptions::default();
            (options.baselines, options.boxes, options.zoom) = (true, true, Some(1));
            drop(font.sheet(&options));
        }
        _ => {
            if let Ok(export) = font.to_libpfont(mode) {
                let lint = Lint::from_bytes(&export.data).unwrap();
                assert_eq!(lint.errors, 0, "{:#?}", lint.findings);
            }
        }
    }
}

/// A number that any change to the input changes, with which to vary the options.
pub fn seed(data: &[u8]) -> usize {
    data.iter().map(|&byte| usize::from(byte)).sum()
}

/// Reads, lints and exercises a font that needs no other file.
pub fn from_bytes(data: &[u8]) {
    if let Ok(font) = Font::from_bytes(data) {
        drop(Lint::from_bytes(data));
        exercise(&font, seed(data));
    }
}
