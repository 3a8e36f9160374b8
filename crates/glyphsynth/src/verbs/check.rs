//! `check`: runs scenes on our backends or on an emulator, and says what is wrong.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::Duration;

use harness::check::{Check, Command, Report};
use harness::{Blessed, Golden};
use signal_hook::consts::TERM_SIGNALS;

use crate::backend_args::BackendArgs;
use crate::scene_args::{SceneArgs, with_progress};
use crate::{Outcome, ui};

#[derive(clap::Args)]
pub struct Args {
    /// A folder of your own scene files and dumps, each with NAME.png beside it
    /// [default: the built-in suite]
    scenes_dir: Option<PathBuf>,
    /// Run this for each scene, without a shell. It reads {dump}, and writes {png} (PNG or BMP),
    /// {vram} (4 MiB, raw) or pictures into {dir}
    #[arg(long, value_name = "COMMAND", conflicts_with_all = ["actual", "backend"])]
    emulator: Option<Command>,
    /// How long the emulator may take over one scene [default: 30]
    #[arg(long, value_name = "SECONDS", requires = "emulator", value_parser = seconds)]
    timeout: Option<Duration>,
    /// Judge pictures made elsewhere: NAME.png, NAME.bmp, NAME.vram or NAME/NAME_frame*.png
    #[arg(long, value_name = "DIR", conflicts_with = "backend")]
    actual: Option<PathBuf>,
    #[command(flatten)]
    backend: BackendArgs,
    /// Make the goldens of SCENES_DIR from the software model, and then check them
    #[arg(long, requires = "scenes_dir", conflicts_with_all = ["emulator", "actual"])]
    bless: bool,
    /// A list of scenes that are known to fail; any change from it fails the check
    #[arg(long, value_name = "FILE")]
    expect_fail: Option<PathBuf>,
    /// Write a web page, DIR/index.html, and the list of failures, DIR/failures.txt
    #[arg(long, value_name = "DIR")]
    report: Option<PathBuf>,
    /// Write the results as JUnit XML
    #[arg(long, value_name = "FILE")]
    junit: Option<PathBuf>,
    /// Write the results and the diagnosis as JSON
    #[arg(long, value_name = "FILE")]
    json: Option<PathBuf>,
    #[command(flatten)]
    scenes: SceneArgs,
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    let seconds = text.parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    seconds.filter(|time| !time.is_zero()).ok_or("expected a number of seconds above 0")
}

pub(super) fn run(args: Args) -> anyhow::Result<Outcome> {
    let check = choose(&args)?;
    // Made first, so that a long run does not end in an output that cannot be written.
    let outputs = Outputs::create(&args, &check)?;
    if let Some(folder) = args.scenes_dir.as_ref().filter(|_| args.bless) {
        bless(&check, folder)?;
    }
    let report = judge(&args, with_progress(check)?)?;

    report.warnings().iter().for_each(ui::warn);
    if !report.details().is_empty() {
        ui::say(report.details());
    }
    outputs.write(&report)?;
    if report.passed() {
        ui::good("ok", report.verdict());
        return Ok(Outcome::Success);
    }
    ui::bad("FAILED", report.verdict());
    if args.report.is_none() {
        ui::say("Add --report DIR to see the pictures.");
    }
    Ok(Outcome::Failure)
}

fn choose(args: &Args) -> anyhow::Result<Check> {
    let check = args.scenes_dir.as_ref().map_or_else(|| Ok(Check::suite()), Check::folder)?;
    let mut check = args.scenes.apply(check)?;
    if let Some(list) = &args.expect_fail {
        check = check.expect_failures(list)?;
    }
    check.names()?;
    check.warnings().iter().for_each(ui::warn);
    Ok(check)
}

