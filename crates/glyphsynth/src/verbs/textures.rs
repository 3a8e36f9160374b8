//! `textures`: writes the textures and palettes that a dump draws with.

use std::path::PathBuf;

use files::Encoding;
use gs::Profile;
use harness::inspect::{Extraction, Subject};

use crate::{Outcome, ui};

#[derive(clap::Args)]
pub struct Args {
    /// The dump. A scene file or the name of a built-in scene will do too
    dump: PathBuf,
    /// The folder for the pictures, index.html and index.json
    #[arg(short, long, value_name = "DIR")]
    output: PathBuf,
    /// Stop after this many textures
    #[arg(long, value_name = "N", default_value_t = Extraction::LIMIT as u32)]
    #[arg(value_parser = clap::value_parser!(u32).range(1..=100_000))]
    limit: u32,
    /// Write a texture again after any change, not only once a texel in use has been replaced
    #[arg(long)]
    every_change: bool,
    /// Keep the GS's alpha, in which 128 is opaque
    #[arg(long)]
    raw_alpha: bool,
    /// ideal interpolates exactly; console adds what has been measured on hardware [default: the
    /// scene's, or ideal]
    #[arg(long, value_name = "ideal|console")]
    profile: Option<Profile>,
    /// The encoding of a scene file that is not in Unicode, such as shift_jis
    #[arg(long, value_name = "NAME")]
    encoding: Option<Encoding>,
}

pub(super) fn run(args: Args) -> anyhow::Result<Outcome> {
    let subject = Subject::open(&args.dump, args.encoding)?;
    let mut extraction = Extraction::default();
    extraction.profile = args.profile;
    extraction.limit = args.limit as usize;
    extraction.every_change = args.every_change;
    extraction.raw_alpha = args.raw_alpha;
    let found = extraction.run(&subject, &args.output, ui::progress_by_fraction())?;

    let name = subject.path().display();
    found.warnings.iter().for_each(|warning| ui::warn(format_args!("{name}: {warning}")));
    if found.stopped_early {
        ui::warn(format_args!("{name}: there are more textures; raise --limit to get them"));
    }
    let textures = ui::counted(found.textures as u64, "texture");
    let palettes = ui::counted(found.palettes as u64, "palette");
    ui::good("wrote", format_args!("{textures} and {palettes}: see {}", found.page.display()));
    Ok(Outcome::Success)
}
