//! Reading a dump as a stream.

use std::io::Read;

use gs::gif::QUADWORD;
use gs::{Memory, Path};

use crate::dump::kind;
use crate::source::{Source, require};
use crate::{Error, Record, Start, Video, file, header, privileged, state};

/// The longest transfer that a dump may announce.
const MAX_TRANSFER: u32 = 1 << 30;
/// A longer transfer is yielded in pieces. No console sends one: this is all of its main memory.
const MAX_PIECE: u32 = 32 << 20;

/// The records of a dump, read as they are asked for. It ends after its first error.
pub struct Reader<'a> {
    source: Source<'a>,
    /// The path and length of what remains of a long transfer. Path 4 is to be ignored.
    unfinished: Option<(Option<Path>, u32)>,
    video: Video,
    cut_short: Option<u64>,
    ended: bool,
}

impl<'a> Reader<'a> {
    /// Reads as far as the first record.
    pub fn new(input: impl Read + 'a) -> Result<(Start, Self), Error> {
        Self::start(Source::new(file::unpack(input)?))
    }

    /// As [`new`](Self::new), for a file that [`open`](crate::open) finds.
    pub fn open(path: impl AsRef<std::path::Path>) -> Result<(Start, Self), files::Error> {
        let start = Self::start(Source::new(file::open(&path)?));
        start.map_err(|error| files::Error::new(path, error))
    }

    /// For fuzzing, which 4 MiB would slow a hundredfold: reads a dump from which the saved memory
    /// has been left out, into all of `start` but its memory.
    #[doc(hidden)]
    pub fn without_memory(input: impl Read + 'a, start: &mut Start) -> Result<Self, Error> {
        Self::fill(Source::new(Box::new(input)), start, 0)
    }

    fn start(source: Source<'a>) -> Result<(Start, Self), Error> {
        let mut start = Start::default();
        let reader = Self::fill(source, &mut start, Memory::BYTES)?;
        Ok((start, reader))
    }

    fn fill(mut source: Source<'a>, start: &mut Start, memory_bytes: usize) -> Result<Self, Error> {
        let header::Header { version, serial, crc } = header::read(&mut source)?;
        (start.version, start.serial, start.crc) = (version, serial, crc);
        let memory = &mut start.memory.bytes_mut()[..memory_bytes];
        start.state = state::read(&mut source, version, memory)?;
        let video = Video { block: Box::new(source.array("privileged registers")?), field: 0 };
        start.privileged = privileged::decode(&video.block);
        Ok(Self { source, unfinished: None, video, cut_short: None, ended: false })
    }

    /// If the file ended inside a packet, which was then dropped: where that packet starts.
    pub fn cut_short(&self) -> Option<u64> {
        self.cut_short
    }

    /// The video signal, as of the last record.
    pub fn video(&self) -> &Video {
        &self.video
    }

    /// Reads one packet, or one piece of a transfer. Some have no record.
    fn packet(&mut self) -> Result<Option<Record>, Error> {
        if let Some((path, length)) = self.unfinished.take() {
            return self.transfer(path, length);
        }
        if self.source.at_end()? {
            self.ended = true;
            return Ok(None);
        }
        let offset = self.source.offset();
        let [kind] = self.source.array("packet type")?;
        require(kind <= kind::REGISTERS, ("packet type", offset), kind, "from 0 to 3")?;
        Ok(Some(match kind {
            kind::TRANSFER => return self.start_transfer(),
            kind::VSYNC => {
                [self.video.field] = self.source.array("field")?;
                Record::Vsync
            }
            kind::READ_FIFO => Record::ReadFifo(self.source.u32("FIFO size")?),
            _ => {
                *self.video.block = self.source.array("registers")?;
                Record::Registers(privileged::decode(&self.video.block))
            }
        }))
    }

    fn start_transfer(&mut self) -> Result<Option<Record>, Error> {
        const PATHS: [Option<Path>; 5] =
            [Some(Path::One), Some(Path::Two), Some(Path::Three), Some(Path::One), None];
        let offset = self.source.offset();
        let [path] = self.source.array("transfer path")?;
        require(usize::from(path) < PATHS.len(), ("transfer path", offset), path, "from 0 to 4")?;
        let length = self.source.u32("transfer length")?;
        let valid = length.is_multiple_of(QUADWORD as u32) && length <= MAX_TRANSFER;
        require(valid, ("transfer length", offset + 1), length, "a multiple of 16 up to 1 GiB")?;
        self.transfer(PATHS[usize::from(path)], length)
    }

    fn transfer(&mut self, path: Option<Path>, length: u32) -> Result<Option<Record>, Error> {
        let piece = length.min(MAX_PIECE);
        let data = self.source.bytes("transfer data", piece as usize)?;
        self.unfinished = (piece < length).then_some((path, length - piece));
        Ok(path.map(|path| Record::Transfer(path, data)))
    }
}

impl Iterator for Reader<'_> {
    type Item = Result<Record, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        while !self.ended {
            let offset = self.source.offset();
            match self.packet() {
                Ok(None) => {}
                Ok(Some(record)) => return Some(Ok(record)),
                Err(Error::Truncated { .. }) => (self.cut_short, self.ended) = (Some(offset), true),
                Err(error) => {
                    self.ended = true;
                    return Some(Err(error));
                }
            }
        }
        None
    }
}
