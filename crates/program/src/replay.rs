//! Playing a dump file from end to end, in bounded memory.

use std::io::Read;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use files::Error;
use gs::{Backend, Memory, Picture, Profile};
use gs_dump::{Dump, Player, Reader, Record};

/// How far to read ahead in search of another vsync.
const LOOK_AHEAD_BYTES: usize = 16 << 20;

/// A dump being played as it is read. Every error names the file.
pub struct Replay<'a, B> {
    path: PathBuf,
    records: Reader<'a>,
    player: Player<B>,
    frames: u64,
    blank: bool,
}

impl<'a, B: Backend> Replay<'a, B> {
    /// Starts on the dump in `input`, which was opened from `path`.
    pub fn new(
        path: &Path,
        input: impl Read + 'a,
        backend: B,
        profile: Profile,
    ) -> Result<Self, Error> {
        let (start, records) = Reader::new(input).map_err(|error| Error::new(path, error))?;
        let player = Player::new(backend, profile, &start);
        Ok(Self { path: path.to_owned(), records, player, frames: 0, blank: false })
    }

    /// Plays up to and including the next vsync. `false` means that the dump ended first.
    pub fn next_frame(&mut self) -> Result<bool, Error> {
        while let Some(record) = self.next_record()? {
            self.play(&record)?;
            if record == Record::Vsync {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Plays the rest, and returns what its last vsync displayed. With no vsync left, that is what
    /// one more would display.
    pub fn last_picture(&mut self) -> Result<Picture, Error> {
        let mut picture = None;
        while self.next_frame()? {
            // A picture costs a GPU its read-back, so take one only if no later vsync is in sight.
            let mut ahead = self.look_ahead()?;
            while ahead.last() == Some(&Record::Vsync) {
                ahead.iter().try_for_each(|record| self.play(record))?;
                ahead = self.look_ahead()?;
            }
            picture = Some(self.picture()?);
            ahead.iter().try_for_each(|record| self.play(record))?;
        }
        picture.map_or_else(|| self.picture(), Ok)
    }

    /// What the screen shows now. With both read circuits off, that is 640x448 of BGCOLOR.
    pub fn picture(&mut self) -> Result<Picture, Error> {
        let picture = self.player.picture().map_err(|error| Error::new(&self.path, error))?;
        self.blank |= picture.is_none();
        let background = self.player.privileged().bgcolor;
        Ok(picture.unwrap_or_else(|| Picture::from_fn(640, 448, |_, _| background).opaque()))
    }

    /// The display registers now.
    pub fn display(&self) -> &gs::display::Privileged {
        self.player.privileged()
    }

    /// Local memory now.
    pub fn memory(&mut self) -> Result<&Memory, Error> {
        self.player.gs().memory().map_err(|error| Error::new(&self.path, error))
    }

    /// The backend, which has been handed everything played so far.
    pub fn backend(&mut self) -> &mut B {
        self.player.gs().backend()
    }

    /// The vsyncs played so far.
    pub fn frames(&self) -> u64 {
        self.frames
    }

    /// What the user should know about the result so far.
    pub fn warnings(&self) -> Vec<String> {
        let cut = self.records.cut_short().map(cut_short);
        let blank =
            self.blank.then(|| "PMODE turns both read circuits off: the screen is blank".into());
        let unmodelled = self.player.warnings().into_iter().map(|warning| warning.to_string());
        let all = unmodelled.chain(cut).chain(blank);
        all.map(|warning| format!("{}: {warning}", self.path.display())).collect()
    }

    /// Reads up to and including the next vsync, if that is near.
    fn look_ahead(&mut self) -> Result<Vec<Record>, Error> {
        let (mut ahead, mut bytes) = (Vec::new(), 0);
        while bytes < LOOK_AHEAD_BYTES && ahead.last() != Some(&Record::Vsync) {
            let Some(record) = self.next_record()? else { break };
            bytes += record.bytes();
            ahead.push(record);
        }
        Ok(ahead)
    }

    fn next_record(&mut self) -> Result<Option<Record>, Error> {
        self.records.next().transpose().map_err(|error| Error::new(&self.path, error))
    }

    fn play(&mut self, record: &Record) -> Result<(), Error> {
        self.frames += u64::from(*record == Record::Vsync);
        self.player.play(record).map_err(|error| Error::new(&self.path, error))
    }
}

/// The warning for a dump that ends inside the packet at `offset`.
pub fn cut_short(offset: u64) -> String {
    format!("the dump is cut short in the packet at {offset:#x}, and was played up to there")
}

/// How long whole replays of a dump took.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Timing {
    /// The middle one.
    pub median: Duration,
    /// The fastest.
    pub min: Duration,
}

impl Timing {
    /// Replays `dump` `loops` times, at least once, each timed from its first packet to finished
    /// memory. Before each, and off the clock, the backend loads the dump's state, which makes it
    /// forget all that it had decoded.
    pub fn measure(
        dump: &Dump,
        backend: &mut impl Backend,
        profile: Profile,
        loops: u32,
    ) -> Result<Self, gs::BackendError> {
        let mut times = Vec::new();
        for _ in 0..loops.max(1) {
            let mut player = Player::new(&mut *backend, profile, &dump.start);
            player.gs().memory()?;
            let start = Instant::now();
            dump.records.iter().try_for_each(|record| player.play(record))?;
            player.gs().memory()?;
            times.push(start.elapsed());
        }
        times.sort();
        let median = (times[(times.len() - 1) / 2] + times[times.len() / 2]) / 2;
        Ok(Self { median, min: times[0] })
    }
}
