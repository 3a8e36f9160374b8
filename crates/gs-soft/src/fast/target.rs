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
    writes_depth: bool,
    area: Rect,
    /// A height at which both buffers can be cut.
    pub(super) band_height: u32,
    pub(super) written: Pages,
}

fn depth_buffer(state: &DrawState) -> Option<Buffer> {
    (state.reads_depth() || state.writes_depth()).then(|| state.depth_buffer())
}

impl Target {
    /// `None` if pixels of `area` might share memory.
    pub(super) fn new(state: &DrawState, area: Rect) -> Option<Self> {
        let (frame, depth) = (state.frame.buffer(), depth_buffer(state));
        let band_height = frame.psm.page_size().1.max(state.depth_buffer().psm.page_size().1);
        let writes_depth = state.writes_depth();
        Self { frame, depth, writes_depth, area, band_height, written: Pages::default() }.checked()
    }

    fn checked(self) -> Option<Self> {
        let [frame, depth] = self.spans(self.area);
        let apart = frame.end <= depth.start || depth.end <= frame.start;
        let unwrapped = frame.end.max(depth.end) <= Page::COUNT * COLUMNS_PER_PAGE;
        let inside = self.area.area() > 0 && self.area.columns().end <= self.frame.width.pixels();
        (apart && unwrapped && inside).then(|| Self { written: self.written_in(self.area), ..self })
    }

    /// Grows to hold `area` of the state's buffers, if it can.
    pub(super) fn take_in(&mut self, state: &DrawState, area: Rect) -> bool {
        let (depth, writes_depth) =
            (depth_buffer(state).or(self.depth), self.writes_depth || state.writes_depth());
        let same =
            self.frame == state.frame.buffer() && self.depth.is_none_or(|own| Some(own) == depth);
        let cuts = depth.is_none_or(|depth| depth.psm.page_size().1 <= self.band_height);
        if !same || !cuts || area.area() == 0 {
            return false;
        }
        let (x, y) = (area.x.min(self.area.x), area.y.min(self.area.y));
        let right = area.columns().end.max(self.area.columns().end);
        let area = Rect::new(x, y, right - x, area.rows().end.max(self.area.rows().end) - y);
        (depth, writes_depth, area) == (self.depth, self.writes_depth, self.area)
            || Self { depth, writes_depth, area, ..*self }
                .checked()
                .map(|grown| *self = grown)
                .is_some()
    }

    /// The pages that drawing in `drawn` may change.
    pub(super) fn written_in(&self, drawn: Rect) -> Pages {
        let mut pages = Pages::of(self.frame, drawn);
        if let Some(depth) = self.depth.filter(|_| self.writes_depth) {
            pages.add(&Pages::of(depth, drawn));
        }
        pages
    }

    /// Whether drawing in `drawn` may read or change `pages`.
    pub(super) fn touches(&self, drawn: Rect, pages: &Pages) -> bool {
        (self.written.meets(pages) && Pages::of(self.frame, drawn).meets(pages))
            || self.depth.is_some_and(|depth| Pages::of(depth, drawn).meets(pages))
    }

    /// Whether drawing in `drawn` may change `area` of `buffer`. A frame that is read as it is laid
    /// out is judged by the pixel, so that the strips of a full-screen effect stay in one batch.
    pub(super) fn overwrites(&self, drawn: Rect, buffer: Buffer, area: Rect) -> bool {
        let pages = Pages::of(buffer, area);
        if !pages.meets(&self.written) {
            return false;
        }
        let layout = |psm: Psm| (psm.is_depth(), (psm.storage_bits() != 32).then_some(psm));
        let end = usize::from(buffer.base.page().0) * COLUMNS_PER_PAGE
            + columns_above(buffer, area.rows().end);
        let alike = (buffer.base, buffer.width) == (self.frame.base, self.frame.width)
            && layout(buffer.psm) == layout(self.frame.psm)
            && area.columns().end <= buffer.width.pixels()
            && end <= Page::COUNT * COLUMNS_PER_PAGE;
        let overlap = |a: Range<u32>, b: Range<u32>| a.start < b.end && b.start < a.end;
        let in_frame = match alike {
            true => overlap(area.columns(), drawn.columns()) && overlap(area.rows(), drawn.rows()),
            false => Pages::of(self.frame, drawn).meets(&pages),
        };
        let depth = self.depth.filter(|_| self.writes_depth);
        in_frame || depth.is_some_and(|depth| Pages::of(depth, drawn).meets(&pages))
    }

