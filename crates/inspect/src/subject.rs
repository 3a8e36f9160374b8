//! What is inspected: a scene file, a built-in scene or a dump, all played as a dump's records.

use std::cell::Cell;
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::rc::Rc;

use files::{Encoding, Error, MIB};
use gs::{Memory, Profile};
use gs_dump::{Reader, Record, Start};

use files::has_extension;
use program::Program;
use scene::{Fonts, Scene};
use suite::Case;

/// A pipe cannot be read twice, so what comes down one is kept.
const MAX_PIPED: u64 = 1024 * MIB;

/// A scene or a dump, which can be played any number of times.
#[derive(Debug)]
pub struct Subject {
    path: PathBuf,
    content: Content,
    inputs: Vec<PathBuf>,
}

#[derive(Debug)]
enum Content {
    Scene(Box<(Scene, Program)>),
    BuiltIn(&'static Case),
    DumpFile,
    PipedDump(Vec<u8>),
}

impl Subject {
    /// Opens a dump or a scene file, told apart by content, or else the built-in scene of that
    /// name. `encoding` is needed only for a scene file in a legacy code page.
    pub fn open(path: impl AsRef<Path>, encoding: Option<Encoding>) -> Result<Self, Error> {
        let path = path.as_ref();
        if path.is_dir() || !path.exists() {
            if let Some(case) = path.to_str().and_then(Case::named) {
                let content = Content::BuiltIn(case);
                return Ok(Self { path: path.to_owned(), content, inputs: Vec::new() });
            }
            if let Some(nearest) = nearest_case(path) {
                let cause = format!("no such file or built-in scene; did you mean {nearest}?");
                return Err(Error::new(path, cause));
            }
        }
        let dump = |content| Self { path: path.to_owned(), content, inputs: vec![path.to_owned()] };
        let scene = if path.is_file() {
            let mut start = Vec::new();
            let read = files::open(path)?.take(16).read_to_end(&mut start);
            read.map_err(|error| Error::io(path, "read", &error))?;
            if gs_dump::looks_like_dump(&start) || has_extension(path, &["gs", "xz", "zst"]) {
                return Ok(dump(Content::DumpFile));
            }
            Scene::open(path, encoding)
        } else {
            let bytes = files::read(path, MAX_PIPED)?;
            if gs_dump::looks_like_dump(&bytes) {
                return Ok(dump(Content::PipedDump(bytes)));
            }
            let text = files::decode_text(&bytes, encoding).map_err(|e| Error::new(path, e));
            text.and_then(|text| Scene::parse(&text, "").map_err(|e| Error::new(path, e)))
        };
        let scene = scene.map_err(|error| match has_extension(path, &["toml"]) {
            true => error,
            false => {
                Error::new(path, format!("not a GS dump, nor a scene file: {}", error.cause()))
            }
        })?;
        let mut subject = Self::from_scene(path, scene, &mut Fonts::new())?;
        subject.inputs.push(path.to_owned());
        Ok(subject)
    }

    /// Builds a scene. Errors and reports will call it `name`.
    pub fn from_scene(
        name: impl Into<PathBuf>,
        scene: Scene,
        fonts: &mut Fonts,
    ) -> Result<Self, Error> {
        let path = name.into();
        let program = scene.build(fonts).map_err(|error| Error::new(&path, error))?;
        let inputs = fonts.files().map(Path::to_owned).collect();
        Ok(Self { path, content: Content::Scene(Box::new((scene, program))), inputs })
    }

    /// The file, or the scene's name.
    pub fn path(&self) -> &Path {
        &self.path
    }

    /// Every file that was read, fonts included. No output may replace one.
    pub fn inputs(&self) -> &[PathBuf] {
        &self.inputs
    }

    /// The scene, if there is one to edit or save.
    pub fn scene(&self) -> Option<&Scene> {
        if let Content::Scene(both) = &self.content { Some(&both.0) } else { None }
    }

    /// The packet, unless this is a dump.
    pub fn program(&self) -> Option<&Program> {
        match &self.content {
            Content::Scene(both) => Some(&both.1),
            Content::BuiltIn(case) => Some(case.program()),
            Content::DumpFile | Content::PipedDump(_) => None,
        }
    }

