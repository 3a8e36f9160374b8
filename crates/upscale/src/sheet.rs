//! All that drawing hands to judging: the pictures, and what lies where in them.

use gs::{Picture, Rect};

use crate::Scale;
use crate::piece::Piece;

/// How well a pixel's upscaled colours are settled, from best to worst.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Footing {
    /// Flat quads and uploads alone made it.
    #[default]
    Firm,
    /// Something shows in it that upscalers may draw differently: 3D, a line or a resampled frame.
    Loose,
    /// It depends on the native layout of memory or of lines, so no upscaled colour is right.
    Void,
}

#[derive(Clone, Debug)]
pub(crate) struct Sheet {
    pub(crate) scale: Scale,
    pub(crate) ideal: Picture,
    pub(crate) native: Picture,
    /// Those that show, in the order drawn, placed as in `native`.
    pub(crate) pieces: Vec<Piece>,
    /// One for each pixel of `native`.
    pub(crate) footing: Vec<Footing>,
    /// How many times the display repeats each column and each row.
    pub(crate) pitch: [u32; 2],
}

impl Sheet {
    /// The pixels that may be judged: upscalers differ on the frame's outermost ones.
    pub(crate) fn inner(&self) -> Rect {
        let [across, down] = self.pitch;
        let (width, height) = (self.native.width(), self.native.height());
        Rect::new(across, down, width.saturating_sub(2 * across), height.saturating_sub(2 * down))
    }

    /// The number of a native pixel, in reading order.
    #[inline]
    pub(crate) fn index(&self, x: u32, y: u32) -> usize {
        (y * self.native.width() + x) as usize
    }

    pub(crate) fn footing(&self, x: u32, y: u32) -> Footing {
        self.footing[self.index(x, y)]
    }

    /// The output pixels that one pixel of the frame buffer takes, across and down.
    pub(crate) fn pixel_size(&self) -> [u32; 2] {
        self.pitch.map(|pitch| pitch * self.scale.get())
    }

    /// The output pixels of some native ones.
    #[inline]
    pub(crate) fn enlarged(&self, area: Rect) -> Rect {
        let n = self.scale.get();
        Rect::new(area.x * n, area.y * n, area.width * n, area.height * n)
    }
}
