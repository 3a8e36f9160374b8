//! What can be wrong with a dump.

use std::io;

/// Why a dump cannot be read or played. Offsets count unpacked bytes.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The file starts as no dump does.
    #[error("not a PCSX2 GS dump (.gs, .gs.xz or .gs.zst)")]
    NotADump,
    /// The saved state has a layout that is not known.
    #[error("unknown dump state version {0}: versions 1 to 9 can be read")]
    Version(u32),
    /// The file ends before its first packet.
    #[error("{field} at {offset:#x}: the dump ends inside it")]
    Truncated {
        /// What was being read.
        field: &'static str,
        /// Where that starts.
        offset: u64,
    },
    /// A field holds a value that no dump can have.
    #[error("{field} at {offset:#x} is {value}, but must be {expected}")]
    Impossible {
        /// The field's name.
        field: &'static str,
        /// Where it lies.
        offset: u64,
        /// What it holds.
        value: u64,
        /// What it may hold.
        expected: String,
    },
    /// The dump is larger than [`Dump::MAX_BYTES`](crate::Dump::MAX_BYTES).
    #[error("the dump unpacks to more than the limit of 1 GiB that is held in memory at once")]
    TooLarge,
    /// The file, or its compression, could not be read.
    #[error("cannot read it: {0}")]
    Io(#[from] io::Error),
    /// The GS refused a packet.
    #[error("packet {packet}: {cause}")]
    Refused {
        /// The packet's number, from 1.
        packet: u64,
        /// The reason.
        cause: gs::Error,
    },
}
