//! Which file a path means, however it is spelt.

use std::fs;
use std::path::{Path, PathBuf};

/// As many links as Linux follows before it calls them a loop.
const MAX_LINKS: usize = 40;

pub(crate) fn same_file(a: &Path, b: &Path) -> bool {
    // The comparison opens both, which would wait for ever on a named pipe.
    b.is_file() && a.is_file() && same_file::is_same_file(a, b).unwrap_or(false)
}

/// One spelling for a file that may not exist yet.
pub(crate) fn place(path: &Path) -> PathBuf {
    let path = follow_links(path);
    match (folder_of(&path).canonicalize(), path.file_name()) {
        (Ok(folder), Some(name)) => folder.join(name),
        _ => path,
    }
}

/// Where a chain of symbolic links ends, whether or not a file is there.
pub(crate) fn follow_links(path: &Path) -> PathBuf {
    let mut path = path.to_owned();
    for _ in 0..MAX_LINKS {
        let Ok(target) = fs::read_link(&path) else { break };
        path = folder_of(&path).join(target);
    }
    path
}

pub(crate) fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// Whether the path names a stream that this process already has open.
pub(crate) fn is_descriptor(path: &Path) -> bool {
    const NAMES: [&str; 5] =
        ["/dev/stdin", "/dev/stdout", "/dev/stderr", "/dev/fd", "/proc/self/fd"];
    cfg!(unix) && NAMES.iter().any(|name| path.starts_with(name))
}

/// Whether the path names a device or a pipe.
pub(crate) fn is_special(path: &Path) -> bool {
    fs::metadata(path).is_ok_and(|metadata| !metadata.is_file() && !metadata.is_dir())
}

/// Whether the path ends in one of `extensions`, in any letter case.
pub fn has_extension(path: &Path, extensions: &[&str]) -> bool {
    path.extension().is_some_and(|own| extensions.iter().any(|e| own.eq_ignore_ascii_case(e)))
}
