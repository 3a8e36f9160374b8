//! Which scene a file shows, to go by its name.

use std::cmp::Reverse;
use std::collections::HashSet;
use std::path::{Path, PathBuf};

use crate::screenshot::is_lossy;

/// The words that tools put in a file's name, beside numbers.
const STAMP_WORDS: &[&str] = &[
    "",
    "frame",
    "f",
    "shot",
    "screenshot",
    "screen",
    "snap",
    "capture",
    "at",
    "am",
    "pm",
    "t",
    "z",
    "gs",
    "elf",
    "reference",
];

/// How well a file stands for a scene. The greatest is judged.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Rank {
    is_exact_format: bool,
    /// The number of folders above the scene's own path.
    pub(super) depth: Reverse<usize>,
    is_frame: bool,
    is_unstamped: bool,
    numbers: Vec<u128>,
}

pub(super) struct Match {
    /// In lower case.
    pub(super) scene: String,
    /// The folders above the scene's own path.
    pub(super) above: String,
    pub(super) rank: Rank,
}

/// The scene among `names`, all in lower case, whose name takes up most of `path`.
///
/// The name may have a counter or a time before or after it, or be that of the file's folder.
pub(super) fn scene_of(path: &Path, names: &HashSet<String>) -> Option<Match> {
    let stem = path.with_extension("");
    let parts: Vec<_> = stem.iter().map(|part| part.to_string_lossy().to_lowercase()).collect();
    let (file, folders) = parts.split_last()?;

    let cuts = || (0..=file.len()).filter(|&at| file.is_char_boundary(at));
    let starts = cuts().filter(|&at| is_stamp(&file[..at], file[..at].chars().next_back()));
    let ends: Vec<_> =
        cuts().filter(|&at| is_stamp(&file[at..], file[at..].chars().next())).collect();
    let spans = starts.flat_map(|start| ends.iter().map(move |&end| start..end.max(start)));
    let mut readings = Vec::new();
    for span in spans.filter(|span| !span.is_empty()) {
        let (name, stamp) =
            (&file[span.clone()], [&file[..span.start], &file[span.end..]].join(" "));
        if let Some((_, outer)) = folders.split_last().filter(|(own, _)| *own == name) {
            readings.push((outer, name, stamp.clone()));
        }
        readings.push((folders, name, stamp));
    }
    if let Some((own, outer)) = folders.split_last().filter(|_| is_stamp(file, None)) {
        readings.push((outer, own, file.clone()));
    }

    let matches = readings.iter().flat_map(|(folders, name, stamp)| {
        (0..=folders.len()).filter_map(move |depth| {
            let within = folders[depth..].iter().map(String::as_str).chain([*name]);
            let scene = names.get(&within.collect::<Vec<_>>().join("/"))?.clone();
            let rank = Rank {
                is_exact_format: !is_lossy(path),
                depth: Reverse(depth),
                is_frame: stamp.contains("frame"),
                is_unstamped: stamp.trim().is_empty(),
                numbers: numbers(stamp),
            };
            Some(Match { scene, above: folders[..depth].join("/"), rank })
        })
    });
    matches.max_by_key(|found| (found.scene.len(), found.rank.depth))
}

/// Whether `text` is only numbers and such words as tools add. `joint` is its character beside the
/// name: `page12` is not `page1`, though `page0012` may be `page`.
fn is_stamp(text: &str, joint: Option<char>) -> bool {
    let is_apart = joint.is_none_or(|joint| !joint.is_alphanumeric())
        || (text.len() >= 4 && text.bytes().all(|byte| byte.is_ascii_digit()));
    is_apart && text.split(|c: char| !c.is_alphabetic()).all(|word| STAMP_WORDS.contains(&word))
}

fn numbers(text: &str) -> Vec<u128> {
    text.split(|c: char| !c.is_ascii_digit()).filter_map(|digits| digits.parse().ok()).collect()
}

/// The last frame among `paths`. Files with "frame" in their name win, and numbers count as such.
pub(crate) fn last(paths: &[PathBuf]) -> Option<&Path> {
    let rank = |path: &&PathBuf| {
        let stem = path.file_stem().unwrap_or_default().to_string_lossy();
        (!is_lossy(path), stem.contains("frame"), numbers(&stem))
    };
    paths.iter().max_by_key(rank).map(PathBuf::as_path)
}
