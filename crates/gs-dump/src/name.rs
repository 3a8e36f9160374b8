//! What dumps are called.

use std::ffi::OsStr;
use std::path::Path;

/// What may follow `.gs`.
const WRAPPERS: [&str; 4] = ["xz", "zst", "gz", "zip"];

fn ends_in(path: &Path, extensions: &[&str]) -> bool {
    path.extension().is_some_and(|end| extensions.iter().any(|it| end.eq_ignore_ascii_case(it)))
}

/// `NAME`, if the file is called `NAME.gs`, alone or with any of `.xz`, `.zst`, `.gz` and `.zip`
/// after it, in any letter case.
pub fn stem(path: &Path) -> Option<&OsStr> {
    let bare = without_wrappers(path);
    ends_in(bare, &["gs"]).then(|| bare.file_stem())?
}

/// Whether a file's name ends as a dump's may: in `.gs`, `.xz`, `.zst`, `.gz` or `.zip`.
pub fn has_dump_extension(path: &Path) -> bool {
    ends_in(path, &["gs"]) || ends_in(path, &WRAPPERS)
}

/// What to call the dump in a file of any name: that name, less the extensions that dumps have.
pub fn title(path: &Path) -> &OsStr {
    stem(path).unwrap_or(without_wrappers(path).as_os_str())
}

fn without_wrappers(path: &Path) -> &Path {
    let mut name = Path::new(path.file_name().unwrap_or_default());
    while ends_in(name, &WRAPPERS) {
        name = Path::new(name.file_stem().unwrap_or_default());
    }
    name
}
