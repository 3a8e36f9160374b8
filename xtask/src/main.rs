//! `cargo xtask VERB`: every `glyphsynth` verb, and those for working on the project.
//!
//! The product's verbs run in this process, so nothing is built twice. Only `view` is left out,
//! to keep the window's dependencies out of the first build.

mod bench;
mod bless;
mod conformance;
mod mutate;
mod view;

use std::path::Path;
use std::process::ExitCode;

use clap::Parser;
use glyphsynth::ui;

/// Every `glyphsynth` verb, and those for working on the project.
#[derive(Parser)]
#[command(name = "glyphsynth", bin_name = "cargo xtask", version)]
enum Task {
    #[command(flatten)]
    Product(glyphsynth::Verb),
    /// Time the benchmark dumps on both backends, and beside other replayers
    Bench(bench::Args),
    /// Update the goldens from the software model, and list those that have no scene
    Bless(bless::Args),
    /// Check the font readers against a folder of fonts with expected tables
    Conformance(conformance::Args),
    /// Run generated faults against the core tier, and list those that survive
    Mutate(mutate::Args),
}

fn main() -> ExitCode {
    ui::finish(match ui::parse() {
        Task::Product(glyphsynth::Verb::View(_)) => return view::run(),
        Task::Product(verb) => verb.run(),
        Task::Bench(args) => bench::run(args),
        Task::Bless(args) => bless::run(args),
        Task::Conformance(args) => conformance::run(args),
        Task::Mutate(args) => mutate::run(args),
    })
}

/// The top of the checkout.
fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().expect("xtask lies in the workspace")
}
