//! `check`: runs scenes on our backends or on an emulator, and says what is wrong.

mod again;
mod args;
mod bless;
mod outputs;

use std::io::Write;
use std::sync::{Arc, OnceLock};
use std::time::Duration;

use harness::check::{Check, Command, Report};

use crate::scene_args::with_progress;
use crate::{Outcome, signals, ui};
pub(super) use args::Args;
use outputs::Outputs;

/// After Ctrl-C: time to end the emulators, and to write the reports if every scene has been run.
const GRACE: Duration = Duration::from_secs(8);

pub(super) fn run(args: Args) -> anyhow::Result<Outcome> {
    let check = choose(&args)?;
    if args.list {
        return list(&check);
    }
    // Made first, so that a long run does not end in an output that cannot be written.
    let outputs = Outputs::create(&args, &check)?;
    let check = bless::tolerate(&args, check.stop_on(signals::stop_flag(GRACE)))?;
    if args.bless {
        bless::bless(&args, &check)?;
    }
    // Begun at the first experiment, so that it does not draw over the scenes' bar.
    let experiments = Arc::new(OnceLock::new());
    let bar = Arc::clone(&experiments);
    let check = with_progress(check)?.on_experiment(move |runs, budget| {
        let bar = bar.get_or_init(|| ui::progress(budget as u64).with_message("experiments"));
        bar.set_position(runs as u64);
    });
    let report = judge(&args, &check);
    experiments.get().inspect(|bar| bar.finish_and_clear());
    let mut report = report?;

    report.warnings().iter().for_each(ui::warn);
    if !report.details().is_empty() {
        ui::say(report.details());
    }
    if let Some(list) = args.expect_fail.as_ref().filter(|_| args.update_list) {
        let updated = check.update_failures(&mut report)?;
        ui::good("updated", format_args!("{}: {updated}", list.display()));
    }
    outputs.write(&report)?;
    if args.report.is_none() {
        outputs::save_shrunk(&report).unwrap_or_else(ui::warn);
    }
    if report.passed() {
        ui::good("ok", report.verdict());
        return Ok(Outcome::Success);
    }
    ui::bad("FAILED", report.verdict());
    if args.report.is_none() && report.outcomes().iter().any(|it| it.difference().is_some()) {
        ui::say("Add --report DIR to see the pictures.");
    }
    Ok(Outcome::Failure)
}

fn choose(args: &Args) -> anyhow::Result<Check> {
    let check = match (&args.paths[..], args.encoding) {
        ([], None) => Check::suite(),
        ([], Some(encoding)) => Check::suite().encoding(encoding),
        (paths, encoding) => Check::open(paths, encoding)?,
    };
    let check = args.experiments.into_iter().fold(check, Check::experiments);
    let check = args.allowances().fold(check, Check::allow);
    let check = args.upscale.into_iter().fold(check, Check::upscale);
    let check = args.scenes.apply(args.crop.into_iter().fold(check, Check::crop))?;
    let check = match &args.expect_fail {
        Some(list) if args.update_list => check.expect_failures_if_any(list)?,
        Some(list) => check.expect_failures(list)?,
        None => check,
    };
    check.names()?;
    check.warnings().iter().for_each(ui::warn);
    Ok(check)
}

/// A line for each scene: in columns on a terminal, and with tabs for a program.
fn list(check: &Check) -> anyhow::Result<Outcome> {
    let cell = |text: &str| ui::printable(text.replace(['\n', '\t'], " "));
    let scenes = check.list()?;
    let width = scenes.iter().map(|(name, ..)| name.chars().count()).max().unwrap_or(0);
    let is_terminal = std::io::IsTerminal::is_terminal(&std::io::stdout());
    let mut out = ui::stdout();
    for (name, tier, description) in scenes {
        let (name, tier, description) = (cell(name), tier.name(), cell(description));
        match is_terminal {
            true => writeln!(out, "{name:width$}  {tier:7}  {description}")?,
            false => writeln!(out, "{name}\t{tier}\t{description}")?,
        }
    }
    out.flush()?;
    Ok(Outcome::Success)
}

fn judge(args: &Args, check: &Check) -> anyhow::Result<Report> {
    let mut backend = None;
    let report = if let Some(command) = &args.emulator {
        command.warnings().iter().for_each(ui::warn);
        check.command(&command.clone().timeout(args.timeout.unwrap_or(Command::DEFAULT_TIMEOUT)))?
    } else if let Some(folder) = &args.actual {
        check.pictures(folder)?
    } else {
        check.backend(*backend.insert(args.backend.open()?.choice()))?
    };
    Ok(report.with_command(again::words(args, backend)))
}
