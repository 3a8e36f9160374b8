//! From a pixel of the displayed picture to the history of the memory behind it.

use std::fmt;
use std::path::PathBuf;

use files::Error;
use gs::display::Privileged;
use gs::{Profile, Rgba};
use gs_dump::{Player, Record};
use gs_soft::Soft;

use super::{History, Pixel, Position, Subject, Tracer};

/// Which pixel to explain.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Question {
    /// The column and row, in the displayed picture.
    pub pixel: (u32, u32),
    /// The frame whose picture is meant, from 1. By default, the last.
    pub frame: Option<u64>,
    /// By default, the scene's own.
    pub profile: Option<Profile>,
    /// How many of the latest entries to keep.
    pub keep: usize,
}

impl Question {
    /// The default of [`keep`](Self::keep).
    pub const KEEP: usize = 32;

    /// Asks about a pixel of the last picture.
    pub fn new(x: u32, y: u32) -> Self {
        Self { pixel: (x, y), frame: None, profile: None, keep: Self::KEEP }
    }
}

/// Why one displayed pixel has its colour. It displays as a worked example.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Explanation {
    /// What the screen shows there.
    pub colour: Rgba,
    /// The history of each pixel in memory that is shown there: none if only BGCOLOR shows, and two
    /// if the read circuits merge different ones.
    pub histories: Vec<History>,
    /// What the user should know about the result.
    pub warnings: Vec<String>,
    path: PathBuf,
    pixel: (u32, u32),
    profile: Profile,
    screen: Screen,
}

/// One frame's display registers.
#[derive(Clone, Copy, Debug)]
struct Screen {
    frame: u64,
    frames: u64,
    privileged: Privileged,
}

impl Explanation {
    /// Plays `subject` up to the frame asked about. `progress` is told fractions from 0 to 1.
    pub fn of(
        subject: &Subject,
        question: &Question,
        mut progress: impl FnMut(f64),
    ) -> Result<Self, Error> {
        let (screen, warnings) = find_screen(subject, question.frame, |done| progress(done / 2.0))?;
        let (x, y) = question.pixel;
        let (width, height) = screen.privileged.size().ok_or_else(|| {
            subject
                .error(format!("frame {} shows nothing: both read circuits are off", screen.frame))
        })?;
        if x >= width || y >= height {
            let message =
                format!("pixel {x},{y} is outside the picture, which is {width}x{height}");
            return Err(subject.error(message));
        }
        let mut explanation = Self {
            colour: screen.privileged.bgcolor,
            histories: Vec::new(),
            warnings,
            path: subject.path().to_owned(),
            pixel: question.pixel,
            profile: question.profile.unwrap_or(subject.profile()),
            screen,
        };
        let mut sources: Vec<_> = screen.privileged.sources(x, y).into_iter().flatten().collect();
        sources.dedup();
        for (buffer, x, y) in sources {
            let tracer =
                Tracer::new(Soft::new(), Position::START, Pixel { buffer, x, y }, question.keep);
            explanation.trace(subject, tracer, |done| progress(0.5 + done / 2.0))?;
        }
        Ok(explanation)
    }

    fn trace(
        &mut self,
        subject: &Subject,
        tracer: Tracer,
        mut progress: impl FnMut(f64),
    ) -> Result<(), Error> {
        let (start, mut records) = subject.records()?;
        let mut player = Player::new(tracer, self.profile, &start);
        let mut frames = 0;
        while frames < self.screen.frame {
            let Some(record) = records.next().transpose()? else { break };
            player.play(&record).map_err(|error| subject.error(error))?;
            frames += u64::from(record == Record::Vsync);
            progress(records.progress());
        }
        if let Some(picture) = player.picture().map_err(|error| subject.error(error))? {
            self.colour = picture.pixel(self.pixel.0, self.pixel.1);
        }
        for warning in player.warnings().iter().map(ToString::to_string) {
            if !self.warnings.contains(&warning) {
                self.warnings.push(warning);
            }
        }
        self.histories.push(player.into_gs().into_backend().finish());
        Ok(())
    }
}

/// Reads ahead without drawing, since the display registers say which memory to trace. A dump
/// with no vsync has one frame, which ends with it.
fn find_screen(
    subject: &Subject,
    wanted: Option<u64>,
    mut progress: impl FnMut(f64),
) -> Result<(Screen, Vec<String>), Error> {
    let (start, mut records) = subject.records()?;
    let (mut privileged, mut frames, mut found) = (start.privileged, 0, None);
    while let Some(record) = records.next().transpose()? {
        match record {
            Record::Registers(registers) => privileged = registers,
            Record::Vsync => {
                frames += 1;
                if wanted.is_none_or(|wanted| wanted == frames) {
                    found = Some(privileged);
                }
            }
            _ => {}
        }
        progress(records.progress());
    }
    let frames = frames.max(1);
    let frame = wanted.unwrap_or(frames);
    if !(1..=frames).contains(&frame) {
        return Err(subject.error(format!("there is no frame {frame}: the last is {frames}")));
    }
    Ok((Screen { frame, frames, privileged: found.unwrap_or(privileged) }, records.warnings()))
}

impl fmt::Display for Explanation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { pixel: (x, y), colour: Rgba { r, g, b, .. }, profile, .. } = *self;
        let Screen { frame, frames, privileged } = self.screen;
        write!(f, "{}", self.path.display())?;
        if frames > 1 {
            write!(f, ", frame {frame} of {frames}")?;
        }
        writeln!(f, ", {profile} profile. Colours are (R, G, B, A).")?;
        writeln!(f, "The screen shows ({r}, {g}, {b}), #{r:02x}{g:02x}{b:02x}, at {x},{y}.")?;

        let pmode = privileged.pmode;
        let opacity = match pmode.mmod() {
            true => format!("ALP, {}/255", pmode.alp()),
            false => "its own alpha".to_owned(),
        };
        match privileged.sources(x, y) {
            [None, None] => writeln!(f, "No read circuit reaches it, so that is BGCOLOR.")?,
            [Some(one), Some(two)] if one != two => {
                writeln!(f, "Two pixels are merged: circuit 1's over circuit 2's, by {opacity}.")?;
            }
            [Some(_), None] if !pmode.mmod() || pmode.alp() != 255 => {
                writeln!(f, "Circuit 1 lays its pixel over BGCOLOR, by {opacity}.")?;
            }
            _ => {}
        }
        self.histories.iter().try_for_each(|history| write!(f, "\n{history}"))
    }
}
