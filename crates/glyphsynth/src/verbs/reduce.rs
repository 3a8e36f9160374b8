//! `reduce`: from a dump to the one draw that an emulator gets wrong.

use std::cell::Cell;
use std::path::PathBuf;
use std::sync::atomic::AtomicBool;
use std::time::{Duration, Instant};

use files::Encoding;
use gs::{Memory, Profile, Rect};
use harness::inspect::Subject;
use play::{Command, Found, Piece, Player};
use reduce::{Options, Reduction, Stage};

use crate::{Outcome, signals, ui};

/// After a signal, the time to write the best so far.
const GRACE: Duration = Duration::from_secs(30);

#[derive(clap::Args)]
pub struct Args {
    /// A dump, a scene file or the name of a built-in scene
    #[arg(value_name = "DUMP|SCENE")]
    subject: PathBuf,
    /// The emulator's command, as for `check`. With {vram}, one run shows every buffer
    #[arg(long, value_name = "COMMAND")]
    emulator: Command,
    /// The folder for the smallest scene, its pictures and the report
    #[arg(short, long, value_name = "DIR")]
    output: PathBuf,
    /// Chase only what is wrong in this part of the displayed picture
    #[arg(long, value_name = "X,Y,W,H", value_parser = region)]
    region: Option<Rect>,
    /// Chase only what is wrong at the end of this frame, counted from 1
    #[arg(long, value_name = "N")]
    frame: Option<u64>,
    /// Forgive this many levels in any pixel, and nothing else
    /// [default: what the rules leave open for each draw]
    #[arg(long, value_name = "LEVELS")]
    tolerance: Option<u8>,
    /// The one profile that is right [default: either]
    #[arg(long, value_name = "ideal|console")]
    profile: Option<Profile>,
    /// How long one run may take before it counts as a hang
    /// [default: 30, and less once the emulator's pace is known]
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    timeout: Option<Duration>,
    /// The encoding of a scene file that is not in Unicode, such as shift_jis
    #[arg(long, value_name = "NAME")]
    encoding: Option<Encoding>,
}

fn region(text: &str) -> Result<Rect, &'static str> {
    let numbers: Result<Vec<u16>, _> =
        text.split(',').map(|number| number.trim().parse::<u16>()).collect();
    match numbers.as_deref() {
        Ok(&[x, y, width, height]) if width.min(height) > 0 => {
            Ok(Rect::new(x.into(), y.into(), width.into(), height.into()))
        }
        _ => Err("expected X,Y,W,H in pixels, with a width and height above 0"),
    }
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    let seconds =
        text.parse::<f64>().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    seconds.filter(|time| !time.is_zero()).ok_or("expected a number of seconds above 0")
}

pub(super) fn run(args: Args) -> anyhow::Result<Outcome> {
    let subject = Subject::open(&args.subject, args.encoding)?;
    protect(&args, &subject)?;
    files::create_dir(&args.output)?;
    // Tried first, so that a long run does not end in a folder that cannot be written.
    drop(files::Output::create(args.output.join("result.json"))?);
    args.emulator.warnings().iter().for_each(ui::warn);

    let mut options = Options::default();
    (options.region, options.frame) = (args.region, args.frame);
    (options.tolerance, options.profile) = (args.tolerance, args.profile);
    let emulator = Paced { command: args.emulator, limit: args.timeout, slowest: Cell::default() };
    let bar = ui::progress(150);
    let progress = |stage, runs| {
        bar.set_position(runs as u64);
        bar.set_message(match stage {
            Stage::Surveying => "runs: comparing frames",
            Stage::Shrinking => "runs: looking for the draw",
            _ => "runs: looking for the field",
        });
    };
    let reduction =
        reduce::reduce(&subject, &emulator, &options, &signals::stop_flag(GRACE), &progress);
    bar.finish_and_clear();
    let reduction = reduction?;
    let written = reduction.write(&subject, &args.output)?;
    tell(&reduction, &written);
    Ok(if reduction.differs() { Outcome::Failure } else { Outcome::Success })
}

fn protect(args: &Args, subject: &Subject) -> Result<(), files::Error> {
    let mut roles = files::Roles::new();
    for input in subject.inputs() {
        roles.input(input, format!("the input {}", input.display()));
    }
    for word in args.emulator.words() {
        roles.input(word, "an input that the emulator's command names");
    }
    for name in reduce::FILES {
        roles.output(args.output.join(name), format!("the reduction's {name}"));
    }
    roles.check()
}

fn tell(reduction: &Reduction, written: &[PathBuf]) {
    if reduction.was_stopped {
        ui::warn("interrupted: this is the best so far");
    }
    ui::say(reduction);
    let Some(culprit) = &reduction.culprit else { return };
    let find = |name| written.iter().find(|path| path.ends_with(name));
    if let Some((path, vertices)) =
        find("reduced.toml").or(find("reduced.gs")).zip(culprit.vertices())
    {
        let texels = if culprit.has_original_texels() { "may hold some" } else { "holds none" };
        let (path, runs) = (path.display(), reduction.runs);
        ui::say(format_args!(
            "  smallest  {path}: {vertices} vertices, after {runs} runs. It {texels} of the original's texels."
        ));
    }
    find("index.html").iter().for_each(|page| ui::good("wrote", page.display()));
}

/// A hang is reduced by meeting it dozens of times, so the wait shrinks to fit the emulator's pace.
struct Paced {
    command: Command,
    limit: Option<Duration>,
    /// The longest run that ended well, and whether any has timed out.
    slowest: Cell<(Duration, bool)>,
}

impl Paced {
    fn timed<T>(&self, run: impl FnOnce(&Command) -> Option<Found<T>>) -> Option<Found<T>> {
        let (slowest, has_hung) = self.slowest.get();
        let fitted = (20 * slowest).clamp(Duration::from_secs(3), Command::DEFAULT_TIMEOUT);
        let usual = if has_hung && !slowest.is_zero() { fitted } else { Command::DEFAULT_TIMEOUT };
        let start = Instant::now();
        let found = run(&self.command.clone().timeout(self.limit.unwrap_or(usual)));
        self.slowest.set(match &found {
            Some(Ok(Ok(_))) => (slowest.max(start.elapsed()), has_hung),
            Some(Ok(Err(nothing))) => (slowest, has_hung || nothing.cause == play::Cause::TimedOut),
            _ => (slowest, has_hung),
        });
        found
    }
}

impl Player for Paced {
    fn play(&self, piece: &Piece<'_>, stop: &AtomicBool) -> Found {
        self.timed(|command| Some(command.play(piece, stop))).expect("a command always plays")
    }

    fn memory(&self, piece: &Piece<'_>, stop: &AtomicBool) -> Option<Found<Memory>> {
        self.timed(|command| command.memory(piece, stop))
    }
}
