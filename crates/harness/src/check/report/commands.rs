//! The commands that a report shows, ready to paste into a shell.

use std::borrow::Cow;
use std::path::Path;

use judge::Mismatch;
use trial::{Outcome, Source};

use super::Report;
use crate::check::select::Pattern;

impl Report {
    /// The command that runs one scene again.
    pub(super) fn rerun(&self, outcome: &Outcome) -> Option<String> {
        let filter = format!("--filter={}", Pattern::escape(outcome.name()));
        let scene = match filter.starts_with("--filter=-") {
            true => vec![filter.as_str()],
            false => filter.splitn(2, '=').collect(),
        };
        let words = self.command.as_ref()?.iter().map(String::as_str);
        Some(join(words.chain(["--tier", outcome.trial.tier.name()]).chain(scene)))
    }

    /// The command that tells how the first wrong pixel should have come about.
    pub(super) fn explain(&self, outcome: &Outcome) -> Option<String> {
        let Mismatch::Pixels { first: (x, y), .. } = outcome.difference()?.mismatch else {
            return None;
        };
        let flaw = outcome.notes.upscaled.as_ref().map(|it| it.flaws[0].area());
        let (x, y) = flaw.map_or((x, y), |at| (at.x + at.width / 2, at.y + at.height / 2));
        let scene = outcome.trial.path().map_or(outcome.name().into(), as_argument);
        let pixel = format!("{x},{y}");
        let mut words: Vec<&str> = self.program.iter().map(String::as_str).collect();
        words.extend(["explain", &scene, "--pixel", &pixel]);
        if let Source::Scene { encoding: Some(encoding), .. } = outcome.trial.source {
            words.extend(["--encoding", encoding.name()]);
        }
        Some(join(words))
    }
}

/// A path that cannot be taken for an option.
fn as_argument(path: &Path) -> Cow<'_, str> {
    let text = path.to_string_lossy();
    if text.starts_with('-') { format!("./{text}").into() } else { text }
}

fn join<'a>(words: impl IntoIterator<Item = &'a str>) -> String {
    words.into_iter().map(play::shell::quote).collect::<Vec<_>>().join(" ")
}
