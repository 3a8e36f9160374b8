//! The report for a pull request or a CI job's summary.

use std::fmt::{self, Formatter};

use diagnose::scenes;

use super::groups::{Group, Standing};
use super::markup::{code, plain};
use super::{Report, message};
use crate::check::Status;

const MAX_ROWS: usize = 12;
const MAX_LISTED: usize = 10;

impl Report {
    /// A short summary in GitHub's Markdown: what changed, and why.
    pub fn to_markdown(&self) -> String {
        fmt::from_fn(|f| self.write_markdown(f)).to_string()
    }

    fn write_markdown(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let mark = if self.passed() { "✅" } else { "❌" };
        writeln!(
            f,
            "### {mark} Glyphsynth: {}\n\n{}",
            plain(self.verdict()),
            code(self.subject())
        )?;
        write_table(f, &self.groups(Standing::New))?;

        let mut changes: Vec<_> =
            self.changes().filter(|it| it.status() != Status::Misframed).collect();
        changes.sort_by_key(|it| it.status() == Status::Failed && it.notes.listed_as.is_none());
        if !changes.is_empty() {
            writeln!(f)?;
        }
        for outcome in changes.iter().take(MAX_LISTED) {
            writeln!(f, "- {}: {}", code(outcome.name()), plain(message(outcome)))?;
        }
        if changes.len() > MAX_LISTED {
            writeln!(f, "- and {} more", changes.len() - MAX_LISTED)?;
        }
        self.remarks().iter().try_for_each(|remark| writeln!(f, "\n{}", plain(remark)))?;

        let known = self.groups(Standing::Known);
        if !known.is_empty() {
            let count = scenes(self.count(Status::ExpectedFailure));
            writeln!(f, "\n<details><summary>Known failures: {count}</summary>")?;
            write_table(f, &known)?;
            writeln!(f, "\n</details>")?;
        }
        Ok(())
    }
}

fn write_table(f: &mut Formatter<'_>, groups: &[Group<'_>]) -> fmt::Result {
    if groups.is_empty() {
        return Ok(());
    }
    writeln!(f, "\n| Finding | Scenes | What is wrong | Suspects | Smallest scene |")?;
    writeln!(f, "|---|--:|---|---|---|")?;
    for group in groups.iter().take(MAX_ROWS) {
        let suspects: Vec<_> = group.suspects().iter().take(3).map(|it| code(it)).collect();
        let (name, count, what) = (plain(group.name), group.scenes.len(), plain(group.explanation));
        let (suspects, scene) = (suspects.join(", "), code(group.scenes[0].1.name()));
        writeln!(f, "| **{name}** | {count} | {what} | {suspects} | {scene} |")?;
    }
    match groups.len().saturating_sub(MAX_ROWS) {
        0 => Ok(()),
        more => writeln!(f, "| and {more} more | | | | |"),
    }
}
