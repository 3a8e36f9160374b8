//! `export`: writes the suite as files.

use std::path::PathBuf;

use harness::check::Check;

use crate::scene_args::{ALL_TIERS, SceneArgs, with_progress};
use crate::{Outcome, ui};

#[derive(clap::Args)]
pub struct Args {
    /// The folder to write to. Each dump takes 4 MiB
    dir: PathBuf,
    #[command(flatten)]
    scenes: SceneArgs,
}

pub(super) fn run(args: Args) -> anyhow::Result<Outcome> {
    let check = with_progress(args.scenes.apply(Check::suite().tiers(ALL_TIERS))?)?;
    check.export(&args.dir)?;
    let (count, dir) = (check.names()?.len(), args.dir.display());
    let dumps = if count == 1 { "dump" } else { "dumps" };
    let rest = "expected/, console/, exact.ini and manifest.json";
    ui::good("wrote", format_args!("{count} {dumps} to {dir}, with {rest}"));
    Ok(Outcome::Success)
}
