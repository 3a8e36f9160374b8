//! The report for people: one page that needs no other file.

use std::fmt::{self, Display, Formatter};

use base64::Engine;
use base64::engine::general_purpose::STANDARD as BASE64;
use gs::Picture;

use super::Report;
use super::markup::escaped;
use crate::check::{Finding, Outcome, Status};
use crate::{Mismatch, Tolerance, diff_picture, encode_png};
use diagnose::scenes;
use trial::Difference;

const STYLE: &str = include_str!("page.css");
const SCRIPT: &str = include_str!("page.js");

impl Report {
    /// The report as a self-contained web page.
    pub fn to_html(&self) -> String {
        fmt::from_fn(|f| self.write_page(f)).to_string()
    }

    fn write_page(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let (verdict, subject) = (escaped(self.verdict()), escaped(self.subject()));
        let class = if self.passed() { "pass" } else { "fail" };
        writeln!(
            f,
            "<!doctype html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n\
             <meta name=\"viewport\" content=\"width=device-width\">\n\
             <title>Glyphsynth: {verdict}</title>\n<style>\n{STYLE}</style>\n</head>\n<body>\n\
             <header class=\"{class}\"><h1>{verdict}</h1><code>{subject}</code></header>"
        )?;
        if !self.findings.is_empty() {
            writeln!(f, "<h2>Diagnosis</h2>")?;
            self.findings.iter().try_for_each(|finding| self.write_diagnosis(f, finding))?;
        }
        self.write_failures(f)?;
        self.write_table(f)?;
        writeln!(f, "<script>\n{SCRIPT}</script>\n</body>\n</html>")
    }

    /// A link to a scene's pictures. Its name is the user's, so its number is the anchor.
    fn link(&self, name: &str) -> impl Display {
        let index = self.outcomes.iter().position(|outcome| outcome.name() == name);
        format!("<a href=\"#scene-{}\">{}</a>", index.unwrap_or(0), escaped(name))
    }

    fn write_diagnosis(&self, f: &mut Formatter<'_>, finding: &Finding) -> fmt::Result {
        let (name, count) = (finding.name(), scenes(finding.scenes().len()));
        writeln!(f, "<section class=\"finding\"><h3>{name} <small>{count}</small></h3>")?;
        writeln!(f, "<p>{}</p>\n<dl>\n<dt>Evidence</dt>", escaped(finding.explanation()))?;
        finding.evidence().iter().try_for_each(|line| writeln!(f, "<dd>{}</dd>", escaped(line)))?;
        let rows = [
            ("Rule broken", finding.kind().map(|kind| kind.rule())),
            ("On text", finding.kind().map(|kind| kind.symptom())),
            ("Cure", finding.cure()),
        ];
        for (label, text) in rows.into_iter().filter_map(|(label, text)| Some((label, text?))) {
            writeln!(f, "<dt>{label}</dt><dd>{}</dd>", escaped(text))?;
        }
        writeln!(
            f,
            "<dt>Smallest scene</dt><dd>{}</dd>\n</dl></section>",
            self.link(&finding.scenes()[0])
        )
    }

    /// Each finding's smallest scene comes first. One picture of the wrong size stands for all.
    fn write_failures(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let leads = |at: &Outcome| self.findings.iter().position(|it| it.scenes()[0] == at.name());
        let is_shown = |outcome: &Outcome| match outcome.status() {
            Status::Passed => false,
            Status::Misframed => leads(outcome).is_some(),
            _ => true,
        };
        let mut shown: Vec<_> =
            self.outcomes.iter().enumerate().filter(|(_, at)| is_shown(at)).collect();
        shown.sort_by_cached_key(|(_, at)| {
            (at.status() == Status::ExpectedFailure, leads(at).unwrap_or(usize::MAX))
        });
        if shown.is_empty() {
            return Ok(());
        }
        writeln!(
            f,
            "<h2>Failures</h2>\n<nav><label>Zoom <input id=\"zoom\" type=\"range\" min=\"1\" \
             max=\"24\" value=\"5\"></label> <button id=\"flip\">Flip expected and actual</button> \
             <span>Click a picture, or press F, to flip. Point at a pixel for its values.</span></nav>"
        )?;
        shown.into_iter().try_for_each(|(index, outcome)| self.write_failure(f, index, outcome))
    }

