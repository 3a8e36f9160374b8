//! Writes that happen completely or not at all.

use std::collections::BTreeSet;
use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

use tempfile::TempPath;

use crate::Error;
use crate::identity::{folder_of, follow_links, is_descriptor, is_special};
use crate::roles::refuse_if_read;

/// Replaces a file with `bytes`, as [`Output`] does.
pub fn write(path: impl AsRef<Path>, bytes: impl AsRef<[u8]>) -> Result<(), Error> {
    let mut output = Output::create(path)?;
    output.append(bytes.as_ref())?;
    output.commit()
}

/// Makes a folder, and those above it, unless it exists.
pub fn create_dir(path: impl AsRef<Path>) -> Result<(), Error> {
    let path = path.as_ref();
    if path.exists() && !path.is_dir() {
        return Err(Error::new(path, "is a file, not a folder"));
    }
    fs::create_dir_all(path).map_err(|error| Error::io(path, "create", &error))
}

/// Removes the temporary file of every unfinished [`Output`], and makes later ones fail. It is for
/// a process that a signal is about to end, where nothing will be dropped.
pub fn abandon_outputs() {
    for temporary in temporaries().take().into_iter().flatten() {
        // One that is gone has been committed or dropped.
        let _ = fs::remove_file(temporary);
    }
}

/// Every temporary file made so far, or `None` once they are abandoned.
fn temporaries() -> MutexGuard<'static, Option<BTreeSet<PathBuf>>> {
    static MADE: Mutex<Option<BTreeSet<PathBuf>>> = Mutex::new(Some(BTreeSet::new()));
    MADE.lock().unwrap_or_else(PoisonError::into_inner)
}

/// A file being written. Nothing appears under its name until [`Output::commit`].
///
/// The bytes go to a temporary file beside it, which is removed if the `Output` is dropped. A
/// command with several outputs can therefore create them all first, and fail before any changes.
/// An existing file keeps its permissions and a symbolic link keeps pointing at it. Devices and
/// pipes, such as `/dev/null` and `/dev/stdout`, are written directly.
#[derive(Debug)]
pub struct Output {
    path: PathBuf,
    file: BufWriter<File>,
    /// The temporary file and the name it will take.
    rename: Option<(TempPath, PathBuf)>,
    /// It is meant to replace a file that was read.
    updates: bool,
}

impl Output {
    /// Starts a file. Its folder must exist.
    pub fn create(path: impl AsRef<Path>) -> Result<Self, Error> {
        refuse_if_read(path.as_ref())?;
        Ok(Self { updates: false, ..Self::update(path)? })
    }

    /// Starts a new version of a file whose old one the run may read, such as a golden. Unlike
    /// [`create`](Self::create), it is let past [`guard_inputs`](crate::guard_inputs).
    pub fn update(path: impl AsRef<Path>) -> Result<Self, Error> {
        let path = path.as_ref();
        let failed = |error| Error::io(path, "write", &error);
        let last = path.as_os_str().as_encoded_bytes().last();
        if path.is_dir() || last.is_some_and(|&byte| std::path::is_separator(byte.into())) {
            return Err(Error::new(path, "cannot write it: it is a folder, not a file"));
        }
        let (file, rename) = if is_special(path) || is_descriptor(path) {
            (File::options().append(true).open(path).map_err(failed)?, None)
        } else {
            let target = follow_links(path);
            let (file, temporary) = temporary_for(&target).map_err(failed)?;
            (file, Some((temporary, target)))
        };
        Ok(Self { path: path.to_owned(), file: BufWriter::new(file), rename, updates: true })
    }

    /// Like [`Write::write_all`], with an error that names the file.
    pub fn append(&mut self, bytes: &[u8]) -> Result<(), Error> {
        self.write_all(bytes).map_err(|error| Error::io(&self.path, "write", &error))
    }

    /// Puts several files in place, but none until all their bytes are written.
    pub fn commit_all(outputs: impl IntoIterator<Item = Self>) -> Result<(), Error> {
        let mut outputs: Vec<Self> = outputs.into_iter().collect();
        for output in &mut outputs {
            output.flush().map_err(|error| Error::io(&output.path, "write", &error))?;
            output.check_unread()?;
        }
        outputs.into_iter().try_for_each(Self::commit)
    }

    /// Puts the finished file in place.
    pub fn commit(self) -> Result<(), Error> {
        self.check_unread()?;
        let failed = |error| Error::io(&self.path, "write", &error);
        // Closed first: Windows does not rename an open file.
        drop(self.file.into_inner().map_err(|error| failed(error.into_error()))?);
        match self.rename {
            Some((temporary, target)) => temporary.persist(target).map_err(|e| failed(e.error)),
            None => Ok(()),
        }
    }

    /// The file may have been read since the output was begun.
    fn check_unread(&self) -> Result<(), Error> {
        if self.updates { Ok(()) } else { refuse_if_read(&self.path) }
    }
}

fn temporary_for(target: &Path) -> io::Result<(File, TempPath)> {
    let folder = folder_of(target);
    if !folder.is_dir() {
        let message = format!("there is no folder {}", folder.display());
        return Err(io::Error::new(io::ErrorKind::NotFound, message));
    }
    let permissions = match fs::metadata(target) {
        Ok(metadata) => Some(metadata.permissions()),
        Err(error) if error.kind() == io::ErrorKind::NotFound => None,
        Err(error) => return Err(error),
    };
    // A rename would succeed, and defeat the protection.
    if permissions.as_ref().is_some_and(fs::Permissions::readonly) {
        return Err(io::Error::new(io::ErrorKind::PermissionDenied, "the file is read-only"));
    }
    let mut made = temporaries();
    let made = made.as_mut().ok_or(io::ErrorKind::Interrupted)?;
    // Opened here, since `tempfile` would make it private to its owner.
    let (file, path) = tempfile::Builder::new()
        .prefix(".glyphsynth-")
        .suffix(".tmp")
        .make_in(folder, |path| File::create_new(path))?
        .into_parts();
    made.insert(path.to_path_buf());
    if let Some(permissions) = permissions {
        // Some file systems have none to set, which is no reason to lose the output.
        let _ = file.set_permissions(permissions);
    }
    Ok((file, path))
}

impl Write for Output {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.file.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.file.flush()
    }
}
