//! Scenes: text and raw GS commands, as a user writes them in a TOML file (`docs/scenes.md`).

mod build;
mod fonts;
mod from_script;
mod raw;
mod read;
mod table;
pub mod value;
mod warnings;
mod write;
mod write_raw;

use std::path::{Path, PathBuf};

use files::{Encoding, MIB};
use font::{ColorMode, OpenOptions};
use gs::reg::Address;
use gs::{Buffer, BufferWidth, Page, Profile, Psm, Rect, Rgba};
use gs_text::{Canvas, Options, Point};

pub use build::BuildError;
pub use fonts::Fonts;
pub use table::SyntaxError;

use judge::{Golden, Tolerance};

/// The version of the file format that is read and written.
const VERSION: u64 = 1;
const MAX_FILE: u64 = 4 * MIB;

/// Something to draw, with a sentence on what it tests.
///
/// ```
/// use scene::{Fonts, Scene};
///
/// let scene = Scene::parse("version = 1\ntext = 'Hello'\ncanvas = '64x32'", ".")?;
/// let program = scene.build(&mut Fonts::new())?;
/// let picture = program.run(gs_soft::Soft::new(), scene.profile)?;
/// assert_eq!((picture.width(), picture.height()), (64, 32));
/// # Ok::<(), gs::BackendError>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Scene {
    /// What the scene tests.
    pub description: String,
    /// Who is expected to pass it.
    pub tier: Tier,
    /// How far an emulator's picture may be from the golden.
    pub tolerance: Tolerance,
    /// The profile in which its golden is drawn.
    pub profile: Profile,
    /// The picture's width and height. By default it is fitted to the text.
    pub canvas: Option<(u32, u32)>,
    /// The frame's format: PSMCT32, PSMCT24, PSMCT16 or PSMCT16S.
    pub frame: Psm,
    /// What the frame is cleared to.
    pub background: Rgba,
    /// The pages lent to the glyph cache. See [`Canvas::cache_pages`].
    pub cache_pages: Option<u32>,
    /// Makes the scene bare: nothing is set or cleared before its steps, it may hold no text, and
    /// its picture is the frame at this page, of this width.
    pub show: Option<(Page, BufferWidth)>,
    /// What is sent after the clear, in order.
    pub steps: Vec<Step>,
}

/// Who is expected to pass a scene.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Tier {
    /// Every correct emulator: documented rules settle the picture.
    #[default]
    Core,
    /// Only one that follows what has been measured on consoles.
    Console,
    /// An emulator begun last week: a ladder from a flat sprite up to text.
    First,
    /// Every correct emulator: a seeded program, drawn from rules that are exact.
    Random,
    /// A renderer that draws at a multiple of the native size.
    Upscale,
}

/// One part of a [`Scene`].
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Step {
    /// Draws text.
    Text(TextRun),
    /// Writes a register.
    Write(Address, u64),
    /// Uploads pixel values to an area of a buffer. They repeat until the area is full.
    Upload(Buffer, Rect, Vec<u32>),
    /// Uploads the noise of this number to an area of a buffer.
    Noise(Buffer, Rect, u8),
    /// Sends a GIF tag and its data as they are.
    Gif(gs::gif::Tag, Vec<u8>),
}

/// A string with its font and its options.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct TextRun {
    /// The string, with the escapes of [`gs_text::Text`].
    pub text: String,
    /// The font's file. By default, the built-in font.
    pub font: Option<PathBuf>,
    /// How to open it.
    pub open: OpenOptions,
    /// The texture format to convert it to. By default, its own.
    pub psm: Option<ColorMode>,
    /// Style, filter, matrix and colour.
    pub options: Options,
    /// The first glyph's base point. By default the run goes at the left, below those before it.
    pub at: Option<Point>,
}

impl TextRun {
    /// `text` in the built-in font, with the default options.
    pub fn new(text: impl Into<String>) -> Self {
        Self { text: text.into(), ..Self::default() }
    }
}

impl Default for Scene {
    fn default() -> Self {
        Self {
            description: String::new(),
            tier: Tier::Core,
            tolerance: Tolerance::EXACT,
            profile: Profile::Ideal,
            canvas: None,
            frame: Psm::Ct32,
            background: Canvas::DEFAULT_BACKGROUND,
            cache_pages: None,
            show: None,
            steps: Vec::new(),
        }
    }
}

impl Scene {
    /// A scene of one run of text.
    pub fn text(run: TextRun) -> Self {
        Self { steps: vec![Step::Text(run)], ..Self::default() }
    }

    /// Reads a scene file. `encoding` is needed only for one in a legacy code page.
    pub fn open(path: impl AsRef<Path>, encoding: Option<Encoding>) -> Result<Self, files::Error> {
        let path = path.as_ref();
        let source = files::read_text(path, MAX_FILE, encoding)?;
        Self::parse(&source, folder_of(path)).map_err(|error| files::Error::new(path, error))
    }

    /// Parses the text of a scene file whose font paths are relative to `folder`.
    pub fn parse(source: &str, folder: impl AsRef<Path>) -> Result<Self, SyntaxError> {
        read::scene(source, folder.as_ref())
    }

    /// Replaces a file with this scene.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<(), files::Error> {
        files::write(&path, self.to_toml(folder_of(path.as_ref())))
    }

    /// The text of a scene file that will lie in `folder`. Defaults are left out.
    pub fn to_toml(&self, folder: impl AsRef<Path>) -> String {
        write::scene(self, folder.as_ref())
    }

    /// Every scene file in and below `folder`, sorted, each with its golden.
    pub fn files_in(folder: impl AsRef<Path>) -> Result<Vec<(PathBuf, Golden)>, files::Error> {
        let paths = files::list(folder)?.into_iter();
        let scenes = paths.filter(|path| files::has_extension(path, &["toml"]));
        Ok(scenes.map(|path| (path.clone(), Golden::beside(path))).collect())
    }
}

fn folder_of(path: &Path) -> &Path {
    path.parent().unwrap_or(Path::new(""))
}
