//! Reads that end: no folders, no devices, no waiting on a pipe that nobody feeds.

use std::fs::{self, File};
use std::io::Read;
use std::path::{Path, PathBuf};

use crate::identity::is_descriptor;
use crate::roles::note_read;
use crate::{Error, MIB};

/// Opens a file to be read as a stream.
///
/// Folders, devices and named pipes are refused. A pipe that the shell has already connected,
/// such as `/dev/stdin` or `<(command)`, is accepted.
pub fn open(path: impl AsRef<Path>) -> Result<File, Error> {
    let path = path.as_ref();
    let failed = |error| Error::io(path, "read", &error);
    // Asked before opening, because opening a named pipe waits for a writer.
    let metadata = fs::metadata(path).map_err(failed)?;
    if metadata.is_dir() {
        return Err(Error::new(path, "is a folder, not a file"));
    }
    if !metadata.is_file() && !is_descriptor(path) {
        return Err(Error::new(path, "is a device or a pipe, not a regular file"));
    }
    note_read(path);
    File::open(path).map_err(failed)
}

/// Reads a whole file of at most `limit` bytes. Accepts what [`open`] accepts.
pub fn read(path: impl AsRef<Path>, limit: u64) -> Result<Vec<u8>, Error> {
    let path = path.as_ref();
    let file = open(path)?;
    let length = file.metadata().map_or(0, |metadata| metadata.len());
    read_to_limit(path, file, length, limit)
}

/// Reads all of standard input, if it is at most `limit` bytes.
pub fn read_stdin(limit: u64) -> Result<Vec<u8>, Error> {
    // The shell may have connected it to a file.
    note_read("/dev/stdin".as_ref());
    read_to_limit("standard input".as_ref(), std::io::stdin().lock(), 0, limit)
}

/// The `length` is only a hint: a pipe has none, and a file may be growing.
fn read_to_limit(name: &Path, input: impl Read, length: u64, limit: u64) -> Result<Vec<u8>, Error> {
    let too_large = || Error::new(name, format!("is larger than the limit of {}", size(limit)));
    if length > limit {
        return Err(too_large());
    }
    let mut bytes = Vec::with_capacity(usize::try_from(length).unwrap_or(0));
    let read = input.take(limit.saturating_add(1)).read_to_end(&mut bytes);
    read.map_err(|error| Error::io(name, "read", &error))?;
    if bytes.len() as u64 > limit { Err(too_large()) } else { Ok(bytes) }
}

/// Every file in a folder and the folders below it, sorted by path.
///
/// Names that start with a dot are skipped, as are links to folders, which could form a loop.
pub fn list(folder: impl AsRef<Path>) -> Result<Vec<PathBuf>, Error> {
    let mut found = Vec::new();
    let mut pending = vec![folder.as_ref().to_owned()];
    while let Some(folder) = pending.pop() {
        let failed = |error| Error::io(&folder, "list", &error);
        for entry in fs::read_dir(&folder).map_err(failed)? {
            let entry = entry.map_err(failed)?;
            if entry.file_name().as_encoded_bytes().starts_with(b".") {
                continue;
            }
            if entry.file_type().map_err(failed)?.is_dir() {
                pending.push(entry.path());
            } else if !entry.path().is_dir() {
                found.push(entry.path());
            }
        }
    }
    found.sort();
    Ok(found)
}

fn size(bytes: u64) -> String {
    if bytes >= MIB && bytes.is_multiple_of(MIB) {
        format!("{} MiB", bytes / MIB)
    } else {
        format!("{bytes} bytes")
    }
}
