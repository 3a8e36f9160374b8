//! `cargo xtask VERB`: every `glyphsynth` verb, and those for working on the project.
//!
//! The product's verbs run in this process, so nothing is built twice.

use std::process::ExitCode;

use clap::Parser;
use glyphsynth::ui;

/// Every `glyphsynth` verb, and those for working on the project.
#[derive(Parser)]
#[command(name = "glyphsynth", bin_name = "cargo xtask", version)]
enum Task {
    #[command(flatten)]
    Product(glyphsynth::Verb),
}

fn main() -> ExitCode {
    ui::finish(match ui::parse() {
        Task::Product(verb) => verb.run(),
    })
}
