//! The benchmark dumps, and how much work each holds.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use gs::setup::Primitive;
use gs::{Backend, BackendError, Command, Memory, Profile};
use gs_dump::Dump;
use gs_soft::Soft;

/// Each set's name, and its folder in `testdata/reference`.
pub(super) const SETS: [(&str, &str); 2] = [("text", "bench"), ("game", "game")];

pub(super) struct Benchmark {
    pub(super) set: &'static str,
    pub(super) name: String,
    pub(super) path: PathBuf,
    /// 0 unless it is a benchmark of text.
    pub(super) glyphs: u64,
    /// The pixels drawn or, if there are more of those, uploaded.
    pub(super) pixels: u64,
    /// Those that the software model's fast path leaves to its plain one.
    pub(super) plain_pixels: u64,
}

impl Benchmark {
    /// Those whose names contain one of `parts` or whose set is one, or all if there is none.
    pub(super) fn named(parts: &[String], profile: Profile) -> Result<Vec<Self>> {
        let mut all = Vec::new();
        for (set, folder) in SETS {
            all.extend(Self::listed(set, &crate::root().join("testdata/reference").join(folder))?);
        }
        let chooses = |part: &String, it: &Self| it.name.contains(part) || it.set == part;
        for part in parts {
            let names = || all.iter().map(|it| &it.name[..]).collect::<Vec<_>>().join(", ");
            let known = all.iter().any(|it| chooses(part, it));
            ensure!(known, "no benchmark's name contains {part:?}: there are {}", names());
        }
        all.retain(|it| parts.is_empty() || parts.iter().any(|part| chooses(part, it)));
        all.into_iter().map(|benchmark| benchmark.counted(profile)).collect()
    }

    fn listed(set: &'static str, folder: &Path) -> Result<Vec<Self>> {
        let table = files::read_text(folder.join("cases.tsv"), files::MIB, None)?;
        let rows: Vec<Vec<_>> = table.lines().map(|line| line.split('\t').collect()).collect();
        let (headings, rows) = rows.split_first().context("cases.tsv is empty")?;
        let benchmark = |row: &Vec<&str>| {
            let cell = |column| {
                let found = headings.iter().zip(row).find(|(heading, _)| **heading == column);
                found.map(|(_, cell)| *cell).with_context(|| format!("cases.tsv lacks {column}"))
            };
            let (path, glyphs) = (folder.join(cell("dump")?), cell("glyphs")?.parse()?);
            Ok(Self { set, name: row[0].into(), path, glyphs, pixels: 0, plain_pixels: 0 })
        };
        rows.iter().map(benchmark).collect()
    }

    fn counted(self, profile: Profile) -> Result<Self> {
        let named = |error| files::Error::new(&self.path, error);
        let dump = Dump::read(files::open(&self.path)?).map_err(named)?;
        let tally = dump.play(Tally::default(), profile).map_err(named)?.into_gs().into_backend();
        let (pixels, plain_pixels) = (tally.drawn.max(tally.uploaded), tally.soft.plain_pixels());
        Ok(Self { pixels, plain_pixels, ..self })
    }
}

/// The software model, with a count of its pixels.
#[derive(Default)]
struct Tally {
    drawn: u64,
    uploaded: u64,
    soft: Soft,
}

impl Backend for Tally {
    fn load(&mut self, memory: &Memory) {
        self.soft.load(memory);
    }

    fn execute(&mut self, command: &Command<'_>) {
        match command {
            Command::Upload(upload) => self.uploaded += u64::from(upload.count),
            Command::Draw(draw) => {
                for whole in draw.primitives().filter_map(|one| Primitive::new(draw.state, one)) {
                    let spans = whole.parts().flat_map(Primitive::spans);
                    self.drawn += spans.map(|(_, columns)| columns.len() as u64).sum::<u64>();
                }
            }
            _ => {}
        }
        self.soft.execute(command);
    }

    fn memory(&mut self) -> Result<&Memory, BackendError> {
        self.soft.memory()
    }
}
