//! The report in a few lines of plain text.

use std::collections::BTreeMap;
use std::fmt;

use diagnose::scenes;
use scene::Tier;
use trial::Source;

use super::groups::{Group, Standing};
use super::{Report, Subject, message};
use crate::check::{Outcome, Status};

const MAX_FINDINGS: usize = 10;
const MAX_LISTED: usize = 8;
const WIDTH: usize = 96;

impl Report {
    /// The result in one line, such as `2 of 300 scenes failed`.
    pub fn verdict(&self) -> String {
        let line = self.judged_in_words();
        match self.count(Status::Skipped) {
            0 => line,
            count if !self.is_complete() => format!("{line}; gave up, with {count} not run"),
            count => format!("{line}; {count} skipped"),
        }
    }

    fn judged_in_words(&self) -> String {
        let judged = self.outcomes.len() - self.count(Status::Skipped);
        let total = scenes(judged);
        let clauses = [
            (Status::Failed, "failed"),
            (Status::Misframed, "could not be judged"),
            (Status::UnexpectedPass, "passed although listed as failing"),
            (Status::ExpectedFailure, "failed as expected"),
            (Status::NewerFailure, "failed but came after the list"),
        ];
        let mut counts = clauses.iter().map(|&(status, what)| (self.count(status), what));
        let mut counts = counts.by_ref().filter(|&(count, _)| count > 0);
        let Some((count, what)) = counts.next() else {
            return match (&self.subject, judged) {
                _ if self.outcomes.is_empty() => "this shard has no scenes".into(),
                (_, 0) => "no scene could be judged".into(),
                (Subject::Emulator(_), _) if self.allowed().is_empty() => {
                    format!("the emulator is right: {total} passed")
                }
                (Subject::Emulator(_), _) => format!("{total} passed, within what is allowed"),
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

    /// The findings and the first few failures, without the [`verdict`](Self::verdict).
    pub fn details(&self) -> String {
        let details = fmt::from_fn(|f| {
            let new = self.groups(Standing::New);
            let new: Vec<_> = new.into_iter().filter(|group| group.finding.is_some()).collect();
            let (first, rest) = new.split_at(new.len().min(MAX_FINDINGS));
            first.iter().try_for_each(|group| write_finding(f, group))?;
            if !rest.is_empty() {
                writeln!(f, "{}\n", wrapped("", &format!("Also: {}.", tally(rest))))?;
            }
            self.write_changes(f)?;
            self.remarks().iter().try_for_each(|remark| writeln!(f, "{}", wrapped("", remark)))
        });
        details.to_string()
    }

    /// Sentences on the run as a whole, which every form of the report has.
    pub(super) fn remarks(&self) -> Vec<String> {
        let mut remarks = Vec::new();
        let newer = self.groups(Standing::Newer);
        if let Some(edition) = self.list_edition.filter(|_| !newer.is_empty()) {
            remarks.push(format!(
                "The list of known failures is for edition {edition} of the suite. Later scenes \
                 fail too, and will count once --update-list has added them: {}.",
                tally(&newer)
            ));
        }
        remarks.extend(self.blind_spot.clone());
        if self.is_cut_short {
            remarks.push(
                "The diagnosis was interrupted, and says only what was known by then.".into(),
            );
        }
        for (kinds, count) in self.allowed() {
            remarks.push(format!("{} passed only by --allow {kinds}.", scenes(count)));
        }
        if let Some(first) = self.with_status(Status::Skipped).next().filter(|_| self.is_complete())
        {
            let (count, name) = (scenes(self.count(Status::Skipped)), first.name());
            remarks.push(format!("Skipped {count}, such as {name}: {}.", message(first)));
        }
        remarks.extend(self.gave_up.clone().or_else(|| self.next_step()));
        remarks
    }

    /// What to implement for the lowest rung of the first tier that fails.
    pub(super) fn next_step(&self) -> Option<String> {
        let lesson = |outcome: &Outcome| match outcome.trial.source {
            Source::BuiltIn(case) if outcome.status() != Status::Skipped => case.lesson(),
            _ => None,
        };
        let ladder: Vec<_> =
            self.outcomes.iter().filter_map(|it| Some((it, lesson(it)?))).collect();
        let rung = ladder.iter().position(|(outcome, _)| outcome.failure.is_some())?;
        let ((outcome, lesson), steps) = (ladder[rung], ladder.len());
        (outcome.status() != Status::Misframed).then(|| {
            format!(
                "Next to implement, for {} (step {} of {steps}): {lesson}",
                outcome.name(),
                rung + 1
            )
        })
    }

    fn allowed(&self) -> BTreeMap<&str, usize> {
        let mut counts = BTreeMap::new();
        for kinds in self.outcomes.iter().filter_map(|outcome| outcome.notes.allowed.as_deref()) {
            *counts.entry(kinds).or_default() += 1;
        }
        counts
    }

    fn write_changes(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut changes: Vec<_> =
            self.changes().filter(|at| at.status() != Status::Misframed).collect();
        // No finding tells of these, so they must not be lost among the rest.
        changes.sort_by_key(|at| at.notes.listed_as.is_none() && !at.notes.stale_golden);
        // A scene that gave no picture has the most to say.
        let logged = changes.iter().position(|outcome| outcome.log().is_some());
        for (index, outcome) in changes.iter().enumerate() {
            if index < MAX_LISTED || Some(index) == logged {
                writeln!(f, "{}: {}", outcome.name(), message(outcome))?;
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
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}{}", self.details(), self.verdict())
    }
}

fn write_finding(f: &mut fmt::Formatter<'_>, group: &Group<'_>) -> fmt::Result {
    let Some(finding) = group.finding else { return Ok(()) };
    writeln!(f, "{} ({})", finding.name(), scenes(group.scenes.len()))?;
    let mut field = |label, text: &str| writeln!(f, "{}", wrapped(&format!("  {label:8}  "), text));
    field("fault", finding.explanation())?;
    if !finding.suspects().is_empty() {
        field("suspects", &finding.suspects().join(", "))?;
    }
    for (index, sentence) in finding.evidence().iter().enumerate() {
        field(if index == 0 { "evidence" } else { "" }, sentence)?;
    }
    finding.kind().map_or(Ok(()), |kind| field("rule", kind.rule()))?;
    finding.cure().map_or(Ok(()), |cure| field("cure", cure))?;
    let (_, smallest) = group.scenes[0];
    if smallest.status() != Status::Misframed {
        let scene = format!("{}: {}", smallest.name(), smallest.trial.description);
        field("scene", scene.trim_end_matches(": "))?;
    }
    writeln!(f)
}

/// `clut-order (6 scenes), texa (1 scene)`.
fn tally(groups: &[Group<'_>]) -> String {
    let one = |group: &Group<'_>| match group.scenes[..] {
        [(_, only)] => format!("{} ({})", group.title(), only.name()),
        _ => format!("{} ({})", group.title(), scenes(group.scenes.len())),
    };
    groups.iter().map(one).collect::<Vec<_>>().join(", ")
}

/// `text` in lines beside `label`.
fn wrapped(label: &str, text: &str) -> String {
    let mut lines: Vec<String> = Vec::new();
    for word in text.split(' ') {
        match lines.last_mut() {
            Some(line) if label.len() + line.len() + word.len() < WIDTH => {
                *line += &format!(" {word}")
            }
            _ => lines.push(word.to_owned()),
        }
    }
    label.to_owned() + &lines.join(&format!("\n{:1$}", "", label.len()))
}
