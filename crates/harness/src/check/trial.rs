//! One scene of a check, wherever it came from.

use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use gs::display::Privileged;
use gs::{Backend, Memory, Picture, Profile};
use gs_soft::Soft;

use super::Error;
use crate::faults::Fault;
use crate::scene::Tier;
use crate::suite::{self, Case};
use crate::{Golden, Program, Replay, Tolerance, compare};

/// Far more than a game's dump of a few frames takes.
const MAX_UNPACKED_DUMP: u64 = 8 << 30;

#[derive(Clone, Debug)]
pub(super) struct Trial {
    pub(super) name: String,
    pub(super) description: String,
    pub(super) tier: Tier,
    pub(super) tolerance: Tolerance,
    pub(super) source: Source,
}

#[derive(Clone, Debug)]
pub(super) enum Source {
    BuiltIn(&'static Case),
    Scene { path: PathBuf, golden: Golden, program: Arc<Program>, profile: Profile },
    Dump { path: PathBuf, golden: Golden },
}

impl Trial {
    pub(super) fn built_in(case: &'static Case) -> Self {
        Self {
            name: case.name().into(),
            description: case.description().into(),
            tier: case.tier(),
            tolerance: case.tolerance(),
            source: Source::BuiltIn(case),
        }
    }

    /// The file that it was read from.
    pub(super) fn path(&self) -> Option<&Path> {
        match &self.source {
            Source::BuiltIn(_) => None,
            Source::Scene { path, .. } | Source::Dump { path, .. } => Some(path),
        }
    }

    pub(super) fn golden(&self) -> Result<&Golden, Error> {
        match &self.source {
            Source::BuiltIn(_) => Err(Error::Usage("the built-in suite has no goldens".into())),
            Source::Scene { golden, .. } | Source::Dump { golden, .. } => Ok(golden),
        }
    }

    /// Its GIF data, unless it is a dump.
    pub(super) fn program(&self) -> Option<&Program> {
        match &self.source {
            Source::BuiltIn(case) => Some(case.program()),
            Source::Scene { program, .. } => Some(program),
            Source::Dump { .. } => None,
        }
    }

    /// What memory holds before [`program`](Self::program).
    pub(super) fn memory(&self) -> Memory {
        match self.source {
            Source::BuiltIn(_) => suite::unused_memory().clone(),
            _ => Memory::new(),
        }
    }

    /// The profiles that an emulator may follow. The first is that of the expected picture.
    pub(super) fn profiles(&self) -> Vec<Profile> {
        let own = match self.source {
            Source::BuiltIn(case) => case.profile(),
            Source::Scene { profile, .. } => profile,
            Source::Dump { .. } => Profile::Ideal,
        };
        let others = Profile::ALL.iter().copied().filter(|&other| other != own);
        std::iter::once(own).chain(others.filter(|_| self.tier == Tier::Core)).collect()
    }

    /// The right picture, unless its golden has yet to be made.
    pub(super) fn expected(&self) -> Result<Option<Picture>, Error> {
        if let Source::BuiltIn(case) = self.source {
            return Ok(Some(case.expected().clone()));
        }
        let golden = self.golden()?;
        Ok(golden.path().exists().then(|| golden.read()).transpose()?)
    }

    /// The right picture in the other profiles. A golden that the model did not draw has none.
    pub(super) fn alternatives(&self, expected: &Picture) -> Result<Vec<Picture>, Error> {
        match self.source {
            Source::BuiltIn(case) => Ok(case.answers()[1..].to_vec()),
            _ if self.draw_golden()? != *expected => Ok(Vec::new()),
            _ => self.profiles()[1..].iter().map(|&other| self.draw(Soft::new(), other)).collect(),
        }
    }

    pub(super) fn draw_golden(&self) -> Result<Picture, Error> {
        self.draw(Soft::new(), self.profiles()[0])
    }

    pub(super) fn draw(&self, backend: impl Backend, profile: Profile) -> Result<Picture, Error> {
        Ok(self.draw_with_warnings(backend, profile)?.0)
    }

    pub(super) fn draw_with_warnings(
        &self,
        mut backend: impl Backend,
        profile: Profile,
    ) -> Result<(Picture, Vec<String>), Error> {
        let path = self.path().unwrap_or(Path::new(&self.name));
        let Some(program) = self.program() else {
            let mut replay = Replay::new(path, files::open(path)?, backend, profile)?;
            let picture = replay.last_picture()?;
            replay.memory()?;
            return Ok((picture, replay.warnings()));
        };
        match self.source {
            Source::BuiltIn(_) => backend.load(suite::unused_memory()),
            _ => backend.load(&Memory::new()),
        }
        let mut gs = program.play(backend, profile).map_err(|e| files::Error::new(path, e))?;
        let picture = program.picture(gs.memory().map_err(|e| files::Error::new(path, e))?);
        let warnings = gs.warnings().iter().map(|text| format!("{}: {text}", path.display()));
        Ok((picture, warnings.collect()))
    }

    /// What the model draws if it has `faults`. A dump is not simulated.
    pub(super) fn simulate(&self, faults: &[Fault], profile: Profile) -> Option<Picture> {
        if let Source::BuiltIn(case) = self.source {
            return Some(case.simulate(faults, profile));
        }
        let program = self.program()?;
        let memory = crate::faults::run(faults, profile, Memory::new(), program.packet.as_bytes());
        Some(program.picture(&memory.ok()?))
    }

    /// Whether `fault` by itself takes the picture out of tolerance.
    pub(super) fn is_broken_by(&self, fault: Fault) -> bool {
        if let Source::BuiltIn(case) = self.source {
            return case.is_broken_by(fault);
        }
        let [right, faulty] = [&[][..], &[fault]].map(|set| self.simulate(set, self.profiles()[0]));
        right.zip(faulty).is_some_and(|(a, b)| compare(&a, &b, self.tolerance).is_some())
    }

    /// Writes the scene as an uncompressed dump.
    pub(super) fn write_dump(&self, to: &Path, mut output: impl Write) -> Result<(), Error> {
        let written = match &self.source {
            Source::BuiltIn(case) => case.write_dump(output),
            Source::Scene { program, .. } => program.write_dump(output),
            Source::Dump { path, .. } => return Ok(unpack(path, &mut output)?),
        };
        Ok(written.map_err(|error| files::Error::io(to, "write", &error))?)
    }

    /// The picture that is displayed if the scene leaves `memory`.
    pub(super) fn picture_in(&self, memory: &Memory) -> Result<Option<Picture>, Error> {
        match &self.source {
            Source::Dump { path, .. } => Ok(last_display(path)?.picture(memory)),
            _ => Ok(self.program().map(|program| program.picture(memory))),
        }
    }

    /// Its name, made safe for a file's on any system.
    pub(super) fn file_stem(&self) -> String {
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
