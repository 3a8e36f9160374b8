//! Bringing a list of known failures up to date, with its order and its comments.

use std::collections::HashMap;
use std::fmt;

use trial::{Failure, Outcome, Status};

use super::{Entry, Line, List, Manner, Meaning, edition_line, entry_line, line_for};
use crate::check::select::Pattern;
use crate::check::{Check, Error, Report};

/// What [`Check::update_failures`] did. It displays as a clause.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Updated {
    /// The scenes that were put on the list.
    pub added: usize,
    /// Those taken off it.
    pub removed: usize,
    /// Those that stay on it, and fail in a worse way.
    pub worse: usize,
    /// The edition that the list is now for, if that changed.
    pub edition: Option<u32>,
}

impl fmt::Display for Updated {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { added, removed, worse, edition } = self;
        write!(f, "{added} added, {removed} removed, {worse} worse than before")?;
        edition.map_or(Ok(()), |edition| write!(f, "; it is now for edition {edition}"))
    }
}

impl Check {
    /// Rewrites the list of [`expect_failures`](Self::expect_failures) to say what `report` found,
    /// and holds the report against the new list. Comments, and scenes that were not judged, stay.
    pub fn update_failures(&self, report: &mut Report) -> Result<Updated, Error> {
        let no_list = || Error::Usage("there is no list of known failures to update".into());
        let old = self.known_failures.as_ref().ok_or_else(no_list)?;
        // Only a run of whole tiers has seen every scene that a later edition would make count.
        let is_whole = self.is_suite && self.selection.is_whole() && report.is_complete();
        let seen = report.edition().filter(|&seen| is_whole && seen > old.edition());
        let is_first = old.lines.is_empty() && !old.path.exists();
        let edition = seen.or(report.edition().filter(|_| is_first));

        let judged = report.outcomes().iter().filter(|outcome| is_judged(outcome));
        let judged = judged.map(|outcome| (outcome.name(), outcome)).collect();
        let lines = Update { check: self, report, old, judged, edition }.lines();
        let parsed = lines.iter().map(|line| Line::parse(line)).collect::<Result<_, _>>()?;
        let new = List { lines: parsed, ..old.clone() };
        let mut output = files::Output::update(&old.path)?;
        output.append(&old.form.encode(&lines))?;
        output.commit()?;

        let mut updated = Updated { edition: seen.filter(|_| !is_first), ..Updated::default() };
        for outcome in report.outcomes().iter().filter(|outcome| is_judged(outcome)) {
            match outcome.status() {
                Status::Failed if outcome.notes.listed_as.is_some() => updated.worse += 1,
                Status::Failed | Status::NewerFailure => updated.added += 1,
                Status::UnexpectedPass => updated.removed += 1,
                _ => {}
            }
        }
        report.hold_against(&new);
        Ok(updated)
    }
}

/// A wrong size or a bad golden says nothing of whether the emulator draws the scene right.
fn is_judged(outcome: &Outcome) -> bool {
    outcome.status() != Status::Skipped
        && matches!(outcome.failure, None | Some(Failure::Wrong(_) | Failure::NoPicture(_)))
}

struct Update<'a> {
    check: &'a Check,
    report: &'a Report,
    old: &'a List,
    judged: HashMap<&'a str, &'a Outcome>,
    /// The new edition, if it changes.
    edition: Option<u32>,
}

impl Update<'_> {
    fn lines(&self) -> Vec<String> {
        let mut lines = Vec::new();
        let mut edition = self.edition.map(edition_line);
        for Line { text, meaning } in &self.old.lines {
            match meaning {
                Meaning::Entry(entry) => lines.extend(self.entry(entry, text)),
                Meaning::Edition(_) if self.edition.is_some() => lines.extend(edition.take()),
                _ => lines.push(text.clone()),
            }
        }
        lines.splice(..0, edition);

        let parsed = lines.iter().filter_map(|line| Line::parse(line).ok()).collect();
        let so_far = List { lines: parsed, ..self.old.clone() };
        let is_missing = |it: &&Outcome| {
            is_judged(it) && it.failure.is_some() && so_far.entries_for(&it.trial).is_empty()
        };
        let missing = self.report.outcomes().iter().filter(is_missing);
        lines.extend(missing.map(|it| line_for(it, &self.report.causes(it).join(", "))));
        lines
    }

    /// What becomes of one line.
    fn entry(&self, entry: &Entry, text: &str) -> Vec<String> {
        let is_its = |trial: &&trial::Trial| {
            let has_own_line = self.old.entries().any(|it| it.pattern.names(&trial.name));
            let joins = self.edition.is_some() || !self.old.is_newer(trial);
            entry.pattern.names(&trial.name) || (!has_own_line && joins)
        };
        let matching = self.check.trials.iter().filter(|it| entry.pattern.matches(&it.name));
        let scenes: Vec<_> =
            matching.filter(is_its).map(|it| (it, self.judged.get(&*it.name).copied())).collect();
        let outcomes = || scenes.iter().filter_map(|&(_, outcome)| outcome);
        if outcomes().next().is_none() {
            return vec![text.to_owned()];
        }
        if outcomes().all(|outcome| outcome.failure.is_some()) {
            let is_partial = outcomes().count() < scenes.len();
            if is_partial && entry.manners.is_empty() {
                return vec![text.to_owned()];
            }
            let kept = entry.manners.iter().copied().filter(|_| is_partial);
            let manners = Manner::merge(kept.chain(outcomes().filter_map(Manner::of)));
            // A user may have allowed several ways, for a scene that does not always fail alike.
            let is_chosen = entry.manners.len() > 1 && outcomes().all(|outcome| outcome.listed);
            return match is_chosen || manners == entry.manners {
                true => vec![text.to_owned()],
                false => vec![entry_line(&entry.pattern.to_string(), &manners, &entry.remark)],
            };
        }
        // Some pass now, so the line gives way to one for each scene that is left.
        let left = scenes.iter().filter_map(|&(trial, outcome)| match outcome {
            Some(outcome) => outcome.failure.as_ref().map(|_| line_for(outcome, &entry.remark)),
            None if self.old.is_newer(trial) => None,
            None => Some(entry_line(&Pattern::escape(&trial.name), &entry.manners, &entry.remark)),
        });
        let left: Vec<String> = left.collect();
        let is_ours = entry.remark.is_empty() || !Manner::implied_by(&entry.remark).is_empty();
        match left.is_empty() && !is_ours {
            true => vec![format!("# {} passes now: {}", entry.pattern, entry.remark)],
            false => left,
        }
    }
}
