//! Reads a scene file's top level and its text.

use std::path::Path;

use files::Encoding;
use gs::{BufferWidth, Page, Profile, Psm};
use gs_text::{Point, Text};

use super::table::{self, Entry, Result};
use super::value::{self, TIERS, choice};
use super::{Scene, Step, TextRun, Tier, VERSION, raw};
use judge::Tolerance;

const SCENE_KEYS: &[&str] = &[
    "version",
    "description",
    "tier",
    "tolerance",
    "profile",
    "canvas",
    "frame",
    "background",
    "cache-pages",
    "show",
    "step",
];
const TEXT_KEYS: &[&str] = &[
    "text",
    "font",
    "face",
    "code-page",
    "encoding",
    "allow-outside-pages",
    "psm",
    "draw",
    "filter",
    "scale",
    "slant",
    "rotate",
    "tint",
    "at",
    "shadow",
    "kerning",
];
const RAW_KEYS: &[&str] = &["write", "upload", "primitive", "vertices", "gif"];
const MAX_PATH: usize = 4096;
const MAX_STEPS: usize = 10_000;

pub(super) fn scene(source: &str, folder: &Path) -> Result<Scene> {
    table::document(source, |top| {
        check_version(top)?;
        let mut scene = settings(top)?;
        // The top level's text options hold for every step; its text and pen are its own.
        let first = text_run(top, TextRun::default(), folder)?;
        let defaults = TextRun { text: String::new(), at: None, ..first.clone() };
        match (top.get("text"), top.get("at")) {
            (Some(_), _) => scene.steps.push(Step::Text(first)),
            (None, Some(at)) => return Err(at.error("there is no `text` beside it to place")),
            (None, None) => {}
        }
        if let Some(steps) = top.get("step") {
            let items = steps.items().map_err(|_| steps.expected("tables headed [[step]]"))?;
            if items.len() > MAX_STEPS {
                return Err(steps.error(format_args!("past the limit of {MAX_STEPS} steps")));
            }
            for entry in items {
                scene.steps.extend(step(entry, &defaults, folder)?);
            }
        }
        if scene.canvas.is_none() && scene.runs().next().is_none() {
            return Err(top.error("a scene needs a `text`, or else a `canvas` such as \"64x32\""));
        }
        if let Some(show) = top.get("show").filter(|_| scene.runs().next().is_some()) {
            return Err(show.error("makes the scene bare, and a bare scene cannot hold text"));
        }
        Ok(scene)
    })
}

/// Refuses a newer version before its keys, which may well be right for it.
fn check_version(top: Entry<'_>) -> Result<()> {
    let version = top.optional("version", |entry| match entry.integer(1..=u64::MAX) {
        Ok(VERSION) => Ok(()),
        Err(_) => Err(entry.expected(format_args!("the number {VERSION}"))),
        Ok(newer) => Err(entry.error(format_args!(
            "this program reads scenes of version {VERSION}, not {newer}; update Glyphsynth"
        ))),
    })?;
    top.only(&[SCENE_KEYS, TEXT_KEYS].concat())?;
    version.ok_or_else(|| top.error(format_args!("a scene file starts with `version = {VERSION}`")))
}

fn settings(top: Entry<'_>) -> Result<Scene> {
    let mut scene = Scene::default();
    for entry in top.entries()? {
        match entry.key {
            "description" => scene.description = entry.string()?.to_owned(),
            "tier" => scene.tier = entry.parsed(|name| choice(TIERS, name))?,
            "tolerance" => scene.tolerance = tolerance(entry)?,
            "canvas" if entry.value.is_str() => scene.canvas = Some(entry.parsed(value::size)?),
            "canvas" => scene.canvas = Some(entry.pair(|side| side.integer(1..=2048))?.into()),
            "frame" => scene.frame = frame(entry)?,
            "background" => scene.background = entry.parsed(value::colour)?,
            "show" => scene.show = Some(show(entry)?),
            "cache-pages" => scene.cache_pages = Some(entry.integer(1..=510)?),
            _ => {}
        }
    }
    let profile = top.optional("profile", |entry| entry.parsed(str::parse))?;
    scene.profile = profile.unwrap_or(scene.tier.profile());
    Ok(scene)
}

impl Tier {
    /// The name that the command line, scene files and reports use.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Core => "core",
            Self::Console => "console",
            Self::First => "first",
            Self::Random => "random",
            Self::Upscale => "upscale",
        }
    }

    /// The profile of a scene that names none.
    pub(super) fn profile(self) -> Profile {
        match self {
            Self::Console => Profile::Console,
            _ => Profile::Ideal,
        }
    }
}

