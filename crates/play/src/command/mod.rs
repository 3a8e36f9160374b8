//! Running an emulator as a program of its own.

mod family;
mod output;
mod process;
mod route;
mod run;
mod scratch;

use std::fmt;
use std::num::NonZeroUsize;
use std::str::FromStr;
use std::sync::atomic::AtomicBool;
use std::time::Duration;

use gs::{Memory, Rect};

pub use process::abandon_runs;

use crate::screenshot::Framing;
use crate::shell::Shell;
use crate::{Error, Found, Piece, Player, parallel};
use route::Route;
use run::Settings;

/// An emulator's command line. It is split into words as a shell would, but no shell sees it.
///
/// | In any word | Stands for |
/// |---|---|
/// | `{dump}`, `{elf}`, `{gif}` | The scene: an uncompressed dump, a PS2 program, or bare packets |
/// | `{png}`, `{vram}`, `{dir}` | Where to write a picture, all 4 MiB of memory, or several pictures |
/// | `{log}` | Where to write what a program prints, if not to the command's own output |
/// | `{scale}` | How many times its native size the frame is to be drawn |
#[derive(Clone, Debug)]
pub struct Command {
    line: String,
    settings: Settings,
}

impl FromStr for Command {
    type Err = Error;

    fn from_str(line: &str) -> Result<Self, Error> {
        let unclosed =
            || Error::Usage("the emulator's command has a quote that is not closed".into());
        let words = Shell::HERE.split(line).ok_or_else(unclosed)?;
        if words.is_empty() {
            return Err(Error::Usage("the emulator's command is empty".into()));
        }
        let (timeout, framing) = (Self::DEFAULT_TIMEOUT, Framing::default());
        Ok(Self { line: line.into(), settings: Settings { words, timeout, framing } })
    }
}

impl fmt::Display for Command {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.line)
    }
}

impl Command {
    /// How long one scene may take, unless [`timeout`](Self::timeout) says otherwise.
    pub const DEFAULT_TIMEOUT: Duration = Duration::from_secs(30);

    /// The program and its arguments, with the placeholders still in them. It is not empty.
    pub fn words(&self) -> &[String] {
        &self.settings.words
    }

    /// Sets how long one scene may take before the emulator and its children are ended.
    #[must_use]
    pub fn timeout(mut self, timeout: Duration) -> Self {
        self.settings.timeout = timeout;
        self
    }

    /// Judges only this part of each screenshot.
    #[must_use]
    pub fn crop(mut self, area: Rect) -> Self {
        self.settings.framing.crop = Some(area);
        self
    }

    /// Sets what `{scale}` stands for, which is otherwise 1.
    #[must_use]
    pub fn scale(mut self, scale: u32) -> Self {
        self.settings.framing.scale = scale.max(1);
        self
    }

    /// What is odd about the command, and will probably fail every scene.
    pub fn warnings(&self) -> Vec<String> {
        let operator =
            self.settings.words.iter().find(|word| ["|", ">", "<", "&&", ";"].contains(&&***word));
        let operator = operator
            .map(|word| format!("no shell runs the command, so {word} is a plain argument"));
        let route = Route::of(&self.settings.words).warnings(self.settings.framing.crop.is_some());
        route.map(String::from).chain(operator).collect()
    }
}

impl Player for Command {
    fn play(&self, piece: &Piece<'_>, stop: &AtomicBool) -> Found {
        run::for_picture(&self.settings, piece, stop)
    }

    fn memory(&self, piece: &Piece<'_>, stop: &AtomicBool) -> Option<Found<Memory>> {
        Route::of(self.words()).vram.then(|| run::for_memory(&self.settings, piece, stop))
    }

    fn play_all(&self, pieces: &[Piece<'_>], jobs: NonZeroUsize, stop: &AtomicBool) -> Vec<Found> {
        parallel::map(pieces, jobs, |piece| self.play(piece, stop))
    }
}
