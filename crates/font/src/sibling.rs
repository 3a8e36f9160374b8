//! Finds a file whose name was written on another system.

use std::ffi::OsStr;
use std::path::{Path, PathBuf};

use unicode_normalization::UnicodeNormalization;

use crate::error::{Error, Result};

/// The file at `path`, or else the one whose path differs only in letter case, as Windows allows,
/// or in how accents are composed, as macOS does.
pub(crate) fn find(path: &Path) -> Result<Option<PathBuf>> {
    // The longest start that exists as written.
    let exists = |start: &&Path| start.as_os_str().is_empty() || start.exists();
    let Some(start) = path.ancestors().find(exists) else { return Ok(None) };
    let mut found = start.to_owned();
    for part in path.components().skip(start.components().count()) {
        match entry(&found, part.as_os_str())? {
            Some(next) => found = next,
            None => return Ok(None),
        }
    }
    Ok(Some(found))
}

fn entry(folder: &Path, name: &OsStr) -> Result<Option<PathBuf>> {
    if folder.join(name).exists() {
        return Ok(Some(folder.join(name)));
    }
    let fold = |name: &OsStr| name.to_string_lossy().to_lowercase().nfc().collect::<String>();
    let (wanted, entries) = (fold(name), Path::new(".").join(folder).read_dir());
    let names = entries.into_iter().flatten().flatten().map(|entry| entry.file_name());
    let mut alike: Vec<PathBuf> =
        names.filter(|it| fold(it) == wanted).map(|it| folder.join(it)).collect();
    alike.sort();
    match &alike[..] {
        [first, second, ..] => Err(Error::Unsuitable(format!(
            "{} could mean {} or {}",
            name.display(),
            first.display(),
            second.display()
        ))),
        _ => Ok(alike.pop()),
    }
}
