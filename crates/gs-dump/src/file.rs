//! From a file as people have it to the bytes of the dump inside.

use std::fs::File;
use std::io::{self, ErrorKind, Read, Seek, SeekFrom};
use std::path::Path;

use crate::{Input, compression, zip};

/// A zip's directory is at its end, so one that comes as a stream is stored first: in memory up
/// to this size, and beyond it in a file that has no name.
const SPOOL_IN_MEMORY: usize = 32 << 20;
const MAX_SPOOL: u64 = 8 << 30;

/// The bytes of a dump file without its compression, if it has any. A zip must hold one dump.
///
/// Reading fails with `UnexpectedEof` where a compressed file was cut short.
pub fn unpack<'a>(input: impl Read + 'a) -> io::Result<Box<dyn Read + 'a>> {
    let (start, input) = compression::peek(input)?;
    match zip::is_zip(&start) {
        true => compression::decode(zip::extract(spool(input)?, Path::new("THE.zip"), None)?),
        false => compression::decode(input),
    }
}

/// As [`unpack`], for a file. A path may go on into a zip to choose one of its dumps, as
/// `report.zip/menu.gs.xz` does.
pub fn open(path: impl AsRef<Path>) -> Result<Box<dyn Read>, files::Error> {
    open_watched(path.as_ref(), |_| {})
}

/// As [`open`]. While the dump is read, `progress` is told how far into the file that is, from 0 to 1.
pub fn open_watched<'a>(
    path: &Path,
    progress: impl FnMut(f64) + 'a,
) -> Result<Box<dyn Read + 'a>, files::Error> {
    let (outer, member) = split(path);
    let file = files::open(outer)?;
    let length = file.metadata().map_or(0, |metadata| metadata.len());
    let mut file = Watched { file, position: 0, length, progress: Box::new(progress) };
    let named = |error: io::Error| match error.kind() {
        ErrorKind::InvalidData | ErrorKind::InvalidInput => files::Error::new(path, error),
        _ => files::Error::io(path, "read", &error),
    };
    let mut start = Vec::new();
    file.by_ref().take(4).read_to_end(&mut start).map_err(named)?;
    if member.is_some() && !zip::is_zip(&start) {
        return Err(files::Error::new(path, format!("{} is no folder or zip", outer.display())));
    }
    let packed: io::Result<Input<'a>> = match zip::is_zip(&start) {
        true if outer.is_file() => zip::extract(file, outer, member.as_deref()),
        true => spool(start.as_slice().chain(file)).and_then(|it| zip::extract(it, outer, None)),
        false => Ok(Box::new(io::Cursor::new(start).chain(file))),
    };
    packed.and_then(compression::decode).map_err(named)
}

/// The file that [`open`] reads for `path`: the zip if the path goes on into one, or else itself.
pub fn file_of(path: &Path) -> &Path {
    split(path).0
}

fn split(path: &Path) -> (&Path, Option<String>) {
    let outer = path.ancestors().skip(1).find(|outer| outer.is_file());
    let member = outer.and_then(|outer| path.strip_prefix(outer).ok());
    let member = member.map(|member| member.to_string_lossy().replace('\\', "/"));
    (outer.unwrap_or(path), member)
}

fn spool(input: impl Read) -> io::Result<impl Read + Seek + 'static> {
    let mut spool = tempfile::spooled_tempfile(SPOOL_IN_MEMORY);
    if io::copy(&mut input.take(MAX_SPOOL), &mut spool)? == MAX_SPOOL {
        let cause = "the zip is past the limit of 8 GiB for one that comes through a pipe";
        return Err(io::Error::new(ErrorKind::InvalidInput, cause));
    }
    Ok(spool)
}

struct Watched<'a> {
    file: File,
    position: u64,
    /// Zero for a pipe.
    length: u64,
    progress: Box<dyn FnMut(f64) + 'a>,
}

impl Read for Watched<'_> {
    fn read(&mut self, bytes: &mut [u8]) -> io::Result<usize> {
        let count = self.file.read(bytes)?;
        self.position += count as u64;
        (self.progress)((self.position as f64 / self.length.max(1) as f64).min(1.0));
        Ok(count)
    }
}

impl Seek for Watched<'_> {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        self.file.seek(to).inspect(|&position| self.position = position)
    }
}
