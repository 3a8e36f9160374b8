//! The fonts that scenes name, each opened once.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use font::{Font, OpenOptions};

use super::TextRun;

/// Fonts by path. Keep one across scenes, so that no file is read twice. Cloning is cheap.
#[derive(Clone, Debug, Default)]
pub struct Fonts {
    /// With no options, an entry serves every run that names its path.
    entries: Vec<(PathBuf, Option<OpenOptions>, Arc<Font>)>,
}

impl Fonts {
    /// No fonts yet.
    pub fn new() -> Self {
        Self::default()
    }

    /// Makes runs whose font is `name` use `font`, without opening a file.
    pub fn insert(&mut self, name: impl Into<PathBuf>, font: impl Into<Arc<Font>>) {
        self.entries.insert(0, (name.into(), None, font.into()));
    }

    /// Every file that has been read, pages and raw data included.
    pub fn files(&self) -> impl Iterator<Item = &Path> {
        self.entries.iter().flat_map(|(.., font)| font.files()).map(PathBuf::as_path)
    }

    /// Adds each of [`files`](Self::files) to the inputs of a run.
    pub fn declare(&self, roles: &mut files::Roles) {
        for (path, _, font) in &self.entries {
            for file in font.files() {
                let part = if file == path { "font" } else { "that is a page or other part of" };
                roles.input(file, format!("the input {part} {}", path.display()));
            }
        }
    }

    /// Opens the run's font, unless it is open.
    pub(super) fn load(&mut self, run: &TextRun) -> Result<(), font::Error> {
        if let Some(path) = run.font.as_ref().filter(|_| self.find(run).is_none()) {
            let font = Arc::new(Font::open(path, &run.open)?);
            self.entries.push((path.clone(), Some(run.open.clone()), font));
        }
        Ok(())
    }

    /// The font of a run that has been loaded.
    pub(super) fn of(&self, run: &TextRun) -> &Font {
        self.find(run).unwrap_or_else(|| Font::builtin())
    }

    fn find(&self, run: &TextRun) -> Option<&Font> {
        let name = run.font.as_ref()?;
        let entry = self.entries.iter().find(|(path, options, _)| {
            path == name && options.as_ref().is_none_or(|options| *options == run.open)
        });
        entry.map(|(.., font)| &**font)
    }
}
