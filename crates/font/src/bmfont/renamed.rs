//! Finds a page that was renamed along with its descriptor, which still has the old name.

use std::path::{Path, PathBuf};

use super::descriptor::Descriptor;
use crate::error::{Error, Result};
use crate::sibling;

/// The one file beside `path` that is called what a generator would call page `id` of that
/// descriptor: `STEM_0.png` or, if there is only one page, `STEM.png`. `old` is the name on record.
pub(super) fn page(
    descriptor: &Descriptor,
    path: &Path,
    id: u32,
    old: &str,
) -> Result<Option<PathBuf>> {
    let stem = path.file_stem().unwrap_or_default().to_string_lossy();
    let extension = Path::new(old).extension().unwrap_or("png".as_ref()).to_string_lossy();
    // Generators pad the number to the width of the last page's.
    let mut endings = vec![format!("_{id}"), format!("_{id:02}"), format!("_{id:03}")];
    endings.dedup();
    endings.extend((descriptor.pages.len() == 1).then(String::new));
    let mut found = Vec::new();
    for ending in endings {
        let file = sibling::find(&path.with_file_name(format!("{stem}{ending}.{extension}")))?;
        found.extend(file.filter(|file| file.is_file()));
    }
    if let [first, second, ..] = &found[..] {
        let (first, second) = (first.display(), second.display());
        return Err(Error::Unsuitable(format!("it could now be {first} or {second}")));
    }
    Ok(found.pop())
}

/// A sheet or a golden may have the descriptor's name too. It would hardly have the page's size.
pub(super) fn check_size(descriptor: &Descriptor, file: &Path, size: (u32, u32)) -> Result<()> {
    let stated = descriptor.common.and_then(|common| common.page_size);
    match stated.filter(|&stated| stated != size && stated != (0, 0)) {
        Some((width, height)) => Err(Error::Unsuitable(format!(
            "{} is not it, being {}x{} and not {width}x{height}",
            file.display(),
            size.0,
            size.1
        ))),
        None => Ok(()),
    }
}
