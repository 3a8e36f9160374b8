//! `replay`: plays a PCSX2 dump.

use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};

use anyhow::ensure;
use files::{Encoding, Output};
use gs::{Backend, Picture, Profile};
use gs_dump::Dump;
use harness::{BackendChoice, Engine, Replay, Timing};
use upscale::{Scale, Upscaler};

use crate::source::Source;
use crate::{Outcome, backend_args, ui};

#[derive(clap::Args)]
#[command(group = clap::ArgGroup::new("pictures").args(["output", "frames"]).multiple(true))]
pub struct Args {
    /// The dump: .gs, .gs.xz, .gs.zst or a .zip of one, recognised by content. A scene file or the
    /// name of a built-in scene will do too
    dump: PathBuf,
    /// What draws: the software model, the GPU, or both, compared
    #[arg(long, value_name = "soft|wgpu|both", default_value_t = BackendChoice::Soft)]
    backend: BackendChoice,
    /// ideal interpolates exactly; console adds what has been measured on hardware [default: the
    /// scene's, or ideal]
    #[arg(long, value_name = "ideal|console")]
    profile: Option<Profile>,
    /// Write the final 4 MiB of GS memory, raw
    #[arg(long, value_name = "OUT")]
    vram: Option<PathBuf>,
    /// Write the last displayed picture
    #[arg(short, long, value_name = "OUT.png")]
    output: Option<PathBuf>,
    /// Write one picture for each vsync, as NAME_frame00001.png and so on
    #[arg(long, value_name = "DIR")]
    frames: Option<PathBuf>,
    /// Write the pictures as a perfect upscaler would show them at N times the size, from 2 to 8
    #[arg(long, value_name = "N", requires = "pictures", conflicts_with_all = ["loops", "threads"])]
    upscale: Option<Scale>,
    /// Also replay it this many times from memory, and print the median and least time
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..=100_000))]
    loops: Option<u32>,
    /// The software model's threads [default: one for each core]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u8).range(1..=i64::from(MAX_THREADS)))]
    threads: Option<u8>,
    /// The encoding of a scene file that is not in Unicode, such as shift_jis
    #[arg(long, value_name = "NAME")]
    encoding: Option<Encoding>,
}

const MAX_THREADS: u8 = 64;
const PROGRESS_STEPS: u64 = 1000;

pub(super) fn run(args: Args) -> anyhow::Result<Outcome> {
    let source = Source::new(&args.dump, args.encoding, args.profile)?;
    let mut roles = files::Roles::new();
    for input in source.inputs() {
        roles.input(input, format!("the input {}", input.display()));
    }
    if let Some(folder) = &args.frames {
        let prefix = frame_prefix(&args.dump);
        roles.outputs_in(folder, |name| name.starts_with(&prefix), "a frame's picture");
    }
    args.vram.iter().for_each(|path| _ = roles.output(path, "the memory"));
    args.output.iter().for_each(|path| _ = roles.output(path, "the picture"));
    roles.check()?;
    ui::make_way_for(args.vram.iter().chain(&args.output));
    if let Some(scale) = args.upscale {
        ensure!(args.backend == BackendChoice::Soft, "only --backend soft can draw --upscale");
        let last = source.count_frames()?;
        play(&args, &source, Upscaler::new(scale), |replay| upscaled(replay, &args, last))?;
        return Ok(Outcome::Success);
    }
    let mut engine = Engine::with_soft(args.backend, gs_soft::Soft::with_threads(threads(&args)))?;
    play(&args, &source, &mut engine, |replay| native(replay, &args))?;
    let outcome = backend_args::report(&engine);
    #[cfg(feature = "wgpu")]
    if let Some(gpu) = engine.gpu().filter(|_| args.loops.is_some()) {
        let gs_wgpu::Counters { submissions, dispatches, bytes_sent, bytes_read, .. } =
            gpu.counters();
        ui::say(format_args!(
            "submissions {submissions} dispatches {dispatches} bytes_sent {bytes_sent} bytes_read {bytes_read}"
        ));
    }
    if let Some(loops) = args.loops {
        let named = |error| files::Error::new(&args.dump, error);
        let dump = Dump::read(source.open(|_| {})?).map_err(|error| named(error.into()))?;
        let timing = Timing::measure(&dump, &mut engine, source.profile, loops).map_err(named)?;
        let [median, min] = [timing.median, timing.min].map(|time| time.as_secs_f64() * 1000.0);
        ui::say(format_args!("median_ms {median:.3} min_ms {min:.3}"));
    }
    Ok(outcome)
}

