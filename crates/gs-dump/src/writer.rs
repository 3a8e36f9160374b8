//! Writing version 9 dumps.

use std::io::{self, ErrorKind, Write};

use gs::Memory;
use gs::display::Privileged;
use gs::gif::{QUADWORD, Tag};

use crate::dump::kind;
use crate::{header, privileged, state};

/// PCSX2's runner can miss the first frame, so a dump shows its last picture this often.
const FINAL_VSYNCS: usize = 4;
/// Transfers are cut at the first tag past this, to suit other players' buffers.
const TRANSFER_SIZE: usize = 256 << 10;
/// The path byte that PCSX2 itself gives all traffic.
const PATH: u8 = 3;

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
    field: u8,
}

impl<W: Write> Writer<W> {
    /// Writes everything before the first packet.
    pub fn new(output: W, display: &Privileged) -> io::Result<Self> {
        Self::with_memory(output, display, &Memory::new())
    }

    /// As [`new`](Self::new), for a dump that starts with `memory`.
    pub fn with_memory(mut output: W, display: &Privileged, memory: &Memory) -> io::Result<Self> {
        let state = state::idle(memory);
        output.write_all(&header::new("GLYPHSYNTH", state.len() as u32))?;
        output.write_all(&state)?;
        output.write_all(&privileged::encode(display))?;
        Ok(Self { output, display: *display, field: 0 })
    }

    /// Adds GIF data, which must be whole tags with all their data: PCSX2 cannot resume a PACKED
    /// loop that a packet cuts.
    pub fn transfer(&mut self, mut data: &[u8]) -> io::Result<()> {
        while !data.is_empty() {
            let (part, rest) = data.split_at(whole_tags(data)?);
            self.output.write_all(&[kind::TRANSFER, PATH])?;
            self.output.write_all(&(part.len() as u32).to_le_bytes())?;
            self.output.write_all(part)?;
            data = rest;
        }
        Ok(())
    }

    /// Displays a frame.
    pub fn vsync(&mut self) -> io::Result<()> {
        self.output.write_all(&[kind::REGISTERS])?;
        self.output.write_all(&privileged::encode(&self.display))?;
        self.output.write_all(&[kind::VSYNC, self.field])?;
        self.field ^= 1;
        Ok(())
    }

    /// Displays the last frame several times, and returns the output.
    pub fn finish(mut self) -> io::Result<W> {
        (0..FINAL_VSYNCS).try_for_each(|_| self.vsync())?;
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
