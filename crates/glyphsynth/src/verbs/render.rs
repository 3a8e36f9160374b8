//! `render`: draws text, or a scene file, to a PNG.

use std::ffi::OsString;
use std::path::{Path, PathBuf};

use anyhow::{Context, bail};
use files::{MIB, Output};
use font::ColorMode;
use gs::reg::Filter;
use gs::{Backend, Memory, Profile, Rgba};
use gs_text::{Point, Style, Text};
use harness::Program;
use harness::inspect::Subject;
use harness::scene::{Fonts, Scene, TextRun, value};
use play::{Content, Packets, Piece, Purpose};
use upscale::{Ideal, Scale};

use crate::backend_args::{self, BackendArgs};
use crate::font_args::FontArgs;
use crate::{Outcome, preview, ui};

const MAX_TEXT_FILE: u64 = 16 * MIB;

#[derive(clap::Args)]
#[command(group = clap::ArgGroup::new("source").required(true))]
pub struct Args {
    /// The text. \n, \t, \\ and \u{HEX} are escapes
    #[arg(group = "source", allow_negative_numbers = true)]
    text: Option<OsString>,
    /// Take the text from a file, or from standard input if it is -
    #[arg(long, value_name = "FILE", group = "source")]
    text_file: Option<PathBuf>,
    /// Draw a scene file, which holds its own text and options, or the built-in scene of this name
    #[arg(long, value_name = "FILE|NAME", group = "source", conflicts_with_all = SET_BY_SCENE)]
    scene: Option<PathBuf>,
    /// Where to write the picture
    #[arg(short, long, value_name = "OUT.png", default_value = "render.png")]
    output: PathBuf,
    /// Also write the GIF packets as a PCSX2 dump
    #[arg(long, value_name = "OUT.gs")]
    dump: Option<PathBuf>,
    /// Also write them as a PS2 program, which shows the picture and prints it on the serial port
    #[arg(long, value_name = "OUT.elf")]
    elf: Option<PathBuf>,
    /// Write what a perfect upscaler would show at N times the size, from 2 to 8
    #[arg(long, value_name = "N")]
    upscale: Option<Scale>,
    #[command(flatten)]
    backend: BackendArgs,
    /// ideal interpolates exactly; console adds what has been measured on hardware
    /// [default: ideal]
    #[arg(long, value_name = "ideal|console")]
    profile: Option<Profile>,
    #[command(flatten)]
    look: Look,
    #[command(flatten)]
    open: FontArgs,
}

const SET_BY_SCENE: [&str; 4] = ["Look", "face", "code_page", "allow_outside_pages"];

#[derive(clap::Args)]
#[command(next_help_heading = "Drawing")]
struct Look {
    /// A libpfont, PGF, BMFont or Oni font [default: the built-in font]
    #[arg(long, value_name = "FILE")]
    font: Option<PathBuf>,
    /// Convert the font's pixels to this texture format
    #[arg(long, value_name = "t4|t8|ct16|ct24|ct32")]
    psm: Option<ColorMode>,
    /// A fan for each glyph, as the console's library draws, or a sprite, as most games do
    /// [default: libpfont]
    #[arg(long, value_name = "libpfont|sprite", value_parser = value::style)]
    draw: Option<Style>,
    /// The texture filter [default: bilinear for libpfont, nearest for sprite]
    #[arg(long, value_name = "nearest|bilinear", value_parser = value::filter)]
    filter: Option<Filter>,
    /// Enlarge the text; a negative value mirrors it
    #[arg(long, value_name = "X[,Y]", value_parser = value::scale, allow_hyphen_values = true)]
    scale: Option<[f64; 2]>,
    /// Lean right by this many pixels for each pixel above the baseline
    #[arg(long, value_name = "S", value_parser = value::number, allow_hyphen_values = true)]
    slant: Option<f64>,
    /// Turn clockwise about the first glyph's base point
    #[arg(long, value_name = "DEG", value_parser = value::number, allow_hyphen_values = true)]
    rotate: Option<f64>,
    /// The GS vertex colour, in which 80 is 1.0 [default: 80808080]
    #[arg(long, value_name = "RRGGBBAA", value_parser = value::colour)]
    tint: Option<Rgba>,
    /// The canvas's colour [default: 202838]
    #[arg(long, value_name = "RRGGBB", value_parser = value::colour)]
    background: Option<Rgba>,
    /// The picture's size [default: fitted to the text]
    #[arg(long, value_name = "WxH", value_parser = value::size)]
    canvas: Option<(u32, u32)>,
    /// The first glyph's base point, which may be fractional [default: text at the top left]
    #[arg(long, value_name = "X,Y", value_parser = value::point, allow_hyphen_values = true)]
    at: Option<Point>,
    /// Draw the font's shadows under the text
    #[arg(long)]
    shadow: bool,
    /// Ignore the font's kerning pairs
    #[arg(long)]
    no_kerning: bool,
}

