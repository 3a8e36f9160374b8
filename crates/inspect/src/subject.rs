//! What is inspected: a scene file, a built-in scene or a dump, all played as a dump's records.

use std::cell::Cell;
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::rc::Rc;

use files::{Encoding, Error, MIB};
use gs::{Memory, Profile};
use gs_dump::{Reader, Record, Start, Video};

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
        let inputs = vec![gs_dump::file_of(path).to_owned()];
        let in_a_zip = inputs[0] != path;
        let dump = |content| Self { path: path.to_owned(), content, inputs };
        if in_a_zip {
            return Ok(dump(Content::DumpFile));
        }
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
        let scene = if path.is_file() {
            let mut start = Vec::new();
            let read = files::open(path)?.take(16).read_to_end(&mut start);
            read.map_err(|error| Error::io(path, "read", &error))?;
            if gs_dump::looks_like_dump(&start) || gs_dump::name::has_dump_extension(path) {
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

    /// What memory holds before a scene's packet. A dump has its own.
    pub fn memory(&self) -> Memory {
        self.case().map_or_else(Memory::new, |_| suite::unused_memory().clone())
    }

    /// The bytes of the dump, unpacked, or of the dump that a scene is written as. `progress` is
    /// told how much of a file has been read, from 0 to 1.
    pub fn dump<'a>(&'a self, progress: impl FnMut(f64) + 'a) -> Result<Box<dyn Read + 'a>, Error> {
        match (&self.content, self.program()) {
            (_, Some(program)) => {
                let mut bytes = Vec::new();
                program.write_dump_from(&self.memory(), &mut bytes).map_err(|e| self.error(e))?;
                Ok(Box::new(io::Cursor::new(bytes)))
            }
            (Content::PipedDump(bytes), _) => {
                gs_dump::unpack(bytes.as_slice()).map_err(|error| self.error(error))
            }
            _ => gs_dump::open_watched(&self.path, progress),
        }
    }

    /// Starts from the beginning. A scene is a dump of one frame.
    pub fn records(&self) -> Result<(Start, Records<'_>), Error> {
        let progress = Rc::new(Cell::new(1.0));
        let (start, stream) = if let Some(program) = self.program() {
            let mut start = Start::default();
            (start.privileged, start.memory) = (program.display(), self.memory());
            let data = Record::Transfer(gs::Path::Three, program.packet.as_bytes().to_vec());
            (start, Stream::Scene([data, Record::Vsync].into_iter(), Video::default()))
        } else {
            let shared = progress.clone();
            let input = self.dump(move |done| shared.set(done))?;
            let (start, reader) = Reader::new(input).map_err(|error| self.error(error))?;
            (start, Stream::Dump(Box::new(reader)))
        };
        Ok((start, Records { subject: self, stream, progress }))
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
    progress: Rc<Cell<f64>>,
}

enum Stream<'a> {
    Scene(std::array::IntoIter<Record, 2>, Video),
    Dump(Box<Reader<'a>>),
}

impl Records<'_> {
    /// How much of the file has been read, from 0 to 1.
    pub fn progress(&self) -> f64 {
        self.progress.get()
    }

    /// The video signal, as of the last record.
    pub(crate) fn video(&self) -> &Video {
        match &self.stream {
            Stream::Dump(reader) => reader.video(),
            Stream::Scene(_, video) => video,
        }
    }

    /// What the user should know about the scene, or about the dump so far.
    pub fn warnings(&self) -> Vec<String> {
        let cut = match &self.stream {
            Stream::Dump(reader) => reader.cut_short(),
            Stream::Scene(..) => None,
        };
        let built = self.subject.program().into_iter().flat_map(|program| &program.warnings);
        built.cloned().chain(cut.map(program::cut_short)).collect()
    }
}

impl Iterator for Records<'_> {
    type Item = Result<Record, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        match &mut self.stream {
            Stream::Scene(records, _) => records.next().map(Ok),
            Stream::Dump(reader) => Some(reader.next()?.map_err(|e| self.subject.error(e))),
        }
    }
}
