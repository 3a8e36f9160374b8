//! `simulate`: stands in for an emulator that has faults.

use std::path::PathBuf;

use gs::display::Privileged;
use gs::{Memory, Profile};
use gs_dump::{Dump, Record};
use harness::faults::{self, Fault};
use harness::inspect::Subject;
use mutate::Mutant;

use crate::{Outcome, ui};

#[derive(clap::Args)]
#[command(after_help = faults_help())]
pub struct Args {
    /// A dump, a scene file, or the name of a built-in scene
    dump: PathBuf,
    /// A fault to have; may be repeated, or a list with commas
    #[arg(long, value_name = "KIND[:VARIANT]", value_delimiter = ',')]
    fault: Vec<Fault>,
    /// A generated fault to have, such as TEX0.CBP:bit13=0; may be repeated, or a list with commas
    #[arg(long, value_name = "NAME", value_delimiter = ',', conflicts_with = "fault")]
    mutant: Vec<Mutant>,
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
    let subject = Subject::open(&args.dump, None)?;
    files::protect_inputs(subject.inputs(), outputs())?;
    ui::make_way_for(outputs());
    let (memory, display) = play(&args, &read(&subject)?)?;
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

fn read(subject: &Subject) -> Result<Dump, files::Error> {
    let (mut dump, mut bytes) = (Dump::default(), 0);
    let records;
    (dump.start, records) = subject.records()?;
    for record in records {
        bytes += dump.records.push_mut(record?).bytes();
        if bytes > Dump::MAX_BYTES {
            return Err(files::Error::new(subject.path(), gs_dump::Error::TooLarge));
        }
    }
    Ok(dump)
}

fn play(args: &Args, dump: &Dump) -> Result<(Memory, Privileged), files::Error> {
    let display = dump.records.iter().rev().find_map(|record| match record {
        Record::Registers(changed) => Some(*changed),
        _ => None,
    });
    let memory = if args.fault.is_empty() {
        mutate::play(&args.mutant, args.profile, dump)
    } else {
        faults::play(&args.fault, args.profile, dump)
    };
    let memory = memory.map_err(|error| files::Error::new(&args.dump, error))?;
    Ok((memory, mutate::display(&args.mutant, display.unwrap_or(dump.start.privileged))))
}
