//! Writes each distinct texture and palette of a dump as a PNG.

mod gallery;
mod index;
mod item;
mod options;
mod watched;

use std::collections::HashMap;
use std::path::Path;

use files::Error;
use gs::{Backend, BackendError, Command, Draw, Memory};
use gs_dump::Player;
use gs_soft::Soft;

use super::texture::{footprint, last_used_level};
use super::{Position, Subject, Texture};
use gallery::Gallery;
pub use options::{Extracted, Extraction};
use watched::{Use, Watched};

/// Bounds the memory of the textures being watched, at about five bytes a texel.
const MAX_WATCHED_TEXELS: u64 = 16 << 20;
const MAX_WATCHED: usize = 4096;

impl Extraction {
    /// Plays `subject` as it is read, and fills `folder` with the pictures, `index.json` and
    /// `index.html`. `progress` is told fractions from 0 to 1.
    pub fn run(
        &self,
        subject: &Subject,
        folder: &Path,
        mut progress: impl FnMut(f64),
    ) -> Result<Extracted, Error> {
        let (start, mut records) = subject.records()?;
        let collector = Collector {
            soft: Soft::new(),
            position: Position::START,
            watched: HashMap::new(),
            watched_texels: 0,
            every_change: self.every_change,
            gallery: Gallery::new(self, subject, folder)?,
        };
        let mut player = Player::new(collector, self.profile.unwrap_or(subject.profile()), &start);
        // Asking for the backend ends a draw, so that is done only where one ends anyway.
        let mut played = Ok(());
        while let Some(record) = records.next() {
            let vsync = matches!(record, Ok(gs_dump::Record::Vsync));
            played = record.and_then(|record| player.play(&record).map_err(|e| subject.error(e)));
            if played.is_err() || (vsync && player.gs().backend().gallery.is_closed()) {
                break;
            }
            progress(records.progress());
        }
        let mut warnings = records.warnings();
        warnings.extend(player.warnings().iter().map(ToString::to_string));

        // What came before a bad packet still gets its index.
        let mut collector = player.into_gs().into_backend();
        collector.retire_oldest(usize::MAX);
        let extracted = collector.gallery.finish(warnings)?;
        played.map(|()| extracted)
    }
}

/// A backend that notes what each draw samples.
struct Collector<'a> {
    soft: Soft,
    position: Position,
    watched: HashMap<Texture, Watched>,
    watched_texels: u64,
    every_change: bool,
    gallery: Gallery<'a>,
}

impl Collector<'_> {
    fn sample(&mut self, draw: &Draw<'_>, level: u8) {
        let state = draw.state;
        let texture = Texture::new(state, level, self.soft.clut());
        let memory = self.soft.memory().expect("the software model cannot fail");
        let watched = self.watched.entry(texture).or_insert_with_key(|texture| {
            let watched = Watched::new(texture, memory);
            self.watched_texels += watched.texels();
            watched
        });
        let written = self.gallery.len();
        if let Some(finished) = watched.refresh(memory, self.every_change) {
            self.gallery.add(&finished);
        }
        for vertices in draw.primitives() {
            watched.mark(footprint(state, level, vertices));
        }
        watched.note(Use::new(state, level, self.position));
        if self.watched_texels > MAX_WATCHED_TEXELS || self.watched.len() > MAX_WATCHED {
            self.retire_oldest(self.watched.len().div_ceil(2));
        }
        // A video must not use up the limit while the font, which never changes, is still waiting.
        if self.gallery.len() > written && self.gallery.room() <= self.watched.len() {
            self.retire_oldest(usize::MAX);
        }
    }

    /// Writes out the `count` textures that have gone longest without a draw.
    fn retire_oldest(&mut self, count: usize) {
        let mut all: Vec<Watched> = self.watched.drain().map(|(_, watched)| watched).collect();
        all.sort_by_key(Watched::last_use);
        let kept = all.split_off(count.min(all.len()));
        all.sort_by_key(Watched::first_use);
        all.iter().for_each(|watched| self.gallery.add(watched));
        self.watched_texels = kept.iter().map(Watched::texels).sum();
        self.watched.extend(kept.into_iter().map(|watched| (watched.texture.clone(), watched)));
    }
}

impl Backend for Collector<'_> {
    fn load(&mut self, memory: &Memory) {
        self.soft.load(memory);
    }

    fn execute(&mut self, command: &Command<'_>) {
        self.position.advance(command);
        if self.gallery.is_closed() {
            return;
        }
        if let Command::Draw(draw) = command
            && draw.state.prim.tme()
        {
            (0..=last_used_level(draw.state)).for_each(|level| self.sample(draw, level));
        }
        self.soft.execute(command);
    }

    fn end_frame(&mut self) {
        self.position.frame += 1;
        self.soft.end_frame();
    }

    fn memory(&mut self) -> Result<&Memory, BackendError> {
        self.soft.memory()
    }
}
