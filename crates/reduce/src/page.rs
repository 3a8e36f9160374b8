//! A reduction as a web page. It needs nothing beside it but the files that it links to.

use std::fmt::{self, Formatter};

use base64::prelude::{BASE64_STANDARD, Engine};
use files::escaped;
use gs::{Picture, Rect};
use judge::{diff_picture, distance, encode_png};

use crate::{Culprit, Reduction};

/// Small pictures are magnified, by a whole number, to about this many pixels across.
const WIDTH: u32 = 320;
/// The most pixels that are shown each way.
const CLOSE_UP: u32 = 64;

const STYLE: &str = "\
:root { color-scheme: light dark }
body { font: 16px/1.5 system-ui, sans-serif; max-width: 66rem; margin: 2rem auto; padding: 0 1rem }
h1 { font-size: 1.4rem } h2 { font-size: 1.1rem; margin-top: 2rem }
dt { font-weight: 600; float: left; width: 6rem; clear: left } dd { margin: 0 0 .3rem 6rem }
.pictures { display: flex; flex-wrap: wrap; gap: 1rem } figure { margin: 0 }
img { image-rendering: pixelated; max-width: 100%; display: block; outline: 1px solid #8886 }
figcaption { font-size: .9rem; opacity: .8 }
pre { background: #8882; padding: .8rem; overflow: auto; max-height: 36rem; font-size: .85rem }";

pub(crate) fn html(reduction: &Reduction, files: &[&str]) -> String {
    fmt::from_fn(|f| {
        let source = escaped(&reduction.source);
        writeln!(f, "<!DOCTYPE html>\n<html lang=\"en\"><meta charset=\"utf-8\">")?;
        writeln!(f, "<meta name=\"viewport\" content=\"width=device-width\">")?;
        writeln!(f, "<title>Reduced: {source}</title>\n<style>{STYLE}</style>")?;
        writeln!(f, "<h1>{}</h1>\n<dl>", escaped(reduction.headline()))?;
        let mut row = |label: &str, text: &str| match text.is_empty() {
            true => Ok(()),
            false => writeln!(f, "<dt>{label}</dt><dd>{}</dd>", escaped(text)),
        };
        if let Some(culprit) = &reduction.culprit {
            row("Suspects", &culprit.suspects.join(", "))?;
            row("Fault", &culprit.summary)?;
            row("Evidence", &culprit.evidence.join(" "))?;
        }
        row("Note", &reduction.notes.join(" "))?;
        row("From", &format!("{}, in {} runs of the emulator", reduction.source, reduction.runs))?;
        if !files.is_empty() {
            let links: Vec<_> =
                files.iter().map(|name| format!("<a href=\"{name}\">{name}</a>")).collect();
            writeln!(f, "<dt>Files</dt><dd>{}</dd>", links.join(", "))?;
        }
        writeln!(f, "</dl>")?;
        reduction.culprit.iter().try_for_each(|culprit| details(f, culprit))
    })
    .to_string()
}

fn details(f: &mut Formatter<'_>, culprit: &Culprit) -> fmt::Result {
    writeln!(f, "<h2>The smallest program that fails</h2>\n<div class=\"pictures\">")?;
    let area = close_up(culprit);
    let part = |it: &Picture| {
        Picture::from_fn(area.width, area.height, |x, y| it.pixel(area.x + x, area.y + y))
    };
    let expected = part(&culprit.expected);
    figure(f, &expected, "As it should be")?;
    if let Some(actual) = culprit.actual.as_ref().map(part) {
        figure(f, &actual, "As the emulator drew it")?;
        figure(f, &diff_picture(&expected, &actual), "Difference: yellow is slight, red is large")?;
    }
    writeln!(f, "</div>")?;
    if expected != culprit.expected {
        writeln!(
            f,
            "<p>These are {}x{} pixels from {},{}.</p>",
            area.width, area.height, area.x, area.y
        )?;
    }
    let passing = culprit.passing.as_ref().map(|it| it.scene.to_toml(""));
    let texts = [
        ("Its scene file", culprit.scene().map(|scene| scene.to_toml(""))),
        ("How its worst pixel should come about", culprit.history.clone()),
        ("A scene much like it, which the emulator gets right", passing),
    ];
    for (heading, text) in texts.into_iter().filter_map(|(heading, text)| Some((heading, text?))) {
        writeln!(f, "<h2>{heading}</h2>\n<pre>{}</pre>", escaped(text))?;
    }
    Ok(())
}

/// The part of the picture round its worst pixel.
fn close_up(culprit: &Culprit) -> Rect {
    let whole = Rect::new(0, 0, culprit.expected.width(), culprit.expected.height());
    let Some(actual) = &culprit.actual else { return whole };
    let wrong = |&(x, y): &(u32, u32)| {
        distance(culprit.expected.pixel(x, y).to_array(), actual.pixel(x, y).to_array())
    };
    let (x, y) = whole.pixels().max_by_key(wrong).unwrap_or_default();
    let (width, height) = (whole.width.min(CLOSE_UP), whole.height.min(CLOSE_UP));
    let start = |at: u32, size: u32, all: u32| at.saturating_sub(size / 2).min(all - size);
    Rect::new(start(x, width, whole.width), start(y, height, whole.height), width, height)
}

fn figure(f: &mut Formatter<'_>, picture: &Picture, caption: &str) -> fmt::Result {
    let width = picture.width() * (WIDTH / picture.width().max(1)).max(1);
    let data = BASE64_STANDARD.encode(encode_png(picture));
    write!(
        f,
        "<figure><img width=\"{width}\" alt=\"{caption}\" src=\"data:image/png;base64,{data}\">"
    )?;
    writeln!(f, "<figcaption>{caption}</figcaption></figure>")
}
