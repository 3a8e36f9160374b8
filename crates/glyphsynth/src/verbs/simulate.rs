//! `simulate`: stands in for an emulator that has faults.

use std::path::PathBuf;

use gs::Profile;
use harness::faults::{self, Fault};

use crate::{Outcome, ui};

#[derive(clap::Args)]
#[command(after_help = faults_help())]
pub struct Args {
    /// A dump that sets its own registers, as those of `export` and `render --dump` do
    dump: PathBuf,
    /// A fault to have; may be repeated, or a list with commas
    #[arg(long, value_name = "KIND[:VARIANT]", value_delimiter = ',')]
    fault: Vec<Fault>,
    /// ideal interpolates exactly; console adds what has been measured on hardware
    #[arg(long, value_name = "ideal|console", default_value_t)]
    profile: Profile,
    /// Write the final 4 MiB of GS memory, raw
    #[arg(long, value_name = "OUT", required_unless_present = "output")]
    vram: Option<PathBuf>,
    /// Write the last displayed picture
    #[arg(short, long, value_name = "OUT.png")]
    output: Option<PathBuf>,
}

fn faults_help() -> String {
    let names: Vec<_> = faults::Kind::all().map(faults::Kind::name).collect();
    let lines: Vec<_> = names.chunks(6).map(|line| line.join(", ")).collect();
    format!("Kinds of fault:\n  {}", lines.join(",\n  "))
}

pub(super) fn run(args: Args) -> anyhow::Result<Outcome> {
    let outputs = || args.vram.iter().chain(&args.output);
    files::protect_inputs([&args.dump], outputs())?;
    ui::make_way_for(outputs());
    let (memory, display) = faults::replay(&args.fault, args.profile, &args.dump)?;
    let mut written = Vec::new();
    if let Some(path) = &args.vram {
        written.push_mut(files::Output::create(path)?).append(memory.bytes())?;
    }
    if let Some(path) = &args.output {
        let blank = || files::Error::new(&args.dump, "displays nothing: PMODE turns it off");
        let png = harness::encode_png(&display.picture(&memory).ok_or_else(blank)?);
        written.push_mut(files::Output::create(path)?).append(&png)?;
    }
    files::Output::commit_all(written)?;
    outputs().for_each(|path| ui::good("wrote", path.display()));
    Ok(Outcome::Success)
}
