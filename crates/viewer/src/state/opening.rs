//! What opening a file does to the state.

use std::path::{Path, PathBuf};

use font::OpenOptions;
use harness::scene::Scene;

use super::document::{Opened, Request};
use super::{Content, Source, State};
use crate::lane::Same;

impl State {
    /// Opens a scene, a dump, a font or an emulator's picture, whichever the file is.
    pub(crate) fn open(&mut self, path: PathBuf) {
        self.error = None;
        self.request(path, false);
    }

    pub(super) fn request(&mut self, path: PathBuf, picture: bool) {
        self.waiting.push_back(Request { path, picture, options: self.first_run.open.clone() });
    }

    /// Reads the scene or dump, its fonts and the emulator's picture again.
    pub(crate) fn reload(&mut self) {
        self.recipe.edition += 1;
        self.path().map(Path::to_owned).into_iter().for_each(|path| self.open(path));
        self.actual.path.clone().into_iter().for_each(|path| self.request(path, true));
    }

    /// Leaves the scene file or dump for live text.
    pub(crate) fn start_live_text(&mut self) {
        self.recipe.content = Content::Scene(Box::new(Scene::text(self.first_run.clone())), None);
    }

    /// Stops loading, and goes back to what is on show.
    pub(crate) fn cancel(&mut self) {
        self.waiting.clear();
        match &self.document {
            Some(document) => self.recipe = document.recipe.clone(),
            None => self.start_live_text(),
        }
    }

    pub(super) fn adopt(&mut self, opened: Opened) {
        match opened {
            Opened::Picture(picture) => {
                (self.actual, self.source, self.pair) = (picture, Source::Emulator, None);
            }
            Opened::Font(path) => self.set_font(path),
            Opened::Subject(subject, golden) => {
                let (profile, font) = std::mem::take(&mut self.forced);
                self.recipe.profile = profile.unwrap_or(subject.profile());
                self.recipe.edition += 1;
                self.recipe.content = match subject.scene() {
                    Some(scene) => {
                        Content::Scene(scene.clone().into(), Some(subject.path().into()))
                    }
                    None => Content::Fixed(Same::new(*subject)),
                };
                self.golden = Some((self.recipe.content.clone(), golden));
                if let Some(font) = font.filter(|_| self.runs().next().is_some()) {
                    self.set_font(font);
                }
            }
        }
    }

    /// Sets every run in the font, or starts live text in it if there is none.
    fn set_font(&mut self, path: PathBuf) {
        self.first_run.font = Some(path);
        self.recipe.edition += 1;
        if self.runs().next().is_none() {
            self.start_live_text();
        }
        let (font, open): (_, OpenOptions) =
            (self.first_run.font.clone(), self.first_run.open.clone());
        self.runs().for_each(|run| (run.font, run.open) = (font.clone(), open.clone()));
    }
}
