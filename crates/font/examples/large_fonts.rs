//! Writes a font of any number of glyphs in every format, to measure how time and memory scale:
//! `cargo run -p glyphsynth-font --example large_fonts -- 65000 DIR`.

#[allow(dead_code, reason = "the tests use the rest")]
#[path = "../tests/it/support/mod.rs"]
mod support;

use std::path::Path;

use font::Font;
use support::{Ink, oni, pgf};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let [_, count, folder] = &std::env::args().collect::<Vec<_>>()[..] else {
        return Err("expected a glyph count of up to 65000, and a folder".into());
    };
    let (count, folder) = (count.parse::<u16>()?.min(65_000), Path::new(folder));
    let shapes: Vec<Ink> = (' '..='~').map(Ink::of).collect();
    let inks = (32..).zip(shapes.iter().cycle()).map(|(code, ink)| Ink { code, ..ink.clone() });
    let inks: Vec<Ink> = inks.take(count.into()).collect();
    files::create_dir(folder)?;

    let pgf = pgf::write(2, &inks.iter().cloned().map(pgf::Character::plain).collect::<Vec<_>>());
    let font = Font::from_bytes(&pgf)?;
    files::write(folder.join("large.pgf"), pgf)?;
    font.to_libpfont(None)?.save(folder.join("large.pf"), &font)?;
    font.to_bmfont("large")?.save(folder.join("large.fnt"), &font)?;
    let (dat, _) = oni::write(oni::PC, false, &[oni::Face { points: 20, style: 0, inks }]);
    Ok(files::write(folder.join("large.dat"), dat)?)
}
