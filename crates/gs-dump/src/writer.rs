//! Writing version 9 dumps.

use std::io::{self, ErrorKind, Write};

use gs::display::Privileged;
use gs::gif::{QUADWORD, Tag};
use gs::{Memory, Path, State};

use crate::dump::kind;
use crate::{Record, Start, Video, header, privileged, state};

/// PCSX2's runner can miss the first frame, so a dump shows its last picture this often.
const FINAL_VSYNCS: usize = 4;
/// Transfers are cut at the first tag past this, to suit other players' buffers.
const TRANSFER_SIZE: usize = 256 << 10;

/// Writes a dump of one frame, drawn by the GIF data in `packet`.
pub fn write(output: impl Write, packet: &[u8], display: &Privileged) -> io::Result<()> {
    let mut writer = Writer::new(output, display)?;
    writer.transfer(packet)?;
    writer.finish().map(drop)
}

/// Writes a dump that starts from an idle GS, by default with empty memory.
///
/// A player that loops restores neither memory nor registers, so the packets should set every
/// register that they depend on, clear their frame and upload their textures.
#[derive(Debug)]
pub struct Writer<W> {
    output: W,
    display: Privileged,
    video: Video,
}

impl<W: Write> Writer<W> {
    /// Writes everything before the first packet.
    pub fn new(output: W, display: &Privileged) -> io::Result<Self> {
        Self::with_memory(output, display, &Memory::new())
    }

    /// As [`new`](Self::new), for a dump that starts with `memory`.
    pub fn with_memory(output: W, display: &Privileged, memory: &Memory) -> io::Result<Self> {
        let writer = Self { output, display: *display, video: Video::default() };
        writer.begin("GLYPHSYNTH", 0, &state::encode(&State::default(), memory))
    }

    /// Starts a dump from any saved state, such as one in the middle of another dump.
    pub fn resume(output: W, start: &Start, video: &Video) -> io::Result<Self> {
        let writer = Self { output, display: start.privileged, video: video.clone() };
        writer.begin(&start.serial, start.crc, &state::encode(&start.state, &start.memory))
    }

    fn begin(mut self, serial: &str, crc: u32, state: &[u8]) -> io::Result<Self> {
        self.output.write_all(&header::new(serial, crc, state.len() as u32))?;
        self.output.write_all(state)?;
        self.output.write_all(&privileged::encode(&self.display, &self.video))?;
        Ok(self)
    }

    /// Adds one record just as it is. `video` is what its [`Reader`](crate::Reader) then had.
    pub fn record(&mut self, record: &Record, video: &Video) -> io::Result<()> {
        match record {
            Record::Transfer(path, data) => self.send(*path, data),
            Record::Vsync => {
                self.video.field = video.field ^ 1;
                self.output.write_all(&[kind::VSYNC, video.field])
            }
            Record::ReadFifo(quadwords) => {
                self.output.write_all(&[kind::READ_FIFO])?;
                self.output.write_all(&quadwords.to_le_bytes())
            }
            Record::Registers(display) => {
                self.display = *display;
                self.video.block.clone_from(&video.block);
                self.registers()
            }
        }
    }

    fn send(&mut self, path: Path, data: &[u8]) -> io::Result<()> {
        let path = match path {
            Path::One => 3,
            Path::Two => 1,
            Path::Three => 2,
        };
        self.output.write_all(&[kind::TRANSFER, path])?;
        self.output.write_all(&(data.len() as u32).to_le_bytes())?;
        self.output.write_all(data)
    }

    fn registers(&mut self) -> io::Result<()> {
        self.output.write_all(&[kind::REGISTERS])?;
        self.output.write_all(&privileged::encode(&self.display, &self.video))
    }

    /// Adds GIF data, which must be whole tags with all their data: PCSX2 cannot resume a PACKED
    /// loop that a packet cuts.
    pub fn transfer(&mut self, mut data: &[u8]) -> io::Result<()> {
        while !data.is_empty() {
            let (part, rest) = data.split_at(whole_tags(data)?);
            // PCSX2 itself records all traffic as this path's.
            self.send(Path::One, part)?;
            data = rest;
        }
        Ok(())
    }

    /// Displays a frame.
    pub fn vsync(&mut self) -> io::Result<()> {
        self.registers()?;
        self.output.write_all(&[kind::VSYNC, self.video.field])?;
        self.video.field ^= 1;
        Ok(())
    }

    /// Displays the last frame several times, and returns the output.
    pub fn finish(mut self) -> io::Result<W> {
        (0..FINAL_VSYNCS).try_for_each(|_| self.vsync())?;
        self.into_output()
    }

    /// Ends the dump after the last record, and returns the output.
    pub fn into_output(mut self) -> io::Result<W> {
        self.output.flush()?;
        Ok(self.output)
    }
}

/// The length of the tags at the start of `data` that make up one transfer.
fn whole_tags(data: &[u8]) -> io::Result<usize> {
    let mut length = 0;
    while length < data.len().min(TRANSFER_SIZE) {
        let tag = data[length..].first_chunk().map(|&quadword| Tag::from_bytes(quadword));
        length += QUADWORD * (1 + tag.map_or(0, Tag::data_quadwords));
    }
    match length <= data.len() {
        true => Ok(length),
        false => {
            Err(io::Error::new(ErrorKind::InvalidInput, "the GIF data ends inside a tag's data"))
        }
    }
}
