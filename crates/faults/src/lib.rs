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
mod kinds;
mod ops;

use std::fmt;
use std::hash::{Hash, Hasher};
use std::str::FromStr;

use gs::display::Privileged;
use gs::{Gs, Memory, Path, Profile, State};
use gs_dump::{Dump, Record};
use gs_soft::{Clut, Plain};

use flaw::{Flaw, Flawed};

/// One rule of the GS that emulators have broken.
#[derive(Debug)]
pub struct Kind {
    name: &'static str,
    explanation: &'static str,
    symptom: &'static str,
    rule: &'static str,
    /// The smallest scene comes first.
    #[doc(hidden)]
    pub proofs: &'static [Proof],
    /// The typical one comes first.
    variants: &'static [Variant],
}

/// A scene that a kind breaks, and the scenes that must be right before it can be blamed.
#[derive(Debug)]
#[doc(hidden)]
pub struct Proof {
    pub scene: &'static str,
    pub controls: &'static [&'static str],
    /// The controls share everything with the scene but the kind's rule, so any wrong picture
    /// convicts. Otherwise only a simulated one does.
    pub isolates: bool,
}

impl Proof {
    const fn isolating(scene: &'static str, controls: &'static [&'static str]) -> Self {
        Self { scene, controls, isolates: true }
    }

    const fn if_reproduced(scene: &'static str, controls: &'static [&'static str]) -> Self {
        Self { scene, controls, isolates: false }
    }
}

#[derive(Debug)]
struct Variant {
    name: &'static str,
    description: &'static str,
    flaw: fn() -> Box<dyn Flaw>,
}

impl Kind {
    /// Every kind, from uploads to the depth test.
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
    if !packet.len().is_multiple_of(gs::gif::QUADWORD) {
        return Err(gs::Error::PartialQuadword(packet.len()));
    }
    let chosen = Fault::all().filter(|fault| faults.contains(fault));
    let flawed = Flawed(chosen.map(|fault| (fault.variant().flaw)()).collect());
    let packet = flawed.rewrite(packet);
    let mut gs = Gs::with_profile(Plain::resume(flawed, memory, Clut::default()), profile);
    gs.transfer(Path::Three, packet.as_bytes())?;
    Ok(gs.into_backend().into_memory())
}

/// As [`run`], for all the GIF data of a dump file, which must set its own registers. Also returns
/// the display registers at its end.
pub fn replay(
    faults: &[Fault],
    profile: Profile,
    path: impl AsRef<std::path::Path>,
) -> Result<(Memory, Privileged), files::Error> {
    let path = path.as_ref();
    let dump = Dump::read(files::open(path)?).map_err(|error| files::Error::new(path, error))?;
    if dump.start.state != State::default() {
        return Err(files::Error::new(path, "does not start from an idle GS, as faults need"));
    }
    let (mut packet, mut display) = (Vec::new(), dump.start.privileged);
    for record in dump.records {
        match record {
            Record::Transfer(_, data) => packet.extend(data),
            Record::Registers(changed) => display = changed,
            _ => {}
        }
    }
    let memory = run(faults, profile, dump.start.memory, &packet);
    Ok((memory.map_err(|error| files::Error::new(path, error))?, display))
}
