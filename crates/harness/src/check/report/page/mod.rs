//! The report for people: a page that opens on what changed, with the rest folded away.

mod finding;
mod pictures;
mod scene;
mod smallest;

use std::collections::HashSet;
use std::fmt::{self, Write};

use diagnose::scenes;
use judge::Mismatch;

use super::attachments::Attachments;
use super::groups::Standing;
use super::markup::escaped;
use super::{Report, is_change, message};
use crate::check::{Finding, Outcome, Status};

const STYLE: &str = include_str!("page.css");
const SCRIPT: &str = include_str!("page.js");

const TOOLS: &str = r#"<nav>
<input id="filter" type="search" placeholder="Filter by scene, finding or register" aria-label="Filter">
<button id="fold">Unfold all</button>
<button id="flip" title="Or click a picture, or press F">Flip expected and actual</button>
<label>Zoom <input id="zoom" type="range" min="1" max="24" value="5"></label>"#;

const LEGEND: &str = r#"<i class="same"></i>same <i class="one"></i>1 level <i class="some"></i>12
<i class="far"></i>29 or more"#;
const UPSCALED_LEGEND: &str = r#"<i class="same"></i>forgiven <i class="one"></i>differs, in a
flawed glyph <i class="far"></i>no shift explains it"#;

impl Report {
    /// The report as a self-contained web page. That of a
    /// [`ReportFolder`](super::ReportFolder) also has dumps to download.
    pub fn to_html(&self) -> String {
        self.page(None)
    }

    pub(super) fn page(&self, attachments: Option<&mut Attachments>) -> String {
        let (html, shown, explained) = Default::default();
        let mut page = Page { report: self, attachments, html, shown, explained };
        page.write().expect("a string takes any text");
        page.html
    }
}

struct Page<'a> {
    report: &'a Report,
    attachments: Option<&'a mut Attachments>,
    html: String,
    /// The scenes whose pictures are on the page so far, by their place in the report.
    shown: HashSet<usize>,
    /// The findings whose smallest scenes are.
    explained: HashSet<*const Finding>,
}

impl Write for Page<'_> {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        self.html.write_str(text)
    }
}

impl<'a> Page<'a> {
    fn write(&mut self) -> fmt::Result {
        let report = self.report;
        let (verdict, subject) = (escaped(report.verdict()), escaped(report.subject()));
        let class = if report.passed() { "pass" } else { "fail" };
        writeln!(
            self,
            "<!doctype html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n\
             <meta name=\"viewport\" content=\"width=device-width\">\n\
             <title>Glyphsynth: {verdict}</title>\n<style>\n{STYLE}</style>\n</head>\n<body>\n\
             <header class=\"{class}\"><h1>{verdict}</h1><code>{subject}</code></header>"
        )?;
        for remark in report.remarks() {
            writeln!(self, "<p class=\"remark\">{}</p>", escaped(remark))?;
        }
        self.write_opening()?;
        if report.outcomes.iter().any(|outcome| outcome.failure.is_some()) {
            let is_upscaled = report.outcomes.iter().any(|it| it.notes.upscaled.is_some());
            let legend = if is_upscaled { UPSCALED_LEGEND } else { LEGEND };
            writeln!(
                self,
                "{TOOLS}\n<span id=\"legend\">Legend for the difference: {legend}</span></nav>\n\
                 <p id=\"nothing\" hidden>No failing scene matches the filter.</p>"
            )?;
        }
        for standing in Standing::ALL {
            self.write_section(standing)?;
            if standing == Standing::New {
                self.write_mended()?;
            }
        }
        self.write_table()?;
        writeln!(self, "<script>\n{SCRIPT}</script>\n</body>\n</html>")
    }

