//! The benchmark dumps, and how much work each holds.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use gs::setup::Primitive;
use gs::{Backend, BackendError, Command, Memory, Profile};
use gs_dump::Dump;

pub(super) struct Benchmark {
    pub(super) name: String,
    pub(super) path: PathBuf,
    pub(super) glyphs: u64,
    /// The pixels drawn or, if it draws no glyphs, uploaded.
    pub(super) pixels: u64,
}

impl Benchmark {
    /// Those whose names contain one of `parts`, or all if there is none.
    pub(super) fn named(parts: &[String]) -> Result<Vec<Self>> {
        let folder = crate::root().join("testdata").join("reference").join("bench");
        let table = files::read_text(folder.join("cases.tsv"), files::MIB, None)?;
        let rows: Vec<Vec<_>> = table.lines().map(|line| line.split('\t').collect()).collect();
        let (headings, rows) = rows.split_first().context("cases.tsv is empty")?;
        let names: Vec<_> = rows.iter().map(|row| row[0]).collect();
        for part in parts {
            let known = names.iter().any(|name| name.contains(part));
            ensure!(known, "no benchmark's name contains {part:?}: there are {}", names.join(", "));
        }
        let benchmark = |row: &Vec<&str>| {
            let cell = |column| {
                let found = headings.iter().zip(row).find(|(heading, _)| **heading == column);
                found.map(|(_, cell)| *cell).with_context(|| format!("cases.tsv lacks {column}"))
            };
            let (path, glyphs) = (folder.join(cell("dump")?), cell("glyphs")?.parse()?);
            let Tally { drawn, uploaded, .. } = Tally::of(&path)?;
            Ok(Self {
                name: row[0].into(),
                path,
                glyphs,
                pixels: if glyphs > 0 { drawn } else { uploaded },
            })
        };
        let wanted =
            |row: &&Vec<&str>| parts.is_empty() || parts.iter().any(|part| row[0].contains(part));
        rows.iter().filter(wanted).map(benchmark).collect()
    }
}

/// A backend that only counts pixels.
#[derive(Default)]
struct Tally {
    drawn: u64,
    uploaded: u64,
    memory: Memory,
}

impl Tally {
    fn of(path: &Path) -> Result<Self> {
        let named = |error| files::Error::new(path, error);
        let dump = Dump::read(files::open(path)?).map_err(named)?;
        Ok(dump.play(Self::default(), Profile::Ideal).map_err(named)?.into_gs().into_backend())
    }
}

impl Backend for Tally {
    fn load(&mut self, _: &Memory) {}

    fn execute(&mut self, command: &Command<'_>) {
        match command {
            Command::Upload(upload) => self.uploaded += u64::from(upload.count),
            Command::Draw(draw) => {
                for primitive in draw.primitives().filter_map(|one| Primitive::new(draw.state, one))
                {
                    self.drawn +=
                        primitive.bounds.pixels().filter(|&(x, y)| primitive.covers(x, y)).count()
                            as u64;
                }
            }
            _ => {}
        }
    }

    fn memory(&mut self) -> Result<&Memory, BackendError> {
        Ok(&self.memory)
    }
}
