//! Finding and reading the pictures that other programs write.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::atomic::AtomicBool;

use gs::Memory;

use crate::{Found, Piece, Player};
use files::has_extension;
use judge::read_picture;

const PICTURES: &[&str] = &["png", "bmp"];
const MEMORY: &[&str] = &["vram"];

/// A folder with a picture for each scene.
#[derive(Debug)]
pub struct Pictures {
    folder: PathBuf,
    /// By lower-case scene name: a console writes to a FAT drive.
    by_name: HashMap<String, Vec<PathBuf>>,
}

impl Pictures {
    /// Looks through `folder`, which must hold the picture of at least one of `pieces`.
    pub fn list(folder: &Path, pieces: &[Piece<'_>]) -> Result<Self, files::Error> {
        let mut by_name: HashMap<String, Vec<PathBuf>> = HashMap::new();
        for path in files::list(folder)?.into_iter().filter(|path| is_output(path)) {
            for name in names(path.strip_prefix(folder).unwrap_or(&path)) {
                by_name.entry(name).or_default().push(path.clone());
            }
        }
        let pictures = Self { folder: folder.to_owned(), by_name };
        match pieces.first() {
            Some(first) if pieces.iter().all(|piece| pictures.path(piece).is_none()) => {
                let name = &first.name;
                let cause = format!(
                    "holds no scene's picture, such as {name}.png, {name}.bmp, {name}.vram or \
                     {name}/{name}_frame00001.png"
                );
                Err(files::Error::new(folder, cause))
            }
            _ => Ok(pictures),
        }
    }

    fn path(&self, piece: &Piece<'_>) -> Option<&Path> {
        last(self.by_name.get(&piece.name.to_lowercase())?)
    }
}

impl Player for Pictures {
    fn play(&self, piece: &Piece<'_>, _: &AtomicBool) -> Found {
        match self.path(piece) {
            Some(path) => read(path, piece),
            None => Ok(Err(format!("{} holds no picture of it", self.folder.display()).into())),
        }
    }
}

pub(super) fn is_output(path: &Path) -> bool {
    has_extension(path, PICTURES) || has_extension(path, MEMORY)
}

/// The scenes that a file could show: `NAME.png`, `NAME_frame00001.png`, `NAME.gs.reference.png`,
/// or any of those in a folder `NAME`.
fn names(path: &Path) -> Vec<String> {
    let stem = path.with_extension("");
    let parts: Vec<_> = stem.iter().map(|part| part.to_string_lossy().to_lowercase()).collect();
    let Some((file, folders)) = parts.split_last() else { return Vec::new() };
    let numbered = file.rsplit_once("_frame").filter(|(_, number)| number.parse::<u32>().is_ok());
    let bare = numbered.map_or(file.as_str(), |(name, _)| name);
    let bare = bare.trim_end_matches(".reference").trim_end_matches(".gs");
    let beside =
        |name: &str| folders.iter().map(|folder| format!("{folder}/")).collect::<String>() + name;
    let mut names = vec![beside(file), beside(bare)];
    if folders.last().is_some_and(|folder| folder == bare) {
        names.push(folders.join("/"));
    }
    names
}

/// The last frame among `paths`. Files with "frame" in their name win, and numbers count as such.
pub(super) fn last(paths: &[PathBuf]) -> Option<&Path> {
    let rank = |path: &&PathBuf| {
        let stem = path.file_stem().unwrap_or_default().to_string_lossy();
        let digits = stem.len() - stem.trim_end_matches(|c: char| c.is_ascii_digit()).len();
        (stem.contains("frame"), stem[stem.len() - digits..].parse::<u64>().ok())
    };
    paths.iter().max_by_key(rank).map(PathBuf::as_path)
}

/// Reads a picture, or the frame within a raw copy of memory. A bad file fails only its scene.
pub(super) fn read(path: &Path, piece: &Piece<'_>) -> Found {
    if !has_extension(path, MEMORY) {
        return Ok(read_picture(path).map_err(|error| error.to_string().into()));
    }
    let bytes = match files::read(path, Memory::BYTES as u64) {
        Ok(bytes) => bytes,
        Err(error) => return Ok(Err(error.to_string().into())),
    };
    let Some(memory) = Memory::from_bytes(&bytes) else {
        let (path, size) = (path.display(), bytes.len());
        return Ok(Err(
            format!("{path}: has {size} bytes, not GS memory's {}", Memory::BYTES).into()
        ));
    };
    Ok(piece.picture_in(&memory)?.ok_or_else(|| "the dump displays nothing".to_owned().into()))
}