    /// The built-in scene, if this is one.
    pub fn case(&self) -> Option<&'static Case> {
        if let Content::BuiltIn(case) = self.content { Some(case) } else { None }
    }

    /// The profile that a scene asks for. For a dump, the default.
    pub fn profile(&self) -> Profile {
        self.scene()
            .map(|scene| scene.profile)
            .or(self.case().map(Case::profile))
            .unwrap_or_default()
    }

    /// Starts from the beginning. A scene is a dump of one frame.
    pub fn records(&self) -> Result<(Start, Records<'_>), Error> {
        let read = Rc::new(Cell::new(0));
        let records =
            |stream, length| Records { subject: self, stream, read: read.clone(), length };
        let one_frame = |program: &Program, memory| {
            let mut start = Start::default();
            (start.privileged, start.memory) = (program.display(), memory);
            let data = Record::Transfer(gs::Path::Three, program.packet.as_bytes().to_vec());
            Ok((start, records(Stream::Scene([data, Record::Vsync].into_iter()), 0)))
        };
        let (input, length): (Box<dyn Read>, u64) = match &self.content {
            Content::Scene(both) => return one_frame(&both.1, Memory::new()),
            Content::BuiltIn(case) => {
                return one_frame(case.program(), suite::unused_memory().clone());
            }
            Content::DumpFile => {
                let file = files::open(&self.path)?;
                let length = file.metadata().map_or(0, |metadata| metadata.len());
                (Box::new(file), length)
            }
            Content::PipedDump(bytes) => (Box::new(bytes.as_slice()), bytes.len() as u64),
        };
        let (start, reader) =
            Reader::new(Counted(input, read.clone())).map_err(|e| self.error(e))?;
        Ok((start, records(Stream::Dump(Box::new(reader)), length)))
    }

    pub(super) fn error(&self, cause: impl Into<gs::BackendError>) -> Error {
        Error::new(&self.path, cause)
    }
}

/// The built-in scene whose name `path` may be a slip for.
fn nearest_case(path: &Path) -> Option<&'static str> {
    let typed = path.to_str().filter(|typed| !typed.contains(['.', '/', '\\']))?.to_lowercase();
    let distances =
        suite::cases().iter().map(|case| (strsim::levenshtein(&typed, case.name()), case));
    let (distance, case) = distances.min_by_key(|&(distance, _)| distance)?;
    (distance <= typed.len() / 3).then(|| case.name())
}

/// The records of a [`Subject`], read as they are asked for.
pub struct Records<'a> {
    subject: &'a Subject,
    stream: Stream<'a>,
    read: Rc<Cell<u64>>,
    length: u64,
}

enum Stream<'a> {
    Scene(std::array::IntoIter<Record, 2>),
    Dump(Box<Reader<'a>>),
}

impl Records<'_> {
    /// How much of the file has been read, from 0 to 1.
    pub fn progress(&self) -> f64 {
        if self.length == 0 { 1.0 } else { (self.read.get() as f64 / self.length as f64).min(1.0) }
    }

    /// What the user should know about the scene, or about the dump so far.
    pub fn warnings(&self) -> Vec<String> {
        let cut = match &self.stream {
            Stream::Dump(reader) => reader.cut_short(),
            Stream::Scene(_) => None,
        };
        let built = self.subject.program().into_iter().flat_map(|program| &program.warnings);
        built.cloned().chain(cut.map(program::cut_short)).collect()
    }
}

impl Iterator for Records<'_> {
    type Item = Result<Record, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        match &mut self.stream {
            Stream::Scene(records) => records.next().map(Ok),
            Stream::Dump(reader) => Some(reader.next()?.map_err(|e| self.subject.error(e))),
        }
    }
}

struct Counted<R>(R, Rc<Cell<u64>>);

impl<R: Read> Read for Counted<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.0.read(buffer).inspect(|&bytes| self.1.set(self.1.get() + bytes as u64))
    }
}