    fn write_failure(&self, f: &mut Formatter<'_>, index: usize, outcome: &Outcome) -> fmt::Result {
        let trial = &outcome.trial;
        write!(f, "<section class=\"scene\" id=\"scene-{index}\"><h3>{}", escaped(&trial.name))?;
        let known = (outcome.status() == Status::ExpectedFailure).then_some("known failure");
        for tag in [trial.tier.name()].into_iter().chain(known).chain(self.causes(outcome)) {
            write!(f, " <small>{tag}</small>")?;
        }
        let message =
            outcome.message().unwrap_or_else(|| "passes, but is listed as failing".into());
        writeln!(f, "</h3>\n<p>{}</p>", escaped(&trial.description))?;
        writeln!(
            f,
            "<p class=\"message\">{} ({})</p>",
            escaped(message),
            allowed(trial.tolerance)
        )?;
        outcome.difference().map_or(Ok(()), |difference| write_pictures(f, difference))?;
        outcome.log().map_or(Ok(()), |log| writeln!(f, "<pre>{}</pre>", escaped(log)))?;
        let commands = self.rerun(outcome).into_iter().chain(explain(outcome));
        let commands = commands.collect::<Vec<_>>().join("\n");
        if !commands.is_empty() {
            writeln!(f, "<pre class=\"command\">{}</pre>", escaped(commands))?;
        }
        writeln!(f, "</section>")
    }

    fn write_table(&self, f: &mut Formatter<'_>) -> fmt::Result {
        writeln!(f, "<details><summary>All {}</summary><table>", scenes(self.outcomes.len()))?;
        for outcome in &self.outcomes {
            let (class, word) = match outcome.status() {
                Status::Passed => ("pass", "passed"),
                Status::Failed => ("fail", "failed"),
                Status::ExpectedFailure => ("", "known failure"),
                Status::UnexpectedPass => ("fail", "unexpected pass"),
                _ => ("fail", "not judged"),
            };
            let (name, about) = (escaped(outcome.name()), escaped(&outcome.trial.description));
            writeln!(
                f,
                "<tr><td class=\"{class}\">{word}</td><td>{name}</td><td>{about}</td></tr>"
            )?;
        }
        writeln!(f, "</table></details>")
    }
}

fn allowed(tolerance: Tolerance) -> String {
    match tolerance {
        Tolerance::EXACT => "the scene is exact".into(),
        Tolerance { levels, pixels: 0, .. } => format!("{levels} levels are allowed"),
        Tolerance { levels, pixels, .. } => {
            format!("{pixels} pixels may be off by more than {levels}")
        }
    }
}

/// The command that tells how the first wrong pixel should have come about.
fn explain(outcome: &Outcome) -> Option<String> {
    let Mismatch::Pixels { first: (x, y), .. } = outcome.difference()?.mismatch else {
        return None;
    };
    let scene = outcome.trial.path().map_or(outcome.name().into(), |path| path.to_string_lossy());
    Some(shell_words::join(["glyphsynth", "explain", &scene, "--pixel", &format!("{x},{y}")]))
}

fn write_pictures(f: &mut Formatter<'_>, difference: &Difference) -> fmt::Result {
    let (expected, actual) = (&difference.answers[0], &difference.actual);
    let figure = |f: &mut Formatter<'_>, name, picture: &Picture| {
        let (width, data) = (picture.width(), BASE64.encode(encode_png(picture)));
        writeln!(
            f,
            "<figure><figcaption>{name}</figcaption><img alt=\"{name}\" style=\"--width:{width}\" \
             src=\"data:image/png;base64,{data}\"></figure>"
        )
    };
    writeln!(f, "<div class=\"pictures\">")?;
    figure(f, "expected", expected)?;
    figure(f, "actual", actual)?;
    if matches!(difference.mismatch, Mismatch::Pixels { .. }) {
        figure(f, "difference", &diff_picture(expected, actual))?;
    }
    writeln!(f, "</div>\n<output></output>")
}
