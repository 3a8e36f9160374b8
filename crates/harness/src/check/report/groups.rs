//! Failing scenes under their findings, with what changed first.

use std::collections::HashMap;

use trial::Failure;

use super::Report;
use crate::check::{Finding, Outcome, Status};

/// How a failure stands to the list of known ones.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Standing {
    /// It fails the check.
    New,
    /// Its scene came after the list was made.
    Newer,
    Known,
}

impl Standing {
    pub(super) const ALL: [Self; 3] = [Self::New, Self::Newer, Self::Known];

    fn of(outcome: &Outcome) -> Option<Self> {
        match outcome.status() {
            Status::Failed | Status::Misframed => Some(Self::New),
            Status::NewerFailure => Some(Self::Newer),
            Status::ExpectedFailure => Some(Self::Known),
            _ => None,
        }
    }
}

/// Failures of one standing and one cause.
pub(super) struct Group<'a> {
    pub(super) finding: Option<&'a Finding>,
    pub(super) name: &'a str,
    pub(super) explanation: &'a str,
    /// Each with its place in the report. The one that shows it best comes first.
    pub(super) scenes: Vec<(usize, &'a Outcome)>,
}

const STALE: (&str, &str) = (
    "stale golden",
    "The picture is what Glyphsynth's model draws, and the golden is not: it is out of date. Renew \
     it with --bless, unless it was captured on a console.",
);
const OTHER: (&str, &str) = ("other failures", "No finding accounts for these.");

impl Report {
    /// The failures of one standing, in the order of the findings. None is empty.
    pub(super) fn groups(&self, standing: Standing) -> Vec<Group<'_>> {
        let all = self.outcomes.iter().enumerate();
        let all: Vec<_> = all.filter(|(_, it)| Standing::of(it) == Some(standing)).collect();
        let by_name: HashMap<_, _> = all.iter().map(|&scene| (scene.1.name(), scene)).collect();
        let of_finding = self.findings.iter().map(|finding| Group {
            finding: Some(finding),
            name: finding.name(),
            explanation: finding.explanation(),
            scenes: finding.scenes().iter().filter_map(|it| by_name.get(&**it).copied()).collect(),
        });
        let rest = all.iter().filter(|(_, outcome)| self.causes(outcome).is_empty());
        let (stale, other) =
            rest.partition(|(_, it)| matches!(it.failure, Some(Failure::Stale(_))));
        let rest = [(STALE, stale), (OTHER, other)].map(|((name, explanation), scenes)| Group {
            finding: None,
            name,
            explanation,
            scenes,
        });
        of_finding.chain(rest).filter(|group| !group.scenes.is_empty()).collect()
    }
}

impl Group<'_> {
    pub(super) fn suspects(&self) -> &[String] {
        self.finding.map_or(&[], Finding::suspects)
    }

    /// Its name, and its first suspect if the name alone says little.
    pub(super) fn title(&self) -> String {
        let is_nameless = self.finding.is_some_and(|finding| finding.kind().is_none());
        match self.suspects().first().filter(|_| is_nameless) {
            Some(suspect) => format!("{}: {suspect}", self.name),
            None => self.name.to_owned(),
        }
    }
}
