//! `cargo xtask VERB`: every `glyphsynth` verb, and those for working on the project.
//!
//! The product's verbs run in this process, so nothing is built twice.

mod conformance;

use std::process::ExitCode;

use clap::Parser;
use glyphsynth::ui;

/// Every `glyphsynth` verb, and those for working on the project.
#[derive(Parser)]
#[command(name = "glyphsynth", bin_name = "cargo xtask", version)]
enum Task {
    #[command(flatten)]
    Product(glyphsynth::Verb),
    /// Check the font readers against a folder of fonts with expected tables
    Conformance(conformance::Args),
}

fn main() -> ExitCode {
    ui::finish(match ui::parse() {
        Task::Product(verb) => verb.run(),
        Task::Conformance(args) => conformance::run(args),
    })
}
