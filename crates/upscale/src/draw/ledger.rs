//! What has been drawn where in memory: which pieces still show, and on what footing.

use std::collections::HashSet;

use gs::{Block, Buffer, LocalCopy, Location, Memory, Page, Psm, Rect, Upload};

use super::placing::Placing;
use crate::piece::Piece;
use crate::sheet::Footing;

/// The history of one word of memory, packed so that all zeros mean "never drawn".
#[derive(Clone, Copy)]
struct Mark(u32);

impl Mark {
    /// `since` is the serial number of the oldest piece that can still show there.
    fn new(since: u32, drawn: Option<Footing>) -> Self {
        Self(since << 2 | drawn.map_or(0, |footing| footing as u32 + 1))
    }

    fn since(self) -> u32 {
        self.0 >> 2
    }

    fn drawn(self) -> Option<Footing> {
        [None, Some(Footing::Firm), Some(Footing::Loose), Some(Footing::Void)][self.0 as usize & 3]
    }
}

#[derive(Clone, Debug)]
struct Entry {
    serial: u32,
    /// Its place among the others. Copies made in a row keep the order of their originals.
    rank: (u32, u32),
    buffer: Buffer,
    piece: Piece,
}

#[derive(Clone, Debug)]
pub(super) struct Ledger {
    /// A [`Mark`] for each word.
    marks: Vec<u32>,
    /// The buffer as which each block was last drawn.
    layouts: Vec<Option<Buffer>>,
    entries: Vec<Entry>,
    next_serial: u32,
    /// The serial number after that of the last piece that was no copy.
    first_copy: u32,
}

/// Pieces on their way to another buffer, each with its original's rank.
pub(super) struct Carried(Vec<(u32, Piece)>);

impl Ledger {
    pub(super) fn new() -> Self {
        let (marks, layouts) = (vec![0; Memory::WORDS], vec![None; Block::COUNT]);
        Self { marks, layouts, entries: Vec::new(), next_serial: 0, first_copy: 0 }
    }

    pub(super) fn is_drawn(&self, at: Location) -> bool {
        Mark(self.marks[at.word()]).drawn().is_some()
    }

    /// The footing of a pixel or texel, if it was drawn.
    pub(super) fn drawn(&self, buffer: Buffer, x: u32, y: u32) -> Option<Footing> {
        let at = buffer.locate(x, y);
        let footing = Mark(self.marks[at.word()]).drawn()?;
        let layout = self.layouts[usize::from(at.block().0)]?;
        let in_first_row = y < buffer.psm.page_size().1;
        match is_in_top_byte(buffer.psm) {
            // Games keep fonts in the byte that a 24-bit frame leaves alone.
            true if layout.psm.bits() == 24 => None,
            _ if family(layout.psm) != family(buffer.psm) => Some(Footing::Void),
            _ if layout.width != buffer.width && !in_first_row => Some(Footing::Void),
            _ => Some(footing),
        }
    }

    /// Notes a drawn pixel. If it `hides` what was there, no earlier piece shows in it.
    pub(super) fn paint(&mut self, buffer: Buffer, x: u32, y: u32, footing: Footing, hides: bool) {
        let at = buffer.locate(x, y);
        let old = Mark(self.marks[at.word()]);
        self.marks[at.word()] = match hides {
            true => Mark::new(self.next_serial, Some(footing)).0,
            false => Mark::new(old.since(), old.drawn().max(Some(footing))).0,
        };
        self.layouts[usize::from(at.block().0)] = Some(buffer);
    }

    pub(super) fn add(&mut self, buffer: Buffer, piece: Piece) {
        self.first_copy = self.next_serial + 1;
        self.push(buffer, (self.next_serial, self.next_serial), piece);
    }

    pub(super) fn add_carried(&mut self, buffer: Buffer, Carried(pieces): Carried) {
        for (original, piece) in pieces {
            self.push(buffer, (self.first_copy, original), piece);
        }
    }

    fn push(&mut self, buffer: Buffer, rank: (u32, u32), piece: Piece) {
        self.entries.push(Entry { serial: self.next_serial, rank, buffer, piece });
        self.next_serial += 1;
    }

    pub(super) fn upload(&mut self, upload: &Upload<'_>) {
        let Upload { buffer, area, first, count, .. } = *upload;
        if !is_in_top_byte(buffer.psm) {
            for index in first..first + count {
                self.wipe(buffer, area.x + index % area.width, area.y + index / area.width);
            }
        }
    }

