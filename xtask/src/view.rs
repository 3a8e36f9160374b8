//! `cargo xtask view`: the one verb that needs a second build, with the window's dependencies.

use std::process::{Command, ExitCode};

use anyhow::Context;

/// Runs the real binary with this process's arguments.
pub(crate) fn run() -> ExitCode {
    let cargo = std::env::var_os("CARGO").unwrap_or_else(|| "cargo".into());
    // With no package named, features resolve as for the whole workspace, and so as for xtask.
    let status = Command::new(cargo)
        .args(["run", "--bin", "glyphsynth", "--manifest-path"])
        .arg(crate::root().join("Cargo.toml"))
        .arg("--")
        .args(std::env::args_os().skip(1))
        .status()
        .context("cannot run cargo");
    match status {
        Ok(status) => ExitCode::from(if status.success() { 0 } else { 2 }),
        Err(error) => glyphsynth::ui::finish(Err(error)),
    }
}
