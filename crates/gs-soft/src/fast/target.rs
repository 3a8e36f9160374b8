//! The frame and Z buffers as slices of memory columns, which threads can share out.

use std::ops::Range;

use gs::{Block, Buffer, BufferWidth, DrawState, Memory, Page, Psm, Rect};

use super::pages::Pages;

/// 64 bytes of memory: 8x2 pixels of 32 bits, or two such groups of 16 bits.
pub(super) type Column = [u32; 16];
const COLUMNS_PER_PAGE: usize = 128;

/// The part of the frame and Z buffers that a batch may touch. No two of its pixels share memory,
/// so they can be drawn in any order.
#[derive(Clone, Debug)]
pub(super) struct Target {
    frame: Buffer,
    depth: Option<Buffer>,
    /// From the first row of a page.
    rows: Range<u32>,
    pub(super) written: Pages,
}

impl Target {
    /// `None` if pixels of `area` might share memory.
    pub(super) fn new(state: &DrawState, area: Rect) -> Option<Self> {
        let frame = state.frame.buffer();
        let depth = (state.reads_depth() || state.writes_depth()).then(|| state.depth_buffer());
        let mut written = Pages::of(frame, area);
        if state.writes_depth() {
            written.add(&Pages::of(state.depth_buffer(), area));
        }
        let mut target = Self { frame, depth, rows: area.rows(), written };
        target.rows.start -= area.y % target.page_height();

        let [frame_span, depth_span] = target.spans();
        let apart = frame_span.end <= depth_span.start || depth_span.end <= frame_span.start;
        let unwrapped = frame_span.end.max(depth_span.end) <= Page::COUNT * COLUMNS_PER_PAGE;
        let inside = area.area() > 0 && area.columns().end <= frame.width.pixels();
        (apart && unwrapped && inside).then_some(target)
    }

    /// The least height at which both buffers can be cut.
    pub(super) fn page_height(&self) -> u32 {
        self.depth.map_or(0, |depth| depth.psm.page_size().1).max(self.frame.psm.page_size().1)
    }

    /// The columns of the frame, and of the Z buffer if there is one.
    fn spans(&self) -> [Range<usize>; 2] {
        let span = |buffer: Buffer| {
            let base = usize::from(buffer.base.page().0) * COLUMNS_PER_PAGE;
            base + columns_above(buffer, self.rows.start)
                ..base + columns_above(buffer, self.rows.end)
        };
        [span(self.frame), self.depth.map_or(0..0, span)]
    }

    /// Cuts the target into bands of `height` rows, a multiple of the page height.
    pub(super) fn bands<'a>(
        &self,
        memory: &'a mut Memory,
        height: u32,
    ) -> impl Iterator<Item = Band<'a>> + Send + use<'a> {
        let (columns, _) = memory.words_mut().as_chunks_mut();
        let [frame, depth] = columns.get_disjoint_mut(self.spans()).expect("checked in `new`");
        let buffers = [self.frame, self.depth.unwrap_or(self.frame)];
        let mut depth = depth.chunks_mut(columns_above(buffers[1], height));
        let frame = frame.chunks_mut(columns_above(buffers[0], height));
        frame.zip(self.rows.clone().step_by(height as usize)).map(move |(frame, top)| Band {
            rows: top..top + height,
            frame: Surface::new(frame, buffers[0], top),
            depth: Surface::new(depth.next().unwrap_or_default(), buffers[1], top),
        })
    }
}

/// The columns in the rows of pages that lie at least partly above row `y`.
fn columns_above(buffer: Buffer, y: u32) -> usize {
    (y.div_ceil(buffer.psm.page_size().1) * buffer.pages_per_row()) as usize * COLUMNS_PER_PAGE
}

/// Some rows of the target, for one thread.
pub(super) struct Band<'a> {
    pub(super) rows: Range<u32>,
    pub(super) frame: Surface<'a>,
    pub(super) depth: Surface<'a>,
}

/// One buffer's share of a band.
pub(super) struct Surface<'a> {
    pub(super) columns: &'a mut [Column],
    pub(super) layout: Layout,
}

impl<'a> Surface<'a> {
    fn new(columns: &'a mut [Column], buffer: Buffer, top: u32) -> Self {
        let page = match buffer.psm {
            Psm::Ct16 => const { &PageLayout::of(Psm::Ct16) },
            Psm::Ct16S => const { &PageLayout::of(Psm::Ct16S) },
            Psm::Z16 => const { &PageLayout::of(Psm::Z16) },
            Psm::Z16S => const { &PageLayout::of(Psm::Z16S) },
            Psm::Z32 | Psm::Z24 => const { &PageLayout::of(Psm::Z32) },
            _ => const { &PageLayout::of(Psm::Ct32) },
        };
        let pitch = buffer.pages_per_row() * COLUMNS_PER_PAGE as u32;
        let page_height_log2 = buffer.psm.page_size().1.ilog2();
        Self { columns, layout: Layout { page, top, page_height_log2, pitch } }
    }
}

/// A column's index in its surface is the wrapping sum of a part for y and a part for x.
pub(super) struct Layout {
    page: &'static PageLayout,
    top: u32,
    page_height_log2: u32,
    pitch: u32,
}

impl Layout {
    /// The parts for the eight pairs of rows from `y`.
    #[inline(always)]
    pub(super) fn rows(&self, y: u32) -> [u32; 8] {
        let mut rows = [0; 8];
        let in_page = &self.page.rows[y as usize / 2 % 32..][..8];
        for ((row, in_page), pair) in rows.iter_mut().zip(in_page).zip(0..) {
            *row = ((y + pair * 2 - self.top) >> self.page_height_log2) * self.pitch + in_page;
        }
        rows
    }

    /// The part for the eight pixels from `x`.
    #[inline(always)]
    pub(super) fn column(&self, x: u32) -> u32 {
        (x / 64 * COLUMNS_PER_PAGE as u32).wrapping_add(self.page.columns[x as usize / 8 % 8])
    }
}

/// Where in its page each pair of rows starts, and how far on each eight pixels lie.
struct PageLayout {
    /// The pattern repeats, so that eight can be read from any of the first 32.
    rows: [u32; 40],
    columns: [u32; 8],
}

impl PageLayout {
    const fn of(psm: Psm) -> Self {
        let buffer = Buffer::new(Block(0), BufferWidth(0), psm);
        let (mut layout, mut n) = (Self { rows: [0; 40], columns: [0; 8] }, 0);
        while n < 40 {
            layout.rows[n] = buffer.locate(0, n as u32 * 2).word() as u32 / 16;
            let across = buffer.locate(n as u32 % 8 * 8, 0).word() as u32 / 16;
            layout.columns[n % 8] = across.wrapping_sub(layout.rows[0]);
            n += 1;
        }
        layout
    }
}
