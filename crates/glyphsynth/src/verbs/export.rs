//! `export`: writes the suite, or a user's own scenes, as files.

use std::path::{Path, PathBuf};

use harness::check::{Check, Export};

use crate::scene_args::{ALL_TIERS, SceneArgs, with_progress};
use crate::{Outcome, ui};

#[derive(clap::Args)]
#[command(override_usage = "glyphsynth export [OPTIONS] [SCENES]... <DIR>")]
pub struct Args {
    /// Your own scenes, as `check` takes them [default: the built-in suite], and then the folder
    /// to write to
    #[arg(required = true, value_name = "DIR")]
    paths: Vec<PathBuf>,
    /// Write NAME.gs.zst. A plain dump takes 4 MiB
    #[arg(long)]
    compress: bool,
    /// Write PS2 programs in place of dumps: NAME.elf, and all-TIER.elf for a whole tier
    #[arg(long)]
    elf: bool,
    /// Make the programs keep their last frame on the screen, and never exit
    #[arg(long, requires = "elf")]
    stay: bool,
    /// Write no dumps. The bare packets, packets/NAME.gif, are always written
    #[arg(long)]
    gif: bool,
    /// The encoding of scene files that are not in Unicode, such as shift_jis
    #[arg(long, value_name = "NAME")]
    encoding: Option<files::Encoding>,
    #[command(flatten)]
    scenes: SceneArgs,
}

pub(super) fn run(mut args: Args) -> anyhow::Result<Outcome> {
    let dir = args.paths.pop().unwrap_or_default();
    let mut how = Export::default();
    how.dumps = args.compress || !(args.elf || args.gif);
    (how.compress, how.programs, how.stay) = (args.compress, args.elf, args.stay);

    let check = match &args.paths[..] {
        [] => Check::suite().tiers(ALL_TIERS),
        paths => Check::open(paths, args.encoding)?,
    };
    if let Some(folder) = args.paths.iter().find(|folder| lies_in(&dir, folder)) {
        let cause = format!(
            "is within {}, where its dumps would be taken for scenes; name another folder",
            folder.display()
        );
        anyhow::bail!(files::Error::new(&dir, cause));
    }
    let check = args.scenes.apply(check)?;
    check.warnings().iter().for_each(ui::warn);
    let (count, bytes) = (check.names()?.len(), check.export_size(how)?);
    let some = |noun: &str| format!("{count} {noun}{}", if count == 1 { "" } else { "s" });
    let advice = if how.dumps && !how.compress { " (less with --compress)" } else { "" };
    ui::say(format_args!("{} will take about {}{advice}", some("scene"), size(bytes)));

    with_progress(check)?.export_as(&dir, how)?.iter().for_each(ui::warn);
    let what = match (how.dumps, how.programs) {
        (true, true) => format!("{} and {}", some("dump"), some("program")),
        (true, false) => some("dump"),
        (false, true) => format!("{}, and one for each tier,", some("program")),
        (false, false) => some("scene"),
    };
    let console = if how.dumps && !how.compress { "console/, " } else { "" };
    let rest = format!("packets/, expected/, {console}exact.ini and manifest.json");
    ui::good("wrote", format_args!("{what} to {}, with {rest}", dir.display()));
    Ok(Outcome::Success)
}

/// Whether `path`, which may not exist yet, is `folder` or below it.
fn lies_in(path: &Path, folder: &Path) -> bool {
    let path = std::path::absolute(path).unwrap_or_default();
    let existing = path.ancestors().find_map(|above| above.canonicalize().ok());
    existing.zip(folder.canonicalize().ok()).is_some_and(|(path, folder)| path.starts_with(folder))
}

fn size(bytes: u64) -> String {
    match bytes {
        ..1_000_000 => format!("{} kB", bytes.div_ceil(1000)),
        1_000_000..1_000_000_000 => format!("{:.1} MB", bytes as f64 / 1e6),
        _ => format!("{:.1} GB", bytes as f64 / 1e9),
    }
}
