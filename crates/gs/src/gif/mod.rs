//! The GIF, which unpacks the host's packets into register writes and image data.
//!
//! A packet is a run of tags, each followed by its data. Everything comes in quadwords of 16 bytes.

mod packet;
mod reader;
mod tag;

pub use packet::Packet;
pub use reader::{Gif, PathState, Sink};
pub use tag::{Descriptor, Mode, Tag, TagHead};

/// The bytes in a quadword.
pub const QUADWORD: usize = 16;

/// One of the GIF's three inputs. Each keeps its own place in its own packet.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Path {
    /// PATH1, from vector unit 1.
    One,
    /// PATH2, from VIF1.
    Two,
    /// PATH3, from main memory.
    Three,
}
