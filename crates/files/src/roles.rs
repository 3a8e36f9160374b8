//! The rule that no run writes over a file that it reads.
//!
//! A verb lists its files in [`Roles`], and so refuses before it has written anything. Behind that
//! stands a ledger of every file opened, which catches whatever a verb did not think to list.

use std::collections::{BTreeSet, HashMap};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

use crate::Error;
use crate::identity::{is_special, place, same_file};

/// The files of one run, each with a phrase for the part that it plays.
///
/// ```
/// # let folder = tempfile::tempdir()?;
/// # let page = folder.path().join("menu.png");
/// # files::write(&page, "")?;
/// let mut roles = files::Roles::new();
/// roles.input(&page, "a page of menu.fnt").output(&page, "the golden of menu.toml");
/// let refusal = roles.check().unwrap_err().to_string();
/// assert!(refusal.contains("the golden of menu.toml would overwrite a page of menu.fnt"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Roles {
    inputs: Vec<(PathBuf, String)>,
    outputs: Vec<(PathBuf, String)>,
}

impl Roles {
    /// No files yet.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a file that the run reads, or may come to.
    pub fn input(&mut self, path: impl AsRef<Path>, role: impl Into<String>) -> &mut Self {
        self.inputs.push((path.as_ref().to_owned(), role.into()));
        self
    }

    /// Adds a file that the run will write.
    pub fn output(&mut self, path: impl AsRef<Path>, role: impl Into<String>) -> &mut Self {
        self.outputs.push((path.as_ref().to_owned(), role.into()));
        self
    }

    /// Adds the files of `folder` that the run may replace, when it cannot yet list what it will
    /// write there: those whose names `may_write` accepts.
    pub fn outputs_in(
        &mut self,
        folder: impl AsRef<Path>,
        may_write: impl Fn(&str) -> bool,
        role: &str,
    ) -> &mut Self {
        // A folder that cannot be listed holds nothing to lose, or cannot be written either.
        for entry in std::fs::read_dir(folder).into_iter().flatten().flatten() {
            if may_write(&entry.file_name().to_string_lossy()) {
                self.output(entry.path(), role);
            }
        }
        self
    }

    /// Refuses to go on if an output is one of the inputs, or the same file as another output.
    ///
    /// Files are compared by identity, so links and other spellings of a path are caught.
    /// Devices such as `/dev/null` may be named any number of times.
    pub fn check(&self) -> Result<(), Error> {
        let mut places = HashMap::new();
        for (output, role) in &self.outputs {
            if let Some((_, other)) = self.inputs.iter().find(|(at, _)| same_file(at, output)) {
                return Err(overwrites(output, role, other));
            }
            if let Some(other) = places.insert(place(output), role).filter(|_| !is_special(output))
            {
                let both =
                    if other == role { String::new() } else { format!(", {other} and {role}") };
                let cause = format!("is named for two outputs{both}; give each its own file");
                return Err(Error::new(output, cause));
            }
        }
        Ok(())
    }
}

/// [`Roles::check`] for files that need no more telling apart than "input" and "output".
pub fn protect_inputs(
    inputs: impl IntoIterator<Item = impl AsRef<Path>>,
    outputs: impl IntoIterator<Item = impl AsRef<Path>>,
) -> Result<(), Error> {
    let mut roles = Roles::new();
    for input in inputs {
        roles.input(&input, format!("the input {}", input.as_ref().display()));
    }
    for output in outputs {
        roles.output(output, "the output");
    }
    roles.check()
}

/// Makes every later [`Output`](crate::Output) of this process refuse a file that the process has
/// read by then. It is for programs that do one job and end.
pub fn guard_inputs() {
    ledger().get_or_insert_default();
}

/// What has been read since [`guard_inputs`].
fn ledger() -> MutexGuard<'static, Option<BTreeSet<PathBuf>>> {
    static LEDGER: Mutex<Option<BTreeSet<PathBuf>>> = Mutex::new(None);
    LEDGER.lock().unwrap_or_else(PoisonError::into_inner)
}

pub(crate) fn note_read(path: &Path) {
    if let Some(read) = &mut *ledger() {
        read.insert(path.to_owned());
    }
}

pub(crate) fn refuse_if_read(output: &Path) -> Result<(), Error> {
    match ledger().iter().flatten().find(|input| same_file(input, output)) {
        Some(input) => {
            Err(overwrites(output, "the output", &format!("the input {}", input.display())))
        }
        None => Ok(()),
    }
}

fn overwrites(path: &Path, output: &str, input: &str) -> Error {
    Error::new(path, format!("{output} would overwrite {input}; name another file"))
}
