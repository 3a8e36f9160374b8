//! Taking a dump out of a zip, as people attach them to bug reports.

use std::io::{self, ErrorKind, Read, Seek, SeekFrom};
use std::path::Path;

use flate2::CrcReader;
use flate2::read::DeflateDecoder;
use rawzip::{CompressionMethod, ZipArchive, ZipArchiveEntryWayfinder};

use crate::compression::damaged;
use crate::{Input, header, name};

/// The files that a zip may list.
const MAX_MEMBERS: usize = 1 << 16;
/// The names that a message gives.
const MAX_NAMED: usize = 20;

pub(crate) fn is_zip(start: &[u8]) -> bool {
    // A file's header, or the end of an empty directory.
    matches!(start, [b'P', b'K', 3, 4, ..] | [b'P', b'K', 5, 6, ..])
}

/// A file in the zip's directory.
struct Member {
    name: String,
    method: CompressionMethod,
    encrypted: bool,
    crc: u32,
    place: ZipArchiveEntryWayfinder,
}

/// The bytes of the member called `wanted`, or else of the only dump. Messages call the zip `path`.
pub(crate) fn extract<'a>(
    mut file: impl Read + Seek + 'a,
    path: &Path,
    wanted: Option<&str>,
) -> io::Result<Input<'a>> {
    let members = list(&mut file)?;
    let member = match wanted {
        Some(wanted) => named(&members, wanted)?,
        None => only_dump(&mut file, &members, path)?,
    };
    read(file, member)
}

fn refusal(cause: String) -> io::Error {
    io::Error::new(ErrorKind::InvalidInput, cause)
}

fn unreadable(cause: rawzip::Error) -> io::Error {
    io::Error::new(ErrorKind::InvalidData, format!("the zip is cut short or damaged: {cause}"))
}

fn list(file: &mut (impl Read + Seek)) -> io::Result<Vec<Member>> {
    let mut buffer = vec![0; rawzip::MAX_CENTRAL_DIRECTORY_RECORD_SIZE];
    let archive = ZipArchive::from_seekable(file, &mut buffer).map_err(unreadable)?;
    let (mut entries, mut members) = (archive.entries(&mut buffer), Vec::new());
    while let Some(entry) = entries.next_entry().map_err(unreadable)? {
        if members.len() == MAX_MEMBERS {
            return Err(refusal(format!("the zip is past the limit of {MAX_MEMBERS} files")));
        }
        let name = printable(entry.file_path().as_ref());
        // macOS keeps a file's attributes in a twin of almost the same name.
        let is_twin = name.starts_with("__MACOSX/") || file_name(&name).starts_with("._");
        if !is_twin && !name.ends_with('/') {
            members.push(Member {
                name,
                method: entry.compression_method(),
                encrypted: entry.flags().is_encrypted(),
                crc: entry.crc32(),
                place: entry.wayfinder(),
            });
        }
    }
    Ok(members)
}

/// A name that can be shown and typed back. A zip does not say which code page its names are in,
/// so bytes that are not UTF-8 become `%XX`, as do control characters.
fn printable(name: &[u8]) -> String {
    let mut text = String::new();
    for chunk in name.utf8_chunks() {
        for character in chunk.valid().chars() {
            match character {
                '\\' => text.push('/'),
                _ if character.is_control() => text += &format!("%{:02X}", u32::from(character)),
                _ => text.push(character),
            }
        }
        chunk.invalid().iter().for_each(|byte| text += &format!("%{byte:02X}"));
    }
    text.trim_start_matches("./").trim_start_matches('/').to_owned()
}

fn file_name(name: &str) -> &str {
    name.rsplit('/').next().unwrap_or(name)
}

fn lines<'a>(members: impl IntoIterator<Item = &'a Member>, zip: &Path) -> String {
    let mut members = members.into_iter();
    let line = |member: &Member| format!("\n  {:.400}", zip.join(&member.name).display());
    let text: String = members.by_ref().take(MAX_NAMED).map(line).collect();
    match members.count() {
        0 => text,
        more => format!("{text}\n  and {more} more"),
    }
}