    /// The worst text among what changed, or else the first finding's own scene.
    fn write_opening(&mut self) -> fmt::Result {
        let groups: Vec<_> = Standing::ALL.iter().flat_map(|&it| self.report.groups(it)).collect();
        let ranked = groups.iter().enumerate().flat_map(|(rank, group)| {
            group.scenes.iter().filter_map(move |&(place, outcome)| {
                let difference = outcome.difference()?;
                let (levels, is_framed) = match difference.mismatch {
                    Mismatch::Pixels { levels, .. } => (levels, true),
                    _ => (0, false),
                };
                // Text that is a few levels off looks right, and would only puzzle.
                let is_text = is_text(outcome) && levels > 16;
                let damage = std::cmp::Reverse(if is_text { difference.total() } else { 0 });
                let order = (!is_change(outcome), !is_framed, !is_text, rank, damage);
                Some((order, place, outcome, difference))
            })
        });
        let Some((_, place, outcome, difference)) = ranked.min_by_key(|it| it.0) else {
            return Ok(());
        };
        writeln!(self, "<section id=\"opening\">")?;
        self.write_pictures(&[
            ("expected", &difference.answers[0]),
            ("actual", &difference.actual),
        ])?;
        let about = escaped(&outcome.trial.description);
        writeln!(self, "<p>{} {about}</p></section>", link(place, outcome))
    }

    fn write_section(&mut self, standing: Standing) -> fmt::Result {
        let groups = self.report.groups(standing);
        let (id, title) = match standing {
            _ if groups.is_empty() => return Ok(()),
            Standing::New if self.report.list_edition.is_none() => ("new", "Failures"),
            Standing::New => ("new", "New failures"),
            Standing::Newer => ("newer", "Failures in scenes that came after the list"),
            Standing::Known => ("known", "Known failures"),
        };
        writeln!(self, "<section class=\"standing\" id=\"{id}\"><h2>{title}</h2>")?;
        groups.iter().try_for_each(|group| self.write_group(group))?;
        writeln!(self, "</section>")
    }

    fn write_mended(&mut self) -> fmt::Result {
        let mended = self.report.with_status(Status::UnexpectedPass);
        let names: Vec<_> = mended.map(|it| format!("<li>{}</li>", escaped(it.name()))).collect();
        if names.is_empty() {
            return Ok(());
        }
        writeln!(
            self,
            "<section id=\"mended\"><h2>Passing now</h2>\n<p>These are listed as known failures. \
             --update-list takes them off.</p>\n<ul>{}</ul></section>",
            names.concat()
        )
    }

    fn write_table(&mut self) -> fmt::Result {
        let outcomes = &self.report.outcomes;
        writeln!(
            self,
            "<details id=\"all\"><summary>All {}</summary><table>",
            scenes(outcomes.len())
        )?;
        for (place, outcome) in outcomes.iter().enumerate() {
            let (class, word) = match outcome.status() {
                Status::Passed if outcome.notes.allowed.is_some() => ("pass", "allowed"),
                Status::Passed => ("pass", "passed"),
                Status::Failed => ("fail", "failed"),
                Status::ExpectedFailure => ("", "known failure"),
                Status::NewerFailure => ("", "not counted"),
                Status::UnexpectedPass => ("fail", "unexpected pass"),
                Status::Skipped => ("", "skipped"),
                _ => ("fail", "not judged"),
            };
            let name = match self.shown.contains(&place) {
                true => link(place, outcome),
                false => escaped(outcome.name()).to_string(),
            };
            let about = escaped(match outcome.status() {
                Status::Skipped => message(outcome),
                _ => outcome.trial.description.clone(),
            });
            writeln!(
                self,
                "<tr><td class=\"{class}\">{word}</td><td>{name}</td><td>{about}</td></tr>"
            )?;
        }
        writeln!(self, "</table></details>")
    }
}

fn is_text(outcome: &Outcome) -> bool {
    let has_word = outcome.name().split('-').any(|word| ["text", "hello"].contains(&word));
    has_word || outcome.trial.path().is_some() || outcome.notes.upscaled.is_some()
}

/// A link to a scene's pictures. Its name is the user's, so its place is the anchor.
fn link(place: usize, outcome: &Outcome) -> String {
    format!("<a href=\"#scene-{place}\">{}</a>", escaped(outcome.name()))
}
