//! Copies of the GS's memory along a tape, from which any moment is a short replay away.

use std::sync::Arc;

use gs::reg::{Cld, Tex0};
use gs::{Backend, Block, Buffer, BufferWidth, Gs, Memory, Packet, Page, Path, Psm, Rect};
use gs_soft::Clut;
use harness::inspect::Position;

const PAGE_WORDS: usize = Memory::WORDS / Page::COUNT;

pub(super) struct Checkpoint {
    pub(super) position: Position,
    /// A page that has not changed is shared with the checkpoint before.
    pages: Vec<Arc<[u32]>>,
    clut: Clut,
}

/// When they outgrow their budget, every other one is dropped and the interval doubles.
pub(super) struct Checkpoints {
    all: Vec<Checkpoint>,
    bytes: usize,
    budget: usize,
    interval: u64,
    work: u64,
}

impl Checkpoints {
    pub(super) fn new(budget: usize, interval: u64) -> Self {
        Self { all: Vec::new(), bytes: 0, budget, interval, work: 0 }
    }

    /// Counts the work of a command, and says whether a checkpoint is due after it.
    pub(super) fn is_due(&mut self, work: u64) -> bool {
        self.work += work;
        self.work >= self.interval
    }

    pub(super) fn take(&mut self, position: Position, clut: Clut, memory: &Memory) {
        let page = |(index, words): (usize, &[u32])| {
            let before = self.all.last().map(|last| &last.pages[index]);
            before.filter(|before| ***before == *words).map_or_else(|| words.into(), Arc::clone)
        };
        let pages = memory.words().chunks(PAGE_WORDS).enumerate().map(page).collect();
        self.push(Checkpoint { position, pages, clut });
        self.work = 0;
        while self.bytes > self.budget && self.all.len() > 1 {
            (self.bytes, self.interval) = (0, self.interval * 2);
            std::mem::take(&mut self.all).into_iter().step_by(2).for_each(|kept| self.push(kept));
        }
    }

    fn push(&mut self, checkpoint: Checkpoint) {
        let shared = self.all.last().map_or(0, |last| {
            last.pages.iter().zip(&checkpoint.pages).filter(|(a, b)| Arc::ptr_eq(a, b)).count()
        });
        let table = size_of::<Checkpoint>() + size_of_val(checkpoint.pages.as_slice());
        self.bytes += table + (Page::COUNT - shared) * PAGE_WORDS * size_of::<u32>();
        self.all.push(checkpoint);
    }

    /// The last at which no more than `events` had run. The first was taken before any.
    pub(super) fn before(&self, events: usize) -> &Checkpoint {
        &self.all[self.all.partition_point(|checkpoint| checkpoint.events() <= events) - 1]
    }

    pub(super) fn bytes(&self) -> usize {
        self.bytes
    }
}

impl Checkpoint {
    pub(super) fn events(&self) -> usize {
        self.position.commands as usize
    }

    /// Brings any backend to this state.
    pub(super) fn restore(&self, backend: &mut impl Backend) {
        let mut memory = Memory::new();
        for (words, page) in memory.words_mut().chunks_mut(PAGE_WORDS).zip(&self.pages) {
            words.copy_from_slice(page);
        }
        backend.load(&memory);

        // The only way into the CLUT buffer is through memory: borrow four blocks, and put them back.
        let (buffer, area) =
            (Buffer::new(Block(0), BufferWidth(1), Psm::Ct32), Rect::new(0, 0, 16, 16));
        let index = |(x, y): (u32, u32)| x & 7 | (y & 1) << 3 | (x & 8) << 1 | (y & 14) << 4;
        let palette = area.pixels().map(|pixel| self.clut.entry(Psm::Ct32, index(pixel)));
        let borrowed = area.pixels().map(|(x, y)| memory.read(buffer.locate(x, y)));
        let mut packet = Packet::new();
        packet.upload(buffer, area, &Psm::Ct32.pack(palette));
        packet.set(Tex0(0).with_psm(Psm::T8).with_cld(Cld::Load));
        packet.upload(buffer, area, &Psm::Ct32.pack(borrowed));
        Gs::new(backend).transfer(Path::Three, packet.as_bytes()).expect("a small, whole packet");
    }
}
