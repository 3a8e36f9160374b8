//! Finds and decodes a descriptor's pages.

use std::collections::BTreeMap;
use std::path::{Component, Path, PathBuf};

use files::{RgbaImage, TextError};

use super::descriptor::{Descriptor, Page};
use super::{dds, renamed};
use crate::error::{Error, Result};
use crate::{limits, sibling};

/// Bytes of a page's name. No system takes a longer path.
const NAME_BYTES: usize = 4096;

/// The file of each page id of the descriptor at `path`, and a warning for each that has another
/// name now. `doubt` says why the names may have been misread.
pub(super) fn find(
    descriptor: &Descriptor,
    path: &Path,
    allow_outside: bool,
    doubt: Option<&TextError>,
) -> Result<(BTreeMap<u32, PathBuf>, Vec<String>)> {
    let folder = path.parent().unwrap_or(path);
    let (mut paths, mut lost) = (BTreeMap::new(), Vec::new());
    for (&id, page) in &descriptor.pages {
        let wrong = |problem: String| descriptor.error("page", page.place, problem);
        let name = &page.file;
        let found =
            locate(folder, name, allow_outside).map_err(|error| wrong(error.to_string()))?;
        // A descriptor from a stranger must not be able to put any picture of the user's in a font.
        let is_outside = found.as_ref().map_or(leaves_folder(name), |path| !lies_in(folder, path));
        if is_outside && !allow_outside {
            return Err(wrong(format!(
                "`{name:.200}` lies outside the descriptor's folder; --allow-outside-pages opens it"
            )));
        }
        match found {
            Some(found) => _ = paths.insert(id, found),
            None => lost.push((id, page)),
        }
    }

    let (mut warnings, mut reader) = (Vec::new(), PageReader::default());
    for (id, Page { file: name, place }) in lost {
        let hint = doubt.filter(|_| !name.is_ascii()).map(|doubt| format!(" ({doubt})"));
        let missing = format!("`{name:.200}` is missing{}", hint.unwrap_or_default());
        let wrong = |cause| descriptor.error("page", *place, format!("{missing}; {cause}"));
        let is_free = |file: &PathBuf| {
            (allow_outside || lies_in(folder, file)) && !paths.values().any(|taken| taken == file)
        };
        let file = renamed::page(descriptor, path, id, name).map_err(wrong)?.filter(is_free);
        let file = file.ok_or_else(|| descriptor.error("page", *place, &missing))?;
        let size = reader.read(&file).map_err(wrong)?.dimensions();
        renamed::check_size(descriptor, &file, size).map_err(wrong)?;
        warnings.push(format!("the page {missing}, so {} is taken for it", file.display()));
        paths.insert(id, file);
    }
    Ok((paths, warnings))
}

fn locate(folder: &Path, name: &str, allow_outside: bool) -> Result<Option<PathBuf>> {
    if name.len() > NAME_BYTES {
        return Ok(None);
    }
    let name = name.replace('\\', "/");
    if !is_absolute(&name) {
        return sibling::find(&folder.join(name));
    }
    // Even to look for a file on a network share is to contact its host.
    let is_inside = std::path::absolute(Path::new(".").join(folder))
        .is_ok_and(|it| Path::new(&name).starts_with(it));
    if (allow_outside || is_inside)
        && let Some(found) = sibling::find(Path::new(&name))?
    {
        return Ok(Some(found));
    }
    // A full path from the author's machine: the page may have travelled with the descriptor.
    sibling::find(&folder.join(name.rsplit(['/', ':']).next().unwrap_or_default()))
}

/// On any system: a root, a network share or a drive letter.
fn is_absolute(name: &str) -> bool {
    matches!(name.as_bytes(), [b'/', ..] | [_, b':', ..])
}

/// Judged by the name alone, so that the answer does not tell whether a file out there exists.
fn leaves_folder(name: &str) -> bool {
    let name = name.replace('\\', "/");
    let depth = Path::new(&name).components().try_fold(0_usize, |depth, part| match part {
        Component::Normal(_) => Some(depth + 1),
        Component::CurDir => Some(depth),
        _ => depth.checked_sub(1),
    });
    depth.is_none() || is_absolute(&name)
}

/// With symbolic links followed.
fn lies_in(folder: &Path, path: &Path) -> bool {
    match (Path::new(".").join(folder).canonicalize(), path.canonicalize()) {
        (Ok(folder), Ok(path)) => path.starts_with(folder),
        _ => false,
    }
}

/// Decodes pages one at a time, and keeps count, since every page may name one huge picture.
#[derive(Default)]
pub(super) struct PageReader {
    pixels: usize,
}

impl PageReader {
    pub(super) fn read(&mut self, path: &Path) -> Result<RgbaImage> {
        let bytes = files::read(path, limits::PAGE_BYTES)?;
        let picture = if dds::recognises(&bytes) {
            dds::decode(&bytes).map_err(|error| error.within(path.display()))?
        } else {
            files::decode_picture(&bytes).map_err(|error| files::Error::new(path, error))?
        };
        self.pixels += picture.len().max(bytes.len()) / 4;
        if self.pixels > limits::PAGE_PIXELS {
            let problem = format!("the pages are past the limit of {} pixels", limits::PAGE_PIXELS);
            return Err(Error::Unsuitable(problem));
        }
        Ok(picture)
    }
}