/// The whole name wins. Without its folders or in another letter case, it must be unambiguous.
fn named<'m>(members: &'m [Member], wanted: &str) -> io::Result<&'m Member> {
    let folded = wanted.to_lowercase();
    let rules: [&dyn Fn(&str) -> bool; 3] =
        [&|name| name == wanted, &|name| name.to_lowercase() == folded, &|name| {
            file_name(name).to_lowercase() == folded
        }];
    for rule in rules {
        match members.iter().filter(|member| rule(&member.name)).collect::<Vec<_>>()[..] {
            [] => {}
            [only] => return Ok(only),
            ref several => {
                let choices = lines(several.iter().copied(), Path::new(""));
                return Err(refusal(format!("several files of the zip have that name:{choices}")));
            }
        }
    }
    Err(refusal(format!("the zip has no such file; {}", contents(members))))
}

fn contents(members: &[Member]) -> String {
    match members {
        [] => "it is empty".to_owned(),
        _ => format!("it holds:{}", lines(members, Path::new(""))),
    }
}

/// Dumps are known by their names or, if none has a dump's name, by their first bytes.
fn only_dump<'m>(
    file: &mut (impl Read + Seek),
    members: &'m [Member],
    path: &Path,
) -> io::Result<&'m Member> {
    let has_the_name = |member: &&Member| name::stem(Path::new(&member.name)).is_some();
    let mut dumps: Vec<_> = members.iter().filter(has_the_name).collect();
    if dumps.is_empty() {
        let starts_as_one = |member: &&Member| {
            let mut start = Vec::new();
            let read = read(&mut *file, member).and_then(|it| it.take(12).read_to_end(&mut start));
            read.is_ok() && header::looks_like_dump(&start) && !is_zip(&start)
        };
        dumps = members.iter().take(1000).filter(starts_as_one).collect();
    }
    match dumps[..] {
        [only] => Ok(only),
        [] => Err(refusal(format!("the zip holds no GS dump; {}", contents(members)))),
        _ => {
            let (count, choices) = (dumps.len(), lines(dumps, path));
            Err(refusal(format!("the zip holds {count} dumps; name one of them:{choices}")))
        }
    }
}

fn read<'a>(mut file: impl Read + Seek + 'a, member: &Member) -> io::Result<Input<'a>> {
    let Member { name, method, .. } = member;
    if member.encrypted {
        return Err(refusal(format!("{name:.400} is locked with a password; unzip it first")));
    }
    let mut buffer = vec![0; 4096];
    let archive = ZipArchive::from_seekable(&mut file, &mut buffer).map_err(unreadable)?;
    let (start, end) = archive.get_entry(member.place).map_err(unreadable)?.compressed_data_range();
    file.seek(SeekFrom::Start(start))?;
    let packed = file.take(end.saturating_sub(start));
    let data: Input<'a> = match *method {
        CompressionMethod::STORE => Box::new(packed),
        CompressionMethod::DEFLATE => Box::new(DeflateDecoder::new(packed)),
        CompressionMethod::XZ | CompressionMethod::ZSTD => crate::compression::decode(packed)?,
        _ => {
            let cause = format!("{name:.400} is packed by the method {method}; unzip it first");
            return Err(refusal(cause));
        }
    };
    Ok(Box::new(Checked { data: CrcReader::new(data), crc: member.crc }))
}

/// Fails at the end of a member whose bytes are not the ones that were packed.
struct Checked<'a> {
    data: CrcReader<Input<'a>>,
    crc: u32,
}

impl Read for Checked<'_> {
    fn read(&mut self, bytes: &mut [u8]) -> io::Result<usize> {
        // The directory is at the zip's end and has been read, so an early end is damage too.
        let count = self.data.read(bytes).map_err(|error| damaged("zip", error))?;
        if count == 0 && !bytes.is_empty() && self.data.crc().sum() != self.crc {
            return Err(damaged("zip", "its checksum does not match"));
        }
        Ok(count)
    }
}
