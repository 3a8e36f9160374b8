//! The files that a page links to: dumps, scenes, and pictures that are too large to embed.

use std::collections::HashSet;
use std::io::{self, Read, Write};

use files::{MIB, has_extension};
use gs_dump::Packer;
use play::Content;
use trial::Trial;

/// Their folder, within the report's.
pub(super) const FOLDER: &str = "attachments";

/// Users' dumps are attached until they take this much. The page names the file of any other.
const ROOM_FOR_DUMPS: u64 = 128 * MIB;
/// The stretch of our own dumps that holds nothing but memory, and is the same in nearly all.
const MEMORY: std::ops::Range<usize> = 4 << 10..4 << 20;

#[derive(Default)]
pub(super) struct Attachments {
    pub(super) files: Vec<(String, Vec<u8>)>,
    /// In lower case, as some file systems compare them.
    taken: HashSet<String>,
    dump_bytes: u64,
    /// Each [`MEMORY`] so far, and its packed form. There are only the suite's, and zeros.
    memories: Vec<(Vec<u8>, Vec<u8>)>,
}

impl Attachments {
    /// None yet, in a folder where `taken` names are someone else's.
    pub(super) fn beside(taken: impl Iterator<Item = String>) -> Self {
        Self { taken: taken.map(|name| name.to_lowercase()).collect(), ..Self::default() }
    }

    /// Adds files that differ only in their extensions, and returns a link to each.
    pub(super) fn add<const N: usize>(
        &mut self,
        name: &str,
        files: [(&str, Vec<u8>); N],
    ) -> [String; N] {
        let safe = |c: char| if c.is_ascii_alphanumeric() { c } else { '-' };
        let base: String = name.chars().take(80).map(safe).collect();
        let base = Some(base.trim_matches('-')).filter(|it| !it.is_empty()).unwrap_or("scene");
        let is_free = |stem: &String| {
            files
                .iter()
                .all(|(end, _)| !self.taken.contains(&format!("{stem}.{end}").to_lowercase()))
        };
        let mut stems =
            std::iter::once(base.to_owned()).chain((2..).map(|n| format!("{base}-{n}")));
        let stem = stems.find(is_free).expect("the numbers do not end");
        files.map(|(end, bytes)| {
            let name = format!("{stem}.{end}");
            self.taken.insert(name.to_lowercase());
            self.files.push((name.clone(), bytes));
            format!("{FOLDER}/{name}")
        })
    }

    /// Adds the scene as a dump that PCSX2 opens, if there is room.
    pub(super) fn add_dump(&mut self, trial: &Trial) -> Option<String> {
        let (end, bytes) = match trial.piece().content {
            Content::Program(program, memory) => {
                let mut dump = Vec::new();
                program.write_dump_from(memory, &mut dump).ok()?;
                ("gs.zst", self.pack(&dump).ok()?)
            }
            _ => self.copy(trial.path()?)?,
        };
        let [link] = self.add(&trial.name, [(end, bytes)]);
        Some(link)
    }

    /// Packs one of our own dumps. Zstd frames can be joined, so its memory is packed only once.
    pub(super) fn pack(&mut self, dump: &[u8]) -> io::Result<Vec<u8>> {
        let Some(memory) = dump.get(MEMORY) else { return packed(dump) };
        let known = self.memories.iter().position(|(known, _)| known == memory);
        let at = known.unwrap_or(self.memories.len());
        if known.is_none() {
            self.memories.push((memory.to_vec(), packed(memory)?));
        }
        let (head, tail) = (packed(&dump[..MEMORY.start])?, packed(&dump[MEMORY.end..])?);
        Ok([&head[..], &self.memories[at].1, &tail].concat())
    }

    fn copy(&mut self, path: &std::path::Path) -> Option<(&'static str, Vec<u8>)> {
        let room = ROOM_FOR_DUMPS.saturating_sub(self.dump_bytes);
        let as_it_is = |end| has_extension(path, &[end]) && path.is_file();
        let copy = if as_it_is("xz") || as_it_is("zst") {
            (if as_it_is("xz") { "gs.xz" } else { "gs.zst" }, files::read(path, room).ok()?)
        } else {
            let mut dump = Vec::new();
            gs_dump::open(path).ok()?.take(room + 1).read_to_end(&mut dump).ok()?;
            ("gs.zst", packed(Some(&dump).filter(|dump| dump.len() as u64 <= room)?).ok()?)
        };
        self.dump_bytes += copy.1.len() as u64;
        Some(copy)
    }
}

fn packed(bytes: &[u8]) -> io::Result<Vec<u8>> {
    let mut packer = Packer::zstd(Vec::new());
    packer.write_all(bytes)?;
    packer.finish()
}
