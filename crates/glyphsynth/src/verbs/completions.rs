//! `completions SHELL`

use std::io::Write;

use clap::CommandFactory;

use crate::{Cli, Outcome, ui};

#[derive(clap::Args)]
pub struct Args {
    /// The shell that will read the script
    #[arg(ignore_case = true)]
    shell: clap_complete::Shell,
}

pub(super) fn run(args: Args) -> anyhow::Result<Outcome> {
    // Through a buffer, because the generator panics if a write fails.
    let mut script = Vec::new();
    clap_complete::generate(args.shell, &mut Cli::command(), "glyphsynth", &mut script);
    let mut stdout = ui::stdout();
    stdout.write_all(&script)?;
    stdout.flush()?;
    Ok(Outcome::Success)
}
