//! Compressing a dump as it is written.

use std::io::{self, Write};
use std::path::Path;

use ruzstd::encoding::{CompressionLevel, compress_to_vec};

/// The encoder takes its input whole, so a long dump becomes several frames of this size.
const FRAME_BYTES: usize = 8 << 20;

/// Passes a dump on to a file, compressed as `.gs.zst` or as it is.
#[derive(Debug)]
pub struct Packer<W> {
    output: W,
    /// What the next frame will hold. `None` if nothing is compressed.
    pending: Option<Vec<u8>>,
}

impl<W: Write> Packer<W> {
    /// Compresses with zstd, which PCSX2 reads if the file's name ends in `.gs.zst`.
    pub fn zstd(output: W) -> Self {
        Self { output, pending: Some(Vec::new()) }
    }

    /// Compresses if `path` ends in `.zst`. PCSX2 goes by the name, so one that promises any other
    /// compression is refused.
    pub fn for_name(output: W, path: &Path) -> Result<Self, files::Error> {
        let extension = path.extension().unwrap_or_default().to_string_lossy().to_lowercase();
        match extension.as_str() {
            "zst" => Ok(Self::zstd(output)),
            "xz" | "gz" | "zip" | "7z" => Err(files::Error::new(
                path,
                format!("dumps are not written as .{extension}; end the name in .gs or .gs.zst"),
            )),
            _ => Ok(Self { output, pending: None }),
        }
    }

    /// Writes what is still held, and returns the output.
    pub fn finish(mut self) -> io::Result<W> {
        self.flush()?;
        Ok(self.output)
    }
}

impl<W: Write> Write for Packer<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if self.pending.as_ref().is_some_and(|pending| pending.len() == FRAME_BYTES) {
            self.flush()?;
        }
        let Some(pending) = &mut self.pending else { return self.output.write(bytes) };
        let taken = bytes.len().min(FRAME_BYTES - pending.len());
        pending.extend_from_slice(&bytes[..taken]);
        Ok(taken)
    }

    fn flush(&mut self) -> io::Result<()> {
        if let Some(pending) = self.pending.as_mut().filter(|pending| !pending.is_empty()) {
            self.output.write_all(&frame(pending))?;
            pending.clear();
        }
        self.output.flush()
    }
}

/// Not generic, so that the encoder is compiled once, in this crate.
#[inline(never)]
fn frame(bytes: &[u8]) -> Vec<u8> {
    compress_to_vec(bytes, CompressionLevel::Fastest)
}
