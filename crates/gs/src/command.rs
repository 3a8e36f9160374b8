//! What the front end asks of a backend.

use crate::reg::{Csm, Tex0, TexClut};
use crate::{Buffer, BufferWidth, Draw, Profile, Psm, Rect};

/// One thing done to local memory or the CLUT buffer.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Command<'a> {
    /// Pixels arrive from the host.
    Upload(Upload<'a>),
    /// Pixels move within memory.
    Copy(LocalCopy),
    /// A palette moves from memory to the CLUT buffer.
    LoadClut(ClutLoad),
    /// Primitives are drawn.
    Draw(Draw<'a>),
}

/// The position of a transfer's pixel number `index`. Rows follow each other with no padding,
/// and coordinates have 11 bits.
#[inline]
pub(crate) fn position(area: Rect, index: u32) -> (u32, u32) {
    ((area.x + index % area.width) % 2048, (area.y + index / area.width) % 2048)
}

/// Part of an upload: whole pixels, none of them past the rectangle's end.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Upload<'a> {
    /// The buffer written.
    pub buffer: Buffer,
    /// The whole upload's rectangle. It is not empty, and its coordinates wrap at 2048.
    pub area: Rect,
    /// How many of the rectangle's pixels came before this part.
    pub first: u32,
    /// How many pixels this part has.
    pub count: u32,
    /// Those pixels, for [`Psm::unpack`](crate::Psm::unpack).
    pub data: &'a [u8],
}

impl Upload<'_> {
    /// The same part with other `data`, which must be as long before it is carried out. A
    /// recording uses this to keep the two apart.
    #[must_use]
    pub fn with_data<'b>(&self, data: &'b [u8]) -> Upload<'b> {
        let Self { buffer, area, first, count, .. } = *self;
        Upload { buffer, area, first, count, data }
    }

    /// The position and value of each pixel, in the order that they are stored.
    pub fn pixels(&self) -> impl Iterator<Item = ((u32, u32), u32)> {
        (0..self.count).map(|index| {
            let value = self.buffer.psm.unpack(self.data, index as usize);
            (position(self.area, self.first + index), value)
        })
    }
}

/// A copy within local memory. It moves raw bits, and converts no colour.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct LocalCopy {
    /// The buffer read.
    pub source: Buffer,
    /// The pixels read. The rectangle is not empty, and its coordinates wrap at 2048.
    pub from: Rect,
    /// The buffer written.
    pub destination: Buffer,
    /// The pixels written: a rectangle of the same size.
    pub to: Rect,
    /// The last row goes first.
    pub bottom_up: bool,
    /// The last pixel of each row goes first.
    pub right_to_left: bool,
    /// Whose rules it follows.
    pub profile: Profile,
}

impl LocalCopy {
    /// How many of its [`pixels`](Self::pixels) are read before any of them is written. Measured: on
    /// a console that is 128, in every format and across the ends of rows. In `ideal` it is all.
    pub fn batch(&self) -> u32 {
        match self.profile {
            Profile::Console => 128,
            Profile::Ideal => (self.from.area() as u32).max(1),
        }
    }

    /// The bits of each destination pixel that it replaces. Measured: where the source's pixels
    /// are the smaller, a console keeps the rest. In `ideal` they become zeros.
    pub fn mask(&self) -> u32 {
        let all = self.destination.psm.max_value();
        match self.profile {
            Profile::Console => all & self.source.psm.max_value(),
            Profile::Ideal => all,
        }
    }

    /// The source and destination position of each pixel, in the order that they are written.
    pub fn pixels(&self) -> impl Iterator<Item = ((u32, u32), (u32, u32))> {
        let Rect { width, height, .. } = self.from;
        Rect::new(0, 0, width, height).pixels().map(move |(x, y)| {
            let x = if self.right_to_left { width - 1 - x } else { x };
            let y = if self.bottom_up { height - 1 - y } else { y };
            (position(self.from, y * width + x), position(self.to, y * width + x))
        })
    }
}

/// A load of the CLUT buffer. The front end has already applied CLD.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ClutLoad {
    /// The write that caused the load. Its PSM is indexed.
    pub tex0: Tex0,
    /// Where a CSM2 palette lies.
    pub texclut: TexClut,
}

impl ClutLoad {
    /// The palette's entries: 16 or 256.
    pub fn entries(&self) -> u32 {
        if self.tex0.psm().bits() == 4 { 16 } else { 256 }
    }

    /// Each entry that is loaded, with its slot in the CLUT buffer.
    ///
    /// CSA moves a palette along the buffer, except for a 32-bit one of 256 entries in CSM1. There
    /// it only says where to begin (guessed, as in PCSX2).
    pub fn slots(&self) -> impl Iterator<Item = (u32, u32)> + use<> {
        let wide = self.tex0.clut_psm() == Psm::Ct32;
        let slots = if wide { 256 } else { 512 };
        let start = 16 * u32::from(self.tex0.csa()) % slots;
        let in_place = wide && self.entries() == 256 && self.tex0.csm() == Csm::Csm1;
        let (first, shift) = if in_place { (start, 0) } else { (0, start) };
        (first..self.entries()).map(move |index| (index, (index + shift) % slots))
    }

    /// The buffer that holds the palette.
    pub fn buffer(&self) -> Buffer {
        let width = match self.tex0.csm() {
            Csm::Csm1 => BufferWidth(1),
            Csm::Csm2 => self.texclut.cbw(),
        };
        Buffer::new(self.tex0.cbp(), width, self.tex0.clut_psm())
    }
}
