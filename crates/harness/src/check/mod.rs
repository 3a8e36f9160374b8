//! Running scenes on an emulator, judging its pictures, and naming what it got wrong.
//!
//! An emulator written in Rust implements [`Emulator`], and gets the suite as one of its tests:
//!
//! ```
//! use gs::{Backend, Gs, Memory, Path};
//! use harness::check::{Check, Emulator};
//!
//! struct Mine;
//!
//! impl Emulator for Mine {
//!     fn run(&mut self, memory: &Memory, packet: &[u8]) -> Memory {
//!         let mut gs = Gs::new(gs_soft::Soft::new()); // Your GS here.
//!         gs.backend().load(memory);
//!         gs.transfer(Path::Three, packet).unwrap();
//!         gs.memory().unwrap().clone()
//!     }
//! }
//!
//! Check::suite().filter("clut-*")?.emulator(&mut Mine)?.assert_passed();
//! # Ok::<(), harness::check::Error>(())
//! ```

mod export;
mod report;
mod run;
mod select;

use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};

pub use diagnose::Finding;
use judge::Blessed;
use play::parallel;
pub use play::{Command, Emulator, Error};
pub use report::Report;
use scene::Tier;
pub use select::Shard;
use select::{Pattern, Selection};
pub use trial::{Outcome, Status};
use trial::{Trial, folder};

/// A choice of scenes, to run on one of our backends or on an emulator.
pub struct Check {
    trials: Vec<Trial>,
    /// Every file that the scenes were read from.
    inputs: Vec<PathBuf>,
    /// The inputs, but for the goldens.
    sources: files::Roles,
    warnings: Vec<String>,
    selection: Selection,
    known_failures: Vec<Pattern>,
    jobs: NonZeroUsize,
    progress: Box<dyn Fn(usize) + Send + Sync>,
    stop: Arc<AtomicBool>,
}

impl Check {
    /// The core tier of the built-in suite.
    pub fn suite() -> Self {
        Self::of(suite::cases().iter().map(Trial::built_in).collect()).tiers(&[Tier::Core])
    }

    /// The scene files and dumps in and below `folder`, of every tier, each with its golden.
    pub fn folder(folder: impl AsRef<Path>) -> Result<Self, Error> {
        let folder::Contents { trials, inputs, sources, warnings } = folder::read(folder.as_ref())?;
        Ok(Self { inputs, sources, warnings, ..Self::of(trials) })
    }

    fn of(trials: Vec<Trial>) -> Self {
        Self {
            trials,
            inputs: Vec::new(),
            sources: files::Roles::new(),
            warnings: Vec::new(),
            selection: Selection::default(),
            known_failures: Vec::new(),
            jobs: std::thread::available_parallelism().unwrap_or(NonZeroUsize::MIN),
            progress: Box::new(|_| {}),
            stop: Arc::default(),
        }
    }

    /// Chooses the scenes of these tiers.
    #[must_use]
    pub fn tiers(mut self, tiers: &[Tier]) -> Self {
        self.selection.tiers = Some(tiers.to_vec());
        self
    }

    /// Keeps the scenes whose names match `glob`, or an earlier filter.
    pub fn filter(mut self, glob: &str) -> Result<Self, Error> {
        self.selection.filters.push(Pattern::new(glob)?);
        Ok(self)
    }

    /// Keeps one share of the scenes that are otherwise chosen.
    #[must_use]
    pub fn shard(mut self, shard: Shard) -> Self {
        self.selection.shard = Some(shard);
        self
    }

    /// Reads a list of scenes that are known to fail: a name or a glob on each line, and comments
    /// after `#`. The check then passes only if exactly those fail.
    pub fn expect_failures(mut self, list: impl AsRef<Path>) -> Result<Self, Error> {
        let list = list.as_ref();
        self.known_failures = select::read_list(list)?;
        for pattern in &self.known_failures {
            if !self.trials.iter().any(|trial| pattern.matches(&trial.name)) {
                self.warnings.push(format!("{}: no scene is named {pattern}", list.display()));
            }
        }
        self.inputs.push(list.to_owned());
        self.sources.input(list, "the input list of known failures");
        Ok(self)
    }

    /// Sets how many scenes run at once. By default, one for each processor.
    #[must_use]
    pub fn jobs(self, jobs: NonZeroUsize) -> Self {
        Self { jobs, ..self }
    }

    /// Calls `progress` after each scene, with the number that are done.
    #[must_use]
    pub fn on_progress(self, progress: impl Fn(usize) + Send + Sync + 'static) -> Self {
        Self { progress: Box::new(progress), ..self }
    }

    /// Makes a run end its processes and return [`Error::Stopped`] once `flag` is set.
    #[must_use]
    pub fn stop_on(self, flag: Arc<AtomicBool>) -> Self {
        Self { stop: flag, ..self }
    }

    /// The names of the chosen scenes. It is an error if the tiers and filters leave none.
    pub fn names(&self) -> Result<Vec<&str>, Error> {
        Ok(self.chosen()?.into_iter().map(|trial| trial.name.as_str()).collect())
    }

    /// The scene files, dumps, fonts, goldens and list that the check reads.
    pub fn inputs(&self) -> &[PathBuf] {
        &self.inputs
    }

    /// The [`inputs`](Self::inputs) with the part that each plays, for a caller to add its outputs.
    pub fn roles(&self) -> files::Roles {
        let mut roles = self.sources.clone();
        for trial in &self.trials {
            if let Ok(golden) = trial.golden() {
                roles.input(golden.path(), format!("an input, the golden of {}", trial.name));
            }
        }
        roles
    }

    /// What the author of the scenes, or of the list of failures, should be told.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// Makes what the software model draws the golden of each chosen scene of a folder.
    pub fn bless(&self) -> Result<Vec<(PathBuf, Blessed)>, Error> {
        let mut roles = self.sources.clone();
        let chosen = self.names()?;
        for trial in &self.trials {
            let (path, role) = (trial.golden()?.path(), format!("the golden of {}", trial.name));
            match chosen.contains(&trial.name.as_str()) {
                true => roles.output(path, role),
                false => roles.input(path, role),
            };
        }
        roles.check()?;
        // All are drawn first, so that a bad file leaves every golden as it was.
        let drawn = self.each(|trial| Ok((trial.golden()?.clone(), trial.draw_golden()?)))?;
        let bless = |(golden, picture): &(crate::Golden, _)| {
            Ok((golden.path().to_owned(), golden.bless(picture)?))
        };
        drawn.iter().map(bless).collect()
    }

    fn chosen(&self) -> Result<Vec<&Trial>, Error> {
        self.selection.apply(&self.trials)
    }

    /// Does `work` for each chosen scene, several at once. The first error ends the run.
    fn each<T: Send>(
        &self,
        work: impl Fn(&Trial) -> Result<T, Error> + Sync,
    ) -> Result<Vec<T>, Error> {
        let done = AtomicUsize::new(0);
        parallel::try_map(&self.chosen()?, self.jobs, |trial| {
            if self.stop.load(Ordering::Relaxed) {
                return Err(Error::Stopped);
            }
            let result = work(trial)?;
            (self.progress)(done.fetch_add(1, Ordering::Relaxed) + 1);
            Ok(result)
        })
    }
}
