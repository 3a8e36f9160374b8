//! Unpacking xz and zstd as streams. Both end in `UnexpectedEof` if the file was cut short, after
//! yielding all that can be recovered.

use std::io::{self, BufRead, BufReader, ErrorKind, Read};

use lzma_rust2::{Action, Status, XzStream};
use ruzstd::decoding::errors::{FrameDecoderError, ReadFrameHeaderError};
use ruzstd::decoding::{BlockDecodingStrategy, FrameDecoder};

pub(crate) const XZ_MAGIC: &[u8] = b"\xFD7zXZ\0";
/// The history that a decoder may keep. The highest ordinary level of either format needs no more.
const MAX_WINDOW: u32 = 128 << 20;

pub(crate) fn is_zstd(start: &[u8]) -> bool {
    // A file may open with a skippable frame.
    matches!(start, [0x28, 0xB5, 0x2F, 0xFD, ..] | [0x50..=0x5F, 0x2A, 0x4D, 0x18, ..])
}

/// The bytes of a dump file without its compression, if it has any.
///
/// Reading fails with `UnexpectedEof` where a compressed file was cut short.
pub fn unpack<'a>(mut input: impl Read + 'a) -> io::Result<Box<dyn Read + 'a>> {
    let mut start = Vec::new();
    input.by_ref().take(XZ_MAGIC.len() as u64).read_to_end(&mut start)?;
    let (xz, zstd) = (start == XZ_MAGIC, is_zstd(&start));
    // Boxed, so that the decoders are compiled once, in this crate.
    let input: Box<dyn Read + 'a> = Box::new(io::Cursor::new(start).chain(input));
    Ok(match (xz, zstd) {
        (true, _) => Xz::boxed(input),
        (_, true) => Zstd::boxed(input),
        _ => input,
    })
}

type Input<'a> = BufReader<Box<dyn Read + 'a>>;

fn damaged(format: &str, cause: impl std::fmt::Display) -> io::Error {
    io::Error::new(ErrorKind::InvalidData, format!("the {format} compression is damaged: {cause}"))
}

/// The crate's own reader takes a chunk of up to 2 MiB whole or not at all, so this drives its
/// incremental decoder.
struct Xz<'a> {
    input: Input<'a>,
    decoder: XzStream,
    ended: bool,
}

impl<'a> Xz<'a> {
    fn boxed(input: Box<dyn Read + 'a>) -> Box<dyn Read + 'a> {
        let decoder = XzStream::new_mem_limit(true, MAX_WINDOW / 1024);
        Box::new(Self { input: BufReader::new(input), decoder, ended: false })
    }
}

impl Read for Xz<'_> {
    fn read(&mut self, bytes: &mut [u8]) -> io::Result<usize> {
        while !self.ended && !bytes.is_empty() {
            let packed = self.input.fill_buf()?;
            let exhausted = packed.is_empty();
            let step = self.decoder.process(packed, bytes, Action::Run);
            let step = step.map_err(|error| damaged("xz", error))?;
            self.input.consume(step.bytes_consumed);
            self.ended = step.status == Status::StreamEnd;
            if step.bytes_produced > 0 {
                return Ok(step.bytes_produced);
            }
            if exhausted && !self.ended {
                let last = self.decoder.process(&[], bytes, Action::Finish).ok();
                self.ended = last.is_some_and(|last| last.status == Status::StreamEnd);
                if !self.ended {
                    return Err(ErrorKind::UnexpectedEof.into());
                }
            }
        }
        Ok(0)
    }
}

struct Zstd<'a> {
    input: Input<'a>,
    decoder: FrameDecoder,
    in_frame: bool,
    cut_short: bool,
}

impl<'a> Zstd<'a> {
    fn boxed(input: Box<dyn Read + 'a>) -> Box<dyn Read + 'a> {
        let mut decoder = FrameDecoder::new();
        decoder.set_max_window_size(MAX_WINDOW.into());
        Box::new(Self { input: BufReader::new(input), decoder, in_frame: false, cut_short: false })
    }

    fn start_frame(&mut self) -> io::Result<()> {
        use {FrameDecoderError::ReadFrameHeaderError as Header, ReadFrameHeaderError::SkipFrame};
        match self.decoder.reset(&mut self.input) {
            Ok(()) => self.in_frame = true,
            Err(Header(SkipFrame { length, .. })) => {
                io::copy(&mut self.input.by_ref().take(length.into()), &mut io::sink())?;
            }
            Err(_) if self.input.fill_buf()?.is_empty() => self.cut_short = true,
            Err(error) => return Err(damaged("zstd", error)),
        }
        Ok(())
    }

    fn decode_block(&mut self) -> io::Result<()> {
        let one_block = || BlockDecodingStrategy::UptoBlocks(1);
        let Err(error) = self.decoder.decode_blocks(&mut self.input, one_block()) else {
            return Ok(());
        };
        if !self.input.fill_buf()?.is_empty() {
            return Err(damaged("zstd", error));
        }
        // The decoder holds its window back until the frame ends, so end the frame for it: with
        // an empty last block, and room for a checksum.
        self.cut_short = true;
        let ending = [1, 0, 0, 0, 0, 0, 0];
        let ended = self.decoder.decode_blocks(ending.as_slice(), one_block());
        ended.map(drop).map_err(|error| damaged("zstd", error))
    }

    fn end_frame(&mut self) -> io::Result<()> {
        self.in_frame = false;
        let stored = self.decoder.get_checksum_from_data().filter(|_| !self.cut_short);
        match stored.is_some() && stored != self.decoder.get_calculated_checksum() {
            true => Err(damaged("zstd", "its checksum does not match")),
            false => Ok(()),
        }
    }
}

impl Read for Zstd<'_> {
    fn read(&mut self, bytes: &mut [u8]) -> io::Result<usize> {
        loop {
            match self.in_frame {
                true if self.decoder.can_collect() > 0 => return self.decoder.read(bytes),
                true if self.decoder.is_finished() => self.end_frame()?,
                true => self.decode_block()?,
                false if self.cut_short => return Err(ErrorKind::UnexpectedEof.into()),
                false if self.input.fill_buf()?.is_empty() => return Ok(0),
                false => self.start_frame()?,
            }
        }
    }
}
