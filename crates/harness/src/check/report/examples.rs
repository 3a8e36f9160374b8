//! The smallest scenes that experiments arrive at, as files that `check` takes again.

use diagnose::{Example, Finding};
use judge::encode_png;
use scene::Tier;

use super::Report;

/// The extensions and contents of a scene file and its golden.
pub(super) fn files(example: &Example) -> [(&'static str, Vec<u8>); 2] {
    [("toml", example.scene.to_toml("").into_bytes()), ("png", encode_png(&example.expected))]
}

impl Report {
    /// For each finding that a random scene led to: that scene's name, and the text and golden (a
    /// PNG) of the scene file that it has been shrunk to.
    pub fn shrunk_scenes(&self) -> Vec<(&str, Vec<u8>, Vec<u8>)> {
        let shrunk = |finding: &Finding| {
            let outcome = self.outcomes.iter().find(|it| it.name() == finding.scenes()[0])?;
            let is_random = outcome.trial.tier == Tier::Random && outcome.trial.path().is_none();
            let smallest = finding.smallest().filter(|_| is_random && super::is_change(outcome))?;
            let [(_, text), (_, golden)] = files(&smallest.failing);
            Some((outcome.name(), text, golden))
        };
        self.findings.iter().filter_map(shrunk).collect()
    }
}
