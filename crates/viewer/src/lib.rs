//! A window onto the Graphics Synthesizer: step through draws, look at memory, click a pixel for
//! its history. `glyphsynth view` is the way in, and `docs/viewer.md` the manual.
//!
//! A scene or a dump is recorded on a *tape* of commands. The *state* holds the user's choices, and
//! has worker threads (*lanes*) answer them. The *ui* draws that with egui, and the *window* puts it
//! on the screen. Only the last needs a display.

mod headless;
mod lane;
mod state;
mod tape;
mod ui;
mod window;

use std::ffi::OsString;
use std::path::PathBuf;

#[doc(hidden)]
pub use headless::Headless;
pub use window::{Error, run};

/// What the window starts with. Whatever cannot be opened is reported inside it.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// A scene file, a dump, the name of a built-in scene, or else text to draw.
    pub subject: Option<OsString>,
    /// The font of the text, in place of the built-in one or the scene's own.
    pub font: Option<PathBuf>,
    /// How to open fonts.
    pub open: font::OpenOptions,
    /// An emulator's picture to compare with.
    pub actual: Option<PathBuf>,
    /// By default, the scene's own.
    pub profile: Option<gs::Profile>,
    /// The draw to start at, counted from 1. By default, everything has been drawn.
    pub draw: Option<u64>,
    /// Runs on to the first draw that samples the texture at this block.
    pub texture: Option<gs::Block>,
    /// Runs on to the first draw to the frame at this block.
    pub target: Option<gs::Block>,
}
