//! Sets of memory pages, to tell what a write may have changed.

use gs::{Buffer, Page, Rect};

const WORDS: usize = Page::COUNT / 64;

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Pages([u64; WORDS]);

impl Pages {
    pub(super) const ALL: Self = Self([u64::MAX; WORDS]);

    /// At least the pages that hold `area` of `buffer`.
    pub(super) fn of(buffer: Buffer, area: Rect) -> Self {
        let (right, bottom) = (area.columns().end, area.rows().end);
        if right > 2048 || bottom > 2048 {
            // A transfer's coordinates wrap there.
            return Self::ALL;
        }
        let (width, height) = buffer.psm.page_size();
        let carries = buffer.base != buffer.base.page().block();
        let across = right.div_ceil(width) - area.x / width + u32::from(carries);
        let mut pages = Self::default();
        for row in area.y / height..bottom.div_ceil(height) {
            let first = u32::from(buffer.base.page().0) + row * buffer.pages_per_row();
            pages.add_run(first + area.x / width, across);
        }
        pages
    }

    /// A row of a buffer has at most 33 pages, so a run spans at most two words.
    fn add_run(&mut self, first: u32, count: u32) {
        let run = u128::from((1u64 << count) - 1) << (first % 64);
        let word = first as usize / 64;
        self.0[word % WORDS] |= run as u64;
        self.0[(word + 1) % WORDS] |= (run >> 64) as u64;
    }

    pub(super) fn insert(&mut self, page: Page) {
        self.add_run(page.0.into(), 1);
    }

    /// Whether it holds any of the page's worth of `buffer` that begins at (`x`, `y`).
    pub(super) fn holds_page_at(&self, buffer: Buffer, x: u32, y: u32) -> bool {
        let first = usize::from(buffer.block(x, y).page().0);
        let holds = |page: usize| self.0[page / 64 % WORDS] >> (page % 64) & 1 == 1;
        holds(first) || (buffer.base != buffer.base.page().block() && holds(first + 1))
    }

    pub(super) fn add(&mut self, other: &Self) {
        self.0 = std::array::from_fn(|word| self.0[word] | other.0[word]);
    }

    pub(super) fn remove(&mut self, other: &Self) {
        self.0 = std::array::from_fn(|word| self.0[word] & !other.0[word]);
    }

    pub(super) fn meets(&self, other: &Self) -> bool {
        (0..WORDS).fold(0, |shared, word| shared | self.0[word] & other.0[word]) != 0
    }
}
