//! What the fuzz targets share. `docs/development.md` says how to run them.

pub mod fonts;
pub mod gs;
pub mod log;

use std::path::{Path, PathBuf};

/// A file or folder under the project's `testdata`.
pub fn testdata(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../../testdata").join(path)
}
