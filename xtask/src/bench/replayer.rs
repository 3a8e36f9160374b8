//! Running a program that replays a dump and prints `median_ms X`: ours, or a peer.

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use anyhow::{Context, Result, ensure};
use gs::Profile;
use harness::check;

const DUMP: &str = "{dump}";

pub(super) struct Replayer {
    pub(super) name: String,
    program: PathBuf,
    arguments: Vec<String>,
}

/// What a replayer printed.
pub(super) struct Run {
    pub(super) median_ms: f64,
    printed: String,
}

impl Replayer {
    pub(super) fn soft(binary: &Path, profile: Profile, threads: Option<u8>, loops: u32) -> Self {
        let mut soft = Self::ours(binary, profile, "soft", loops);
        if let Some(threads) = threads {
            soft.name += &format!(" x{threads}");
            soft.arguments.push(format!("--threads={threads}"));
        }
        soft
    }

    pub(super) fn wgpu(binary: &Path, profile: Profile, loops: u32) -> Self {
        Self::ours(binary, profile, "wgpu", loops)
    }

    fn ours(binary: &Path, profile: Profile, backend: &str, loops: u32) -> Self {
        let arguments = [
            "replay",
            DUMP,
            "--backend",
            backend,
            "--profile",
            profile.name(),
            "--loops",
            &loops.to_string(),
        ];
        Self {
            name: backend.into(),
            program: binary.into(),
            arguments: arguments.map(String::from).into(),
        }
    }

    pub(super) fn peer(line: &str) -> Result<Self> {
        let command: check::Command = line.parse().with_context(|| format!("--peer {line:?}"))?;
        let (program, arguments) = command.words().split_first().context("--peer is empty")?;
        let takes_dump = arguments.iter().any(|word| word.contains(DUMP));
        ensure!(takes_dump, "--peer {line:?} needs {DUMP} among its arguments");
        Ok(Self { name: line.into(), program: program.into(), arguments: arguments.into() })
    }

    pub(super) fn run(&self, dump: &Path) -> Result<Run> {
        let fill = |word: &String| {
            word.split(DUMP).map(OsString::from).collect::<Vec<_>>().join(dump.as_os_str())
        };
        let output = Command::new(&self.program).args(self.arguments.iter().map(fill)).output();
        let output = output.with_context(|| format!("cannot run {}", self.program.display()))?;
        let printed =
            [&output.stdout, &output.stderr].map(|bytes| String::from_utf8_lossy(bytes)).join("\n");
        let failure = |what: String| {
            let last = printed.trim().lines().last().map(|line| format!(". Its last line: {line}"));
            format!("`{}` on {} {what}{}", self.name, dump.display(), last.unwrap_or_default())
        };
        ensure!(output.status.success(), failure(format!("ended with {}", output.status)));
        let median_ms = figure(&printed, "median_ms").filter(|ms| ms.is_finite() && *ms > 0.0);
        let median_ms = median_ms
            .with_context(|| failure("printed no `median_ms X` (does it need --loops?)".into()))?;
        Ok(Run { median_ms, printed })
    }
}

impl Run {
    pub(super) fn figure(&self, key: &str) -> Option<f64> {
        figure(&self.printed, key)
    }
}

/// The number after the last `key` that has one.
fn figure(printed: &str, key: &str) -> Option<f64> {
    let words: Vec<_> = printed.split_whitespace().collect();
    words.windows(2).rev().filter(|pair| pair[0] == key).find_map(|pair| pair[1].parse().ok())
}

/// Builds the optimised `glyphsynth`, without the window, and returns where it is.
pub(super) fn build_release() -> Result<PathBuf> {
    let output = Command::new(std::env::var_os("CARGO").unwrap_or("cargo".into()))
        .args(["build", "--release", "--package", "glyphsynth", "--no-default-features"])
        .args(["--features", "wgpu", "--message-format", "json-render-diagnostics"])
        .current_dir(crate::root())
        .stderr(Stdio::inherit())
        .output()
        .context("cannot run cargo")?;
    ensure!(output.status.success(), "the release build failed");
    let messages =
        serde_json::Deserializer::from_slice(&output.stdout).into_iter::<serde_json::Value>();
    let executable =
        messages.flatten().find_map(|message| Some(message["executable"].as_str()?.into()));
    executable.context("cargo named no executable")
}
