//! The frame that text is drawn into.

use gs::reg::*;
use gs::{Block, Buffer, BufferWidth, Packet, Page, Psm, Rect, Rgba};

use crate::Point;

/// Alpha test off, depth test always passing. Observed.
pub(crate) const NO_TESTS: Test = Test(0x3_0000);

/// A frame at the start of GS memory, and the memory lent to the glyph cache.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Canvas {
    /// Pixels across.
    pub width: u32,
    /// Pixels down.
    pub height: u32,
    /// The frame's format: PSMCT32, PSMCT24, PSMCT16 or PSMCT16S.
    pub psm: Psm,
    /// What the frame is cleared to.
    pub background: Rgba,
    /// The glyph cache's pages. By default the console menu's nine: more if a glyph needs it,
    /// fewer if the frame leaves no room.
    pub cache_pages: Option<u32>,
}

impl Canvas {
    /// The scissor's fields have 11 bits.
    pub const MAX_SIDE: u32 = 2048;

    /// A slate on which both white glyphs and black shadows show.
    pub const DEFAULT_BACKGROUND: Rgba = Rgba::new(0x20, 0x28, 0x38, 0x80);

    /// A PSMCT32 canvas with the default background and cache.
    pub const fn new(width: u32, height: u32) -> Self {
        let background = Self::DEFAULT_BACKGROUND;
        Self { width, height, psm: Psm::Ct32, background, cache_pages: None }
    }

    /// Where the frame lies.
    pub fn buffer(&self) -> Buffer {
        Buffer::new(Block(0), BufferWidth(self.width.div_ceil(64) as u8), self.psm)
    }

    pub(crate) fn pages(&self) -> u32 {
        let (width, height) = self.psm.page_size();
        self.width.div_ceil(width) * self.height.div_ceil(height)
    }

    /// Sets, in both contexts, every register that a draw reads unasked, and clears the frame.
    pub(crate) fn clear(&self, packet: &mut Packet) {
        let after_frame = Page((self.pages() % Page::COUNT as u32) as u16);
        for &context in Context::ALL {
            packet.set_in(context, Frame(0).with_buffer(self.buffer()));
            packet.set_in(context, Zbuf(0).with_zbp(after_frame).with_zmsk(true));
            packet.set_in(context, Scissor::around(Rect::new(0, 0, self.width, self.height)));
            packet.set_in(context, XyOffset(0));
            packet.set_in(context, NO_TESTS);
            packet.set_in(context, Alpha::SOURCE_OVER);
            packet.set_in(context, Fba(0));
            packet.set_in(context, Tex1(0));
            packet.set_in(context, Clamp(0));
        }
        packet.set(PrModeCont(1)).set(ColClamp(1)).set(Dthe(0)).set(Pabe(0)).set(ScanMsk(0));
        packet.set(Texa(0).with_ta1(0x80));
        packet.set(Prim(0).with_kind(PrimKind::Sprite)).set(Rgbaq::new(self.background, 1.0));
        packet.set(Xyz::at(0, 0)).set(Xyz::at(16 * self.width as u16, 16 * self.height as u16));
    }

    /// The GS coordinates of the picture's top left corner. Centring the canvas among the 4096
    /// leaves room on every side for glyphs that hang over the edge.
    fn origin(&self) -> [u16; 2] {
        [self.width, self.height].map(|side| 16 * (2048 - side / 2) as u16)
    }

    /// The GS samples a pixel at its top left corner. Half a pixel of offset moves that to its
    /// centre, so that at size 1 each pixel meets the centre of one texel.
    pub(crate) fn xyoffset(&self) -> XyOffset {
        let [x, y] = self.origin();
        XyOffset(0).with_ofx(x + 8).with_ofy(y + 8)
    }

    /// The vertex at a point of the picture, if 16 bits can hold it.
    pub(crate) fn vertex(&self, point: Point) -> Option<Xyz> {
        // Keeps a product such as 2.3 * 10, which falls a hair short of 23, from losing 1/16.
        const NUDGE: f64 = 1e-6;
        let fixed = |pixels: f64, origin: u16| {
            // Observed: cut toward zero, which for the GS's unsigned coordinates is downward.
            let sixteenths = (pixels * 16.0 + NUDGE).floor() + f64::from(origin);
            (0.0..=f64::from(u16::MAX)).contains(&sixteenths).then_some(sixteenths as u16)
        };
        let [x, y] = self.origin();
        Some(Xyz::at(fixed(point.x, x)?, fixed(point.y, y)?))
    }
}
