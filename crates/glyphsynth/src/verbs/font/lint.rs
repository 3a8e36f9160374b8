//! `font lint FONT`

use std::path::PathBuf;

use font::{Lint, Severity};

use crate::{Outcome, ui};

#[derive(clap::Args)]
pub(super) struct Args {
    /// A libpfont file, plain or packed
    font: PathBuf,
}

pub(super) fn run(args: Args) -> anyhow::Result<Outcome> {
    let Lint { findings, errors, warnings, .. } = Lint::open(&args.font)?;
    let path = args.font.display();
    for finding in &findings {
        match finding.severity {
            Severity::Error => ui::bad("error:", format_args!("{path}: {finding}")),
            Severity::Warning => ui::say(format_args!("warning: {path}: {finding}")),
        }
    }
    if findings.len() < errors + warnings {
        ui::say(format_args!("... and {} more", errors + warnings - findings.len()));
    }
    let count = |n: usize, noun: &str| format!("{n} {noun}{}", if n == 1 { "" } else { "s" });
    match (errors, warnings) {
        (0, 0) => ui::good("clean", path),
        (0, _) => ui::good("ok", format_args!("{path}: {}", count(warnings, "warning"))),
        _ => ui::bad(
            "failed",
            format_args!("{path}: {}, {}", count(errors, "error"), count(warnings, "warning")),
        ),
    }
    Ok(if errors == 0 { Outcome::Success } else { Outcome::Failure })
}
