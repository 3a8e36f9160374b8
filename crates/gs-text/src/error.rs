//! Why text could not be drawn.

use font::{Code, ColorMode, Size};

use crate::painter::{MAX_PACKET_MIB, MAX_PIXELS};
use crate::{Canvas, Text};

/// Why text could not be drawn.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A `\u{` that does not go on to name a code. Holds its line and its first characters.
    #[error(
        "line {0} of the text: `{1}` is not a code; write 1 to 6 hex digits up to 10FFFF, as in \
         \\u{{D803}}, or \\\\ for a backslash"
    )]
    Escape(usize, String),
    /// More characters than [`Text::MAX_CHARACTERS`].
    #[error("the text is longer than the limit of {} characters", Text::MAX_CHARACTERS)]
    TooLong,
    /// The named option is not a usable number. Holds what it must be.
    #[error("{0} must be {1}")]
    Option(&'static str, &'static str),
    /// A side of the canvas is 0 or past [`Canvas::MAX_SIDE`].
    #[error("a canvas of {0}x{1} cannot fit the GS: each side is 1 to {max} pixels", max = Canvas::MAX_SIDE)]
    CanvasSize(u32, u32),
    /// The frame and the glyph cache need more pages than there are.
    #[error(
        "a canvas of {width}x{height} cannot fit GS memory: it takes {frame} of the 512 pages \
         (4 MiB){}",
        if *cache == 0 { String::new() } else { format!(", and the glyph cache needs {cache}") }
    )]
    #[non_exhaustive]
    Memory {
        /// The canvas's width.
        width: u32,
        /// The canvas's height.
        height: u32,
        /// The frame's pages.
        frame: u32,
        /// The pages of the cache and the CLUT.
        cache: u32,
    },
    /// No texture that GS memory can hold has room for this glyph's cell.
    #[error(
        "the {}x{} {} picture of {} cannot fit GS memory: with its border, a glyph must lie in a \
         texture of at most 1024x1024 texels and less than 4 MiB",
        .1.width, .1.height, .2, .0
    )]
    GlyphTooLarge(Code, Size, ColorMode),
    /// The cache was given a number of pages that holds no cell of this glyph.
    #[error("a glyph cache of {} pages has no room for the {}x{} picture of {}", .2, .1.width, .1.height, .0)]
    CacheTooSmall(Code, Size, u32),
    /// This glyph shows on the canvas, but has a vertex outside the GS's 16-bit coordinates.
    #[error(
        "{0} is drawn too large for the GS, whose coordinates span 4096 pixels; use a smaller \
         scale or slant"
    )]
    Coordinates(Code),
    /// The glyphs cover too many pixels, or make too large a packet.
    #[error(
        "the text is past the limit of {MAX_PIXELS} pixels covered by glyphs or {MAX_PACKET_MIB} \
         MiB of GIF data"
    )]
    TooMuchWork,
}
