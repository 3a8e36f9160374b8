//! Lists of known failures (`docs/ci.md`).
//!
//! The edition and the manner of each failure are written in comments, so that every release can
//! read every list.

mod form;
mod manner;
mod update;

use std::path::{Path, PathBuf};

use files::Encoding;
use trial::{Outcome, Trial};

use super::select::Pattern;
use form::Form;
use manner::Manner;
pub use update::Updated;

const MAX_LIST: u64 = files::MIB;

#[derive(Clone, Debug)]
pub(super) struct List {
    path: PathBuf,
    form: Form,
    lines: Vec<Line>,
}

/// A line as it was typed, and what it means.
#[derive(Clone, Debug)]
struct Line {
    text: String,
    meaning: Meaning,
}

#[derive(Clone, Debug)]
enum Meaning {
    Nothing,
    Edition(u32),
    Entry(Entry),
}

#[derive(Clone, Debug)]
struct Entry {
    pattern: Pattern,
    /// None if the list does not say, and then any failure will do.
    manners: Vec<Manner>,
    /// The comment, less the manners.
    remark: String,
}

impl List {
    pub(super) fn empty(path: &Path) -> Self {
        Self { path: path.to_owned(), form: Form::default(), lines: Vec::new() }
    }

    pub(super) fn read(path: &Path, encoding: Option<Encoding>) -> Result<Self, files::Error> {
        let encoding = trial::folder::legacy_encoding(path, encoding);
        let bytes = files::read(path, MAX_LIST)?;
        let text = files::decode_text(&bytes, encoding).map_err(|e| files::Error::new(path, e))?;
        let line = |(text, number): (&str, u32)| {
            Line::parse(text).map_err(|e| files::Error::new(path, format!("line {number}: {e}")))
        };
        let lines = text.lines().zip(1..).map(line).collect::<Result<_, _>>()?;
        Ok(Self { path: path.to_owned(), form: Form::of(&bytes, encoding), lines })
    }

    pub(super) fn path(&self) -> &Path {
        &self.path
    }

    /// The edition of the suite that it was made for.
    pub(super) fn edition(&self) -> u32 {
        let stated = |line: &Line| match line.meaning {
            Meaning::Edition(edition) => Some(edition),
            _ => None,
        };
        // Lists that were joined, such as those of shards, vouch only for the oldest.
        self.lines.iter().filter_map(stated).min().unwrap_or(1)
    }

    pub(super) fn warnings(&self, trials: &[Trial]) -> Vec<String> {
        let (path, edition) = (self.path.display(), self.edition());
        let is_unused = |entry: &&Entry| !trials.iter().any(|it| entry.pattern.matches(&it.name));
        let unused = self.entries().filter(is_unused);
        let later = (edition > suite::EDITION).then(|| {
            format!("{path}: is for edition {edition}; this Glyphsynth has {}", suite::EDITION)
        });
        unused.map(|it| format!("{path}: no scene is named {}", it.pattern)).chain(later).collect()
    }

    /// Whether the scene is listed, and may time out.
    pub(super) fn expects_time_out(&self, trial: &Trial) -> bool {
        let allows = |it: &&Entry| it.manners.is_empty() || it.manners.contains(&Manner::TimeOut);
        self.entries_for(trial).iter().any(allows)
    }

    /// Notes in `outcome` whether the list excuses it.
    pub(super) fn apply(&self, outcome: &mut Outcome) {
        let (entries, now) = (self.entries_for(&outcome.trial), Manner::of(outcome));
        let covers = |entry: &&Entry| {
            let covers = |now| entry.manners.iter().any(|known| known.covers(now));
            entry.manners.is_empty() || now.is_none_or(covers)
        };
        let is_covered = entries.iter().any(covers);
        outcome.notes.newer = entries.is_empty() && self.is_newer(&outcome.trial);
        outcome.listed = is_covered || (outcome.notes.newer && now.is_some());
        outcome.notes.listed_as = entries.first().filter(|_| !is_covered).map(|entry| {
            entry.manners.iter().map(Manner::to_string).collect::<Vec<_>>().join(" or ")
        });
    }

    /// A warning if the list lets scenes give no picture only because it does not say how they fail.
    pub(super) fn blind_spot(&self, outcomes: &[Outcome]) -> Option<String> {
        let is_unseen = |outcome: &&Outcome| {
            matches!(outcome.failure, Some(trial::Failure::NoPicture(_)))
                && self.entries_for(&outcome.trial).iter().any(|entry| entry.manners.is_empty())
        };
        let first = outcomes.iter().find(is_unseen)?;
        Some(format!(
            "{}: does not say how {} is known to fail, so it is let pass that {}; --update-list \
             records how each scene fails",
            self.path.display(),
            first.name(),
            first.message()?,
        ))
    }

    fn is_newer(&self, trial: &Trial) -> bool {
        trial.edition() > Some(self.edition())
    }

    /// A scene's own line wins over globs, and no glob can have meant a scene that came later.
    fn entries_for(&self, trial: &Trial) -> Vec<&Entry> {
        let matching = self.entries().filter(|entry| entry.pattern.matches(&trial.name));
        let (own, globs): (Vec<_>, _) = matching.partition(|it| it.pattern.names(&trial.name));
        if own.is_empty() && !self.is_newer(trial) { globs } else { own }
    }

    fn entries(&self) -> impl Iterator<Item = &Entry> {
        self.lines.iter().filter_map(|line| match &line.meaning {
            Meaning::Entry(entry) => Some(entry),
            _ => None,
        })
    }
}

impl Line {
    fn parse(text: &str) -> Result<Self, super::Error> {
        let padded = format!(" {text}").replace('\t', " ");
        let (name, comment) = padded.split_once(" #").unwrap_or((&padded, ""));
        let meaning = match (name.trim(), comment.trim()) {
            ("", comment) => edition_in(comment).map_or(Meaning::Nothing, Meaning::Edition),
            (name, comment) => {
                let (mut manners, remark) = Manner::split(comment);
                if manners.is_empty() {
                    manners = Manner::implied_by(remark);
                }
                Meaning::Entry(Entry {
                    pattern: Pattern::new(name)?,
                    manners,
                    remark: remark.into(),
                })
            }
        };
        Ok(Self { text: text.to_owned(), meaning })
    }
}

fn edition_in(comment: &str) -> Option<u32> {
    let comment = comment.to_ascii_lowercase();
    let number = comment.strip_prefix("edition")?.trim_start_matches([' ', ':', '=']);
    number.parse().ok().filter(|&edition| edition > 0)
}

pub(super) fn edition_line(edition: u32) -> String {
    format!("# edition {edition}")
}

/// The line that lists a failing scene.
pub(super) fn line_for(outcome: &Outcome, remark: &str) -> String {
    entry_line(&Pattern::escape(outcome.name()), Manner::of(outcome).as_slice(), remark)
}

fn entry_line(pattern: &str, manners: &[Manner], remark: &str) -> String {
    let manners: String = manners.iter().map(|manner| format!("[{manner}] ")).collect();
    match format!("{manners}{remark}").trim_end() {
        "" => pattern.to_owned(),
        comment => format!("{pattern:32} # {comment}"),
    }
}
