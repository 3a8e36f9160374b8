//! `explain`: tells one pixel's history.

use std::path::PathBuf;

use files::Encoding;
use gs::Profile;
use harness::inspect::{Explanation, Question, Subject};

use crate::{Outcome, ui, values};

#[derive(clap::Args)]
pub struct Args {
    /// A scene file, the name of a built-in scene, or a dump
    #[arg(value_name = "SCENE|DUMP")]
    subject: PathBuf,
    /// The pixel, counted from the top left of the displayed picture
    #[arg(long, value_name = "X,Y", value_parser = values::pixel, allow_hyphen_values = true)]
    pixel: (u32, u32),
    /// The frame whose picture is meant, counted from 1 [default: the last]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u64).range(1..))]
    frame: Option<u64>,
    /// Tell only the last N primitives and transfers that reach the pixel
    #[arg(long, value_name = "N", default_value_t = Question::KEEP as u32)]
    #[arg(value_parser = clap::value_parser!(u32).range(1..=10_000))]
    last: u32,
    /// ideal interpolates exactly; console adds what has been measured on hardware [default: the
    /// scene's, or ideal]
    #[arg(long, value_name = "ideal|console")]
    profile: Option<Profile>,
    /// The encoding of a scene file that is not in Unicode, such as shift_jis
    #[arg(long, value_name = "NAME")]
    encoding: Option<Encoding>,
}

pub(super) fn run(args: Args) -> anyhow::Result<Outcome> {
    let subject = Subject::open(&args.subject, args.encoding)?;
    let mut question = Question::new(args.pixel.0, args.pixel.1);
    question.frame = args.frame;
    question.profile = args.profile;
    question.keep = args.last as usize;
    let explanation = Explanation::of(&subject, &question, ui::progress_by_fraction())?;

    for warning in &explanation.warnings {
        ui::warn(format_args!("{}: {warning}", subject.path().display()));
    }
    ui::say(explanation.to_string().trim_end());
    if explanation.histories.iter().any(|history| history.omitted > 0) {
        ui::say("\nA larger --last tells more, and --frame chooses an earlier picture.");
    }
    Ok(Outcome::Success)
}
