//! Pictures that were made elsewhere: a folder of them, or what a PS2 program printed.

pub(crate) mod names;

use std::collections::{HashMap, HashSet};
use std::io::Read;
use std::path::{Path, PathBuf};
use std::sync::atomic::AtomicBool;

use files::has_extension;
use gs::Rect;
use ps2_elf::Log;

use crate::screenshot::{Framing, LOSSY_CAUSE, is_lossy, is_picture};
use crate::{Cause, Content, Found, NoPicture, Packets, Piece, Player};
use names::Match;

const LOGS: &[&str] = &["log", "txt"];
/// The file by which a report marks the folder of its attachments.
const REPORT_MARK: &str = ".glyphsynth-report";
const MAX_LOG: u64 = 1024 * files::MIB;

/// A folder with a picture for each scene, or a saved log of a PS2 program.
#[derive(Debug)]
pub struct Pictures {
    place: PathBuf,
    /// By lower-case scene name: a console writes to a FAT drive.
    by_name: HashMap<String, PathBuf>,
    log: Log,
    log_files: Vec<PathBuf>,
    framing: Framing,
}

impl Pictures {
    /// Looks through a folder, a log or one picture, which must show at least one of `pieces`.
    pub fn list(place: &Path, pieces: &[Piece<'_>]) -> Result<Self, files::Error> {
        Self::among(place, pieces, &[])
    }

    /// As [`list`](Self::list), where pictures of the scenes named `others` may lie too. The
    /// picture of `page-2` is then not taken for the second one of `page`.
    pub fn among(
        place: &Path,
        pieces: &[Piece<'_>],
        others: &[&str],
    ) -> Result<Self, files::Error> {
        let is_folder = place.is_dir();
        let (folder, paths) = match is_folder {
            true => (place, files::list(place)?),
            false => (place.parent().unwrap_or(place), vec![place.to_owned()]),
        };
        let mut pictures = Self {
            place: place.to_owned(),
            by_name: choose(folder, &paths, pieces, others)?,
            log: Log::default(),
            log_files: Vec::new(),
            framing: Framing::default(),
        };
        // One picture for one scene may have any name.
        if let [only] = pieces
            && !is_folder
            && is_picture(place)
        {
            files::open(place)?;
            pictures.by_name.insert(only.name.to_lowercase(), place.to_owned());
        }
        if pictures.by_name.len() < pieces.len() {
            let is_log = |path: &PathBuf| match is_folder {
                true => has_extension(path, LOGS) && path.is_file(),
                false => !is_picture(path),
            };
            pictures.log_files = paths.into_iter().filter(is_log).collect();
            pictures.log_files.iter().try_for_each(|path| read_log(path, &mut pictures.log))?;
        }
        let Some(first) = pieces.first().filter(|_| !pictures.log.has_started()) else {
            return Ok(pictures);
        };
        let name = first.name;
        match pictures.by_name.values().min() {
            Some(_) if !pictures.by_name.values().all(|path| is_lossy(path)) => Ok(pictures),
            Some(lossy) => Err(files::Error::new(lossy, LOSSY_CAUSE)),
            None if is_folder || is_picture(place) => Err(files::Error::new(
                place,
                format!(
                    "holds no scene's picture, such as {name}.png, {name}.bmp, {name}.vram or \
                     {name}/{name}_frame00001.png"
                ),
            )),
            None => Err(files::Error::new(
                place,
                "has no line that starts with @GS1: the program never ran, or its serial output \
                 is not in this log",
            )),
        }
    }

    /// Judges only this part of each picture.
    #[must_use]
    pub fn crop(mut self, area: Rect) -> Self {
        self.framing.crop = Some(area);
        self
    }

    /// Says that the frames are so many times their native size.
    #[must_use]
    pub fn scale(mut self, scale: u32) -> Self {
        self.framing.scale = scale.max(1);
        self
    }

    /// The files that are read.
    pub fn files(&self) -> impl Iterator<Item = &Path> {
        self.by_name.values().chain(&self.log_files).map(PathBuf::as_path)
    }

    fn printed(&self, piece: &Piece<'_>) -> Found {
        Ok(Packets::of(piece)?.and_then(|packets| {
            self.log.picture(&packets.scene()).map_err(|missing| match NoPicture::from(missing) {
                // What has no program of its own was left out of the one for all scenes too.
                absent @ NoPicture { cause: Cause::Other, .. } => {
                    packets.to_elf(ps2_elf::Purpose::Print).err().unwrap_or(absent)
                }
                other => other,
            })
        }))
    }
}

impl Player for Pictures {
    fn play(&self, piece: &Piece<'_>, _: &AtomicBool) -> Found {
        match self.by_name.get(&piece.name.to_lowercase()) {
            Some(path) => self.framing.read(path, piece),
            None if self.log.has_started() => self.printed(piece),
            None => Ok(Err(format!("{} holds no picture of it", self.place.display()).into())),
        }
    }
}

/// The picture to judge for each of `pieces` that has one.
fn choose(
    folder: &Path,
    paths: &[PathBuf],
    pieces: &[Piece<'_>],
    others: &[&str],
) -> Result<HashMap<String, PathBuf>, files::Error> {
    let all = pieces.iter().map(|piece| piece.name).chain(others.iter().copied());
    let names: HashSet<String> = all.map(str::to_lowercase).collect();
    let mut found: HashMap<String, Vec<(Match, &PathBuf)>> = HashMap::new();
    for path in paths.iter().filter(|path| is_picture(path)) {
        if let Some(it) = names::scene_of(path.strip_prefix(folder).unwrap_or(path), &names) {
            found.entry(it.scene.clone()).or_default().push((it, path));
        }
    }
    let mut chosen = HashMap::new();
    for piece in pieces {
        let mut found = found.remove(&piece.name.to_lowercase()).unwrap_or_default();
        found.retain(|(it, path)| it.above.is_empty() || !is_our_own(path, piece));
        let Some((best, path)) = found.iter().max_by_key(|(it, _)| &it.rank) else { continue };
        let is_rival = |(it, path): &&(Match, &PathBuf)| {
            it.rank.depth == best.rank.depth && it.above != best.above && !is_lossy(path)
        };
        if let Some((_, rival)) = found.iter().find(is_rival) {
            let (rival, name) = (rival.display(), piece.name);
            let cause = format!("shows {name}, and so does {rival}; name the folder of one run");
            return Err(files::Error::new(path, cause));
        }
        chosen.insert(best.scene.clone(), (*path).clone());
    }
    Ok(chosen)
}

/// Whether a picture is a golden, or was written by `export` or a report. Such would pass.
fn is_our_own(path: &Path, piece: &Piece<'_>) -> bool {
    let is_exported = path.ancestors().any(|folder| {
        folder.join(REPORT_MARK).exists()
            || folder.ends_with("expected") && folder.with_file_name("manifest.json").exists()
    });
    let is_beside_its_source = match piece.content {
        Content::DumpFile(dump) => {
            let folder = |path: &Path| path.with_file_name(".").canonicalize().ok();
            folder(dump) == folder(path) && path.file_stem() == Some(gs_dump::name::title(dump))
        }
        Content::Program(..) => path.with_extension("toml").exists(),
    };
    is_exported || (is_beside_its_source && has_extension(path, &["png"]))
}

fn read_log(path: &Path, log: &mut Log) -> Result<(), files::Error> {
    let mut input = files::open(path)?.take(MAX_LOG);
    std::io::copy(&mut input, log).map_err(|error| files::Error::io(path, "read", &error))?;
    log.feed(b"\n");
    match input.limit() {
        0 => Err(files::Error::new(path, "reaches the limit of 1 GiB for a log")),
        _ => Ok(()),
    }
}
