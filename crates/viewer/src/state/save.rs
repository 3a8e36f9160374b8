//! Saving what is on show.

use std::path::{Path, PathBuf};

use files::Error;
use gs::Picture;

use super::State;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Format {
    Png,
    Dump,
    Scene,
}

impl Format {
    pub(crate) const ALL: [Self; 3] = [Self::Png, Self::Dump, Self::Scene];

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Png => "PNG",
            Self::Dump => "Dump",
            Self::Scene => "Scene file",
        }
    }

    pub(crate) fn extension(self) -> &'static str {
        match self {
            Self::Png => "png",
            Self::Dump => "gs",
            Self::Scene => "toml",
        }
    }

    /// The format that a file's name asks for.
    pub(crate) fn of(path: &Path) -> Option<Self> {
        let extension = path.extension()?;
        Self::ALL.into_iter().find(|format| extension.eq_ignore_ascii_case(format.extension()))
    }
}

impl State {
    pub(crate) fn can_save(&self, format: Format) -> bool {
        self.document.as_ref().is_some_and(|document| match format {
            Format::Png => matches!(self.picture(self.source), Some(Ok(_))),
            Format::Dump => document.subject.program().is_some(),
            Format::Scene => document.subject.scene().is_some(),
        })
    }

    /// Writes the picture on show, or the whole scene as a dump or a scene file.
    pub(crate) fn save(&self, format: Format, path: &Path) -> Result<(), Error> {
        let nothing = || Error::new(path, format!("this cannot be saved as a {}", format.name()));
        let subject = &self.document.as_ref().ok_or_else(nothing)?.subject;
        let golden = self.golden.as_ref().and_then(|(_, golden)| golden.path.as_deref());
        let others = [self.path(), golden, self.actual.path.as_deref()].into_iter().flatten();
        files::protect_inputs(subject.inputs().iter().map(PathBuf::as_path).chain(others), [path])?;
        match format {
            Format::Png => {
                let picture = self.picture(self.source).and_then(Result::ok).ok_or_else(nothing)?;
                harness::write_png(path, &Picture::clone(&picture).opaque())
            }
            Format::Scene => subject.scene().ok_or_else(nothing)?.save(path),
            Format::Dump => {
                let program = subject.program().ok_or_else(nothing)?;
                let mut output = files::Output::create(path)?;
                let written = match subject.case() {
                    Some(case) => case.write_dump(&mut output),
                    None => program.write_dump(&mut output),
                };
                written.map_err(|error| Error::io(path, "write", &error))?;
                output.commit()
            }
        }
    }
}
