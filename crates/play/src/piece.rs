//! What a player is asked to play.

use std::io::{self, Write};
use std::path::Path;

use gs::display::Privileged;
use gs::{Backend, Memory, Picture, Profile};
use gs_soft::Soft;
use program::{Program, Replay};

use crate::{Error, Found, NoPicture};

/// Far more than a game's dump of a few frames takes.
const MAX_UNPACKED_DUMP: u64 = 8 << 30;

/// A scene, an experiment or a dump, under a name.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Piece<'a> {
    /// What files and messages call it.
    pub name: &'a str,
    /// What is played.
    pub content: Content<'a>,
    expected: Option<&'a Picture>,
    any_display: bool,
}

/// What a [`Piece`] holds.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Content<'a> {
    /// A packet for a GS whose registers are idle, and what memory holds before it.
    Program(&'a Program, &'a Memory),
    /// A dump, which may be compressed.
    DumpFile(&'a Path),
}

impl<'a> Piece<'a> {
    /// `content`, called `name`.
    pub fn new(name: &'a str, content: Content<'a>) -> Self {
        Self { name, content, expected: None, any_display: false }
    }

    /// Says what to look for in a screenshot that has a border. By default, that is what the
    /// software model draws.
    #[must_use]
    pub fn expecting(self, expected: &'a Picture) -> Self {
        Self { expected: Some(expected), ..self }
    }

    /// Says that a program's own display registers are not what it tests, so that it can be played
    /// as bare packets too.
    #[must_use]
    pub fn through_any_display(self) -> Self {
        Self { any_display: true, ..self }
    }

    /// Whether memory cannot show if an emulator gets it right.
    pub fn tests_display(&self) -> bool {
        !self.any_display && matches!(self.content, Content::Program(it, _) if it.screen.is_some())
    }

    /// The width and height of the right picture.
    pub(crate) fn size(&self) -> Result<Option<(u32, u32)>, Error> {
        Ok(match (self.expected, self.content) {
            (Some(expected), _) => Some((expected.width(), expected.height())),
            (_, Content::Program(program, _)) => program.display().size(),
            (_, Content::DumpFile(path)) => last_display(path)?.size(),
        })
    }

    /// The right picture, or one that is near enough to find it by.
    pub(crate) fn expected(&self) -> Result<Picture, Error> {
        Ok(match (self.expected, self.content) {
            (Some(expected), _) => expected.clone(),
            (_, Content::Program(program, memory)) => draw(program, memory).unwrap_or_default(),
            (_, Content::DumpFile(path)) => {
                Replay::new(path, gs_dump::open(path)?, Soft::new(), Profile::Ideal)?
                    .last_picture()?
            }
        })
    }

    /// Writes it as an uncompressed dump, which errors call `to`.
    pub fn write_dump(&self, to: &Path, mut output: impl Write) -> Result<(), Error> {
        let written = match self.content {
            Content::Program(program, memory) => program.write_dump_from(memory, output),
            Content::DumpFile(path) => return Ok(unpack(path, &mut output)?),
        };
        Ok(written.map_err(|error| files::Error::io(to, "write", &error))?)
    }

    /// Writes it as a dump, compressed if `to` ends in `.zst`.
    pub fn write_dump_as_named(&self, to: &Path, output: impl Write) -> Result<(), Error> {
        let mut packer = gs_dump::Packer::for_name(output, to)?;
        self.write_dump(to, &mut packer)?;
        Ok(packer.finish().map(drop).map_err(|error| files::Error::io(to, "write", &error))?)
    }

    /// The picture that is displayed if it leaves `memory`.
    pub fn picture_in(&self, memory: &Memory) -> Result<Option<Picture>, Error> {
        match self.content {
            Content::Program(program, _) => Ok(Some(program.picture(memory))),
            Content::DumpFile(path) => Ok(last_display(path)?.picture(memory)),
        }
    }

    /// The picture in the memory that an emulator left, if it left any.
    pub(crate) fn shown_by(&self, memory: Result<Memory, NoPicture>) -> Found {
        let blank = || "the dump displays nothing".to_owned().into();
        match memory {
            Ok(memory) => Ok(self.picture_in(&memory)?.ok_or_else(blank)),
            Err(nothing) => Ok(Err(nothing)),
        }
    }

    /// Its name, made safe for a file's on any system.
    pub fn file_stem(&self) -> String {
        let last = self.name.rsplit('/').next().unwrap_or_default();
        last.replace(|c: char| !c.is_alphanumeric() && c != '-', "_")
    }
}

/// What the software model draws of `program` from `memory`.
pub(crate) fn draw(program: &Program, memory: &Memory) -> Option<Picture> {
    let mut backend = Soft::new();
    backend.load(memory);
    Some(program.picture(program.play(backend, Profile::Ideal).ok()?.memory().ok()?))
}

fn unpack(dump: &Path, output: &mut impl Write) -> Result<(), files::Error> {
    let failed = |error| files::Error::io(dump, "unpack", &error);
    let unpacked = gs_dump::open(dump)?;
    match io::copy(&mut io::Read::take(unpacked, MAX_UNPACKED_DUMP), output) {
        Ok(MAX_UNPACKED_DUMP) => Err(files::Error::new(dump, "unpacks to the limit of 8 GiB")),
        // A dump that was cut short plays as far as it goes.
        Err(error) if error.kind() != io::ErrorKind::UnexpectedEof => Err(failed(error)),
        _ => Ok(()),
    }
}

fn last_display(dump: &Path) -> Result<Privileged, files::Error> {
    let named = |error| files::Error::new(dump, error);
    let (start, mut records) = gs_dump::Reader::open(dump)?;
    records.try_fold(start.privileged, |display, record| match record.map_err(named)? {
        gs_dump::Record::Registers(changed) => Ok(changed),
        _ => Ok(display),
    })
}
