//! The files of one run of an emulator.

use std::ffi::OsString;
use std::fs::{self, File};
use std::path::{Path, PathBuf};

use crate::pictures::names;
use crate::screenshot::{is_memory, is_picture};
use crate::{Error, Piece};

/// A new folder for each scene, so that no picture can be left from another.
pub(super) struct Scratch {
    folder: tempfile::TempDir,
    stem: String,
    scale: u32,
}

impl Scratch {
    pub(super) fn new(piece: &Piece<'_>, scale: u32) -> Result<Self, Error> {
        let folder = tempfile::Builder::new().prefix("glyphsynth-").tempdir();
        let folder =
            folder.map_err(|error| files::Error::io(std::env::temp_dir(), "write in", &error))?;
        let scratch = Self { folder, stem: piece.file_stem(), scale };
        files::create_dir(scratch.frames())?;
        Ok(scratch)
    }

    pub(super) fn folder(&self) -> &Path {
        self.folder.path()
    }

    pub(super) fn file(&self, extension: &str) -> PathBuf {
        self.folder().join(format!("{}.{extension}", self.stem))
    }

    fn frames(&self) -> PathBuf {
        self.folder().join("frames")
    }

    pub(super) fn write_dump(&self, piece: &Piece<'_>) -> Result<(), Error> {
        let path = self.file("gs");
        let output =
            File::create(&path).map_err(|error| files::Error::io(&path, "write", &error))?;
        piece.write_dump(&path, output)
    }

    pub(super) fn write(&self, extension: &str, bytes: &[u8]) -> Result<(), files::Error> {
        let path = self.file(extension);
        fs::write(&path, bytes).map_err(|error| files::Error::io(&path, "write", &error))
    }

    fn stands_for(&self, name: &str) -> Option<OsString> {
        Some(match name {
            "dump" => self.file("gs").into(),
            "elf" | "gif" | "png" | "vram" | "log" => self.file(name).into(),
            "dir" => self.frames().into(),
            "scale" => self.scale.to_string().into(),
            _ => return None,
        })
    }

    pub(super) fn fill_in(&self, word: &str) -> OsString {
        let mut parts = word.split('{');
        let mut filled = OsString::from(parts.next().unwrap_or_default());
        for part in parts {
            let known =
                part.split_once('}').and_then(|(name, rest)| Some((self.stands_for(name)?, rest)));
            let (value, rest) = known.unwrap_or(("{".into(), part));
            filled.push(value);
            filled.push(rest);
        }
        filled
    }

    /// The file to judge. Memory says most, so it comes first, unless the frame is upscaled.
    pub(super) fn picture(&self) -> Option<PathBuf> {
        let is_wanted = |path: &PathBuf| is_picture(path) && (self.scale == 1 || !is_memory(path));
        let last_in = |folder: &Path| {
            let paths: Vec<_> = files::list(folder).ok()?.into_iter().filter(is_wanted).collect();
            names::last(&paths).map(Path::to_owned)
        };
        let named = ["vram", "png"].map(|extension| self.file(extension));
        let named = named.into_iter().filter(is_wanted).find(|path| path.exists());
        // Some emulators add a counter or their own extension to the name that they are given.
        named.or_else(|| last_in(&self.frames())).or_else(|| last_in(self.folder()))
    }
}
