//! The report in a few lines of plain text.

use std::fmt;

use super::{Report, Subject};
use crate::check::{Finding, Outcome, Status};
use diagnose::scenes;
use scene::Tier;

const MAX_LISTED: usize = 8;
const WIDTH: usize = 96;

impl Report {
    /// The result in one line, such as `2 of 300 scenes failed`.
    pub fn verdict(&self) -> String {
        let total = scenes(self.outcomes.len());
        let clauses = [
            (Status::Failed, "failed"),
            (Status::Misframed, "could not be judged"),
            (Status::UnexpectedPass, "passed although listed as failing"),
            (Status::ExpectedFailure, "failed as expected"),
        ];
        let mut counts = clauses.iter().map(|&(status, what)| (self.count(status), what));
        let mut counts = counts.by_ref().filter(|&(count, _)| count > 0);
        let Some((count, what)) = counts.next() else {
            return match (&self.subject, self.outcomes.len()) {
                (_, 0) => "this shard has no scenes".into(),
                (Subject::Emulator(_), _) => format!("the emulator is right: {total} passed"),
                (Subject::Backend(name), _) => format!("{total} passed on {name}"),
            };
        };
        let first = format!("{count} of {total} {what}");
        let line = counts.fold(first, |line, (count, what)| format!("{line}, {count} {what}"));
        let in_core = |outcome: &&Outcome| outcome.trial.tier == Tier::Core;
        let mut core = self.outcomes.iter().filter(in_core).peekable();
        match core.peek().is_some() && core.all(|outcome| outcome.status() == Status::Passed) {
            true => line + "; the whole core tier passed",
            false => line,
        }
    }

    fn write_finding(&self, f: &mut fmt::Formatter<'_>, finding: &Finding) -> fmt::Result {
        writeln!(f, "{} ({})", finding.name(), scenes(finding.scenes().len()))?;
        field(f, "fault", finding.explanation())?;
        for (index, sentence) in finding.evidence().iter().enumerate() {
            field(f, if index == 0 { "evidence" } else { "" }, sentence)?;
        }
        finding.kind().map_or(Ok(()), |kind| field(f, "rule", kind.rule()))?;
        finding.cure().map_or(Ok(()), |cure| field(f, "cure", cure))?;
        let smallest = self.outcomes.iter().find(|outcome| outcome.name() == finding.scenes()[0]);
        if let Some(outcome) = smallest.filter(|outcome| outcome.status() != Status::Misframed) {
            let scene = format!("{}: {}", outcome.name(), outcome.trial.description);
            field(f, "scene", scene.trim_end_matches(": "))?;
        }
        writeln!(f)
    }

    fn write_changes(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let changes: Vec<_> =
            self.changes().filter(|at| at.status() != Status::Misframed).collect();
        // A scene that gave no picture has the most to say.
        let logged = changes.iter().position(|outcome| outcome.log().is_some());
        for (index, outcome) in changes.iter().enumerate() {
            if index < MAX_LISTED || Some(index) == logged {
                let passed = || "passes now; take it off the list of known failures".into();
                writeln!(f, "{}: {}", outcome.name(), outcome.message().unwrap_or_else(passed))?;
            }
            let log = outcome.log().filter(|_| Some(index) == logged).unwrap_or_default();
            log.lines().try_for_each(|line| writeln!(f, "  | {line}"))?;
        }
        let listed = MAX_LISTED + usize::from(logged.is_some_and(|index| index >= MAX_LISTED));
        match changes.len().saturating_sub(listed) {
            0 => Ok(()),
            more => writeln!(f, "and {more} more"),
        }
    }

    /// The findings and the first few failures, without the [`verdict`](Self::verdict).
    pub fn details(&self) -> String {
        let details = fmt::from_fn(|f| {
            if !self.passed() {
                self.findings.iter().try_for_each(|finding| self.write_finding(f, finding))?;
            }
            self.write_changes(f)
        });
        details.to_string()
    }
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}{}", self.details(), self.verdict())
    }
}

/// A label, and text wrapped beside it.
fn field(f: &mut fmt::Formatter<'_>, label: &str, text: &str) -> fmt::Result {
    let mut line = format!("  {label:8} ");
    for word in text.split(' ') {
        if line.len() + word.len() >= WIDTH {
            writeln!(f, "{line}")?;
            line = " ".repeat(11);
        }
        line = line + " " + word;
    }
    writeln!(f, "{line}")
}