pub(super) fn run(args: Args) -> anyhow::Result<Outcome> {
    let outputs = || [&args.output].into_iter().chain(&args.dump).chain(&args.elf);
    let mut fonts = Fonts::new();
    let Job { program, memory, profile } = args.job(&mut fonts)?;
    let mut roles = files::Roles::new();
    for input in args.text_file.iter().chain(&args.scene) {
        roles.input(input, format!("the input {}", input.display()));
    }
    fonts.declare(&mut roles);
    roles.output(&args.output, "the picture");
    args.dump.iter().for_each(|dump| _ = roles.output(dump, "the dump"));
    args.elf.iter().for_each(|elf| _ = roles.output(elf, "the PS2 program"));
    roles.check()?;
    let shows_preview = !ui::make_way_for(outputs());

    // No file changes until all are ready.
    let mut png = Output::create(&args.output)?;
    let mut engine = args.backend.open()?;
    program.warnings.iter().for_each(ui::warn);
    let profile = args.profile.unwrap_or(profile);
    engine.load(&memory);
    let mut gs = program.play(&mut engine, profile).map_err(|error| args.blame(error))?;
    let mut picture = program.picture(gs.memory().map_err(anyhow::Error::from_boxed)?);
    if let Some(scale) = args.upscale {
        let ideal = Ideal::of_program(&program, &memory, profile, scale);
        picture = ideal.map_err(anyhow::Error::from_boxed)?.picture().clone();
    }
    gs.warnings().iter().for_each(ui::warn);
    let dump = args.dump.as_deref().map(|path| dump(&program, &memory, path)).transpose()?;
    let elf =
        args.elf.as_deref().map(|path| elf(&program, &memory, &args.name(), path)).transpose()?;
    png.append(&harness::encode_png(&picture))?;
    Output::commit_all([png].into_iter().chain(dump).chain(elf))?;

    if shows_preview {
        preview::show(&picture);
    }
    let (width, height) = (picture.width(), picture.height());
    ui::good("wrote", format_args!("{} ({width}x{height})", args.output.display()));
    outputs().skip(1).for_each(|path| ui::good("wrote", path.display()));
    Ok(backend_args::report(&engine))
}

fn dump(program: &Program, memory: &Memory, path: &Path) -> anyhow::Result<Output> {
    // PCSX2 picks its decoder by the name, and would refuse the file.
    if path.extension().is_some_and(|end| ["xz", "zst"].iter().any(|e| end.eq_ignore_ascii_case(e)))
    {
        bail!(files::Error::new(path, "the dump is not compressed, so name it .gs"));
    }
    let mut output = Output::create(path)?;
    let written = program.write_dump_from(memory, &mut output);
    written.map_err(|error| files::Error::io(path, "write", &error))?;
    Ok(output)
}

fn elf(program: &Program, memory: &Memory, name: &str, path: &Path) -> anyhow::Result<Output> {
    let packets = Packets::of(&Piece::new(name, Content::Program(program, memory)))?;
    let bytes = packets.and_then(|packets| packets.to_elf(Purpose::Show));
    let bytes = bytes.map_err(|why| {
        files::Error::new(path, format!("cannot write the scene: {}", why.reason))
    })?;
    let mut output = Output::create(path)?;
    output.append(&bytes)?;
    Ok(output)
}

/// What is drawn, the memory that it starts from, and the profile that it asks for.
struct Job {
    program: Program,
    memory: Memory,
    profile: Profile,
}

impl Args {
    fn job(&self, fonts: &mut Fonts) -> anyhow::Result<Job> {
        if let Some(name) = self.scene.as_ref().filter(|path| path.is_dir() || !path.exists()) {
            let built_in = Subject::open(name, None)?;
            let program = built_in.program().cloned();
            let program = program.ok_or_else(|| files::Error::new(name, "no such scene file"))?;
            return Ok(Job { program, memory: built_in.memory(), profile: built_in.profile() });
        }
        let scene = self.scene()?;
        let program = scene.build(fonts).map_err(|error| self.blame(error))?;
        Ok(Job { program, memory: Memory::new(), profile: scene.profile })
    }

    /// What a PS2 program calls the scene when it prints it, and so what `check` will look for.
    fn name(&self) -> String {
        let stem = self.scene.as_ref().or(self.elf.as_ref()).and_then(|path| path.file_stem());
        stem.unwrap_or_default().to_string_lossy().into_owned()
    }

    fn scene(&self) -> anyhow::Result<Scene> {
        if let Some(path) = &self.scene {
            return Ok(Scene::open(path, self.open.encoding)?);
        }
        let look = &self.look;
        let mut run = TextRun::new(self.text()?);
        (run.font, run.open) = (look.font.clone(), self.open.options());
        (run.psm, run.at) = (look.psm, look.at);
        let options = &mut run.options;
        options.style = look.draw.unwrap_or(options.style);
        options.filter = look.filter;
        options.scale = look.scale.unwrap_or(options.scale);
        options.slant = look.slant.unwrap_or(options.slant);
        options.rotate = look.rotate.unwrap_or(options.rotate);
        options.tint = look.tint.unwrap_or(options.tint);
        (options.shadow, options.kerning) = (look.shadow, !look.no_kerning);

        let mut scene = Scene::text(run);
        scene.canvas = look.canvas;
        scene.background = look.background.unwrap_or(scene.background);
        Ok(scene)
    }

    fn text(&self) -> anyhow::Result<String> {
        if let Some(path) = &self.text_file {
            let (name, bytes) = match path.to_str() {
                Some("-") => (Path::new("standard input"), files::read_stdin(MAX_TEXT_FILE)?),
                _ => (path.as_path(), files::read(path, MAX_TEXT_FILE)?),
            };
            let text = files::decode_text(&bytes, self.open.encoding);
            let text = text.map_err(|error| files::Error::new(name, error))?;
            // Parsed here as well, where a bad escape can be laid at the file's door.
            text.parse::<Text>().map_err(|error| files::Error::new(name, error))?;
            return Ok(text);
        }
        // A shell in a legacy locale passes its own bytes.
        self.text.clone().unwrap_or_default().into_string().or_else(|raw| {
            files::decode_text(raw.as_encoded_bytes(), self.open.encoding).context("TEXT")
        })
    }

    /// Names the scene file, if the error comes from one.
    fn blame(&self, error: impl std::error::Error + Send + Sync + 'static) -> anyhow::Error {
        match &self.scene {
            Some(path) => files::Error::new(path, error).into(),
            None => error.into(),
        }
    }
}
