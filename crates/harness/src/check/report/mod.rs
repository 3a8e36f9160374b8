//! The result of a check, and its forms: a summary, JSON, JUnit, Markdown and a web page.

mod attachments;
mod commands;
mod examples;
mod folder;
mod groups;
mod json;
mod junit;
mod markdown;
mod markup;
mod page;
mod summary;

use trial::Failure;

use super::known::{self, List};
use super::{Finding, Outcome, Status};
pub use folder::ReportFolder;

/// The result of a check. It displays as a short summary.
#[derive(Clone, Debug)]
pub struct Report {
    subject: Subject,
    outcomes: Vec<Outcome>,
    findings: Vec<Finding>,
    pub(super) warnings: Vec<String>,
    /// The edition of the suite that was run, if it was the suite.
    pub(super) edition: Option<u32>,
    /// Why the remaining scenes were not run.
    pub(super) gave_up: Option<String>,
    /// The diagnosis was told to stop before it had done.
    pub(super) is_cut_short: bool,
    /// The edition of the list of known failures, if there is one.
    list_edition: Option<u32>,
    /// What that list cannot see.
    blind_spot: Option<String>,
    /// The words of a command that runs the check again, before any choice of scenes.
    command: Option<Vec<String>>,
    /// The words that start Glyphsynth.
    program: Vec<String>,
}

/// What was checked, in words.
#[derive(Clone, Debug)]
pub(super) enum Subject {
    Backend(String),
    Emulator(String),
}

impl Report {
    pub(super) fn new(subject: Subject, outcomes: Vec<Outcome>) -> Self {
        Self {
            subject,
            outcomes,
            findings: Vec::new(),
            warnings: Vec::new(),
            edition: None,
            gave_up: None,
            is_cut_short: false,
            list_edition: None,
            blind_spot: None,
            command: None,
            program: vec!["glyphsynth".into()],
        }
    }

    /// Lets the report show how to run one scene again: these words, then `--filter NAME`.
    #[must_use]
    pub fn with_command(self, words: Vec<String>) -> Self {
        let verb = words.iter().position(|word| word == "check").filter(|&at| at > 0);
        let program = verb.map_or(self.program, |at| words[..at].to_vec());
        Self { command: Some(words), program, ..self }
    }

    /// Whether every scene passed, apart from known failures, all of which failed. Scenes that were
    /// skipped, or are newer than the list, do not count; but some scene must have been judged.
    pub fn passed(&self) -> bool {
        self.changes().next().is_none() && self.is_complete() && !self.is_all_skipped()
    }

    /// # Panics
    /// With the summary and the diagnosis, unless the check [`passed`](Self::passed).
    #[track_caller]
    pub fn assert_passed(&self) {
        assert!(self.passed(), "\n{self}");
    }

    /// What became of each scene.
    pub fn outcomes(&self) -> &[Outcome] {
        &self.outcomes
    }

    /// What is wrong with the emulator, the weightiest first. Our own backends get no diagnosis.
    pub fn findings(&self) -> &[Finding] {
        &self.findings
    }

    /// What the scenes asked of our own backend that is not modelled.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// The edition of the suite that was run. A user's own scenes and random ones have none.
    pub fn edition(&self) -> Option<u32> {
        self.edition
    }

    /// The failing scenes, as [`Check::expect_failures`](super::Check::expect_failures) reads them.
    pub fn to_failure_list(&self) -> String {
        let failed = |at: &&Outcome| !matches!(at.failure, None | Some(Failure::Misframed(_)));
        let line = |outcome| known::line_for(outcome, &self.causes(outcome).join(", "));
        let lines = self.outcomes.iter().filter(failed).map(line);
        self.edition.map(known::edition_line).into_iter().chain(lines).map(|it| it + "\n").collect()
    }

    pub(super) fn is_complete(&self) -> bool {
        self.gave_up.is_none()
    }

    pub(super) fn hold_against(&mut self, list: &List) {
        self.outcomes.iter_mut().for_each(|outcome| list.apply(outcome));
        self.list_edition = Some(list.edition());
        self.blind_spot = list.blind_spot(&self.outcomes);
    }

    /// Takes the findings of `diagnose`, which sees only those of the `chosen` scenes that tell of
    /// the emulator.
    pub(super) fn diagnose(
        &mut self,
        chosen: impl Fn(&Outcome) -> bool,
        diagnose: impl FnOnce(&[Outcome]) -> Vec<Finding>,
    ) {
        let tells = |(_, outcome): &(usize, Outcome)| {
            outcome.status() != Status::Skipped
                && chosen(outcome)
                && !matches!(outcome.failure, Some(Failure::Stale(_) | Failure::Other(_)))
        };
        let (telling, mut all): (Vec<_>, Vec<_>) =
            self.outcomes.drain(..).enumerate().partition(tells);
        let (places, telling): (Vec<_>, Vec<_>) = telling.into_iter().unzip();
        self.findings.extend(diagnose(&telling));
        all.extend(places.into_iter().zip(telling));
        all.sort_by_key(|&(place, _)| place);
        self.outcomes.extend(all.into_iter().map(|(_, outcome)| outcome));
    }

    /// The names of the findings that account for a scene.
    pub(super) fn causes(&self, outcome: &Outcome) -> Vec<&str> {
        let accounts = |finding: &&Finding| finding.scenes().iter().any(|at| at == outcome.name());
        let mut names: Vec<_> = self.findings.iter().filter(accounts).map(Finding::name).collect();
        names.dedup();
        names
    }

    /// The scenes that make the check fail.
    fn changes(&self) -> impl Iterator<Item = &Outcome> {
        self.outcomes.iter().filter(|outcome| is_change(outcome))
    }

    fn is_all_skipped(&self) -> bool {
        !self.outcomes.is_empty() && self.count(Status::Skipped) == self.outcomes.len()
    }

    fn with_status(&self, status: Status) -> impl Iterator<Item = &Outcome> {
        self.outcomes.iter().filter(move |outcome| outcome.status() == status)
    }

    fn count(&self, status: Status) -> usize {
        self.with_status(status).count()
    }

    fn subject(&self) -> &str {
        let (Subject::Backend(name) | Subject::Emulator(name)) = &self.subject;
        name
    }
}

fn is_change(outcome: &Outcome) -> bool {
    matches!(outcome.status(), Status::Failed | Status::Misframed | Status::UnexpectedPass)
}

/// What there is to say of a scene that did not simply pass.
fn message(outcome: &Outcome) -> String {
    outcome.message().unwrap_or_else(|| "passes now; take it off the list of known failures".into())
}
