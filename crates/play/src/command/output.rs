//! What an emulator prints.

use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom};
use std::path::PathBuf;

use ps2_elf::Log;

const LAST_LINES: usize = 12;
/// Enough to reach back past the padding with which a PS2 program ends.
const LAST_BYTES: u64 = 16 << 10;
const MAX_LINE: usize = 400;
/// An emulator that prints without end is stopped before it fills the disk.
pub(super) const MAX_BYTES: u64 = 256 * files::MIB;

/// A file that an emulator may be writing, or may never create.
pub(super) struct Output {
    pub(super) path: PathBuf,
    /// The lines of a PS2 program among the first `read` bytes.
    pub(super) log: Log,
    read: u64,
}

impl Output {
    pub(super) fn new(path: PathBuf) -> Self {
        Self { path, log: Log::default(), read: 0 }
    }

    /// A file, unlike a pipe, cannot fill up, or be held open by a child.
    pub(super) fn create(&self) -> Result<File, files::Error> {
        let file = File::options().create(true).append(true).open(&self.path);
        file.map_err(|error| files::Error::io(&self.path, "write", &error))
    }

    pub(super) fn is_too_long(&self) -> bool {
        self.path.metadata().is_ok_and(|file| file.len() > MAX_BYTES)
    }

    /// Reads what has been added. Whatever cannot be read now is tried again next time.
    pub(super) fn catch_up(&mut self) {
        let read =
            self.open_at(|_| self.read).and_then(|mut rest| io::copy(&mut rest, &mut self.log));
        self.read += read.unwrap_or(0);
    }

    /// The last lines, less any pixels.
    pub(super) fn last_lines(&self) -> Vec<String> {
        let mut bytes = Vec::new();
        let tail = self.open_at(|length| length.saturating_sub(LAST_BYTES));
        let _ = tail.and_then(|mut tail| tail.read_to_end(&mut bytes));
        let text = String::from_utf8_lossy(&bytes);
        let lines = text.trim_end().lines().filter(|line| !Log::is_bulk(line));
        let shorten = |line: &str| line[..line.floor_char_boundary(MAX_LINE)].to_owned();
        let lines: Vec<_> = lines.collect();
        lines[lines.len().saturating_sub(LAST_LINES)..].iter().copied().map(shorten).collect()
    }

    fn open_at(&self, start: impl Fn(u64) -> u64) -> io::Result<io::Take<File>> {
        // Asked first, because opening a named pipe waits for a writer.
        let metadata = self.path.metadata()?;
        let length =
            metadata.is_file().then_some(metadata.len()).ok_or(io::ErrorKind::InvalidInput)?;
        let mut file = File::open(&self.path)?;
        let start = file.seek(SeekFrom::Start(start(length)))?;
        Ok(file.take(length.saturating_sub(start).min(MAX_BYTES)))
    }
}