    pub(super) fn copy(&mut self, copy: &LocalCopy) {
        if is_in_top_byte(copy.destination.psm) {
            return;
        }
        let by = [copy.to.x as i32 - copy.from.x as i32, copy.to.y as i32 - copy.from.y as i32];
        let carried = self.carried(copy.source, by, copy.to);
        let read = |((x, y), to)| (self.drawn(copy.source, x, y), to);
        for (drawn, (x, y)) in copy.pixels().map(read).collect::<Vec<_>>() {
            match drawn {
                Some(footing) => self.paint(copy.destination, x, y, footing, true),
                None => self.wipe(copy.destination, x, y),
            }
        }
        self.add_carried(copy.destination, carried);
    }

    /// The pieces of `source` that a copy takes along, if it moves them `by` so much to `area`.
    /// Games copy in columns, so each piece goes whole, with the column that has its middle.
    pub(super) fn carried(&self, source: Buffer, by: [i32; 2], area: Rect) -> Carried {
        let middle = |own: Rect| area.contains(own.x + own.width / 2, own.y + own.height / 2);
        let placing = Placing { pitch: [1, 1], by, bounds: Rect::new(0, 0, 2048, 2048) };
        Carried(self.placed(source, placing, middle))
    }

    /// The pieces that show in `buffer`, the lowest first.
    pub(super) fn showing(&self, buffer: Buffer, placing: Placing) -> impl Iterator<Item = Piece> {
        self.placed(buffer, placing, |_| true).into_iter().map(|(_, piece)| piece)
    }

    fn placed(
        &self,
        buffer: Buffer,
        placing: Placing,
        wanted: impl Fn(Rect) -> bool,
    ) -> Vec<(u32, Piece)> {
        let place = |entry: &Entry| {
            let origin = origin_in(buffer, entry.buffer)?;
            let by =
                [0, 1].map(|axis| placing.by[axis] + origin[axis] * placing.pitch[axis] as i32);
            let placing = Placing { by, ..placing };
            placing.area(entry.piece.area).filter(|&area| wanted(area) && self.shows(entry))?;
            Some((entry.rank, placing.piece(&entry.piece)?))
        };
        let mut pieces: Vec<_> = self.entries.iter().filter_map(place).collect();
        pieces.sort_by_key(|(rank, _)| *rank);
        pieces.into_iter().map(|((_, original), piece)| (original, piece)).collect()
    }

    /// Forgets the pieces that are hidden, or that a later one of the same cell has drawn again.
    pub(super) fn prune(&mut self) {
        let mut seen = HashSet::new();
        let mut entries = std::mem::take(&mut self.entries);
        entries.reverse();
        entries.retain(|entry| {
            let cell = entry.piece.cell.as_ref().map(|cell| cell.texels.clone());
            self.shows(entry) && seen.insert((entry.buffer, entry.piece.area, cell))
        });
        entries.reverse();
        self.entries = entries;
    }

    fn shows(&self, Entry { serial, buffer, piece, .. }: &Entry) -> bool {
        let mark = |(x, y)| Mark(self.marks[buffer.locate(x, y).word()]);
        piece.area.pixels().any(|at| mark(at).since() <= *serial)
    }

    fn wipe(&mut self, buffer: Buffer, x: u32, y: u32) {
        let (x, y) = (x % 2048, y % 2048);
        if self.layouts[usize::from(buffer.block(x, y).0)].is_some() {
            self.marks[buffer.locate(x, y).word()] = Mark::new(self.next_serial, None).0;
        }
    }
}

fn is_in_top_byte(psm: Psm) -> bool {
    matches!(psm, Psm::T8H | Psm::T4HL | Psm::T4HH)
}

/// Formats of one family keep each pixel in the same place.
fn family(psm: Psm) -> Psm {
    match psm {
        Psm::Ct24 | Psm::T8H | Psm::T4HL | Psm::T4HH => Psm::Ct32,
        Psm::Z24 => Psm::Z32,
        other => other,
    }
}

/// Where in `buffer` the first pixel of `other` lies, if they are two views of one picture.
fn origin_in(buffer: Buffer, other: Buffer) -> Option<[i32; 2]> {
    let blocks = i32::from(other.base.0) - i32::from(buffer.base.0);
    let (pages, per_row) = (blocks / Page::BLOCKS as i32, buffer.pages_per_row().max(1) as i32);
    let (width, height) = buffer.psm.page_size();
    let alike = buffer.width == other.width && family(buffer.psm) == family(other.psm);
    (alike && blocks % Page::BLOCKS as i32 == 0)
        .then(|| [pages % per_row * width as i32, pages / per_row * height as i32])
}
