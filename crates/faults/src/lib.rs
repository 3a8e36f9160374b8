//! Ways in which emulators get text wrong, simulated on top of the correct model.
//!
//! A [`Kind`] is one broken rule. Emulators break a rule in several ways, each of which is a
//! [`Fault`]. [`run`] draws any packet with any set of them.
//!
//! ```
//! use gs::{Memory, Packet, Profile};
//! use faults::Kind;
//!
//! let fault = Kind::named("half-texel").unwrap().typical();
//! let memory = faults::run(&[fault], Profile::Ideal, Memory::new(), Packet::new().as_bytes())?;
//! # Ok::<(), gs::Error>(())
//! ```

mod flaw;
mod flawed;
mod geometry;
mod kinds;
mod ops;
mod pages;
mod subject;
#[cfg(test)]
mod tests;
mod traffic;

use std::fmt;
use std::hash::{Hash, Hasher};
use std::str::FromStr;
use std::sync::LazyLock;

use gs::display::Privileged;
use gs::{Memory, Profile};
use gs_dump::{Dump, Record};

use flaw::Flaw;
#[doc(hidden)]
pub use kinds::extreme;
use pages::Pages;
#[doc(hidden)]
pub use subject::{Ground, Subject, Take};

/// One rule of the GS that emulators have broken.
#[derive(Debug)]
pub struct Kind {
    name: &'static str,
    explanation: &'static str,
    symptom: &'static str,
    rule: &'static str,
    #[doc(hidden)]
    pub sight: Sight,
    /// The smallest scene comes first.
    #[doc(hidden)]
    pub proofs: &'static [Proof],
    /// The typical one comes first.
    variants: &'static [Variant],
}

/// What a player sees of a kind.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[doc(hidden)]
pub enum Sight {
    /// Nothing: colours are a level off.
    Nothing,
    /// Something, but seldom.
    Seldom,
    /// Other things go wrong sooner than text.
    Graphics,
    /// Text that is plainly wrong.
    Text,
}

/// A scene that a kind breaks, and scenes that need all that it needs but for the kind's rule.
#[derive(Debug)]
#[doc(hidden)]
pub struct Proof {
    pub scene: &'static str,
    pub controls: &'static [&'static str],
}

impl Proof {
    const fn new(scene: &'static str, controls: &'static [&'static str]) -> Self {
        Self { scene, controls }
    }
}

#[derive(Debug)]
struct Variant {
    name: &'static str,
    description: &'static str,
    suspects: &'static [&'static str],
    flaw: fn() -> Box<dyn Flaw>,
}

impl Kind {
    /// Every kind, from uploads to the traits of GPU renderers.
    pub fn all() -> impl ExactSizeIterator<Item = &'static Self> + Clone {
        kinds::ALL.iter().copied()
    }

    /// The kind with this name.
    pub fn named(name: &str) -> Option<&'static Self> {
        Self::all().find(|kind| kind.name.eq_ignore_ascii_case(name))
    }

    /// Its name, such as `clut-offset`.
    pub fn name(&self) -> &'static str {
        self.name
    }

    /// What an emulator with this fault does.
    pub fn explanation(&self) -> &'static str {
        self.explanation
    }

    /// What that looks like on text.
    pub fn symptom(&self) -> &'static str {
        self.symptom
    }

    /// What the GS does.
    pub fn rule(&self) -> &'static str {
        self.rule
    }

    /// The name of the smallest scene of the suite that shows the [`typical`](Self::typical) fault.
    pub fn scene(&self) -> &'static str {
        self.proofs[0].scene
    }

    /// The fault that best stands for the kind.
    pub fn typical(&'static self) -> Fault {
        Fault { kind: self, variant: 0 }
    }

    /// Every simulated way to break the rule.
    pub fn faults(&'static self) -> impl Iterator<Item = Fault> {
        (0..self.variants.len()).map(move |variant| Fault { kind: self, variant })
    }
}

impl PartialEq for Kind {
    fn eq(&self, other: &Self) -> bool {
        self.name == other.name
    }
}

impl Eq for Kind {}

impl Hash for Kind {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.name.hash(state);
    }
}

