//! The built-in suite: small scenes with known answers.
//!
//! Each [`Case`] sets every register and uploads everything that it reads, so its picture does not
//! depend on what the GS did before. Only the first tier counts on a GS that has just been reset.
//! Memory that a scene does not use holds [`unused_memory`].

mod art;
mod chart;
mod pins;
mod probe;
mod random;
mod rewrite;
mod scenes;

use std::collections::BTreeMap;
use std::io::{self, Write};
use std::panic::UnwindSafe;
use std::sync::{LazyLock, Mutex, OnceLock};

use gs::{Memory, Picture, Profile};
use gs_soft::{Clut, Hardware, Plain};

use judge::Tolerance;
use program::Program;
use scene::Tier;

#[doc(hidden)]
pub use pins::is_pinned;

/// The newest edition of the suite. A scene keeps its name, its tier and its edition for good, and
/// never becomes stricter.
pub const EDITION: u32 = 2;

const UNPOISONED: &str = "nothing panics while it holds the lock";

/// Makes a scene's program when that is first wanted, so that finding one scene costs little.
trait Recipe<T>: FnOnce() -> T + Send + UnwindSafe + 'static {}

impl<T, F: FnOnce() -> T + Send + UnwindSafe + 'static> Recipe<T> for F {}

/// One scene of the suite.
#[derive(Debug)]
pub struct Case {
    name: String,
    description: String,
    tier: Tier,
    edition: u32,
    lesson: Option<&'static str>,
    tolerance: Tolerance,
    program: LazyLock<Program, Box<dyn Recipe<Program>>>,
    answers: OnceLock<Vec<Picture>>,
}

/// Every scene of the core and console tiers, edition by edition.
pub fn cases() -> &'static [Case] {
    let is_general = |case: &Case| matches!(case.tier, Tier::Core | Tier::Console);
    &all()[..all().partition_point(is_general)]
}

/// The [`cases`], and then the scenes of the first and upscale tiers.
pub fn all() -> &'static [Case] {
    static CASES: LazyLock<Vec<Case>> = LazyLock::new(scenes::all);
    &CASES
}

/// The first `count` scenes of the random tier for `seed`. Each is named `random-SEED-NUMBER`, is
/// always the same, and is kept until the process ends.
pub fn random(seed: u64, count: u32) -> Vec<&'static Case> {
    (0..count).map(|number| random_case(seed, number)).collect()
}

fn random_case(seed: u64, number: u32) -> &'static Case {
    static MADE: Mutex<BTreeMap<(u64, u32), &Case>> = Mutex::new(BTreeMap::new());
    MADE.lock().expect(UNPOISONED).entry((seed, number)).or_insert_with(|| {
        let about =
            format!("Features, shapes and transfers at random: number {number} of seed {seed}.");
        let (name, program) =
            (format!("random-{seed}-{number}"), move || random::program(seed, number));
        Box::leak(Box::new(Case::new(name, about, Tier::Random, program)))
    })
}

/// What memory holds before a scene: noise in which no nibble is zero, so that a read from the
/// wrong place cannot pass for a clear texel.
pub fn unused_memory() -> &'static Memory {
    static MEMORY: LazyLock<Memory> = LazyLock::new(art::pattern);
    &MEMORY
}

impl Case {
    fn new(name: String, description: String, tier: Tier, recipe: impl Recipe<Program>) -> Self {
        let program = LazyLock::new(Box::new(recipe) as Box<dyn Recipe<Program>>);
        let (edition, tolerance) = (EDITION, Tolerance::EXACT);
        let (lesson, answers) = Default::default();
        Self { name, description, tier, edition, lesson, tolerance, program, answers }
    }

    /// The scene with this name, in any tier.
    pub fn named(name: &str) -> Option<&'static Self> {
        let Some((seed, number)) = name.strip_prefix("random-").and_then(|n| n.split_once('-'))
        else {
            return all().iter().find(|case| case.name == name);
        };
        Some(random_case(seed.parse().ok()?, number.parse().ok()?)).filter(|case| case.name == name)
    }

    /// Its name, which is also a valid file name, such as `clut-csa-two`.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// A sentence on what it tests.
    pub fn description(&self) -> &str {
        &self.description
    }

    /// Who is expected to pass it.
    pub fn tier(&self) -> Tier {
        self.tier
    }

    /// The [`EDITION`] that brought it. A job that was set up for an earlier one need not pass it.
    pub fn edition(&self) -> u32 {
        self.edition
    }

    /// For a rung of the first tier: what to implement in order to pass it, as a sentence. The
    /// rungs are in order in [`all`].
    pub fn lesson(&self) -> Option<&str> {
        self.lesson
    }

    /// How far a right picture may be from an answer.
    pub fn tolerance(&self) -> Tolerance {
        self.tolerance
    }

    /// Its GIF data, and the frame that is judged.
    pub fn program(&self) -> &Program {
        &self.program
    }

    /// The profile in which [`expected`](Self::expected) is drawn.
    pub fn profile(&self) -> Profile {
        self.profiles()[0]
    }

    /// The right picture. In the core tier, what the other profile draws is right too.
    pub fn expected(&self) -> &Picture {
        &self.answers()[0]
    }

    /// Writes an uncompressed PCSX2 dump that starts from [`unused_memory`].
    pub fn write_dump(&self, output: impl Write) -> io::Result<()> {
        self.program.write_dump_from(unused_memory(), output)
    }

    /// The profiles that an emulator may follow.
    pub(crate) fn profiles(&self) -> &'static [Profile] {
        match self.tier {
            Tier::Console => &[Profile::Console],
            _ => &[Profile::Ideal, Profile::Console],
        }
    }

    /// The picture in each profile that an emulator may follow.
    #[doc(hidden)]
    pub fn answers(&self) -> &[Picture] {
        let draw = || self.profiles().iter().map(|&profile| self.draw(profile)).collect();
        self.answers.get_or_init(draw)
    }

    /// What the plain model draws.
    fn draw(&self, profile: Profile) -> Picture {
        // Getting 4 MiB from the system takes longer than drawing a scene.
        static SPARE: Mutex<Vec<Memory>> = Mutex::new(Vec::new());
        let mut memory = SPARE.lock().expect(UNPOISONED).pop().unwrap_or_default();
        memory.clone_from(unused_memory());
        let played = self.program.play(Plain::resume(Hardware, memory, Clut::default()), profile);
        let memory =
            played.expect("a built-in scene is a good packet").into_backend().into_memory();
        let picture = self.program.picture(&memory);
        SPARE.lock().expect(UNPOISONED).push(memory);
        picture
    }
}
