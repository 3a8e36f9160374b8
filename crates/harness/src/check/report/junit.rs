//! The report for CI systems.

use std::fmt;

use super::markup::escaped;
use super::{Report, message};
use crate::check::{Outcome, Status};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Case {
    Passed,
    Failed,
    Skipped,
}

impl Report {
    /// The report as JUnit XML: a test case for each scene, in a class for its tier.
    pub fn to_junit(&self) -> String {
        fmt::from_fn(|f| self.write_junit(f)).to_string()
    }

    /// Pictures of the wrong size are one failure, not one each. So is a check that fails for what
    /// it could not run.
    fn junit_results(&self) -> impl Iterator<Item = Case> {
        let mut is_first_misframed = true;
        let mut needs_failure = !self.passed() && self.changes().next().is_none();
        self.outcomes.iter().map(move |outcome| match outcome.status() {
            Status::Passed => Case::Passed,
            Status::Failed | Status::UnexpectedPass => Case::Failed,
            Status::Misframed if std::mem::take(&mut is_first_misframed) => Case::Failed,
            Status::Skipped if std::mem::take(&mut needs_failure) => Case::Failed,
            _ => Case::Skipped,
        })
    }

    fn write_junit(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let results: Vec<_> = self.junit_results().collect();
        let count = |wanted| results.iter().filter(|&&result| result == wanted).count();
        let (tests, failures, skipped) = (results.len(), count(Case::Failed), count(Case::Skipped));
        let time: f64 = self.outcomes.iter().map(|outcome| outcome.time.as_secs_f64()).sum();
        let totals = format!(
            r#"name="glyphsynth" tests="{tests}" failures="{failures}" errors="0" time="{time:.3}""#
        );
        writeln!(f, r#"<?xml version="1.0" encoding="UTF-8"?>"#)?;
        // Jenkins's schema allows `skipped` only on the inner element.
        writeln!(f, "<testsuites {totals}>\n  <testsuite {totals} skipped=\"{skipped}\">")?;
        for (outcome, result) in self.outcomes.iter().zip(results) {
            let (name, tier) = (escaped(outcome.name()), outcome.trial.tier.name());
            let time = outcome.time.as_secs_f64();
            write!(f, r#"    <testcase name="{name}" classname="{tier}" time="{time:.3}">"#)?;
            self.write_result(f, outcome, result)?;
            writeln!(f, "</testcase>")?;
        }
        writeln!(f, "    <system-out>{}</system-out>", escaped(self))?;
        writeln!(f, "  </testsuite>\n</testsuites>")
    }

    fn write_result(
        &self,
        f: &mut fmt::Formatter<'_>,
        outcome: &Outcome,
        result: Case,
    ) -> fmt::Result {
        let causes = self.causes(outcome).join(", ");
        let message = message(outcome);
        let message = if causes.is_empty() { message } else { format!("{causes}: {message}") };
        let message = escaped(message);
        match result {
            Case::Passed => Ok(()),
            Case::Skipped => {
                let why = match outcome.status() {
                    Status::ExpectedFailure => "known failure: ",
                    Status::NewerFailure => "newer than the list of known failures: ",
                    _ => "",
                };
                write!(f, r#"<skipped message="{why}{message}"/>"#)
            }
            Case::Failed => {
                let own = |name: &String| name == outcome.name();
                let cure = self
                    .findings
                    .iter()
                    .find(|at| at.scenes().iter().any(own))
                    .and_then(|at| at.cure());
                let rerun = self.rerun(outcome);
                let lines = [
                    Some(outcome.trial.description.as_str()),
                    cure,
                    outcome.log(),
                    rerun.as_deref(),
                ];
                let body = lines.into_iter().flatten().collect::<Vec<_>>().join("\n");
                write!(f, r#"<failure message="{message}">{}</failure>"#, escaped(body.trim()))
            }
        }
    }
}
