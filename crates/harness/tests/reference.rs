//! Every dump in `testdata/reference`, as a named test on each backend.

use std::collections::HashMap;
use std::io::Read;
use std::path::{Path, PathBuf};

use gs::{Backend, Buffer, BufferWidth, Memory, Page, Profile, Psm, Rect, Warning};
use gs_dump::Dump;
use gs_soft::{Plain, Soft};
use harness::{BackendChoice, Engine};
use libtest_mimic::{Arguments, Failed, Trial};

/// One row of a `cases.tsv`.
#[derive(Clone)]
struct Case {
    folder: PathBuf,
    columns: HashMap<String, String>,
}

impl Case {
    fn all(set: &str) -> Vec<Self> {
        let folder =
            Path::new(env!("CARGO_MANIFEST_DIR")).join("../../testdata/reference").join(set);
        let table = std::fs::read_to_string(folder.join("cases.tsv")).unwrap();
        let mut rows = table.lines().map(|line| line.split('\t').map(String::from));
        let names: Vec<_> = rows.next().unwrap().collect();
        let case = |row| Self {
            folder: folder.clone(),
            columns: std::iter::zip(names.clone(), row).collect(),
        };
        rows.map(case).collect()
    }

    fn number(&self, column: &str) -> f64 {
        self.columns[column].parse().unwrap()
    }

    fn replay(&self, backend: impl Backend, profile: Profile) -> Result<Memory, Failed> {
        let dump = Dump::read(files::open(self.folder.join(&self.columns["dump"]))?)?;
        let mut player = dump.play(backend, profile)?;
        let warnings = match self.columns["case"].as_str() {
            _ if profile == Profile::Console => &[][..],
            "copy/ct16_to_ct32" | "copy/ct32_to_ct16" => &[Warning::CopyBetweenSizes],
            "copy/diagonal" | "copy/down_32" | "copy/down_64" => &[Warning::CopyOverItself],
            _ => &[],
        };
        assert_eq!((dump.cut_short, player.gs().warnings()), (None, warnings));
        Ok(player.gs().memory()?.clone())
    }

    fn judge(&self, mut actual: Memory) -> Result<(), Failed> {
        let file = files::open(self.folder.join(format!("{}.vram.zst", self.columns["case"])))?;
        let mut bytes = Vec::new();
        ruzstd::decoding::StreamingDecoder::new(file)?.read_to_end(&mut bytes)?;
        let expected = Memory::from_bytes(&bytes).unwrap();
        if self.columns["class"] == "interpolated" {
            self.judge_frame(&expected, &mut actual)?;
        }
        same(&expected, &actual)
    }

    /// Applies the tolerance, and leaves the expected frame in `actual`.
    fn judge_frame(&self, expected: &Memory, actual: &mut Memory) -> Result<(), Failed> {
        let (fbp, fbw) = (Page(self.number("fbp") as u16), BufferWidth(self.number("fbw") as u8));
        let frame = Buffer::new(fbp.block(), fbw, Psm::Ct32);
        let area = Rect::new(0, 0, self.number("width") as u32, self.number("height") as u32);
        let delta = self.number("tol_delta") as u8;
        let mut beyond = 0;
        for at in area.pixels().map(|(x, y)| frame.locate(x, y)) {
            let channels =
                std::iter::zip(expected.read(at).to_le_bytes(), actual.read(at).to_le_bytes());
            beyond += u32::from(channels.into_iter().any(|(a, b)| a.abs_diff(b) > delta));
            actual.write(at, expected.read(at));
        }
        match f64::from(beyond) <= self.number("tol_share") * area.area() as f64 {
            true => Ok(()),
            false => Err(format!("{beyond} pixels are off by more than {delta}").into()),
        }
    }
}

fn same(expected: &Memory, actual: &Memory) -> Result<(), Failed> {
    if expected == actual {
        return Ok(());
    }
    let words = std::iter::zip(expected.words(), actual.words());
    let (index, (want, got)) = words.enumerate().find(|(_, (want, got))| want != got).unwrap();
    Err(format!("the word at {:#x} is {got:#010x}, not {want:#010x}", index * 4).into())
}

/// The profile under which a case's expected memory holds. Uploads are the same in both.
fn holds_in(set: &str, name: &str, profile: Profile) -> bool {
    match set {
        // That case shows how PCSX2 sizes its cache, and not what is reported of consoles.
        "edges" => profile == Profile::Ideal || name != "tw-above-10",
        "console" | "readings" => profile == Profile::Console || name.starts_with("upload/"),
        _ => profile == Profile::Ideal,
    }
}

fn on_soft(case: &Case, profile: Profile) -> Result<Memory, Failed> {
    let memory = case.replay(Soft::new(), profile)?;
    same(&case.replay(Plain::new(), profile)?, &memory)?;
    Ok(memory)
}

/// The cross-check compares all 4 MiB, so the memory that it returns is the GPU's too.
fn on_wgpu(case: &Case, profile: Profile) -> Result<Memory, Failed> {
    let mut both = Engine::new(BackendChoice::Both)?;
    let memory = case.replay(&mut both, profile)?;
    both.disagreement().map_or(Ok(memory), |disagreement| Err(disagreement.into()))
}

type Run = fn(&Case, Profile) -> Result<Memory, Failed>;

fn trials(backend: BackendChoice, run: Run) -> Vec<Trial> {
    // In CI nothing is skipped: the tests run, and fail with the reason.
    let skip = Engine::new(backend).err().filter(|_| std::env::var_os("CI").is_none());
    if let Some(why) = &skip {
        eprintln!("SKIPPING the reference cases on {backend}: {why}");
    }
    let mut trials = Vec::new();
    for (set, count) in [("gs", 319), ("console", 38), ("edges", 9), ("readings", 24), ("bench", 6)]
    {
        let cases = Case::all(set);
        assert_eq!(cases.len(), count, "cases in {set}");
        for case in cases {
            for &profile in Profile::ALL {
                let (case, name) = (case.clone(), case.columns["case"].clone());
                let judged = holds_in(set, &name, profile);
                let trial = Trial::test(format!("{backend}::{profile}::{set}/{name}"), move || {
                    let memory = run(&case, profile)?;
                    if judged { case.judge(memory) } else { Ok(()) }
                });
                trials.push(trial.with_ignored_flag(skip.is_some()));
            }
        }
    }
    trials
}

fn main() {
    let mut all = trials(BackendChoice::Soft, on_soft);
    all.extend(trials(BackendChoice::Wgpu, on_wgpu));
    libtest_mimic::run(&Arguments::from_args(), all).exit();
}
