//! Golden pictures: the PNG beside each scene file or dump that says what it must draw.

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use files::has_extension;
use gs::Picture;

use crate::{Mismatch, Tolerance, compare, encode_png, read_picture};

/// What may follow `.gs` in a dump's name.
const WRAPPERS: &[&str] = &["xz", "zst", "gz", "zip"];

/// The expected picture of one scene file or dump.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Golden {
    path: PathBuf,
}

/// What [`Golden::bless`] did.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Blessed {
    /// There was no golden.
    New,
    /// The golden had other pixels, or could not be read.
    Changed,
    /// The golden already had these pixels, and its file was left alone.
    Unchanged,
}

impl Golden {
    /// `NAME.png`, for `NAME.toml`, `NAME.gs`, `NAME.gs.xz`, `NAME.zip` and the like.
    pub fn beside(source: impl AsRef<Path>) -> Self {
        let mut path = source.as_ref().to_owned();
        let mut bare = path.clone();
        while has_extension(&bare, WRAPPERS) {
            bare.set_extension("");
        }
        if has_extension(&bare, &["gs"]) {
            path = bare;
        }
        Self { path: path.with_extension("png") }
    }

    /// Where the picture lies, or will.
    pub fn path(&self) -> &Path {
        &self.path
    }

    /// The picture.
    pub fn read(&self) -> Result<Picture, files::Error> {
        read_picture(&self.path).map(Picture::opaque)
    }

    /// How `actual` differs from the golden, if by more than `tolerance` allows.
    pub fn check(
        &self,
        actual: &Picture,
        tolerance: Tolerance,
    ) -> Result<Option<Mismatch>, files::Error> {
        Ok(compare(&self.read()?, actual, tolerance))
    }

    /// Makes `picture` the golden.
    pub fn bless(&self, picture: &Picture) -> Result<Blessed, files::Error> {
        let blessed = match self.check(picture, Tolerance::EXACT) {
            Ok(None) => return Ok(Blessed::Unchanged),
            Err(_) if !self.path.exists() => Blessed::New,
            _ => Blessed::Changed,
        };
        let mut output = files::Output::update(&self.path)?;
        output.append(&encode_png(picture))?;
        output.commit().map(|()| blessed)
    }

    /// The PNGs in and below `folder` that have no scene file or dump beside them.
    pub fn orphans(folder: impl AsRef<Path>) -> Result<Vec<PathBuf>, files::Error> {
        let mut paths = files::list(folder)?;
        let sources = paths
            .iter()
            .filter(|path| has_extension(path, &["toml", "gs"]) || has_extension(path, WRAPPERS));
        let goldens: HashSet<PathBuf> = sources.map(|source| Self::beside(source).path).collect();
        paths.retain(|path| has_extension(path, &["png"]) && !goldens.contains(path));
        Ok(paths)
    }
}
