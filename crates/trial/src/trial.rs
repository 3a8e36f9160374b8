//! One scene of a check, wherever it came from.

use std::path::{Path, PathBuf};
use std::sync::{Arc, LazyLock};

use files::Encoding;
use gs::{Backend, Memory, Picture, Profile};
use gs_soft::Soft;

use judge::{Golden, Tolerance};
use play::{Content, Error, Piece};
use program::{Program, Replay};
use scene::Tier;
use suite::Case;

/// One scene of a check.
#[derive(Clone, Debug)]
pub struct Trial {
    /// What filters and reports call it.
    pub name: String,
    /// What it tests.
    pub description: String,
    /// Who is expected to pass it.
    pub tier: Tier,
    /// How far a right picture may be from an answer.
    pub tolerance: Tolerance,
    /// Where it came from.
    pub source: Source,
}

/// Where a [`Trial`] came from.
#[expect(missing_docs, reason = "each variant documents its fields")]
#[derive(Clone, Debug)]
pub enum Source {
    /// The suite.
    BuiltIn(&'static Case),
    /// A scene file, with its packet, the profile of its golden, and its encoding if not Unicode.
    Scene {
        path: PathBuf,
        golden: Golden,
        program: Arc<Program>,
        profile: Profile,
        encoding: Option<Encoding>,
    },
    /// A dump, which is read afresh each time that it is played.
    Dump { path: PathBuf, golden: Golden },
}

impl Trial {
    /// A scene of the suite.
    pub fn built_in(case: &'static Case) -> Self {
        Self {
            name: case.name().into(),
            description: case.description().into(),
            tier: case.tier(),
            tolerance: case.tolerance(),
            source: Source::BuiltIn(case),
        }
    }

    /// The edition of the suite that brought it. A scene that is not of the fixed suite has none.
    pub fn edition(&self) -> Option<u32> {
        match self.source {
            Source::BuiltIn(case) if self.tier != Tier::Random => Some(case.edition()),
            _ => None,
        }
    }

    /// The file that it was read from.
    pub fn path(&self) -> Option<&Path> {
        match &self.source {
            Source::BuiltIn(_) => None,
            Source::Scene { path, .. } | Source::Dump { path, .. } => Some(path),
        }
    }

    /// The file of its expected picture. The suite has none.
    pub fn golden(&self) -> Result<&Golden, Error> {
        match &self.source {
            Source::BuiltIn(_) => Err(Error::Usage("the built-in suite has no goldens".into())),
            Source::Scene { golden, .. } | Source::Dump { golden, .. } => Ok(golden),
        }
    }

    /// Its GIF data, unless it is a dump.
    pub fn program(&self) -> Option<&Program> {
        match &self.source {
            Source::BuiltIn(case) => Some(case.program()),
            Source::Scene { program, .. } => Some(program),
            Source::Dump { .. } => None,
        }
    }

    /// What memory holds before [`program`](Self::program).
    pub fn memory(&self) -> &'static Memory {
        static ZEROS: LazyLock<Memory> = LazyLock::new(Memory::new);
        match self.source {
            Source::BuiltIn(_) => suite::unused_memory(),
            _ => &ZEROS,
        }
    }

    /// The profiles that an emulator may follow. The first is that of the expected picture.
    pub fn profiles(&self) -> Vec<Profile> {
        let own = match self.source {
            Source::BuiltIn(case) => case.profile(),
            Source::Scene { profile, .. } => profile,
            Source::Dump { .. } => Profile::Ideal,
        };
        let others = Profile::ALL.iter().copied().filter(|&other| other != own);
        std::iter::once(own).chain(others.filter(|_| self.tier != Tier::Console)).collect()
    }

    /// The right picture, unless its golden has yet to be made.
    pub fn expected(&self) -> Result<Option<Picture>, Error> {
        if let Source::BuiltIn(case) = self.source {
            return Ok(Some(case.expected().clone()));
        }
        let golden = self.golden()?;
        Ok(golden.path().exists().then(|| golden.read()).transpose()?)
    }

    /// What the software model draws in each of the [`profiles`](Self::profiles).
    pub fn answers(&self) -> Result<Vec<Picture>, Error> {
        match self.source {
            Source::BuiltIn(case) => Ok(case.answers().to_vec()),
            _ => {
                self.profiles().into_iter().map(|profile| self.draw(Soft::new(), profile)).collect()
            }
        }
    }

    /// What the software model draws.
    pub fn draw_golden(&self) -> Result<Picture, Error> {
        self.draw(Soft::new(), self.profiles()[0])
    }

    /// What `backend` draws.
    pub fn draw(&self, backend: impl Backend, profile: Profile) -> Result<Picture, Error> {
        Ok(self.draw_with_warnings(backend, profile)?.0)
    }

    /// As [`draw`](Self::draw), with what the scene asked for that is not modelled.
    pub fn draw_with_warnings(
        &self,
        mut backend: impl Backend,
        profile: Profile,
    ) -> Result<(Picture, Vec<String>), Error> {
        let path = self.path().unwrap_or(Path::new(&self.name));
        let Some(program) = self.program() else {
            let mut replay = Replay::new(path, gs_dump::open(path)?, backend, profile)?;
            let picture = replay.last_picture()?;
            replay.memory()?;
            return Ok((picture, replay.warnings()));
        };
        backend.load(self.memory());
        let mut gs = program.play(backend, profile).map_err(|e| files::Error::new(path, e))?;
        let picture = program.picture(gs.memory().map_err(|e| files::Error::new(path, e))?);
        // A built-in scene means what it asks, and its user could do nothing about it.
        let warnings = gs.warnings().iter().filter(|_| self.path().is_some());
        let warnings = warnings.map(|text| format!("{}: {text}", path.display()));
        Ok((picture, warnings.collect()))
    }

    /// What a player is given.
    pub fn piece(&self) -> Piece<'_> {
        let content = match &self.source {
            Source::BuiltIn(case) => Content::Program(case.program(), self.memory()),
            Source::Scene { program, .. } => Content::Program(program, self.memory()),
            Source::Dump { path, .. } => Content::DumpFile(path),
        };
        Piece::new(&self.name, content)
    }
}
