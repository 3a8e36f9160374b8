//! `font convert FONT -o OUT`

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use files::{Encoding, MIB};
use font::{CodeSet, ColorMode, Font, Format};

use crate::font_args::{FontArgs, open_with};
use crate::{Outcome, ui};

/// Pixels to the em of an outline font, as in the built-in font.
const DEFAULT_SIZE: f32 = 20.0;
const MAX_TEXT_FILE: u64 = 64 * MIB;
/// The missing characters that a warning names.
const MAX_NAMED: usize = 10;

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
    /// Keep the characters of this text file, besides any of --chars; may be repeated
    #[arg(long, value_name = "FILE")]
    chars_from: Vec<PathBuf>,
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
    let texts = args.chars_from.iter().map(|path| characters(path, args.open.encoding));
    let texts = texts.collect::<Result<Vec<_>, _>>()?;
    options.chars = texts.iter().cloned().chain(args.chars).reduce(|all, more| all.union(&more));
    let mut font = open_with(&args.font, &options)?;
    args.chars_from.iter().zip(&texts).for_each(|(path, text)| warn_of_gaps(&font, text, path));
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
    let mut roles = files::Roles::new();
    args.chars_from.iter().for_each(|path| _ = roles.input(path, "the text of --chars-from"));
    for (page, _) in &export.pages {
        roles.output(args.output.with_file_name(page), "a page of the font");
    }
    roles.output(&args.output, "the font").check()?;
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

fn characters(path: &Path, encoding: Option<Encoding>) -> Result<CodeSet, files::Error> {
    let set = CodeSet::of_text(&files::read_text(path, MAX_TEXT_FILE, encoding)?);
    if set.codes().next().is_none() {
        return Err(files::Error::new(path, "holds no characters"));
    }
    Ok(set)
}

fn warn_of_gaps(font: &Font, wanted: &CodeSet, path: &Path) {
    let present: HashSet<_> = font.codes().collect();
    let mut missing = wanted.codes().filter(|code| !present.contains(code));
    let mut named: Vec<_> = missing.by_ref().take(MAX_NAMED).map(|it| it.to_string()).collect();
    named.extend(Some(missing.count()).filter(|&more| more > 0).map(|n| format!("and {n} more")));
    if !named.is_empty() {
        ui::warn(format_args!("{}: the font lacks {}", path.display(), named.join(", ")));
    }
}
