//! `trim`: cuts a dump down to some of its frames or draws.

use std::path::PathBuf;

use files::Encoding;
use gs::Profile;
use harness::inspect::{Numbers, Subject, Trim};

use crate::{Outcome, ui};

#[derive(clap::Args)]
#[command(group = clap::ArgGroup::new("part").required(true).multiple(true))]
pub struct Args {
    /// The dump. A scene file or the name of a built-in scene will do too
    dump: PathBuf,
    /// The frames to keep, counted from 1 with both ends included: 3, 3..5, 3.. or ..5
    #[arg(long, alias = "frame", value_name = "A..B", group = "part")]
    frames: Option<Numbers>,
    /// The draws to keep, by the numbers that `draws` gives them
    #[arg(long, alias = "draw", value_name = "A..B", group = "part")]
    draws: Option<Numbers>,
    /// The shorter dump: .gs, or .gs.zst to compress it
    #[arg(short, long, value_name = "OUT")]
    output: PathBuf,
    /// The profile that draws what comes before the cut [default: the scene's, or ideal]
    #[arg(long, value_name = "ideal|console")]
    profile: Option<Profile>,
    /// The encoding of a scene file that is not in Unicode, such as shift_jis
    #[arg(long, value_name = "NAME")]
    encoding: Option<Encoding>,
}

pub(super) fn run(args: Args) -> anyhow::Result<Outcome> {
    let subject = Subject::open(&args.dump, args.encoding)?;
    ui::make_way_for([&args.output]);
    let mut trim = Trim::default();
    trim.frames = args.frames.unwrap_or_default();
    trim.draws = args.draws.unwrap_or_default();
    trim.profile = args.profile;
    let kept = trim.run(&subject, &args.output, ui::progress_by_fraction())?;

    let name = subject.path().display();
    kept.warnings.iter().for_each(|warning| ui::warn(format_args!("{name}: {warning}")));
    let describe = |noun, numbers: Numbers| {
        format!("{noun}{} {numbers}", if numbers.last == Some(numbers.first) { "" } else { "s" })
    };
    let draws = kept.draws.map_or("no draws".to_owned(), |draws| describe("draw", draws));
    let (path, frames) = (args.output.display(), describe("frame", kept.frames));
    ui::good("wrote", format_args!("{path}: {frames} of {name}, with {draws}"));
    Ok(Outcome::Success)
}
