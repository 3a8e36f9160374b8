//! The report as a folder: its page, its list of failures, and what the page links to.

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};

use files::{Error, Output, Roles};
use trial::folder::REPORT_MARK;

use super::Report;
use super::attachments::{Attachments, FOLDER};

const PAGE: &str = "index.html";
const LIST: &str = "failures.txt";

/// A report's folder, begun before the check so that a long run does not end in a folder that cannot
/// be written.
///
/// A hidden file among the attachments names those that a report made. Only they are ever replaced
/// or removed.
#[derive(Debug)]
pub struct ReportFolder {
    attachments: PathBuf,
    page: Output,
    list: Output,
}

impl ReportFolder {
    /// Adds the files that a report in `folder` may replace to the outputs of a run.
    pub fn declare(folder: &Path, roles: &mut Roles) {
        roles.output(folder.join(PAGE), "the report's page");
        roles.output(folder.join(LIST), "the report's list of failures");
        let made = made_in(&folder.join(FOLDER));
        roles.outputs_in(folder.join(FOLDER), |name| made.contains(name), "the new report");
    }

    /// Makes the folder, if need be. Nothing in it changes until [`write`](Self::write).
    pub fn create(folder: &Path) -> Result<Self, Error> {
        let attachments = folder.join(FOLDER);
        let is_in_use = attachments.is_file() || names_in(&attachments).next().is_some();
        if is_in_use && !attachments.join(REPORT_MARK).exists() {
            return Err(Error::new(attachments, "is not a report's; name another folder for it"));
        }
        files::create_dir(folder)?;
        let (page, list) = (Output::create(folder.join(PAGE))?, Output::create(folder.join(LIST))?);
        Ok(Self { attachments, page, list })
    }

    /// Replaces any earlier report. Returns the paths of the page and of the list.
    pub fn write(mut self, report: &Report) -> Result<[PathBuf; 2], Error> {
        let old = made_in(&self.attachments);
        let others = names_in(&self.attachments).filter(|name| !old.contains(name));
        let mut attachments = Attachments::beside(others);
        self.page.append(report.page(Some(&mut attachments)).as_bytes())?;
        self.list.append(report.to_failure_list().as_bytes())?;

        let new: BTreeSet<_> = attachments.files.iter().map(|(name, _)| name.clone()).collect();
        if !new.is_empty() {
            files::create_dir(&self.attachments)?;
            mark(&self.attachments, &(&old | &new))?;
        }
        for (name, bytes) in &attachments.files {
            files::write(self.attachments.join(name), bytes)?;
        }
        Output::commit_all([self.page, self.list])?;
        if !old.is_subset(&new) {
            // What cannot be removed does no harm.
            old.difference(&new).for_each(|name| _ = fs::remove_file(self.attachments.join(name)));
            mark(&self.attachments, &new)?;
        }
        Ok([PAGE, LIST].map(|name| self.attachments.with_file_name(name)))
    }
}

fn names_in(folder: &Path) -> impl Iterator<Item = String> {
    let entries = fs::read_dir(folder).into_iter().flatten().flatten();
    entries.map(|entry| entry.file_name().to_string_lossy().into_owned())
}

/// The files of `folder` that its mark names.
fn made_in(folder: &Path) -> BTreeSet<String> {
    let mark =
        files::read_text(folder.join(REPORT_MARK), 16 * files::MIB, None).unwrap_or_default();
    let named: BTreeSet<_> = mark.lines().collect();
    names_in(folder).filter(|name| named.contains(name.as_str())).collect()
}

fn mark(folder: &Path, names: &BTreeSet<String>) -> Result<(), Error> {
    let mut output = Output::update(folder.join(REPORT_MARK))?;
    names.iter().try_for_each(|name| output.append(format!("{name}\n").as_bytes()))?;
    output.commit()
}