fn threads(args: &Args) -> NonZeroUsize {
    let cores = || std::thread::available_parallelism().map_or(1, usize::from);
    let threads = args.threads.map_or_else(cores, usize::from).min(MAX_THREADS.into());
    NonZeroUsize::new(threads).unwrap_or(NonZeroUsize::MIN)
}

/// `run` plays the dump to its end, and returns the last picture if one is wanted.
fn play<B: Backend>(
    args: &Args,
    source: &Source<'_>,
    backend: B,
    run: impl FnOnce(&mut Replay<'_, B>) -> Result<Option<Picture>, files::Error>,
) -> anyhow::Result<()> {
    // Opened first, so that a long replay does not end in an output that cannot be written.
    let mut vram = args.vram.as_ref().map(Output::create).transpose()?;
    let mut png = args.output.as_ref().map(Output::create).transpose()?;

    let progress = ui::progress(PROGRESS_STEPS);
    let input = source.open(|done| progress.set_position((done * PROGRESS_STEPS as f64) as u64))?;
    let mut replay = Replay::new(&args.dump, input, backend, source.profile)?;
    args.frames.iter().try_for_each(files::create_dir)?;
    let picture = run(&mut replay)?;
    let memory = replay.memory()?;
    progress.finish_and_clear();

    if let Some(output) = &mut vram {
        output.append(memory.bytes())?;
    }
    if let Some((output, picture)) = png.as_mut().zip(picture) {
        output.append(&harness::encode_png(&picture))?;
    }
    Output::commit_all(vram.into_iter().chain(png))?;
    replay.warnings().iter().for_each(ui::warn);
    let frames = ui::counted(replay.frames(), "frame");
    ui::good("replayed", format_args!("{}: {frames}", args.dump.display()));
    for path in [&args.vram, &args.output, &args.frames].into_iter().flatten() {
        ui::good("wrote", path.display());
    }
    Ok(())
}

fn native(
    replay: &mut Replay<'_, impl Backend>,
    args: &Args,
) -> Result<Option<Picture>, files::Error> {
    match (&args.frames, &args.output) {
        (Some(_), _) => take_pictures(replay, args, None, Replay::picture).map(Some),
        (None, Some(_)) => replay.last_picture().map(Some),
        (None, None) => {
            while replay.next_frame()? {}
            Ok(None)
        }
    }
}

/// An ideal picture is costly, so if the `last` frame is known and alone wanted, no other is drawn.
fn upscaled(
    replay: &mut Replay<'_, Upscaler>,
    args: &Args,
    last: Option<u64>,
) -> Result<Option<Picture>, files::Error> {
    let take = |replay: &mut Replay<'_, Upscaler>| {
        let display = *replay.display();
        let ideal = replay.backend().ideal(&display);
        Ok(ideal.map_err(|error| files::Error::new(&args.dump, error))?.picture().clone())
    };
    take_pictures(replay, args, last.filter(|_| args.frames.is_none()), take).map(Some)
}

/// Takes the picture of each vsync, or `only` one, and returns the last. For `--frames` each is
/// written, and named as PCSX2's runner names its own.
fn take_pictures<'a, B: Backend>(
    replay: &mut Replay<'a, B>,
    args: &Args,
    only: Option<u64>,
    take: impl Fn(&mut Replay<'a, B>) -> Result<Picture, files::Error>,
) -> Result<Picture, files::Error> {
    let mut last = None;
    while replay.next_frame()? {
        if only.is_none_or(|frame| frame == replay.frames()) {
            let picture = last.insert(take(replay)?);
            if let Some(folder) = &args.frames {
                let name = format!("{}{:05}.png", frame_prefix(&args.dump), replay.frames());
                harness::write_png(folder.join(name), picture)?;
            }
        }
    }
    last.map_or_else(|| take(replay), Ok)
}

fn frame_prefix(dump: &Path) -> String {
    format!("{}_frame", gs_dump::name::title(dump).display())
}