    /// The columns of the frame, and of the Z buffer if there is one, in the bands of `area`.
    fn spans(&self, area: Rect) -> [Range<usize>; 2] {
        let span = |buffer: Buffer| {
            let base = usize::from(buffer.base.page().0) * COLUMNS_PER_PAGE;
            base + columns_above(buffer, area.y - area.y % self.band_height)
                ..base + columns_above(buffer, area.rows().end)
        };
        [span(self.frame), self.depth.map_or(0..0, span)]
    }

    /// The bands that hold `drawn`, which lies within the target.
    pub(super) fn bands<'a>(
        &self,
        memory: &'a mut Memory,
        drawn: Rect,
    ) -> impl Iterator<Item = Band<'a>> + Send + use<'a> {
        let (height, (columns, _)) = (self.band_height, memory.words_mut().as_chunks_mut());
        let [frame, depth] = columns.get_disjoint_mut(self.spans(drawn)).expect("it was checked");
        let buffers = [self.frame, self.depth.unwrap_or(self.frame)];
        let mut depth = depth.chunks_mut(columns_above(buffers[1], height));
        let frame = frame.chunks_mut(columns_above(buffers[0], height));
        let tops = (drawn.y - drawn.y % height..).step_by(height as usize);
        frame.zip(tops).map(move |(frame, top)| Band {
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

impl Band<'_> {
    /// The rows of `area` that lie in the band, which may be none.
    #[inline(always)]
    pub(super) fn cut(&self, area: Rect) -> Rect {
        let y = area.y.max(self.rows.start);
        Rect { y, height: area.rows().end.min(self.rows.end).saturating_sub(y), ..area }
    }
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
        let mut rows = [0; 40];
        for below in (0..64).step_by(2) {
            let pair = (top + below) as usize / 2 % 32;
            rows[pair] = (below >> buffer.psm.page_size().1.ilog2()) * pitch + page.rows[pair];
        }
        Self { columns, layout: Layout { rows, columns: &page.columns } }
    }
}

/// A column's index in its surface is the wrapping sum of a part for y and a part for x.
pub(super) struct Layout {
    /// With room to read eight from any of the first 32.
    rows: [u32; 40],
    columns: &'static [u32; 256],
}

impl Layout {
    #[inline(always)]
    pub(super) fn down(&self, y: u32) -> u32 {
        self.rows[y as usize / 2 % 32]
    }

    /// The parts for the eight pairs of rows from `y`, as far as they lie in the band.
    #[inline(always)]
    pub(super) fn eight_down(&self, y: u32) -> &[u32; 8] {
        self.rows[y as usize / 2 % 32..].first_chunk().expect("there is room")
    }

    #[inline(always)]
    pub(super) fn across(&self, x: u32) -> u32 {
        self.columns[x as usize / 8 % 256]
    }
}

/// Where in its page each pair of rows starts, and how far on each eight pixels lie.
struct PageLayout {
    rows: [u32; 32],
    columns: [u32; 256],
}

impl PageLayout {
    const fn of(psm: Psm) -> Self {
        let buffer = Buffer::new(Block(0), BufferWidth(0), psm);
        let (mut layout, mut n) = (Self { rows: [0; 32], columns: [0; 256] }, 0);
        while n < 256 {
            layout.rows[n % 32] = buffer.locate(0, n as u32 % 32 * 2).word() as u32 / 16;
            let across = buffer.locate(n as u32 * 8, 0).word() as u32 / 16;
            layout.columns[n] = across.wrapping_sub(layout.rows[0]);
            n += 1;
        }
        layout
    }
}