fn tolerance(table: Entry<'_>) -> Result<Tolerance> {
    table.only(&["levels", "pixels"])?;
    let levels = table.optional("levels", |entry| entry.integer(0..=u8::MAX))?;
    let pixels = table.optional("pixels", |entry| entry.integer(0..=u32::MAX))?;
    Ok(Tolerance::new(levels.unwrap_or(0), pixels.unwrap_or(0)))
}

fn show(table: Entry<'_>) -> Result<(Page, BufferWidth)> {
    table.only(&["page", "width"])?;
    let page = table.require("page")?.integer(0..=511)?;
    Ok((Page(page), BufferWidth(table.require("width")?.integer(1..=32)?)))
}

fn frame(entry: Entry<'_>) -> Result<Psm> {
    let psm = value::psm(entry.string()?).ok().filter(|psm| !psm.is_indexed() && !psm.is_depth());
    psm.ok_or_else(|| entry.expected("one of ct32, ct24, ct16, ct16s"))
}

fn step(table: Entry<'_>, defaults: &TextRun, folder: &Path) -> Result<Vec<Step>> {
    let entries = table.entries()?;
    if let Some(misplaced) = entries.iter().find(|entry| SCENE_KEYS.contains(&entry.key)) {
        return Err(misplaced.error("belongs to the whole scene: move it above the first [[step]]"));
    }
    table.only(&[TEXT_KEYS, RAW_KEYS].concat())?;
    let Some(kind) =
        ["text", "write", "upload", "primitive", "gif"].into_iter().find_map(|k| table.get(k))
    else {
        return Err(table.expected("a `text`, `write`, `upload` or `primitive`, or else `gif`"));
    };
    let belongs = |key| match kind.key {
        "text" => TEXT_KEYS.contains(&key),
        own => key == own || (own, key) == ("primitive", "vertices"),
    };
    if let Some(stray) = entries.iter().find(|entry| !belongs(entry.key)) {
        return Err(stray.error(format_args!("does not go with `{}` in one [[step]]", kind.key)));
    }
    match kind.key {
        "text" => Ok(vec![Step::Text(text_run(table, defaults.clone(), folder)?)]),
        "write" => raw::writes(kind),
        "gif" => Ok(vec![raw::gif(kind)?]),
        "upload" => Ok(vec![raw::upload(kind)?]),
        _ => raw::primitive(kind, table.require("vertices")?),
    }
}

/// `run`, changed by the text keys of `table`.
fn text_run(table: Entry<'_>, mut run: TextRun, folder: &Path) -> Result<TextRun> {
    for entry in table.entries()? {
        let options = &mut run.options;
        match entry.key {
            "text" => run.text = entry.parsed(|text| text.parse::<Text>().map(|_| text.into()))?,
            // Either slash, so that a scene written on Windows opens anywhere.
            "font" => {
                let name = entry.string()?.replace('\\', "/");
                if name.len() > MAX_PATH {
                    return Err(entry.error(format_args!("past the limit of {MAX_PATH} bytes")));
                }
                run.font = (!name.is_empty()).then(|| folder.join(name));
            }
            "face" => run.open.face = entry.integer(0..=usize::from(u16::MAX))?,
            "code-page" => run.open.code_page = Some(encoding(entry)?),
            "encoding" => run.open.encoding = Some(encoding(entry)?),
            "allow-outside-pages" => run.open.allow_outside_pages = entry.flag()?,
            "psm" => run.psm = Some(entry.parsed(str::parse)?),
            "draw" => options.style = entry.parsed(value::style)?,
            "filter" => options.filter = Some(entry.parsed(value::filter)?),
            "scale" if entry.value.is_str() => options.scale = entry.parsed(value::scale)?,
            "scale" if entry.value.is_array() => options.scale = entry.pair(Entry::number)?,
            "scale" => options.scale = [entry.number()?; 2],
            "slant" => options.slant = entry.number()?,
            "rotate" => options.rotate = entry.number()?,
            "tint" => options.tint = entry.parsed(value::colour)?,
            "at" if entry.value.is_str() => run.at = Some(entry.parsed(value::point)?),
            "at" => run.at = Some(entry.pair(Entry::number).map(|[x, y]| Point::new(x, y))?),
            "shadow" => options.shadow = entry.flag()?,
            "kerning" => options.kerning = entry.flag()?,
            _ => {}
        }
        options.check().map_err(|error| entry.error(error))?;
    }
    Ok(run)
}

/// A name, or the number of a Windows code page.
fn encoding(entry: Entry<'_>) -> Result<Encoding> {
    match entry.integer(0..=u16::MAX) {
        Ok(number) => number.to_string().parse().map_err(|error| entry.error(error)),
        Err(_) => entry.parsed(str::parse),
    }
}
