//! What a player is asked to play.

use std::io::{self, Write};
use std::path::Path;

use gs::display::Privileged;
use gs::{Memory, Picture};
use program::Program;

use crate::Error;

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
        Self { name, content }
    }

    /// Writes it as an uncompressed dump, which errors call `to`.
    pub fn write_dump(&self, to: &Path, mut output: impl Write) -> Result<(), Error> {
        let written = match self.content {
            Content::Program(program, memory) => program.write_dump_from(memory, output),
            Content::DumpFile(path) => return Ok(unpack(path, &mut output)?),
        };
        Ok(written.map_err(|error| files::Error::io(to, "write", &error))?)
    }

    /// The picture that is displayed if it leaves `memory`.
    pub fn picture_in(&self, memory: &Memory) -> Result<Option<Picture>, Error> {
        match self.content {
            Content::Program(program, _) => Ok(Some(program.picture(memory))),
            Content::DumpFile(path) => Ok(last_display(path)?.picture(memory)),
        }
    }

    /// Its name, made safe for a file's on any system.
    pub fn file_stem(&self) -> String {
        let last = self.name.rsplit('/').next().unwrap_or_default();
        last.replace(|c: char| !c.is_alphanumeric() && c != '-', "_")
    }
}

fn unpack(dump: &Path, output: &mut impl Write) -> Result<(), files::Error> {
    let failed = |error| files::Error::io(dump, "unpack", &error);
    let unpacked = gs_dump::unpack(files::open(dump)?).map_err(failed)?;
    match io::copy(&mut io::Read::take(unpacked, MAX_UNPACKED_DUMP), output) {
        Ok(MAX_UNPACKED_DUMP) => Err(files::Error::new(dump, "unpacks to the limit of 8 GiB")),
        // A dump that was cut short plays as far as it goes.
        Err(error) if error.kind() != io::ErrorKind::UnexpectedEof => Err(failed(error)),
        _ => Ok(()),
    }
}

fn last_display(dump: &Path) -> Result<Privileged, files::Error> {
    let named = |error| files::Error::new(dump, error);
    let (start, mut records) = gs_dump::Reader::new(files::open(dump)?).map_err(named)?;
    records.try_fold(start.privileged, |display, record| match record.map_err(named)? {
        gs_dump::Record::Registers(changed) => Ok(changed),
        _ => Ok(display),
    })
}
