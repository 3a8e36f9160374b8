//! The ideal picture of a program or a dump, and the backend that draws it.

use std::borrow::Cow;
use std::path::Path;

use gs::display::Privileged;
use gs::{Backend, BackendError, Command, Memory, Picture, Profile};
use gs_dump::{Player, Reader, Record};
use judge::Mismatch;
use program::Program;

use crate::draw::{Easel, Screen};
use crate::sheet::Sheet;
use crate::{Flaw, Scale, inspect};

/// The most pixels that an ideal picture may have: those of 1280x1024 at 8x.
const MAX_PIXELS: u64 = 1280 * 1024 * 64;

/// A picture that would take too much memory at its scale.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error(
    "{width}x{height} at {scale}x is more than the limit of {MAX_PIXELS} pixels; use a smaller scale"
)]
pub struct TooLarge {
    width: u32,
    height: u32,
    scale: Scale,
}

/// A backend that draws at a multiple of the native size. Its [`memory`](Backend::memory) is the
/// native one.
#[derive(Clone, Debug)]
pub struct Upscaler(Easel);

impl Upscaler {
    /// A backend whose memory is all zeros.
    pub fn new(scale: Scale) -> Self {
        Self(Easel::new(scale))
    }

    /// What `display` should show now. With both read circuits off, that is 640x448 of BGCOLOR.
    ///
    /// From the first call on, this backend holds 4 MiB for each sample of a pixel.
    pub fn ideal(&mut self, display: &Privileged) -> Result<Ideal, TooLarge> {
        self.show(&Screen::Display(*display), false)
    }

    fn show(&mut self, screen: &Screen, last: bool) -> Result<Ideal, TooLarge> {
        let ((width, height), scale) = (screen.size(), self.0.scale());
        if u64::from(width) * u64::from(height) * u64::from(scale.get().pow(2)) > MAX_PIXELS {
            return Err(TooLarge { width, height, scale });
        }
        Ok(Ideal(self.0.sheet(screen, last)))
    }
}

impl Backend for Upscaler {
    fn load(&mut self, memory: &Memory) {
        self.0.load(memory);
    }

    fn execute(&mut self, command: &Command<'_>) {
        self.0.execute(command);
    }

    fn end_frame(&mut self) {
        self.0.end_frame();
    }

    fn memory(&mut self) -> Result<&Memory, BackendError> {
        Ok(self.0.native_memory())
    }
}

/// What a perfect upscaler would show, and where the glyphs and tiles lie in it.
#[derive(Clone, Debug)]
pub struct Ideal(Sheet);

impl Ideal {
    /// Draws `program`, starting from `memory`.
    pub fn of_program(
        program: &Program,
        memory: &Memory,
        profile: Profile,
        scale: Scale,
    ) -> Result<Self, BackendError> {
        let mut upscaler = Upscaler::new(scale);
        upscaler.load(memory);
        program.play(&mut upscaler, profile)?;
        let frame = Screen::Frame(program.frame, program.width, program.height);
        let display = program.screen.filter(|display| display.size().is_some());
        Ok(upscaler.show(&display.map_or(frame, Screen::Display), true)?)
    }

    /// Draws what the last vsync of a dump displays or, if it has none, what one would.
    pub fn of_dump(path: &Path, profile: Profile, scale: Scale) -> Result<Self, files::Error> {
        let named = |error: gs_dump::Error| files::Error::new(path, error);
        let mut shown = usize::MAX;
        for (index, record) in Reader::open(path)?.1.enumerate() {
            if record.map_err(named)? == Record::Vsync {
                shown = index + 1;
            }
        }
        let (start, records) = Reader::open(path)?;
        let mut player = Player::new(Upscaler::new(scale), profile, &start);
        records.take(shown).try_for_each(|record| player.play(&record?)).map_err(named)?;
        let screen = Screen::Display(*player.privileged());
        player.gs().backend().show(&screen, true).map_err(|error| files::Error::new(path, error))
    }

    /// The picture to aim for.
    pub fn picture(&self) -> &Picture {
        &self.0.ideal
    }

    /// What the GS shows.
    pub fn native(&self) -> &Picture {
        &self.0.native
    }

    /// Why no upscaled frame of this scene can be called right or wrong, if none can.
    pub fn skip_reason(&self) -> Option<&str> {
        inspect::skip_reason(&self.0)
    }

    /// What is wrong with `actual`: at most one flaw of each kind, the most harmful first.
    /// The error is a [`Mismatch::Size`].
    pub fn judge(&self, actual: &Picture) -> Result<Vec<Flaw>, Mismatch> {
        self.size_of(actual).map(|()| inspect::flaws(&self.0, &opaque(actual)))
    }

    /// A dim copy of `actual`, in which the pixels that make its flaws are coloured.
    pub fn diff(&self, actual: &Picture) -> Picture {
        self.diff_of(actual, &self.judge(actual).unwrap_or_default())
    }

    /// As [`diff`](Self::diff), for a caller that has the `flaws` already.
    pub fn diff_of(&self, actual: &Picture, flaws: &[Flaw]) -> Picture {
        match self.size_of(actual) {
            Ok(()) => inspect::diff(&self.0, actual, flaws),
            Err(_) => judge::diff_picture(self.picture(), actual),
        }
    }

    fn size_of(&self, actual: &Picture) -> Result<(), Mismatch> {
        let [expected, actual] = [self.picture(), actual].map(|it| (it.width(), it.height()));
        if expected == actual { Ok(()) } else { Err(Mismatch::Size { expected, actual }) }
    }
}

/// A screen does not show alpha.
fn opaque(picture: &Picture) -> Cow<'_, Picture> {
    match picture.bytes().as_chunks().0.iter().all(|&[_, _, _, alpha]| alpha == 255) {
        true => Cow::Borrowed(picture),
        false => Cow::Owned(picture.clone().opaque()),
    }
}