fn judge(args: &Args, check: Check) -> anyhow::Result<Report> {
    let text = |path: &PathBuf| path.to_string_lossy().into_owned();
    let mut words = vec!["glyphsynth".to_owned(), "check".to_owned()];
    words.extend(args.scenes_dir.iter().map(text));
    let report = if let Some(command) = &args.emulator {
        words.extend(["--emulator".into(), command.to_string()]);
        words.extend(args.timeout.map(|time| format!("--timeout={}", time.as_secs_f64())));
        command.warnings().iter().for_each(ui::warn);
        let timeout = args.timeout.unwrap_or(Command::DEFAULT_TIMEOUT);
        check.stop_on(interrupts()?).command(&command.clone().timeout(timeout))?
    } else if let Some(folder) = &args.actual {
        words.extend(["--actual".into(), text(folder)]);
        check.pictures(folder)?
    } else {
        let choice = args.backend.open()?.choice();
        words.extend(["--backend".into(), choice.to_string()]);
        check.backend(choice)?
    };
    Ok(report.with_command(words))
}

/// Emulators run in process groups of their own, which Ctrl-C does not reach, so the check has to
/// end them. A second signal ends this program at once.
fn interrupts() -> std::io::Result<Arc<AtomicBool>> {
    let flag = Arc::new(AtomicBool::new(false));
    for &signal in TERM_SIGNALS {
        signal_hook::flag::register_conditional_default(signal, Arc::clone(&flag))?;
        signal_hook::flag::register(signal, Arc::clone(&flag))?;
    }
    Ok(flag)
}

fn bless(check: &Check, folder: &Path) -> anyhow::Result<()> {
    for (golden, blessed) in check.bless()? {
        match blessed {
            Blessed::New => ui::good("new", golden.display()),
            Blessed::Changed => ui::good("changed", golden.display()),
            Blessed::Unchanged => {}
        }
    }
    for orphan in Golden::orphans(folder)?.iter().filter(|at| !check.inputs().contains(at)) {
        ui::warn(format_args!("{} is the golden of no scene or dump", orphan.display()));
    }
    Ok(())
}

/// Everything that the check reads.
fn roles(args: &Args, check: &Check) -> Result<files::Roles, files::Error> {
    let mut roles = check.roles();
    for word in args.emulator.iter().flat_map(Command::words) {
        for path in [word.as_str(), word.split_once('=').map_or("", |(_, value)| value)] {
            roles.input(path, "an input that the emulator's command names");
        }
    }
    for picture in args.actual.iter().map(files::list).collect::<Result<Vec<_>, _>>()?.concat() {
        let is = |end| picture.extension().is_some_and(|own| own.eq_ignore_ascii_case(end));
        if ["png", "bmp", "vram"].into_iter().any(is) {
            roles.input(picture, "an input, one of the emulator's pictures");
        }
    }
    Ok(roles)
}

type Form = fn(&Report) -> String;

/// Files that have been begun, each with the form of the report that goes in it.
struct Outputs(Vec<(PathBuf, files::Output, Form)>);

impl Outputs {
    fn create(args: &Args, check: &Check) -> Result<Self, files::Error> {
        let in_report = |name| args.report.as_ref().map(|folder| folder.join(name));
        let wanted: [(_, _, Form); 4] = [
            (in_report("index.html"), "the report's page", Report::to_html),
            (in_report("failures.txt"), "the report's list of failures", Report::to_failure_list),
            (args.junit.clone(), "the JUnit file", Report::to_junit),
            (args.json.clone(), "the JSON report", Report::to_json),
        ];
        let paths = || wanted.iter().filter_map(|(path, ..)| path.as_ref());
        let mut roles = roles(args, check)?;
        for (path, role, _) in &wanted {
            path.iter().for_each(|path| _ = roles.output(path, *role));
        }
        roles.check()?;
        ui::make_way_for(paths());
        args.report.iter().try_for_each(files::create_dir)?;
        let begin = |(path, _, form): (Option<PathBuf>, _, _)| {
            path.map(|path| files::Output::create(&path).map(|output| (path, output, form)))
        };
        wanted.into_iter().filter_map(begin).collect::<Result<_, _>>().map(Self)
    }

    fn write(self, report: &Report) -> Result<(), files::Error> {
        let (mut paths, mut outputs) = (Vec::new(), Vec::new());
        for (path, output, form) in self.0 {
            outputs.push_mut(output).append(form(report).as_bytes())?;
            paths.push(path);
        }
        files::Output::commit_all(outputs)?;
        paths.iter().for_each(|path| ui::good("wrote", path.display()));
        Ok(())
    }
}
