//! `view`: opens the window.

use std::ffi::OsString;
use std::path::PathBuf;

use gs::{Block, Profile};
use harness::inspect::parse_block;

use crate::Outcome;
use crate::font_args::FontArgs;

#[derive(clap::Args)]
pub struct Args {
    /// A scene file, the name of a built-in scene, a dump, or else text to draw
    #[arg(value_name = "TEXT|SCENE|DUMP")]
    subject: Option<OsString>,
    /// The font of the text: libpfont, PGF, BMFont or Oni
    #[arg(long, value_name = "F")]
    font: Option<PathBuf>,
    /// Your emulator's picture, to show beside ours and compare with
    #[arg(long, value_name = "PICTURE")]
    actual: Option<PathBuf>,
    /// Start at this draw, counted from 1
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u64).range(1..))]
    draw: Option<u64>,
    /// Run to the first draw that samples the texture at this block; N goes to the next
    #[arg(long, value_name = "BLOCK", value_parser = parse_block)]
    texture: Option<Block>,
    /// Run to the first draw to the frame at this block; N goes to the next
    #[arg(long, value_name = "BLOCK", value_parser = parse_block)]
    target: Option<Block>,
    /// ideal interpolates exactly; console adds what has been measured on hardware [default: the
    /// scene's, or ideal]
    #[arg(long, value_name = "ideal|console")]
    profile: Option<Profile>,
    #[command(flatten)]
    open: FontArgs,
}

const WITHOUT_A_WINDOW: &str = "Without a window, `render` and `replay` write PNGs, \
    `check --report` writes a page of failures, and `explain` tells a pixel's history.";

#[cfg(feature = "viewer")]
pub(super) fn run(args: Args) -> anyhow::Result<Outcome> {
    let mut options = viewer::Options::default();
    options.open = args.open.options();
    options.subject = args.subject;
    options.font = args.font;
    options.actual = args.actual;
    options.profile = args.profile;
    (options.draw, options.texture, options.target) = (args.draw, args.texture, args.target);
    viewer::run(options).map_err(|error| anyhow::anyhow!("{error}.\n{WITHOUT_A_WINDOW}"))?;
    Ok(Outcome::Success)
}

#[cfg(not(feature = "viewer"))]
pub(super) fn run(_: Args) -> anyhow::Result<Outcome> {
    anyhow::bail!("this build lacks the `viewer` feature.\n{WITHOUT_A_WINDOW}")
}
