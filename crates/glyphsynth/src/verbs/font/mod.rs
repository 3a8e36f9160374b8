//! `font VERB`

mod convert;
mod glyphs;

use crate::Outcome;

#[derive(clap::Args)]
pub struct Args {
    #[command(subcommand)]
    verb: Verb,
}

#[derive(clap::Subcommand)]
enum Verb {
    /// List each glyph's size, place, advance and pixel checksum, separated by tabs
    Glyphs(glyphs::Args),
    /// Convert any font, TrueType and OpenType included, to libpfont or BMFont
    Convert(convert::Args),
}

pub(super) fn run(args: Args) -> anyhow::Result<Outcome> {
    match args.verb {
        Verb::Glyphs(args) => glyphs::run(args),
        Verb::Convert(args) => convert::run(args),
    }
}
