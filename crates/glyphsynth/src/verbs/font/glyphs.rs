//! `font glyphs FONT`

use std::io::Write;
use std::path::PathBuf;

use font::Table;

use crate::font_args::FontArgs;
use crate::{Outcome, ui};

#[derive(clap::Args)]
pub(super) struct Args {
    /// A libpfont, PGF, BMFont or Oni file
    font: PathBuf,
    /// List the shadows of a PGF font instead
    #[arg(long, conflicts_with = "kerning")]
    shadow: bool,
    /// List the kerning pairs instead
    #[arg(long)]
    kerning: bool,
    #[command(flatten)]
    open: FontArgs,
}

pub(super) fn run(args: Args) -> anyhow::Result<Outcome> {
    let table = match args {
        Args { shadow: true, .. } => Table::Shadows,
        Args { kerning: true, .. } => Table::Kerning,
        _ => Table::Glyphs,
    };
    let mut stdout = ui::stdout();
    stdout.write_all(args.open.open(&args.font)?.table(table).as_bytes())?;
    stdout.flush()?;
    Ok(Outcome::Success)
}
