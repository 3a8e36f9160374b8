//! `font VERB`

mod convert;
mod glyphs;
mod info;
mod lint;
mod sheet;

use crate::Outcome;

#[derive(clap::Args)]
pub struct Args {
    #[command(subcommand)]
    verb: Verb,
}

#[derive(clap::Subcommand)]
enum Verb {
    /// Describe a font: format, names, metrics, blocks, coverage and GS memory
    Info(info::Args),
    /// List each glyph's size, place, advance and pixel checksum, separated by tabs
    Glyphs(glyphs::Args),
    /// Draw a labelled picture of the glyphs
    Sheet(sheet::Args),
    /// Convert any font, TrueType and OpenType included, to libpfont or BMFont
    Convert(convert::Args),
    /// Check a libpfont file against every rule of the format
    Lint(lint::Args),
}

pub(super) fn run(args: Args) -> anyhow::Result<Outcome> {
    match args.verb {
        Verb::Info(args) => info::run(args),
        Verb::Glyphs(args) => glyphs::run(args),
        Verb::Sheet(args) => sheet::run(args),
        Verb::Convert(args) => convert::run(args),
        Verb::Lint(args) => lint::run(args),
    }
}
