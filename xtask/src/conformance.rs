//! `cargo xtask conformance DIR`: checks our font readers against other decoders' tables.

use std::io::Read;
use std::path::{Path, PathBuf};

use anyhow::{bail, ensure};
use font::{Font, OpenOptions, Table};
use glyphsynth::{Outcome, ui};

const TABLE_LIMIT: u64 = 64 * files::MIB;

#[derive(clap::Args)]
pub(crate) struct Args {
    /// A folder tree of fonts, each beside its FONT.glyphs.tsv, .shadow.tsv, .kerning.tsv or
    /// .fontN.tsv (the glyphs of face N). A table may be compressed as .zst
    dir: PathBuf,
}

pub(crate) fn run(args: Args) -> anyhow::Result<Outcome> {
    let cases: Vec<Case> = files::list(&args.dir)?.into_iter().filter_map(Case::of).collect();
    if cases.is_empty() {
        bail!("{}: holds no table such as FONT.glyphs.tsv", args.dir.display());
    }
    let (mut rows, mut failures) = (0, 0);
    for case in &cases {
        match case.check() {
            Ok(matched) => rows += matched,
            Err(error) => {
                failures += 1;
                ui::bad("FAIL", format_args!("{}: {error}", case.expected.display()));
            }
        }
    }
    if failures > 0 {
        ui::bad("failed", format_args!("{failures} of {} tables differ", cases.len()));
        return Ok(Outcome::Failure);
    }
    ui::good("ok", format_args!("{0} of {0} tables match, {rows} rows in all", cases.len()));
    Ok(Outcome::Success)
}

/// An expected table, and what its name says that it lists.
struct Case {
    expected: PathBuf,
    font: PathBuf,
    face: usize,
    table: Table,
}

impl Case {
    fn of(expected: PathBuf) -> Option<Self> {
        let name = expected.file_name()?.to_str()?;
        let name = name.strip_suffix(".zst").unwrap_or(name).strip_suffix(".tsv")?;
        let (font, kind) = name.rsplit_once('.')?;
        let (table, face) = match kind {
            "glyphs" => (Table::Glyphs, 0),
            "shadow" => (Table::Shadows, 0),
            "kerning" => (Table::Kerning, 0),
            _ => (Table::Glyphs, kind.strip_prefix("font")?.parse().ok()?),
        };
        Some(Self { font: expected.with_file_name(font), expected, face, table })
    }

    /// The number of rows, if all match.
    fn check(&self) -> anyhow::Result<usize> {
        let mut options = OpenOptions::default();
        options.face = self.face;
        compare(&read_table(&self.expected)?, &Font::open(&self.font, &options)?.table(self.table))
    }
}

fn read_table(path: &Path) -> anyhow::Result<String> {
    if path.extension().is_none_or(|extension| extension != "zst") {
        return Ok(files::read_text(path, TABLE_LIMIT, None)?);
    }
    let mut bytes = Vec::new();
    let decoder = ruzstd::decoding::StreamingDecoder::new(files::open(path)?)?;
    decoder.take(TABLE_LIMIT).read_to_end(&mut bytes)?;
    Ok(files::decode_text(&bytes, None)?)
}

/// An expected `-` is a matter of choice, and matches anything.
fn compare(expected: &str, actual: &str) -> anyhow::Result<usize> {
    for (line, (expected, actual)) in (1..).zip(expected.lines().zip(actual.lines())) {
        let [want, got] = [expected, actual].map(|row| row.split('\t').collect::<Vec<_>>());
        let same = want.len() == got.len()
            && want.iter().zip(&got).all(|(want, got)| *want == "-" || want == got);
        ensure!(same, "line {line} should be `{}`, but is `{}`", want.join(" "), got.join(" "));
    }
    let [want, got] = [expected, actual].map(|table| table.lines().count().saturating_sub(1));
    ensure!(want == got, "there should be {want} rows, but there are {got}");
    Ok(want)
}
