//! `font convert FONT -o OUT`

use std::path::PathBuf;

use font::{CodeSet, ColorMode, Format};

use crate::font_args::{FontArgs, open_with};
use crate::{Outcome, ui};

/// Pixels to the em of an outline font, as in the built-in font.
const DEFAULT_SIZE: f32 = 20.0;

#[derive(clap::Args)]
pub(super) struct Args {
    /// A libpfont, PGF, BMFont, Oni, TrueType or OpenType file
    font: PathBuf,
    /// The file to write: a BMFont with PNG pages if it ends in .fnt, otherwise libpfont
    #[arg(short, long, value_name = "OUT")]
    output: PathBuf,
    /// The colour mode: t4, t8, ct16, ct24 or ct32 [default: the narrowest that keeps the pixels]
    #[arg(long, value_name = "MODE")]
    psm: Option<ColorMode>,
    /// Pixels to the em, for TrueType and OpenType [default: 20]
    #[arg(long, value_name = "N")]
    size: Option<f32>,
    /// The codes to keep, such as 32-126,U+0400-U+04FF,0x20AC [default: all]
    #[arg(long, value_name = "RANGES")]
    chars: Option<CodeSet>,
    /// The name to store [default: the source's]
    #[arg(long)]
    name: Option<String>,
    #[command(flatten)]
    open: FontArgs,
}

pub(super) fn run(args: Args) -> anyhow::Result<Outcome> {
    ui::make_way_for([&args.output]);
    let mut options = args.open.options();
    options.size = Some(args.size.unwrap_or(DEFAULT_SIZE));
    options.chars = args.chars;
    let mut font = open_with(&args.font, &options)?;
    if args.size.is_some() && font.format() != Format::OpenType {
        let cause = "is a bitmap font; --size applies only to TrueType and OpenType";
        return Err(files::Error::new(&args.font, cause).into());
    }
    if let Some(name) = args.name {
        font.set_name(name);
    }
    font.code_page_warning(font.codes()).into_iter().for_each(ui::warn);
    let export = if args.output.extension().is_some_and(|it| it.eq_ignore_ascii_case("fnt")) {
        if args.psm.is_some() {
            ui::warn("a BMFont's pages are always RGBA; --psm applies only to libpfont");
        }
        font.to_bmfont(&args.output.file_stem().unwrap_or_default().to_string_lossy())
    } else {
        font.to_libpfont(args.psm)
    };
    let export = export.map_err(|error| files::Error::new(&args.font, error))?;
    export.save(&args.output, &font)?;

    export.losses.iter().for_each(ui::warn);
    let (path, codes) = (args.output.display(), export.codes);
    match export.pages.len() {
        0 => ui::good("wrote", format_args!("{path}: {codes} glyphs, {} bytes", export.data.len())),
        1 => ui::good("wrote", format_args!("{path}: {codes} glyphs on 1 page")),
        pages => ui::good("wrote", format_args!("{path}: {codes} glyphs on {pages} pages")),
    }
    Ok(Outcome::Success)
}
