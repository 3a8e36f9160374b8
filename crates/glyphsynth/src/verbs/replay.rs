//! `replay`: plays a PCSX2 dump.

use std::io::Read;
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};

use files::Output;
use gs::{Backend, Picture, Profile};
use gs_dump::Dump;
use harness::{BackendChoice, Engine, Replay, Timing};
use indicatif::ProgressBar;

use crate::{Outcome, backend_args, ui};

#[derive(clap::Args)]
pub struct Args {
    /// The dump: .gs, .gs.xz or .gs.zst, recognised by content
    dump: PathBuf,
    /// What draws: the software model, the GPU, or both, compared
    #[arg(long, value_name = "soft|wgpu|both", default_value_t = BackendChoice::Soft)]
    backend: BackendChoice,
    /// ideal interpolates exactly; console adds what has been measured on hardware
    #[arg(long, value_name = "ideal|console", default_value_t)]
    profile: Profile,
    /// Write the final 4 MiB of GS memory, raw
    #[arg(long, value_name = "OUT")]
    vram: Option<PathBuf>,
    /// Write the last displayed picture
    #[arg(short, long, value_name = "OUT.png")]
    output: Option<PathBuf>,
    /// Write one picture for each vsync, as NAME_frame00001.png and so on
    #[arg(long, value_name = "DIR")]
    frames: Option<PathBuf>,
    /// Also replay it this many times from memory, and print the median and least time
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..=100_000))]
    loops: Option<u32>,
    /// The software model's threads [default: one for each core]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u8).range(1..=i64::from(MAX_THREADS)))]
    threads: Option<u8>,
}

const MAX_THREADS: u8 = 64;

pub(super) fn run(args: Args) -> anyhow::Result<Outcome> {
    let mut roles = files::Roles::new();
    roles.input(&args.dump, format!("the input {}", args.dump.display()));
    if let Some(folder) = &args.frames {
        let prefix = frame_prefix(&args.dump);
        roles.outputs_in(folder, |name| name.starts_with(&prefix), "a frame's picture");
    }
    args.vram.iter().for_each(|path| _ = roles.output(path, "the memory"));
    args.output.iter().for_each(|path| _ = roles.output(path, "the picture"));
    roles.check()?;
    ui::make_way_for(args.vram.iter().chain(&args.output));
    let mut engine = Engine::with_soft(args.backend, gs_soft::Soft::with_threads(threads(&args)))?;
    play(&args, &mut engine)?;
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
        let dump = Dump::read(files::open(&args.dump)?).map_err(|error| named(error.into()))?;
        let timing = Timing::measure(&dump, &mut engine, args.profile, loops).map_err(named)?;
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

fn play(args: &Args, backend: &mut impl Backend) -> anyhow::Result<()> {
    // Opened first, so that a long replay does not end in an output that cannot be written.
    let mut vram = args.vram.as_ref().map(Output::create).transpose()?;
    let mut png = args.output.as_ref().map(Output::create).transpose()?;

    let (input, progress) = open(&args.dump)?;
    let mut replay = Replay::new(&args.dump, input, backend, args.profile)?;
    let picture = match &args.frames {
        Some(folder) => Some(write_frames(&mut replay, &args.dump, folder)?),
        None if png.is_some() => Some(replay.last_picture()?),
        None => {
            while replay.next_frame()? {}
            None
        }
    };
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
    let frames = replay.frames();
    let plural = if frames == 1 { "" } else { "s" };
    ui::good("replayed", format_args!("{}: {frames} frame{plural}", args.dump.display()));
    for path in [&args.vram, &args.output, &args.frames].into_iter().flatten() {
        ui::good("wrote", path.display());
    }
    Ok(())
}

/// Opens the dump behind a progress bar.
fn open(path: &Path) -> Result<(impl Read + use<>, ProgressBar), files::Error> {
    let file = files::open(path)?;
    let bar = ui::progress(file.metadata().map_or(0, |metadata| metadata.len()));
    Ok((bar.wrap_read(file), bar))
}

/// Writes a picture for each vsync, named as PCSX2's runner names its own, and returns the last.
fn write_frames(
    replay: &mut Replay<'_, impl Backend>,
    dump: &Path,
    folder: &Path,
) -> Result<Picture, files::Error> {
    files::create_dir(folder)?;
    let mut last = None;
    while replay.next_frame()? {
        let path = folder.join(format!("{}{:05}.png", frame_prefix(dump), replay.frames()));
        harness::write_png(path, last.insert(replay.picture()?))?;
    }
    last.map_or_else(|| replay.picture(), Ok)
}

fn frame_prefix(dump: &Path) -> String {
    let mut name = Path::new(dump.file_name().unwrap_or_default());
    while name
        .extension()
        .is_some_and(|end| ["gs", "xz", "zst"].iter().any(|known| end.eq_ignore_ascii_case(known)))
    {
        name = Path::new(name.file_stem().unwrap_or_default());
    }
    format!("{}_frame", name.display())
}
