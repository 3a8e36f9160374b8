//! What `replay` plays: a dump, or a scene as its dump.

use std::io::Read;
use std::path::{Path, PathBuf};

use files::Encoding;
use gs::Profile;
use gs_dump::{Reader, Record};
use harness::inspect::Subject;

use crate::ui;

/// A dump does not go through [`Subject`], which would hold a piped one in memory.
pub(crate) struct Source<'a> {
    path: &'a Path,
    scene: Option<Subject>,
    pub(crate) profile: Profile,
}

impl<'a> Source<'a> {
    pub(crate) fn new(
        path: &'a Path,
        encoding: Option<Encoding>,
        profile: Option<Profile>,
    ) -> Result<Self, files::Error> {
        let may_be_scene = path.is_dir() || !path.exists() || files::has_extension(path, &["toml"]);
        let scene = may_be_scene.then(|| Subject::open(path, encoding)).transpose()?;
        let programs = scene.iter().filter_map(Subject::program);
        programs.flat_map(|program| &program.warnings).for_each(ui::warn);
        let profile = profile.or(scene.as_ref().map(Subject::profile)).unwrap_or_default();
        Ok(Self { path, scene, profile })
    }

    pub(crate) fn inputs(&self) -> Vec<&Path> {
        let of_scene = self.scene.iter().flat_map(Subject::inputs).map(PathBuf::as_path);
        of_scene.chain(self.scene.is_none().then_some(self.path)).collect()
    }

    pub(crate) fn open(
        &'a self,
        progress: impl FnMut(f64) + 'a,
    ) -> Result<Box<dyn Read + 'a>, files::Error> {
        match &self.scene {
            Some(scene) => scene.dump(progress),
            None => gs_dump::open_watched(self.path, progress),
        }
    }

    /// The vsyncs, unless it comes down a pipe and so can be read only once.
    pub(crate) fn count_frames(&self) -> Result<Option<u64>, files::Error> {
        if self.scene.is_none() && !self.path.is_file() {
            return Ok(None);
        }
        let named = |error| files::Error::new(self.path, error);
        let (_, mut records) = Reader::new(self.open(|_| {})?).map_err(named)?;
        let count = |frames, record: Result<_, _>| Ok(frames + u64::from(record? == Record::Vsync));
        records.try_fold(0, count).map(Some).map_err(named)
    }
}
