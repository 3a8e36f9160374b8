//! `font info FONT`

use std::io::Write;
use std::path::PathBuf;

use font::ColorMode;

use crate::font_args::FontArgs;
use crate::{Outcome, ui};

#[derive(clap::Args)]
pub(super) struct Args {
    /// A libpfont, PGF, BMFont or Oni file
    font: PathBuf,
    /// Print JSON
    #[arg(long)]
    json: bool,
    /// Give blocks and GS memory for this colour mode: t4, t8, ct16, ct24 or ct32
    #[arg(long, value_name = "MODE")]
    psm: Option<ColorMode>,
    #[command(flatten)]
    open: FontArgs,
}

pub(super) fn run(args: Args) -> anyhow::Result<Outcome> {
    let info = args.open.open(&args.font)?.info(args.psm);
    if args.json {
        let mut stdout = ui::stdout();
        writeln!(stdout, "{}", serde_json::to_string_pretty(&info)?)?;
        stdout.flush()?;
    } else {
        ui::say(info);
    }
    Ok(Outcome::Success)
}
