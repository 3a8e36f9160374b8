//! The report for CI systems.

use std::fmt;

use super::Report;
use super::markup::escaped;
use crate::check::{Outcome, Status};

impl Report {
    /// The report as JUnit XML: a test case for each scene, in a class for its tier.
    pub fn to_junit(&self) -> String {
        fmt::from_fn(|f| self.write_junit(f)).to_string()
    }

    fn write_junit(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        // Pictures of the wrong size are one failure, not one each.
        let misframed = self.outcomes.iter().position(|at| at.status() == Status::Misframed);
        let framing = usize::from(misframed.is_some());
        let failures = self.count(Status::Failed) + self.count(Status::UnexpectedPass) + framing;
        let skipped = self.count(Status::ExpectedFailure) + self.count(Status::Misframed) - framing;
        let time: f64 = self.outcomes.iter().map(|outcome| outcome.time.as_secs_f64()).sum();
        let totals = format!(
            r#"name="glyphsynth" tests="{}" failures="{failures}" errors="0" skipped="{skipped}" time="{time:.3}""#,
            self.outcomes.len()
        );
        writeln!(f, r#"<?xml version="1.0" encoding="UTF-8"?>"#)?;
        writeln!(f, "<testsuites {totals}>\n  <testsuite {totals}>")?;
        for (index, outcome) in self.outcomes.iter().enumerate() {
            let (name, tier) = (escaped(outcome.name()), outcome.trial.tier.name());
            let time = outcome.time.as_secs_f64();
            write!(f, r#"    <testcase name="{name}" classname="{tier}" time="{time:.3}">"#)?;
            self.write_result(f, outcome, Some(index) == misframed)?;
            writeln!(f, "</testcase>")?;
        }
        writeln!(f, "    <system-out>{}</system-out>", escaped(self))?;
        writeln!(f, "  </testsuite>\n</testsuites>")
    }

    fn write_result(
        &self,
        f: &mut fmt::Formatter<'_>,
        outcome: &Outcome,
        first: bool,
    ) -> fmt::Result {
        let causes = self.causes(outcome).join(", ");
        let message =
            outcome.message().unwrap_or_else(|| "passes, but is listed as failing".into());
        let message = if causes.is_empty() { message } else { format!("{causes}: {message}") };
        let message = escaped(message);
        match outcome.status() {
            Status::Passed => Ok(()),
            Status::ExpectedFailure => {
                write!(f, r#"<skipped message="known failure: {message}"/>"#)
            }
            Status::Misframed if !first => write!(f, r#"<skipped message="{message}"/>"#),
            _ => {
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
