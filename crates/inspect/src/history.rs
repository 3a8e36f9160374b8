//! Everything that reached one pixel, in words and numbers.

use std::collections::VecDeque;
use std::fmt;

use gs::{DrawState, Psm, Rgba};
use gs_soft::Texel;

use super::{Pixel, Position, describe_buffer};

/// What reached one pixel's bits, oldest first. It displays as a worked example.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct History {
    /// The pixel.
    pub pixel: Pixel,
    /// Where the tracing began.
    pub start: Position,
    /// How many entries were dropped from the front, to keep the history short.
    pub omitted: u64,
    /// The rest.
    pub entries: VecDeque<Entry>,
    /// What the pixel holds at the end, in its buffer's format.
    pub value: u32,
}

/// One primitive, upload or copy that reached the pixel. A primitive may have failed a test.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Entry {
    /// The position once its command is counted.
    pub position: Position,
    /// For a primitive: its place in its draw, from 0, and the registers.
    pub primitive: Option<(usize, DrawState)>,
    /// Such as `Draw 3, triangle 4 of 10`.
    pub title: String,
    /// The working.
    pub lines: Vec<Line>,
    /// Each texel that was read, with its mipmap level.
    pub texels: Vec<(u8, Texel)>,
    /// The pixel's value before.
    pub before: u32,
    /// The pixel's value after.
    pub after: u32,
}

/// One line of working.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Line {
    /// The stage. It is empty if the line continues the one before.
    pub label: &'static str,
    /// What happened there.
    pub text: String,
    /// The colour that the line arrives at.
    pub colour: Option<Rgba>,
}

impl History {
    /// What the pixel held before the first entry.
    pub fn first_value(&self) -> u32 {
        self.entries.front().map_or(self.value, |entry| entry.before)
    }

    /// Says what the pixel held before the first entry, and what is left out.
    pub fn opening(&self) -> String {
        let value = show_value(self.pixel.buffer.psm, self.first_value());
        match (self.omitted, self.start.commands) {
            (0, 0) => format!("At the start it holds {value}."),
            (0, _) => format!("In frame {} it already holds {value}.", self.start.frame),
            (1, _) => format!("After 1 earlier write, left out here, it holds {value}."),
            (n, _) => format!("After {n} earlier writes, left out here, it holds {value}."),
        }
    }
}

impl fmt::Display for History {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Pixel { buffer, x, y } = self.pixel;
        writeln!(f, "Pixel ({x}, {y}) of {}", describe_buffer(buffer))?;
        writeln!(f, "lies in {}.", self.pixel.location())?;
        writeln!(f, "{}", self.opening())?;
        if self.entries.is_empty() {
            writeln!(f, "No draw, upload or copy reaches it.")?;
        }
        let several_frames = self.entries.back().is_some_and(|last| last.position.frame > 1);
        for entry in &self.entries {
            match several_frames {
                true => writeln!(f, "\n{} (frame {})", entry.title, entry.position.frame)?,
                false => writeln!(f, "\n{}", entry.title)?,
            }
            for line in &entry.lines {
                writeln!(f, "  {:<12}{}", line.label, line.text)?;
            }
        }
        Ok(())
    }
}

/// Reads as `(32, 40, 56, 128)`.
pub(super) fn show_colour(Rgba { r, g, b, a }: Rgba) -> String {
    format!("({r}, {g}, {b}, {a})")
}

/// A pixel's bits, with as many digits as its format has.
pub(super) fn show_value(psm: Psm, value: u32) -> String {
    format!("{value:#0width$x}", width = 2 + psm.bits() as usize / 4)
}
