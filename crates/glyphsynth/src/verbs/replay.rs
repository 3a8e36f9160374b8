//! `replay`: plays a PCSX2 dump.

use std::io::Read;
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};

use files::{Encoding, Output};
use gs::{Backend, Picture, Profile};
use gs_dump::Dump;
use harness::inspect::Subject;
use harness::{BackendChoice, Engine, Replay, Timing};

use crate::{Outcome, backend_args, ui};

#[derive(clap::Args)]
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
    let source = Source::new(&args)?;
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
    let mut engine = Engine::with_soft(args.backend, gs_soft::Soft::with_threads(threads(&args)))?;
    play(&args, &source, &mut engine)?;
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

fn play(args: &Args, source: &Source<'_>, backend: &mut impl Backend) -> anyhow::Result<()> {
    // Opened first, so that a long replay does not end in an output that cannot be written.
    let mut vram = args.vram.as_ref().map(Output::create).transpose()?;
    let mut png = args.output.as_ref().map(Output::create).transpose()?;

    let progress = ui::progress(PROGRESS_STEPS);
    let input = source.open(|done| progress.set_position((done * PROGRESS_STEPS as f64) as u64))?;
    let mut replay = Replay::new(&args.dump, input, backend, source.profile)?;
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
    let frames = ui::counted(replay.frames(), "frame");
    ui::good("replayed", format_args!("{}: {frames}", args.dump.display()));
    for path in [&args.vram, &args.output, &args.frames].into_iter().flatten() {
        ui::good("wrote", path.display());
    }
    Ok(())
}

/// What is played. A dump does not go through [`Subject`], which would hold a piped one in memory.
struct Source<'a> {
    path: &'a Path,
    scene: Option<Subject>,
    profile: Profile,
}

impl<'a> Source<'a> {
    fn new(args: &'a Args) -> Result<Self, files::Error> {
        let path = args.dump.as_path();
        let may_be_scene = path.is_dir() || !path.exists() || files::has_extension(path, &["toml"]);
        let scene = may_be_scene.then(|| Subject::open(path, args.encoding)).transpose()?;
        let programs = scene.iter().filter_map(Subject::program);
        programs.flat_map(|program| &program.warnings).for_each(ui::warn);
        let profile = args.profile.or(scene.as_ref().map(Subject::profile)).unwrap_or_default();
        Ok(Self { path, scene, profile })
    }

    fn inputs(&self) -> Vec<&Path> {
        let of_scene = self.scene.iter().flat_map(Subject::inputs).map(PathBuf::as_path);
        of_scene.chain(self.scene.is_none().then_some(self.path)).collect()
    }

    fn open(&'a self, progress: impl FnMut(f64) + 'a) -> Result<Box<dyn Read + 'a>, files::Error> {
        match &self.scene {
            Some(scene) => scene.dump(progress),
            None => gs_dump::open_watched(self.path, progress),
        }
    }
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
    format!("{}_frame", gs_dump::name::title(dump).display())
}
