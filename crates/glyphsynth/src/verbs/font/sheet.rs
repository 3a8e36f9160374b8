//! `font sheet FONT -o OUT.png`

use std::path::PathBuf;

use font::{CodeSet, ColorMode, SheetOptions};

use crate::font_args::{FontArgs, open_with};
use crate::{Outcome, ui};

#[derive(clap::Args)]
pub(super) struct Args {
    /// A libpfont, PGF, BMFont or Oni file
    font: PathBuf,
    /// The PNG to write
    #[arg(short, long, value_name = "OUT.png")]
    output: PathBuf,
    /// Draw each glyph's baseline, from its pen to the next
    #[arg(long)]
    baselines: bool,
    /// Shade each glyph's box: bearings, ascent and descent
    #[arg(long)]
    boxes: bool,
    /// The codes to draw, such as 32-126,U+0400-U+04FF,0x20AC [default: all]
    #[arg(long, value_name = "RANGES")]
    chars: Option<CodeSet>,
    /// Show the pixels as this colour mode holds them: t4, t8, ct16, ct24 or ct32
    #[arg(long, value_name = "MODE")]
    psm: Option<ColorMode>,
    /// Glyphs in a row [default: enough for a square sheet]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..))]
    columns: Option<u32>,
    /// Pixels to a texel [default: 2, or 1 for a large sheet]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..))]
    zoom: Option<u32>,
    #[command(flatten)]
    open: FontArgs,
}

pub(super) fn run(args: Args) -> anyhow::Result<Outcome> {
    ui::make_way_for([&args.output]);
    let mut options = args.open.options();
    options.chars = args.chars;
    let font = open_with(&args.font, &options)?;
    files::protect_inputs(font.files(), [&args.output])?;

    let mut options = SheetOptions::default();
    options.mode = args.psm;
    options.baselines = args.baselines;
    options.boxes = args.boxes;
    options.columns = args.columns;
    options.zoom = args.zoom;
    let sheet = font.sheet(&options).map_err(|error| files::Error::new(&args.font, error))?;
    files::write_png(&args.output, &sheet)?;
    let (path, (width, height)) = (args.output.display(), sheet.dimensions());
    ui::good("wrote", format_args!("{path}: {} glyphs, {width}x{height}", font.codes().len()));
    Ok(Outcome::Success)
}
