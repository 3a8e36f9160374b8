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

mod bless;
mod conclude;
mod export;
mod flaws;
mod known;
mod report;
mod run;
mod select;
mod watchdog;

use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};

pub use diagnose::{Allowance, Example, Finding, Smallest, UnknownAllowance};
pub use export::Export;
use files::Encoding;
use gs::Rect;
use known::List;
pub use known::Updated;
use play::parallel;
pub use play::{Command, Emulator, Error};
pub use report::{Report, ReportFolder};
use scene::Tier;
pub use select::Shard;
use select::{Pattern, Selection};
pub use trial::{Outcome, Status};
use trial::{Trial, folder};
pub use upscale::Scale;

/// A choice of scenes, to run on one of our backends or on an emulator.
pub struct Check {
    trials: Vec<Trial>,
    is_suite: bool,
    /// Every file that the scenes were read from.
    inputs: Vec<PathBuf>,
    /// The inputs, but for the goldens.
    sources: files::Roles,
    warnings: Vec<String>,
    selection: Selection,
    encoding: Option<Encoding>,
    known_failures: Option<List>,
    allowances: Vec<Allowance>,
    crop: Option<Rect>,
    scale: Option<Scale>,
    jobs: NonZeroUsize,
    progress: Box<dyn Fn(usize) + Send + Sync>,
    experiments: Option<usize>,
    on_experiment: Box<dyn Fn(usize, usize) + Send + Sync>,
    stop: Arc<AtomicBool>,
}

impl Check {
    /// The core tier of the built-in suite.
    pub fn suite() -> Self {
        let mut trials: Vec<_> = suite::all().iter().map(Trial::built_in).collect();
        // The ladder needs a GS on which nothing else has been drawn.
        trials.sort_by_key(|trial| trial.tier != Tier::First);
        Self { is_suite: true, ..Self::of(trials) }.tiers(&[Tier::Core])
    }

    /// The scene files and dumps in and below `folder`, of every tier, each with its golden.
    pub fn folder(folder: impl AsRef<Path>) -> Result<Self, Error> {
        Self::open(&[folder], None)
    }

    /// The scenes of several folders, scene files, dumps and built-in scenes' names. `encoding` is
    /// that of the scene files that are not in Unicode.
    pub fn open(paths: &[impl AsRef<Path>], encoding: Option<Encoding>) -> Result<Self, Error> {
        let folder::Contents { trials, inputs, sources, warnings } = folder::read(paths, encoding)?;
        Ok(Self { inputs, sources, warnings, encoding, ..Self::of(trials) })
    }

    /// Chooses the random tier. Of the suite, that is `count` programs drawn from rules that are
    /// exact; the same `seed` gives the same ones.
    #[must_use]
    pub fn random(mut self, seed: u64, count: u32) -> Self {
        if self.is_suite {
            self.trials = suite::random(seed, count).into_iter().map(Trial::built_in).collect();
        }
        self.tiers(&[Tier::Random])
    }

    /// Sets the encoding of a list of known failures that is not in Unicode.
    #[must_use]
    pub fn encoding(self, encoding: Encoding) -> Self {
        Self { encoding: Some(encoding), ..self }
    }

    fn of(trials: Vec<Trial>) -> Self {
        Self {
            trials,
            is_suite: false,
            inputs: Vec::new(),
            sources: files::Roles::new(),
            warnings: Vec::new(),
            selection: Selection::default(),
            encoding: None,
            known_failures: None,
            allowances: Vec::new(),
            crop: None,
            scale: None,
            jobs: std::thread::available_parallelism().unwrap_or(NonZeroUsize::MIN),
            progress: Box::new(|_| {}),
            experiments: None,
            on_experiment: Box::new(|_, _| {}),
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

    /// Leaves out the scenes that came after this edition of the suite.
    pub fn edition(mut self, edition: u32) -> Result<Self, Error> {
        if !(1..=suite::EDITION).contains(&edition) {
            let known = format!("this Glyphsynth has editions 1 to {}", suite::EDITION);
            return Err(Error::Usage(format!("there is no edition {edition}: {known}")));
        }
        self.selection.edition = Some(edition);
        Ok(self)
    }

    /// Reads a list of scenes that are known to fail: a name or a glob on each line, and comments
    /// after `#`. The check then passes only if exactly those fail, and in no worse a way than the
    /// list says. Scenes of a later edition than the list's do not count (`docs/ci.md`).
    pub fn expect_failures(self, list: impl AsRef<Path>) -> Result<Self, Error> {
        let list = List::read(list.as_ref(), self.encoding)?;
        Ok(self.with_list(list))
    }

    /// As [`expect_failures`](Self::expect_failures), but a list that does not exist yet is empty.
    /// [`update_failures`](Self::update_failures) then makes it.
    pub fn expect_failures_if_any(self, list: impl AsRef<Path>) -> Result<Self, Error> {
        match list.as_ref() {
            list if list.exists() => self.expect_failures(list),
            list => Ok(self.with_list(List::empty(list))),
        }
    }

    fn with_list(mut self, list: List) -> Self {
        self.warnings.extend(list.warnings(&self.trials));
        self.inputs.push(list.path().to_owned());
        self.sources.input(list.path(), "the input list of known failures");
        Self { known_failures: Some(list), ..self }
    }

    /// Passes the scenes that differ only in this way, or in those allowed before.
    #[must_use]
    pub fn allow(mut self, allowance: Allowance) -> Self {
        self.allowances.push(allowance);
        self
    }

    /// Judges only this part of each screenshot, instead of looking for the frame in it.
    #[must_use]
    pub fn crop(self, area: Rect) -> Self {
        Self { crop: Some(area), ..self }
    }

    /// Takes an emulator's frames to be `scale` times the native size, and judges them against the
    /// ideal upscaled picture. Goldens play no part. Of the suite, this chooses the upscale tier,
    /// until [`tiers`](Self::tiers) says otherwise.
    #[must_use]
    pub fn upscale(self, scale: Scale) -> Self {
        let check = Self { scale: Some(scale), ..self };
        if check.is_suite { check.tiers(&[Tier::Upscale]) } else { check }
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

    /// Sets how often the diagnosis may run the emulator again. By default its experiments take
    /// about as long as the scenes did, and a check that passes makes none.
    #[must_use]
    pub fn experiments(self, runs: usize) -> Self {
        Self { experiments: Some(runs), ..self }
    }

    /// Calls `progress` after each experiment, with the number made and the most there may be.
    #[must_use]
    pub fn on_experiment(self, progress: impl Fn(usize, usize) + Send + Sync + 'static) -> Self {
        Self { on_experiment: Box::new(progress), ..self }
    }

    /// Makes a run end its processes and return [`Error::Stopped`] once `flag` is set. If every
    /// scene has been judged by then, it returns a report with as much of the diagnosis as is known.
    #[must_use]
    pub fn stop_on(self, flag: Arc<AtomicBool>) -> Self {
        Self { stop: flag, ..self }
    }

    /// The names of the chosen scenes. It is an error if the tiers and filters leave none.
    pub fn names(&self) -> Result<Vec<&str>, Error> {
        Ok(self.chosen()?.into_iter().map(|trial| trial.name.as_str()).collect())
    }

    /// The name, tier and description of each chosen scene.
    pub fn list(&self) -> Result<Vec<(&str, Tier, &str)>, Error> {
        Ok(self.chosen()?.into_iter().map(|it| (&*it.name, it.tier, &*it.description)).collect())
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
