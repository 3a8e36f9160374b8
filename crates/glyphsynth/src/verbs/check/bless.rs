//! `check --bless` and `--tolerance`.

use std::collections::HashMap;
use std::path::PathBuf;

use harness::check::Check;
use harness::{Blessed, Golden};

use super::args::{Args, Stated};
use crate::ui;

/// Gives dumps the tolerance that the options state.
pub(super) fn tolerate(args: &Args, check: Check) -> anyhow::Result<Check> {
    Ok(match args.tolerance {
        Some(Stated::Fixed(tolerance)) => check.tolerate(|_| Some(tolerance)),
        Some(Stated::Proposed) => {
            let proposed: HashMap<_, _> = check.propose_tolerances(|_| true)?.into_iter().collect();
            check.tolerate(|path| proposed.get(path).copied())
        }
        None => check,
    })
}

pub(super) fn bless(args: &Args, check: &Check) -> anyhow::Result<()> {
    let blessed = check.bless()?;
    for (golden, blessed) in &blessed {
        match blessed {
            Blessed::New => ui::good("new", golden.display()),
            Blessed::Changed => ui::good("changed", golden.display()),
            Blessed::Unchanged => {}
        }
    }
    for (path, text) in check.tolerance_files()? {
        files::write(&path, text)?;
        ui::good("wrote", path.display());
    }
    if args.tolerance.is_none() {
        propose(check, &blessed)?;
    }
    for folder in args.paths.iter().filter(|path| path.is_dir()) {
        for orphan in Golden::orphans(folder)?.iter().filter(|at| !check.inputs().contains(at)) {
            ui::warn(format_args!("{} is the golden of no scene or dump", orphan.display()));
        }
    }
    Ok(())
}

/// A looser test is the user's to accept, so nothing is written.
fn propose(check: &Check, blessed: &[(PathBuf, Blessed)]) -> anyhow::Result<()> {
    let is_unchanged =
        |path: &PathBuf| blessed.contains(&(path.with_extension("png"), Blessed::Unchanged));
    let proposals = check.propose_tolerances(|path| !is_unchanged(path))?;
    for (path, tolerance) in &proposals {
        let (path, levels, pixels) = (path.display(), tolerance.levels, tolerance.pixels);
        ui::good("proposed", format_args!("{path}: levels = {levels}, pixels = {pixels}"));
    }
    if !proposals.is_empty() {
        ui::say(
            "Right emulators round gradients and filters differently, and a dump is judged exactly \
             until\nit has a tolerance. Add --tolerance proposed to save these.",
        );
    }
    Ok(())
}
