//! Reading what a program printed.

mod missing;
mod sieve;

use std::collections::BTreeMap;
use std::io;

use gs::Picture;

pub use missing::Missing;

use crate::card;
use crate::line::{self, Wait, word};
use crate::scene::{Band, Scene};
use sieve::Sieve;

/// What programs printed, picked out from among an emulator's own messages.
///
/// It may hold several runs. The last that reached a scene counts.
#[derive(Clone, Debug, Default)]
pub struct Log {
    sieve: Sieve,
    runs: Runs,
}

#[derive(Clone, Debug, Default)]
struct Runs {
    has_started: bool,
    has_ended: bool,
    frames: Vec<Frame>,
    /// The index of this run's test card.
    card: Option<usize>,
    /// Whether lines still belong to the last frame.
    is_open: bool,
}

/// All that was printed about a scene or a test card.
#[derive(Clone, Debug, Default)]
struct Frame {
    /// The fingerprint and name, unless it is a card.
    scene: Option<(u32, String)>,
    card: Option<usize>,
    late: Vec<Wait>,
    is_drawn: bool,
    is_done: bool,
    /// The runs of each line, by the index of its first pixel.
    lines: BTreeMap<u32, String>,
}

impl Log {
    /// Reads a whole log.
    pub fn parse(bytes: &[u8]) -> Self {
        let mut log = Self::default();
        log.feed(bytes);
        log.feed(b"\n");
        log
    }

    /// Reads the next part of a log, which may be cut anywhere. A line counts once it has ended.
    pub fn feed(&mut self, bytes: &[u8]) {
        self.sieve.feed(bytes, &mut |words| self.runs.add(words));
    }

    /// Whether any line of a program has been seen.
    pub fn has_started(&self) -> bool {
        self.runs.has_started
    }

    /// Whether the last program has said that it is done.
    pub fn has_ended(&self) -> bool {
        self.runs.has_ended
    }

    /// Whether a line holds a program's pixels or padding, which tell a person nothing.
    pub fn is_bulk(line: &str) -> bool {
        let words = line.split_once(line::MARK).map_or("", |(_, words)| words);
        words.starts_with(word::PIXELS) || words.starts_with('.')
    }

    /// The picture that `scene` displayed.
    pub fn picture(&self, scene: &Scene<'_>) -> Result<Picture, Missing> {
        let frame = self.runs.frame_of(scene)?;
        if let Some(card) = frame.card {
            self.runs.frames[card].vouch()?;
        }
        scene.picture(&frame.pixels(&scene.bands())?).ok_or(Missing::OtherVersion)
    }
}

/// Writing to a log [feeds](Log::feed) it.
impl io::Write for Log {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.feed(bytes);
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

impl Runs {
    fn add(&mut self, words: &str) {
        self.has_started = true;
        let (first, rest) = words.split_once(' ').unwrap_or((words, ""));
        let (second, third) = rest.split_once(' ').unwrap_or((rest, ""));
        match (first, self.frames.last_mut().filter(|_| self.is_open)) {
            (word::START, _) => (self.has_ended, self.card, self.is_open) = (false, None, false),
            (word::END, _) => (self.has_ended, self.is_open) = (true, false),
            (word::CARD, _) => {
                self.card = Some(self.frames.len());
                self.open(Frame::default());
            }
            (word::SCENE, _) => {
                let scene = Some((u32::from_str_radix(second, 16).unwrap_or(0), third.into()));
                self.open(Frame { scene, card: self.card, ..Frame::default() });
            }
            (word::LATE, Some(frame)) => {
                frame.late.extend(Wait::ALL.into_iter().find(|wait| wait.name() == second));
            }
            (word::READ, Some(frame)) => frame.is_drawn = true,
            (word::PIXELS, Some(frame)) => {
                let first = frame.scene.as_ref().map_or(0, |scene| line::first_pixel(scene.0));
                if let Some(number) = line::number(second.as_bytes()) {
                    frame.lines.insert(number.wrapping_sub(first), third.into());
                }
            }
            (word::DONE, Some(frame)) => (frame.is_done, self.is_open) = (true, false),
            _ => {}
        }
    }

