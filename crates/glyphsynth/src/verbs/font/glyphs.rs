//! `font glyphs FONT`

use std::io::Write;
use std::path::PathBuf;

use font::Table;

use crate::font_args::{FontArgs, open_with};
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
    let mut options = args.open.options();
    if options.code_page.take().is_some() {
        ui::warn("the table lists codes as the font stores them; --code-page does not change it");
    }
    let mut stdout = ui::stdout();
    stdout.write_all(open_with(&args.font, &options)?.table(table).as_bytes())?;
    stdout.flush()?;
    Ok(Outcome::Success)
}
