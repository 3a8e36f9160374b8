//! The options of `check`.

use std::path::PathBuf;
use std::time::Duration;

use files::Encoding;
use harness::Tolerance;
use harness::check::{Allowance, Command, Scale};

use crate::backend_args::BackendArgs;
use crate::scene_args::SceneArgs;

const KNOWN: &str = "Known failures";
const OWN: &str = "Your own scenes";
const REPORTS: &str = "Reports";

#[derive(clap::Args)]
#[command(group = clap::ArgGroup::new("theirs").args(["emulator", "actual"]))]
pub struct Args {
    /// Folders, scene files or dumps of your own, each with NAME.png beside it; or built-in scenes
    /// [default: the built-in suite]
    #[arg(value_name = "SCENES_DIR|FILE|NAME")]
    pub(super) paths: Vec<PathBuf>,
    /// Run this for each scene, without a shell. It reads {dump}, {elf} or {gif}, and writes {png},
    /// {vram} (4 MiB, raw) or pictures into {dir}. With only {elf}, the pixels are read from what it
    /// prints, or from {log}
    #[arg(long, value_name = "COMMAND", conflicts_with_all = ["actual", "backend"])]
    pub(super) emulator: Option<Command>,
    /// How long the emulator may take over one scene [default: 30]
    #[arg(long, value_name = "SECONDS", requires = "emulator", value_parser = seconds)]
    pub(super) timeout: Option<Duration>,
    /// Judge what was made elsewhere: a folder of pictures named after the scenes, one picture, or
    /// the log of a PS2 program
    #[arg(long, value_name = "DIR|FILE", conflicts_with = "backend")]
    pub(super) actual: Option<PathBuf>,
    /// The frames are N times the native size, from 2 to 8, which {scale} in the command stands for.
    /// They are judged against the ideal upscaled picture
    #[arg(long, value_name = "N", requires = "theirs", conflicts_with = "tolerance")]
    pub(super) upscale: Option<Scale>,
    /// Pass scenes that differ only as GPU renderers harmlessly do: rounding, low-colour, nudge,
    /// float-z, or gpu for all of those; may be repeated, or a list with commas
    #[arg(long, value_name = "KIND", requires = "theirs", conflicts_with = "upscale")]
    #[arg(value_delimiter = ',', value_parser = allowed)]
    pub(super) allow: Vec<Allowed>,
    /// The part of each screenshot that holds the frame [default: found by itself]
    #[arg(long, value_name = "X,Y,W,H", requires = "theirs", value_parser = play::parse_crop)]
    pub(super) crop: Option<gs::Rect>,
    #[command(flatten)]
    pub(super) backend: BackendArgs,
    /// How often the diagnosis may run the emulator again [default: about as often as the scenes did]
    #[arg(long, value_name = "N", requires = "theirs")]
    pub(super) experiments: Option<usize>,
    /// Name the chosen scenes, with their tiers and what they test, and run nothing
    #[arg(long, conflicts_with_all = ["bless", "update_list", "report", "junit", "json", "markdown"])]
    pub(super) list: bool,

    /// Make the goldens from the software model, propose tolerances for dumps, and then check
    #[arg(long, requires = "paths", conflicts_with_all = ["emulator", "actual"], help_heading = OWN)]
    pub(super) bless: bool,
    /// For dumps with no NAME.tolerance: every pixel may be off by LEVELS, and PIXELS of them by
    /// more. With --bless, it is saved as NAME.tolerance [default: exact]
    #[arg(long, value_name = "LEVELS[,PIXELS]|proposed", requires = "paths", help_heading = OWN)]
    #[arg(value_parser = tolerance)]
    pub(super) tolerance: Option<Stated>,
    /// The encoding of scene files and lists that are not in Unicode, such as shift_jis
    #[arg(long, value_name = "NAME", help_heading = OWN)]
    pub(super) encoding: Option<Encoding>,

    /// A list of scenes that are known to fail; any change from it fails the check
    #[arg(long, value_name = "FILE", help_heading = KNOWN)]
    pub(super) expect_fail: Option<PathBuf>,
    /// Make that list say what fails now, keeping its comments
    #[arg(long, requires = "expect_fail", help_heading = KNOWN)]
    pub(super) update_list: bool,

    /// Write a web page, DIR/index.html, and the list of failures, DIR/failures.txt
    #[arg(long, value_name = "DIR", help_heading = REPORTS)]
    pub(super) report: Option<PathBuf>,
    /// Write a short summary for a pull request or a CI job
    #[arg(long, value_name = "FILE", help_heading = REPORTS)]
    pub(super) markdown: Option<PathBuf>,
    /// Write the results as JUnit XML
    #[arg(long, value_name = "FILE", help_heading = REPORTS)]
    pub(super) junit: Option<PathBuf>,
    /// Write the results and the diagnosis as JSON
    #[arg(long, value_name = "FILE", help_heading = REPORTS)]
    pub(super) json: Option<PathBuf>,
    #[command(flatten)]
    pub(super) scenes: SceneArgs,
}

/// The value of `--tolerance`.
#[derive(Clone, Copy)]
pub(super) enum Stated {
    Fixed(Tolerance),
    Proposed,
}

/// One word of `--allow`.
#[derive(Clone)]
pub(super) struct Allowed(Vec<Allowance>);

impl Args {
    pub(super) fn allowances(&self) -> impl Iterator<Item = Allowance> {
        let is_named = |it: &Allowance| self.allow.iter().any(|word| word.0.contains(it));
        Allowance::ALL.iter().copied().filter(is_named)
    }
}

fn allowed(text: &str) -> Result<Allowed, String> {
    match text.parse() {
        Ok(allowance) => Ok(Allowed(vec![allowance])),
        Err(_) if text.trim().eq_ignore_ascii_case("gpu") => Ok(Allowed(Allowance::ALL.to_vec())),
        Err(error) => Err(format!("{error}, or gpu for all")),
    }
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    let seconds = text.parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    seconds.filter(|time| !time.is_zero()).ok_or("expected a number of seconds above 0")
}

fn tolerance(text: &str) -> Result<Stated, &'static str> {
    let (levels, pixels) = text.split_once(',').unwrap_or((text, "0"));
    match (levels.trim().parse(), pixels.trim().parse()) {
        (Ok(levels), Ok(pixels)) => Ok(Stated::Fixed(Tolerance::new(levels, pixels))),
        _ if text.eq_ignore_ascii_case("proposed") => Ok(Stated::Proposed),
        _ => {
            Err("expected levels from 0 to 255 and perhaps pixels, such as 3 or 3,40; or proposed")
        }
    }
}
