//! The `glyphsynth` command line: arguments in, words out.
//!
//! It is a library only so that `cargo xtask` can offer the same verbs without a second build.
//! To test an emulator from Rust, use `glyphsynth-harness`.

mod backend_args;
mod font_args;
mod preview;
mod scene_args;
mod signals;
mod source;
#[doc(hidden)]
pub mod ui;
mod values;
mod verbs;

use std::process::ExitCode;

use clap::Parser;

#[doc(hidden)]
pub use verbs::{Outcome, Verb};

/// Draws text as the PlayStation 2's Graphics Synthesizer does, and tests emulators against it.
#[derive(Parser)]
#[command(name = "glyphsynth", version, after_help = STATUS_HELP)]
struct Cli {
    #[command(subcommand)]
    verb: Verb,
}

const STATUS_HELP: &str =
    "Exit status: 0 on success, 1 if a comparison failed, 2 for bad input or any other error.";

/// Runs the verb that the process's arguments name.
pub fn main() -> ExitCode {
    ui::finish(ui::parse::<Cli>().verb.run())
}