/// One way to break a [`Kind`]'s rule. It is written `KIND:VARIANT`, or `KIND` for the typical one.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Fault {
    kind: &'static Kind,
    variant: usize,
}

impl Fault {
    /// Every fault of every kind.
    pub fn all() -> impl Iterator<Item = Self> {
        Kind::all().flat_map(Kind::faults)
    }

    /// The rule that it breaks.
    pub fn kind(self) -> &'static Kind {
        self.kind
    }

    /// How it breaks the rule, as a clause such as "CSA is ignored".
    pub fn description(self) -> &'static str {
        self.variant().description
    }

    /// Where to look for it, best first: a field (`TEX0.CSA`), a register (`XYZ2`) or a feature
    /// of the GIF (`GIF.NLOOP`).
    pub fn suspects(self) -> &'static [&'static str] {
        self.variant().suspects
    }

    /// Its place in the order in which faults are applied.
    #[doc(hidden)]
    pub fn place(self) -> (usize, usize) {
        let kind = Kind::all().position(|kind| std::ptr::eq(kind, self.kind));
        (kind.unwrap_or(usize::MAX), self.variant)
    }

    fn flaw(self) -> Box<dyn Flaw> {
        (self.variant().flaw)()
    }

    fn variant(self) -> &'static Variant {
        &self.kind.variants[self.variant]
    }
}

impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}", self.kind.name, self.variant().name)
    }
}

impl fmt::Debug for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

/// A name that is no [`Fault`]'s.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("unknown fault {name:?}: choose one of {choices}")]
pub struct UnknownFault {
    name: String,
    choices: String,
}

impl FromStr for Fault {
    type Err = UnknownFault;

    fn from_str(name: &str) -> Result<Self, Self::Err> {
        let unknown =
            |choices: Vec<String>| UnknownFault { name: name.into(), choices: choices.join(", ") };
        let kind = Kind::named(name.split(':').next().unwrap_or(name))
            .ok_or_else(|| unknown(Kind::all().map(|kind| kind.name.into()).collect()))?;
        kind.faults()
            .find(|fault| !name.contains(':') || fault.to_string().eq_ignore_ascii_case(name))
            .ok_or_else(|| unknown(kind.faults().map(|fault| fault.to_string()).collect()))
    }
}

/// Sends `packet` to an idle GS that holds `memory` and has `faults`, and returns what memory
/// becomes. The order of the faults does not matter.
pub fn run(
    faults: &[Fault],
    profile: Profile,
    memory: Memory,
    packet: &[u8],
) -> Result<Memory, gs::Error> {
    // An idle GS has no state to restore, so this memory is never looked at.
    static UNSAVED: LazyLock<Memory> = LazyLock::new(Memory::new);
    let take = Take { faults, profile, ..Take::default() };
    let (memory, sent) = Subject::of_packet(packet).play(take, memory, &UNSAVED, &mut Pages::new());
    sent.map(|()| memory)
}

/// As [`run`], for all the GIF data of a dump, from the state that it saved.
pub fn play(faults: &[Fault], profile: Profile, dump: &Dump) -> Result<Memory, gs::Error> {
    let take = Take { faults, profile, ..Take::default() };
    let (subject, saved) =
        (Subject::of_records(&dump.start.state, &dump.records), &dump.start.memory);
    let (memory, sent) = subject.play(take, saved.clone(), saved, &mut Pages::new());
    sent.map(|()| memory)
}

/// As [`play`], for a dump file. Also returns the display registers at its end.
pub fn replay(
    faults: &[Fault],
    profile: Profile,
    path: impl AsRef<std::path::Path>,
) -> Result<(Memory, Privileged), files::Error> {
    let path = path.as_ref();
    let dump = Dump::read(gs_dump::open(path)?).map_err(|error| files::Error::new(path, error))?;
    let display = dump.records.iter().rev().find_map(|record| match record {
        Record::Registers(changed) => Some(*changed),
        _ => None,
    });
    let memory = play(faults, profile, &dump).map_err(|error| files::Error::new(path, error))?;
    Ok((memory, display.unwrap_or(dump.start.privileged)))
}
