//! From memory to the screen, for the planes and for the pieces.

use gs::display::Privileged;
use gs::{Buffer, Memory, Picture, Rect};

use super::ledger::Ledger;
use super::placing::Placing;
use crate::Scale;
use crate::piece::Piece;
use crate::sheet::{Footing, Sheet};

/// The size of a screen whose read circuits are both off.
const BLANK: (u32, u32) = (640, 448);

/// What decides the picture.
pub(crate) enum Screen {
    /// The top left of a buffer, with a width and a height.
    Frame(Buffer, u32, u32),
    Display(Privileged),
}

type Source = Option<(Buffer, u32, u32)>;

impl Screen {
    pub(crate) fn size(&self) -> (u32, u32) {
        match self {
            Self::Frame(_, width, height) => (*width, *height),
            Self::Display(display) => display.size().unwrap_or(BLANK),
        }
    }

    fn area(&self) -> Rect {
        Rect::new(0, 0, self.size().0, self.size().1)
    }

    fn picture(&self, memory: &Memory) -> Picture {
        let picture = match self {
            Self::Frame(buffer, ..) => memory.picture(*buffer, self.area()),
            Self::Display(display) => (display.picture(memory))
                .unwrap_or_else(|| Picture::from_fn(BLANK.0, BLANK.1, |_, _| display.bgcolor)),
        };
        picture.opaque()
    }

    fn sources(&self, x: u32, y: u32) -> [Source; 2] {
        match self {
            Self::Frame(buffer, ..) => [None, Some((*buffer, x, y))],
            Self::Display(display) => display.sources(x, y),
        }
    }

    pub(super) fn view(&self, memory: &Memory) -> View<'_> {
        let native = self.picture(memory);
        let sources: Vec<_> = self.area().pixels().map(|(x, y)| self.sources(x, y)).collect();
        let word = |(sources, shown): (&[Source; 2], &[u8; 4])| {
            let (buffer, x, y) = sources[0].xor(sources[1])?;
            let word = buffer.locate(x, y).word();
            let same = memory.words()[word].to_le_bytes()[..3] == shown[..3];
            (same && buffer.psm.bits() >= 24).then_some(word as u32)
        };
        let by_alpha = matches!(self, Self::Display(it) if it.pmode.en1() && !it.pmode.mmod());
        let words = sources.iter().zip(native.bytes().as_chunks().0).map(word);
        let words = if by_alpha { None } else { words.collect() };
        let windows = (0..2).filter_map(|circuit| Window::of(&sources, circuit, native.width()));
        View { screen: self, windows: windows.collect(), native, sources, words }
    }
}

/// Where one read circuit's buffer lies in the picture.
struct Window {
    buffer: Buffer,
    placing: Placing,
}

impl Window {
    fn of(sources: &[[Source; 2]], circuit: usize, width: u32) -> Option<Self> {
        let shown = |sources: &[Source; 2]| sources[circuit].is_some();
        let (first, last) = (sources.iter().position(shown)?, sources.iter().rposition(shown)?);
        let source = sources[first][circuit];
        let (buffer, column, row) = source?;
        let pitch = [1, width as usize].map(|stride| {
            let along = sources[first..].iter().step_by(stride);
            along.take_while(|next| next[circuit] == source).count() as u32
        });
        let [(x, y), (right, bottom)] =
            [first, last].map(|at| (at as u32 % width, at as u32 / width));
        let by = [x as i32 - (column * pitch[0]) as i32, y as i32 - (row * pitch[1]) as i32];
        let bounds = Rect::new(x, y, right + 1 - x, bottom + 1 - y);
        Some(Self { buffer, placing: Placing { pitch, by, bounds } })
    }
}

/// A screen at one moment.
pub(super) struct View<'a> {
    screen: &'a Screen,
    native: Picture,
    sources: Vec<[Source; 2]>,
    windows: Vec<Window>,
    /// The word that each pixel shows, if the display does nothing but show words.
    words: Option<Vec<u32>>,
}

impl View<'_> {
    pub(super) fn canvas(&self, scale: Scale) -> Vec<[u8; 4]> {
        vec![[0; 4]; self.sources.len() * scale.get().pow(2) as usize]
    }

    /// Puts the samples of one plane in their places among the others'.
    pub(super) fn weave(
        &self,
        canvas: &mut [[u8; 4]],
        scale: Scale,
        phase: [u32; 2],
        memory: &Memory,
    ) {
        let shown: Vec<[u8; 4]> = match &self.words {
            Some(words) => {
                let colour = |&word: &u32| memory.words()[word as usize] | 0xFF00_0000;
                words.iter().map(|word| colour(word).to_le_bytes()).collect()
            }
            None => self.screen.picture(memory).bytes().as_chunks().0.to_vec(),
        };
        let (n, width) = (scale.get() as usize, self.native.width() as usize);
        let [columns, rows] = [0, 1].map(|axis| self.places(axis, scale, phase[axis]));
        for y in rows {
            let (to, from) = (&mut canvas[y * n * width..], &shown[y / n * width..]);
            columns.iter().for_each(|&x| to[x] = from[x / n]);
        }
    }

    /// The output columns or rows that show sample number `phase`. A pixel that the display
    /// repeats spreads its samples over all of its copies.
    fn places(&self, axis: usize, scale: Scale, phase: u32) -> Vec<usize> {
        let (pitch, by) =
            self.windows.last().map_or((1, 0), |it| (it.placing.pitch[axis], it.placing.by[axis]));
        let (n, pitch) = (scale.get() as i32, pitch as i32);
        let size = [self.native.width(), self.native.height()][axis] as i32;
        let sample = |at: i32| (at - by * n).div_euclid(pitch).rem_euclid(n);
        (0..size * n).filter(|&at| sample(at) == phase as i32).map(|at| at as usize).collect()
    }

    pub(super) fn into_sheet(self, canvas: Vec<[u8; 4]>, scale: Scale, ledger: &Ledger) -> Sheet {
        let (width, height) =
            (self.native.width() * scale.get(), self.native.height() * scale.get());
        let ideal = Picture::from_bytes(width, height, canvas.as_flattened());
        let footing = |sources: &[Source; 2]| {
            let each = sources.iter().flatten().map(|&(buffer, x, y)| ledger.drawn(buffer, x, y));
            each.flatten().max().unwrap_or(Footing::Firm)
        };
        let mut pieces: Vec<Piece> = Vec::new();
        // Circuit 2 lies below. If both show one buffer, to blur it, its pieces count once.
        for (index, it) in self.windows.iter().enumerate().rev() {
            if self.windows[index + 1..].iter().all(|below| below.buffer != it.buffer) {
                pieces.extend(ledger.showing(it.buffer, it.placing));
            }
        }
        Sheet {
            scale,
            ideal: ideal.expect("the canvas was made this size"),
            footing: self.sources.iter().map(footing).collect(),
            pitch: self.windows.last().map_or([1, 1], |window| window.placing.pitch),
            native: self.native,
            pieces,
        }
    }
}
