//! The report for programs (`docs/reports.md`).

use serde_json::{Value, json};

use super::Report;
use crate::Mismatch;
use crate::check::{Finding, Outcome, Status};

/// Fields may be added without changing this.
const VERSION: u32 = 1;

const STATUSES: [(Status, &str); 7] = [
    (Status::Passed, "passed"),
    (Status::Failed, "failed"),
    (Status::ExpectedFailure, "expected_failure"),
    (Status::UnexpectedPass, "unexpected_pass"),
    (Status::Misframed, "misframed"),
    (Status::Skipped, "skipped"),
    (Status::NewerFailure, "newer_failure"),
];

impl Report {
    /// The report as JSON.
    pub fn to_json(&self) -> String {
        let counts = STATUSES.map(|(status, name)| (name.to_owned(), self.count(status).into()));
        let report = json!({
            "version": VERSION,
            "subject": self.subject(),
            "passed": self.passed(),
            "verdict": self.verdict(),
            "edition": self.edition,
            "remarks": self.remarks(),
            "counts": Value::Object(counts.into_iter().collect()),
            "diagnosis": self.findings.iter().map(finding).collect::<Value>(),
            "scenes": self.outcomes.iter().map(|outcome| self.scene(outcome)).collect::<Value>(),
        });
        format!("{report:#}\n")
    }

    fn scene(&self, outcome: &Outcome) -> Value {
        let trial = &outcome.trial;
        let status = STATUSES.iter().find(|&&(status, _)| status == outcome.status());
        let difference = outcome.difference().and_then(|at| match at.mismatch {
            Mismatch::Pixels { count, levels, first: (x, y), .. } => {
                Some(json!({ "pixels": count, "levels": levels, "x": x, "y": y }))
            }
            _ => None,
        });
        json!({
            "name": trial.name,
            "description": trial.description,
            "tier": trial.tier.name(),
            "tolerance": { "levels": trial.tolerance.levels, "pixels": trial.tolerance.pixels },
            "status": status.map(|&(_, name)| name),
            "message": outcome.message(),
            "difference": difference,
            "log": outcome.log(),
            "flaws": outcome.notes.upscaled.iter().flat_map(|it| &it.flaws).map(flaw).collect::<Value>(),
            "edition": trial.edition(),
            "listed_as": outcome.notes.listed_as,
            "stale_golden": outcome.notes.stale_golden
                || matches!(outcome.failure, Some(trial::Failure::Stale(_))),
            "allowed": outcome.notes.allowed,
        })
    }
}

fn flaw(flaw: &upscale::Flaw) -> Value {
    let gs::Rect { x, y, width, height } = flaw.area();
    json!({
        "name": flaw.kind().name(),
        "area": { "x": x, "y": y, "width": width, "height": height },
        "side": flaw.side().map(|side| side.to_string()),
        "amount": flaw.amount(),
        "count": flaw.count(),
    })
}

fn finding(finding: &Finding) -> Value {
    json!({
        "name": finding.name(),
        "kind": finding.kind().map(|kind| kind.name()),
        "explanation": finding.explanation(),
        "evidence": finding.evidence(),
        "suspects": finding.suspects(),
        "smallest": finding.smallest().map(|smallest| json!({
            "failing": smallest.failing.scene.to_toml(""),
            "passing": smallest.passing.as_ref().map(|it| it.scene.to_toml("")),
            "history": smallest.history,
        })),
        "rule": finding.kind().map(|kind| kind.rule()),
        "cure": finding.cure(),
        "scene": finding.scenes()[0],
        "scenes": finding.scenes(),
    })
}
