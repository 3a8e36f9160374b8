//! The lines that a program prints. `docs/programs.md` describes them.
//!
//! A line is [`MARK`], some words, `#` and a check. Numbers are four [`DIGITS`]. Nothing in it is
//! special to `printf`, or changed by a conversion from Shift JIS.

/// Starts every line, and holds the format's version.
pub(crate) const MARK: &str = "@GS1 ";
pub(crate) const DIGITS: &[u8; 64] =
    b"ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
/// Comes between a line's words and its check.
pub(crate) const CHECK: u8 = b'#';
/// After a pixel, this and one digit say how many more are the same.
pub(crate) const RUN: u8 = b'*';
pub(crate) const LONGEST_RUN: u32 = 63;
/// Emulators cut lines of 1,024 bytes. This keeps them under 300.
pub(crate) const RUNS_PER_LINE: u32 = 40;

/// The first word of each kind of line.
pub(crate) mod word {
    pub(crate) const START: &str = "start";
    pub(crate) const CARD: &str = "card";
    pub(crate) const SCENE: &str = "scene";
    pub(crate) const LATE: &str = "late";
    pub(crate) const READ: &str = "read";
    pub(crate) const PIXELS: &str = "px";
    pub(crate) const DONE: &str = "done";
    pub(crate) const END: &str = "end";
}

/// What a program waits for. It prints the name of any that does not come, and goes on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Wait {
    Packets,
    Vsync,
    Request,
    Finish,
    Fifo,
    Pixels,
}

impl Wait {
    pub(crate) const ALL: [Self; 6] =
        [Self::Packets, Self::Vsync, Self::Request, Self::Finish, Self::Fifo, Self::Pixels];

    pub(crate) fn name(self) -> &'static str {
        ["gif-dma", "vsync", "vif1-dma", "finish", "vif1-fifo", "read-dma"][self as usize]
    }
}

/// The check of a line so far, once `byte` is added to it.
pub(crate) fn add_to_check(check: u32, byte: u8) -> u32 {
    check.wrapping_mul(261).wrapping_add(byte.into()) & 0xFF_FFFF
}

/// The number of a scene's first pixel. Were it always 0, a gap in a log could join the start of
/// one picture to the end of another.
pub(crate) fn first_pixel(fingerprint: u32) -> u32 {
    fingerprint & 0x3F_FFFF
}

/// The number that up to four digits stand for.
pub(crate) fn number(digits: &[u8]) -> Option<u32> {
    digits.iter().try_fold(0, |number, &digit| {
        let value = match digit {
            b'A'..=b'Z' => digit - b'A',
            b'a'..=b'z' => digit - b'a' + 26,
            b'0'..=b'9' => digit - b'0' + 52,
            b'+' => 62,
            b'/' => 63,
            _ => return None,
        };
        Some(number << 6 | u32::from(value))
    })
}

/// Adds the pixels that the runs in `text` stand for to `pixels`.
pub(crate) fn expand(mut text: &[u8], pixels: &mut Vec<u32>) -> Option<()> {
    while !text.is_empty() {
        let (pixel, rest) = text.split_first_chunk::<4>()?;
        let more;
        (more, text) = match rest {
            [RUN, count, rest @ ..] => (number(&[*count])?, rest),
            _ => (0, rest),
        };
        pixels.extend(std::iter::repeat_n(number(pixel)?, 1 + more as usize));
    }
    Some(())
}
