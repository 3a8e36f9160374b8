//! `draws`: lists the draws and transfers of a dump.

use std::io::{self, Write};
use std::ops::ControlFlow;
use std::path::PathBuf;

use files::Encoding;
use gs::reg::Field;
use gs::{Block, Profile};
use harness::inspect::{Bleed, Condition, Listed, Listing, Numbers, Row, Subject, parse_block};
use serde_json::{Value, json};

use crate::{Outcome, ui, values};

/// The version of the JSON.
const VERSION: u32 = 1;
/// The cells that the warning names.
const MAX_NAMED: usize = 12;
/// The width of a row before the columns of `--show`.
const ROW_WIDTH: usize = 122;

#[derive(clap::Args)]
pub struct Args {
    /// A dump, a scene file, or the name of a built-in scene
    #[arg(value_name = "DUMP|SCENE")]
    subject: PathBuf,
    /// Print JSON, with a line for each draw or transfer
    #[arg(long)]
    json: bool,
    /// Add these register fields to each draw, such as ALPHA.A,TEST.ZTST
    #[arg(long, value_name = "FIELDS", value_delimiter = ',', value_parser = Condition::field)]
    show: Vec<Field>,
    /// ideal interpolates exactly; console adds what has been measured on hardware [default: the
    /// scene's, or ideal]
    #[arg(long, value_name = "ideal|console")]
    profile: Option<Profile>,
    /// The encoding of a scene file that is not in Unicode, such as shift_jis
    #[arg(long, value_name = "NAME")]
    encoding: Option<Encoding>,
    #[command(flatten)]
    only: Filters,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Listing only some")]
struct Filters {
    /// Those of this frame or these frames, counted from 1
    #[arg(long, alias = "frames", value_name = "N|A..B")]
    frame: Option<Numbers>,
    /// These draws, each with the transfers just before it
    #[arg(long, alias = "draw", value_name = "N|A..B")]
    draws: Option<Numbers>,
    /// Those that write to the buffer at this block, such as 0x1180
    #[arg(long, value_name = "BLOCK", value_parser = parse_block)]
    target: Option<Block>,
    /// Those that sample the texture at this block, or copy from it
    #[arg(long, value_name = "BLOCK", value_parser = parse_block)]
    texture: Option<Block>,
    /// Those that cover this pixel of their target
    #[arg(long, value_name = "X,Y", value_parser = values::pixel, allow_hyphen_values = true)]
    pixel: Option<(u32, u32)>,
    /// Draws with this value in a register field, such as TEX0.PSM=PSMT4; may be repeated
    #[arg(long = "where", value_name = "FIELD=VALUE")]
    conditions: Vec<Condition>,
    /// Draws that look like text
    #[arg(long)]
    text: bool,
}

pub(super) fn run(args: Args) -> anyhow::Result<Outcome> {
    let subject = Subject::open(&args.subject, args.encoding)?;
    let name = subject.path().to_string_lossy();
    let mut printer = Printer { output: ui::stdout(), args: &args, name: &name, rows: 0 };
    let mut printed = Ok(());
    let each = |row: &Row| {
        printed = printer.row(row);
        if printed.is_ok() { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
    };
    // Rows and a bar would garble each other on one terminal.
    let mut bar = (!ui::stdout_is_terminal()).then(ui::progress_by_fraction);
    let progress = move |done| bar.iter_mut().for_each(|bar| bar(done));
    let listed = args.listing().run(&subject, each, progress)?;
    let printed = printed.and_then(|()| printer.finish(&listed));
    printed.map_err(|error| files::Error::io("standard output", "write", &error))?;

    listed.warnings.iter().for_each(|warning| ui::warn(format_args!("{name}: {warning}")));
    if !listed.bleeds.is_empty() {
        ui::warn(format_args!("{name}: {}", describe(&listed.bleeds)));
    }
    listed.failure.map_or(Ok(Outcome::Success), |failure| Err(failure.into()))
}

impl Args {
    fn listing(&self) -> Listing {
        let (mut listing, only) = (Listing::default(), &self.only);
        listing.frames = only.frame.unwrap_or_default();
        listing.draws = only.draws.unwrap_or_default();
        (listing.search.target, listing.search.texture) = (only.target, only.texture);
        listing.search.conditions.clone_from(&only.conditions);
        (listing.pixel, listing.text_only, listing.profile) = (only.pixel, only.text, self.profile);
        listing
    }
}

/// Prints nothing before the first row, so that a dump that cannot be opened leaves no half JSON.
struct Printer<'a, W> {
    output: W,
    args: &'a Args,
    name: &'a str,
    rows: u64,
}

impl<W: Write> Printer<'_, W> {
    fn begin(&mut self) -> io::Result<()> {
        if self.args.json {
            let source = json!(self.name);
            write!(self.output, "{{\"version\":{VERSION},\"source\":{source},\"draws\":[")
        } else {
            writeln!(self.output, "{}", Row::HEADINGS)
        }
    }

    fn row(&mut self, row: &Row) -> io::Result<()> {
        if self.rows == 0 {
            self.begin()?;
        }
        self.rows += 1;
        let show = &self.args.show;
        if self.args.json {
            let comma = if self.rows > 1 { "," } else { "" };
            return write!(self.output, "{comma}\n{}", row.json(show));
        }
        let column = |&field: &Field| {
            let value = row.field(field)?;
            let name = field.value_name(value).map_or(value.to_string(), str::to_owned);
            Some(format!("  {field}={name}"))
        };
        let more: String = show.iter().filter_map(column).collect();
        let width = if more.is_empty() { 0 } else { ROW_WIDTH };
        writeln!(self.output, "{row:width$}{more}")
    }

    fn finish(&mut self, listed: &Listed) -> io::Result<()> {
        match (self.args.json, self.rows) {
            (false, 0) if listed.failure.is_none() => ui::warn("no draw or transfer matches"),
            (false, _) => {}
            (true, rows) => {
                if rows == 0 {
                    self.begin()?;
                }
                let bleed: Value = listed.bleeds.iter().map(Bleed::json).collect();
                let (warnings, complete) = (json!(listed.warnings), listed.failure.is_none());
                let rest =
                    format!("\"bleed\":{bleed},\"warnings\":{warnings},\"complete\":{complete}");
                writeln!(self.output, "\n],{rest}}}")?;
            }
        }
        self.output.flush()
    }
}

fn describe(bleeds: &[Bleed]) -> String {
    let count = |is_text, noun| {
        let count = bleeds.iter().filter(|bleed| bleed.is_text == is_text).count();
        (count > 0).then(|| ui::counted(count as u64, noun))
    };
    let what: Vec<_> = [count(true, "glyph"), count(false, "tile")].into_iter().flatten().collect();
    let mut text =
        format!("a plain upscaler will bleed from the next cell into {}:", what.join(" and "));
    let glyphs_first =
        [true, false].map(|wanted| bleeds.iter().filter(move |it| it.is_text == wanted));
    text.extend(glyphs_first.into_iter().flatten().take(MAX_NAMED).map(|it| format!("\n  {it}")));
    if bleeds.len() > MAX_NAMED {
        text += &format!("\n  and {} more, which --json lists", bleeds.len() - MAX_NAMED);
    }
    text + "\n  A gutter between the cells, inset coordinates or a region clamp prevents it."
}
