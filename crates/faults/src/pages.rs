//! Which pages of memory have been written, so that only those need putting back.

use gs::{Block, Buffer, Command, Memory, Page, Rect};

/// The words in a page.
pub(super) const PAGE_WORDS: usize = Page::BLOCKS * Block::WORDS;

pub(super) struct Pages([bool; Page::COUNT]);

impl Pages {
    pub(super) fn new() -> Self {
        Self([false; Page::COUNT])
    }

    /// Adds every page that `command` could write.
    pub(super) fn add(&mut self, command: &Command<'_>) {
        match command {
            Command::LoadClut(_) => {}
            Command::Upload(upload) => self.add_area(upload.buffer, upload.area),
            Command::Copy(copy) => self.add_area(copy.destination, copy.to),
            Command::Draw(draw) => {
                let area = draw.state.scissor.area();
                self.add_area(draw.state.frame.buffer(), area);
                if draw.state.writes_depth() {
                    self.add_area(draw.state.depth_buffer(), area);
                }
            }
            _ => self.0.fill(true),
        }
    }

    fn add_area(&mut self, buffer: Buffer, area: Rect) {
        let (width, height) = buffer.psm.page_size();
        for row in area.y / height..area.rows().end.div_ceil(height) {
            for column in area.x / width..area.columns().end.div_ceil(width) {
                let pages = row * height % 2048 / height * buffer.pages_per_row()
                    + column * width % 2048 / width;
                // A base inside a page carries into the next one.
                let first = buffer.base.offset(pages * Page::BLOCKS as u32);
                for block in [first, first.offset(Page::BLOCKS as u32 - 1)] {
                    self.0[usize::from(block.page().0)] = true;
                }
            }
        }
    }

    pub(super) fn iter(&self) -> impl Iterator<Item = usize> {
        (0..Page::COUNT).filter(|&page| self.0[page])
    }

    /// Makes these pages of `memory` what they are in `original`.
    pub(super) fn restore(&self, memory: &mut Memory, original: &Memory) {
        for words in self.iter().map(|page| page * PAGE_WORDS..(page + 1) * PAGE_WORDS) {
            memory.words_mut()[words.clone()].copy_from_slice(&original.words()[words]);
        }
    }
}
