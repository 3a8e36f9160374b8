//! Unpacking xz, zstd and gzip as streams. Each ends in `UnexpectedEof` if the file was cut short, after
//! yielding all that can be recovered.

use std::io::{self, BufRead, BufReader, ErrorKind, Read};

use flate2::read::MultiGzDecoder;
use lzma_rust2::{Action, Status, XzStream};
use ruzstd::decoding::errors::{FrameDecoderError, ReadFrameHeaderError};
use ruzstd::decoding::{BlockDecodingStrategy, FrameDecoder};

use crate::Input;

/// The history that a decoder may keep: the most that either format's own tool can ask for. Only
/// as much of it is used as the dump is long.
const MAX_WINDOW: u32 = 2 << 30;

/// A format that a dump may come in, or that people use though it is not read.
#[derive(Clone, Copy)]
enum Format {
    Xz,
    Zstd,
    Gzip,
    Unread(&'static str),
}

fn format(start: &[u8]) -> Option<Format> {
    Some(match start {
        [0xFD, b'7', b'z', b'X', b'Z', 0, ..] => Format::Xz,
        // A file may open with a skippable frame.
        [0x28, 0xB5, 0x2F, 0xFD, ..] | [0x50..=0x5F, 0x2A, 0x4D, 0x18, ..] => Format::Zstd,
        // The old header opens with a game's CRC, which may be anything: a state's size follows it.
        [_, _, _, _, _, 0..0x10, 0x40, 0, 1..=9, 0, 0, 0, ..] => return None,
        [0x1F, 0x8B, 8, ..] => Format::Gzip,
        [b'7', b'z', 0xBC, 0xAF, 0x27, 0x1C, ..] => Format::Unread("a 7z archive"),
        [b'R', b'a', b'r', b'!', 0x1A, 7, ..] => Format::Unread("a RAR archive"),
        [b'B', b'Z', b'h', _, b'1', b'A', b'Y', ..] => Format::Unread("packed with bzip2"),
        _ => return None,
    })
}

pub(crate) fn is_compressed(start: &[u8]) -> bool {
    format(start).is_some()
}

/// The first bytes of a stream, and all of it.
pub(crate) fn peek<'a>(mut input: impl Read + 'a) -> io::Result<(Vec<u8>, Input<'a>)> {
    let mut start = Vec::new();
    input.by_ref().take(12).read_to_end(&mut start)?;
    // Boxed, so that the decoders are compiled once, in this crate.
    Ok((start.clone(), Box::new(io::Cursor::new(start).chain(input))))
}

/// Takes off one layer of compression, if there is one.
pub(crate) fn decode<'a>(input: impl Read + 'a) -> io::Result<Input<'a>> {
    let (start, input) = peek(input)?;
    match format(&start) {
        None => Ok(input),
        Some(Format::Xz) => Ok(Xz::boxed(input)),
        Some(Format::Zstd) => Ok(Zstd::boxed(input)),
        Some(Format::Gzip) => Ok(Gzip::boxed(input)),
        Some(Format::Unread(what)) => {
            let cause = format!("it is {what}, which is not read; unpack the dump first");
            Err(io::Error::new(ErrorKind::InvalidInput, cause))
        }
    }
}

pub(crate) fn damaged(format: &str, cause: impl std::fmt::Display) -> io::Error {
    io::Error::new(ErrorKind::InvalidData, format!("the {format} compression is damaged: {cause}"))
}

fn window_too_large(format: &str) -> io::Error {
    let cause = format!("its {format} window is past the limit of 2 GiB, or of this machine");
    io::Error::new(ErrorKind::InvalidData, cause)
}

struct Gzip<'a>(MultiGzDecoder<Input<'a>>);

impl<'a> Gzip<'a> {
    fn boxed(input: Input<'a>) -> Input<'a> {
        Box::new(Self(MultiGzDecoder::new(input)))
    }
}

impl Read for Gzip<'_> {
    fn read(&mut self, bytes: &mut [u8]) -> io::Result<usize> {
        self.0.read(bytes).map_err(|error| match error.kind() {
            ErrorKind::UnexpectedEof => error,
            _ => damaged("gzip", error),
        })
    }
}

/// The crate's own reader takes a chunk of up to 2 MiB whole or not at all, so this drives its
/// incremental decoder.
struct Xz<'a> {
    input: BufReader<Input<'a>>,
    decoder: XzStream,
    ended: bool,
}

impl<'a> Xz<'a> {
    fn boxed(input: Input<'a>) -> Input<'a> {
        // In KiB, with room for the decoder's own tables.
        let decoder = XzStream::new_mem_limit(true, MAX_WINDOW / 1024 + 1024);
        Box::new(Self { input: BufReader::new(input), decoder, ended: false })
    }
}

impl Read for Xz<'_> {
    fn read(&mut self, bytes: &mut [u8]) -> io::Result<usize> {
        while !self.ended && !bytes.is_empty() {
            let packed = self.input.fill_buf()?;
            let exhausted = packed.is_empty();
            let step = self.decoder.process(packed, bytes, Action::Run);
            let step = step.map_err(|error| match error.kind() {
                ErrorKind::OutOfMemory => window_too_large("xz"),
                _ => damaged("xz", error),
            })?;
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
    input: BufReader<Input<'a>>,
    decoder: FrameDecoder,
    in_frame: bool,
    cut_short: bool,
}

impl<'a> Zstd<'a> {
    fn boxed(input: Input<'a>) -> Input<'a> {
        let decoder = FrameDecoder::new();
        Box::new(Self { input: BufReader::new(input), decoder, in_frame: false, cut_short: false })
    }

    fn start_frame(&mut self) -> io::Result<()> {
        use {FrameDecoderError::ReadFrameHeaderError as Header, ReadFrameHeaderError::SkipFrame};
        // A decoder that is used again reserves the whole window at once.
        self.decoder = FrameDecoder::new();
        self.decoder.set_max_window_size(MAX_WINDOW.into());
        match self.decoder.reset(&mut self.input) {
            Ok(()) => self.in_frame = true,
            Err(Header(SkipFrame { length, .. })) => {
                io::copy(&mut self.input.by_ref().take(length.into()), &mut io::sink())?;
            }
            Err(FrameDecoderError::WindowSizeTooBig { .. }) => {
                return Err(window_too_large("zstd"));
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
