//! The result of a check, and its forms: a summary, JSON, JUnit and a web page.

mod html;
mod json;
mod junit;
mod markup;
mod summary;

use super::select::Pattern;
use super::{Finding, Outcome, Status};

/// The result of a check. It displays as a short summary.
#[derive(Clone, Debug)]
pub struct Report {
    subject: Subject,
    outcomes: Vec<Outcome>,
    findings: Vec<Finding>,
    warnings: Vec<String>,
    /// The words of a command that runs the check again, before any choice of scenes.
    command: Option<Vec<String>>,
}

/// What was checked, in words.
#[derive(Clone, Debug)]
pub(super) enum Subject {
    Backend(String),
    Emulator(String),
}

impl Report {
    pub(super) fn new(
        subject: Subject,
        outcomes: Vec<Outcome>,
        findings: Vec<Finding>,
        warnings: Vec<String>,
    ) -> Self {
        Self { subject, outcomes, findings, warnings, command: None }
    }

    /// Lets the report show how to run one scene again: these words, then `--filter NAME`.
    #[must_use]
    pub fn with_command(self, words: Vec<String>) -> Self {
        Self { command: Some(words), ..self }
    }

    /// Whether every scene passed, apart from known failures, all of which failed.
    pub fn passed(&self) -> bool {
        self.changes().next().is_none()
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

    /// The failing scenes, as [`Check::expect_failures`](super::Check::expect_failures) reads them.
    pub fn to_failure_list(&self) -> String {
        let failed =
            |at: &&Outcome| matches!(at.status(), Status::Failed | Status::ExpectedFailure);
        let line = |outcome: &Outcome| {
            let name = Pattern::escape(outcome.name());
            match self.causes(outcome).join(", ") {
                causes if causes.is_empty() => format!("{name}\n"),
                causes => format!("{name:32} # {causes}\n"),
            }
        };
        self.outcomes.iter().filter(failed).map(line).collect()
    }

    /// The scenes that make the check fail.
    fn changes(&self) -> impl Iterator<Item = &Outcome> {
        let fine = [Status::Passed, Status::ExpectedFailure];
        self.outcomes.iter().filter(move |outcome| !fine.contains(&outcome.status()))
    }

    fn count(&self, status: Status) -> usize {
        self.outcomes.iter().filter(|outcome| outcome.status() == status).count()
    }

    fn subject(&self) -> &str {
        let (Subject::Backend(name) | Subject::Emulator(name)) = &self.subject;
        name
    }

    /// The names of the findings that account for a scene.
    fn causes(&self, outcome: &Outcome) -> Vec<&str> {
        let accounts = |finding: &&Finding| finding.scenes().iter().any(|at| at == outcome.name());
        self.findings.iter().filter(accounts).map(Finding::name).collect()
    }

    /// The command that runs one scene again, quoted for a shell.
    fn rerun(&self, outcome: &Outcome) -> Option<String> {
        let filter = format!("--filter={}", Pattern::escape(outcome.name()));
        let scene = match filter.starts_with("--filter=-") {
            true => vec![filter.as_str()],
            false => filter.splitn(2, '=').collect(),
        };
        let words = self.command.as_ref()?.iter().map(String::as_str);
        Some(shell_words::join(words.chain(["--tier", outcome.trial.tier.name()]).chain(scene)))
    }
}
