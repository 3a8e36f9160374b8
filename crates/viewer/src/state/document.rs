//! Opening files, and turning a scene or a dump into a tape.

use std::io::Read;
use std::path::{Path, PathBuf};

use font::{Font, OpenOptions};
use gs::{Picture, Profile};
use harness::Golden;
use harness::inspect::Subject;
use harness::scene::{Fonts, Scene};
use harness::suite::Case;

use crate::lane::{Job, Same};
use crate::tape::Tape;

/// What a file turned out to be.
pub(super) enum Opened {
    Subject(Box<Subject>, Reference),
    Font(PathBuf),
    Picture(Reference),
}

/// A picture to compare with, and the file that it came from.
#[derive(Clone, Default, PartialEq)]
pub(crate) struct Reference {
    pub(crate) picture: Option<Same<Picture>>,
    pub(crate) path: Option<PathBuf>,
}

impl Reference {
    fn read(path: &Path) -> Result<Self, files::Error> {
        let picture = Same::new(harness::read_picture(path)?);
        Ok(Self { picture: Some(picture), path: Some(path.to_owned()) })
    }
}

/// A file to open.
#[derive(Clone, PartialEq)]
pub(super) struct Request {
    pub(super) path: PathBuf,
    /// It must be an emulator's picture. Otherwise its content says what it is.
    pub(super) picture: bool,
    pub(super) options: OpenOptions,
}

pub(super) fn open(Request { path, picture, options }: &Request) -> Result<Opened, String> {
    let mut start = Vec::new();
    if path.is_file() {
        let file = files::open(path).map_err(|error| error.to_string())?;
        // A file that cannot be read is reported by whichever reader comes next.
        let _ = file.take(16).read_to_end(&mut start);
    }
    let is_bmp = start.starts_with(b"BM") && !start.starts_with(b"BMF");
    if *picture || is_bmp || start.starts_with(b"\x89PNG") || has_extension(path, &["tga"]) {
        return Reference::read(path).map(Opened::Picture).map_err(|error| error.to_string());
    }
    let refusal = match Subject::open(path, options.encoding) {
        Ok(subject) => return with_golden(subject).map_err(|error| error.to_string()),
        Err(error) if !path.is_file() || has_extension(path, &["toml"]) => {
            return Err(error.to_string());
        }
        Err(error) => error,
    };
    match Font::open(path, options) {
        Ok(_) => Ok(Opened::Font(path.clone())),
        Err(error) if has_extension(path, FONT_EXTENSIONS) => Err(error.to_string()),
        Err(error) => Err(format!("{refusal}\nNor does it open as a font: {error}")),
    }
}

const FONT_EXTENSIONS: &[&str] = &["pf", "pgf", "fnt", "oni", "dat", "ttf", "otf", "ttc"];

/// Whether a word on the command line is meant as a file or a scene, and not as text to draw.
pub(super) fn names_a_file(word: &Path) -> bool {
    let built_in = word.to_str().and_then(Case::named).is_some();
    built_in
        || (word.exists() && !word.is_dir())
        || has_extension(word, &["toml"])
        || gs_dump::name::has_dump_extension(word)
}

fn has_extension(path: &Path, extensions: &[&str]) -> bool {
    path.extension().is_some_and(|own| extensions.iter().any(|e| own.eq_ignore_ascii_case(e)))
}

fn with_golden(subject: Subject) -> Result<Opened, files::Error> {
    // A bad header is refused here, so that what is on show stays.
    subject.records()?;
    let beside = Golden::beside(subject.path());
    let golden = match subject.case() {
        Some(case) => Reference { picture: Some(Same::new(case.expected().clone())), path: None },
        // A golden that cannot be read is no reason to hide the scene.
        None => Reference::read(beside.path()).unwrap_or_default(),
    };
    Ok(Opened::Subject(Box::new(subject), golden))
}

/// What is being looked at.
#[derive(Clone, PartialEq)]
pub(crate) enum Content {
    /// A scene that can be edited, with its file if it came from one.
    Scene(Box<Scene>, Option<PathBuf>),
    /// A dump or a built-in scene.
    Fixed(Same<Subject>),
}

/// All that a [`Document`] is made from.
#[derive(Clone, PartialEq)]
pub(crate) struct Recipe {
    pub(crate) content: Content,
    pub(crate) profile: Profile,
    /// Counts up when files should be read again.
    pub(super) edition: u64,
}

/// A recipe, played.
pub(crate) struct Document {
    pub(crate) recipe: Recipe,
    pub(crate) subject: Same<Subject>,
    pub(crate) tape: Tape,
}

impl Content {
    /// The file or the built-in scene's name, unless this is live text.
    pub(crate) fn path(&self) -> Option<&Path> {
        match self {
            Self::Scene(_, path) => path.as_deref(),
            Self::Fixed(subject) => Some(subject.path()),
        }
    }
}

impl Document {
    pub(crate) fn path(&self) -> Option<&Path> {
        self.recipe.content.path()
    }

    /// Its name, its profile, and what it tests if it says.
    pub(crate) fn describe(&self) -> String {
        let subject = &self.subject;
        let purpose = subject.scene().map(|scene| scene.description.as_str());
        let purpose = purpose.or(subject.case().map(|case| case.description())).unwrap_or_default();
        format!("{}, {} profile. {purpose}", subject.path().display(), self.recipe.profile)
    }
}

/// Makes documents, and keeps the fonts open from one to the next.
#[derive(Default)]
pub(super) struct Press {
    fonts: Fonts,
    edition: u64,
}

impl Press {
    pub(super) fn make(&mut self, recipe: Recipe, job: &Job) -> Result<Option<Document>, String> {
        if std::mem::replace(&mut self.edition, recipe.edition) != recipe.edition {
            self.fonts = Fonts::new();
        }
        let subject = match &recipe.content {
            Content::Fixed(subject) => subject.clone(),
            Content::Scene(scene, path) => {
                let mut scene = Scene::clone(scene);
                scene.profile = recipe.profile;
                let name = path.as_deref().unwrap_or(Path::new("Live text"));
                let built = Subject::from_scene(name, scene, &mut self.fonts);
                Same::new(built.map_err(|error| error.to_string())?)
            }
        };
        let tape =
            Tape::record(&subject, recipe.profile, job).map_err(|error| error.to_string())?;
        Ok(tape.map(|tape| Document { recipe, subject, tape }))
    }
}
