//! The commands since the backends last agreed, kept in case they have to be played again.

use gs::{ClutLoad, Command, Draw, DrawState, LocalCopy, Upload, Vertex};

/// The backends are compared before a log grows past either of these. The first bounds the time
/// that finding a culprit takes, and the second bounds memory.
const MAX_COMMANDS: usize = 8192;
const MAX_BYTES: usize = 16 << 20;

#[derive(Debug, Default)]
pub(super) struct Log {
    entries: Vec<Entry>,
    bytes: usize,
}

#[derive(Debug)]
enum Entry {
    Upload(Upload<'static>, Vec<u8>),
    Copy(LocalCopy),
    LoadClut(ClutLoad),
    Draw(DrawState, Vec<Vertex>),
}

impl Log {
    pub(super) fn push(&mut self, command: &Command<'_>) {
        let (entry, bytes) = match *command {
            Command::Upload(upload) => {
                (Entry::Upload(upload.with_data(&[]), upload.data.into()), upload.data.len())
            }
            Command::Copy(copy) => (Entry::Copy(copy), 0),
            Command::LoadClut(load) => (Entry::LoadClut(load), 0),
            Command::Draw(draw) => {
                (Entry::Draw(*draw.state, draw.vertices.into()), size_of_val(draw.vertices))
            }
            other => unimplemented!("{other:?} is newer than this version of the harness"),
        };
        self.entries.push(entry);
        self.bytes += bytes;
    }

    pub(super) fn is_empty(&self) -> bool {
        self.entries.is_empty()
    }

    pub(super) fn is_full(&self) -> bool {
        self.entries.len() >= MAX_COMMANDS || self.bytes >= MAX_BYTES
    }

    pub(super) fn commands(&self) -> impl Iterator<Item = Command<'_>> {
        self.entries.iter().map(|entry| match entry {
            Entry::Upload(upload, data) => Command::Upload(upload.with_data(data)),
            Entry::Copy(copy) => Command::Copy(*copy),
            Entry::LoadClut(load) => Command::LoadClut(*load),
            Entry::Draw(state, vertices) => Command::Draw(Draw::new(state, vertices)),
        })
    }
}