    fn open(&mut self, frame: Frame) {
        self.frames.push(frame);
        self.is_open = true;
    }

    fn frame_of(&self, scene: &Scene<'_>) -> Result<&Frame, Missing> {
        let (fingerprint, name) = (scene.fingerprint(), scene.printed_name());
        let last = |wanted: &dyn Fn(u32, &str) -> bool| {
            let is_wanted =
                |frame: &&Frame| frame.scene.as_ref().is_some_and(|s| wanted(s.0, &s.1));
            self.frames.iter().rfind(is_wanted)
        };
        // The same packets draw the same picture under any name.
        let same = last(&|print, called| print == fingerprint && called == name);
        if let Some(frame) = same.or_else(|| last(&|print, _| print == fingerprint)) {
            return Ok(frame);
        }
        Err(match self.frames.last() {
            _ if !self.has_started => Missing::NeverRan,
            _ if last(&|_, called| called == name).is_some() => Missing::OtherVersion,
            None if !self.has_ended => Missing::Stopped("resetting the GS"),
            Some(card @ Frame { scene: None, .. }) => {
                card.vouch().err().unwrap_or(Missing::NotReached)
            }
            _ => Missing::NotReached,
        })
    }
}

impl Frame {
    /// Fails if this test card shows that no picture can be trusted.
    fn vouch(&self) -> Result<(), Missing> {
        match self.pixels(&[card::BAND]) {
            Ok(pixels) => {
                card::complaint(&pixels).map_or(Ok(()), |how| Err(Missing::ReadBack(how)))
            }
            Err(Missing::Damaged(_)) => Ok(()),
            Err(missing) => Err(missing),
        }
    }

    fn pixels(&self, bands: &[Band]) -> Result<Vec<u32>, Missing> {
        if self.late.contains(&Wait::Packets) {
            return Err(Missing::Stalled);
        }
        let count: u32 = bands.iter().map(|band| band.pixels()).sum();
        let mut pixels = Vec::new();
        while pixels.len() < count as usize {
            let next = pixels.len() as u32;
            let line = self.lines.get(&next).filter(|line| !line.is_empty());
            line.and_then(|line| line::expand(line.as_bytes(), &mut pixels))
                .ok_or_else(|| self.why_no_line(next))?;
        }
        let mut rest = &pixels[..];
        for band in bands {
            let read;
            (read, rest) = rest.split_at(band.pixels() as usize);
            let unread = read.iter().rev().take_while(|&&pixel| pixel == band.unread());
            match unread.count() as u32 {
                // One byte is too likely to be the marker by chance.
                _ if band.is_alpha => {}
                all if all == band.pixels() => return Err(self.why_unread("no pixels arrive")),
                some if some * band.pixel_bytes() >= 16 => {
                    return Err(self.why_unread("only the first pixels arrive"));
                }
                _ => {}
            }
        }
        Ok(pixels)
    }

    fn why_no_line(&self, first: u32) -> Missing {
        match self {
            _ if self.is_done || self.lines.range(first..).next().is_some() => {
                Missing::Damaged(first)
            }
            Self { is_drawn: false, .. } => Missing::Stopped("sending packets to the GS"),
            _ if first == 0 => self.why_unread("the program stopped in it"),
            _ => Missing::Stopped("printing the picture"),
        }
    }

    /// The first wait that ran out says more than the result does.
    fn why_unread(&self, result: &'static str) -> Missing {
        let cause = self.late.iter().find_map(|wait| match wait {
            Wait::Request => Some("the DMA that asks for it through VIF1 never ends"),
            Wait::Finish => Some("CSR.FINISH is never set, and the pixels do not arrive"),
            Wait::Fifo => Some("VIF1's FIFO never empties, and the pixels do not arrive"),
            Wait::Pixels => Some("the DMA from VIF1 to memory never ends"),
            Wait::Packets | Wait::Vsync => None,
        });
        Missing::ReadBack(cause.unwrap_or(result))
    }
}
