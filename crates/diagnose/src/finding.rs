//! What the diagnosis reports.

use std::sync::Arc;

use experiment::Smallest;
use faults::Kind;
use trial::Outcome;

use crate::harm::Harm;

/// One thing that is wrong with an emulator.
#[derive(Clone, Debug)]
pub struct Finding {
    pub(crate) name: &'static str,
    pub(crate) kind: Option<&'static Kind>,
    pub(crate) explanation: String,
    pub(crate) evidence: Vec<String>,
    pub(crate) cure: Option<&'static str>,
    /// The one that shows it best comes first.
    pub(crate) scenes: Vec<String>,
    pub(crate) suspects: Vec<String>,
    pub(crate) smallest: Option<Arc<Smallest>>,
    pub(crate) harm: Harm,
}

impl Finding {
    /// The name of its [`kind`](Self::kind), or one of `no known kind`, `no picture`,
    /// `swapped channels`, `flipped picture`, `whole-pixel shift`, `stretched frame`,
    /// `upscaled frame`, `bordered frame` and `cropped frame`.
    pub fn name(&self) -> &str {
        self.name
    }

    /// The rule that is broken, if it is in the catalogue.
    pub fn kind(&self) -> Option<&'static Kind> {
        self.kind
    }

    /// What the emulator does.
    pub fn explanation(&self) -> &str {
        &self.explanation
    }

    /// Why we think so, a sentence each.
    pub fn evidence(&self) -> &[String] {
        &self.evidence
    }

    /// What to change, if it is the way that pictures are saved.
    pub fn cure(&self) -> Option<&str> {
        self.cure
    }

    /// The failing scenes that it accounts for, the smallest that shows it first.
    pub fn scenes(&self) -> &[String] {
        &self.scenes
    }

    /// Where to look, best first: a field (`TEX0.CBP`), a register (`XYZF3`) or a feature of the
    /// GIF (`GIF.REGLIST`).
    pub fn suspects(&self) -> &[String] {
        &self.suspects
    }

    /// The smallest scenes that experiments found the emulator to fail and to pass.
    pub fn smallest(&self) -> Option<&Smallest> {
        self.smallest.as_deref()
    }

    /// A finding that a judge has made by itself.
    #[doc(hidden)]
    pub fn stated(
        name: &'static str,
        explanation: impl Into<String>,
        evidence: Vec<String>,
        cure: Option<&'static str>,
        scenes: Vec<String>,
    ) -> Self {
        Self { evidence, cure, scenes, ..Self::new(name, explanation, Vec::new()) }
    }

    /// A finding about `outcomes`.
    pub(crate) fn new(
        name: &'static str,
        explanation: impl Into<String>,
        mut outcomes: Vec<&Outcome>,
    ) -> Self {
        let size = |outcome: &&Outcome| {
            outcome.trial.program().map_or(usize::MAX, |program| program.packet.as_bytes().len())
        };
        outcomes.sort_by_key(|outcome| (outcome.listed, size(outcome)));
        let scenes = outcomes.iter().map(|outcome| outcome.name().to_owned()).collect();
        let explanation = explanation.into();
        let (evidence, suspects, harm) = (Vec::new(), Vec::new(), Harm::of(&outcomes));
        Self {
            name,
            kind: None,
            explanation,
            evidence,
            cure: None,
            scenes,
            suspects,
            smallest: None,
            harm,
        }
    }
}

/// `1 scene` or `2 scenes`.
pub fn scenes(count: usize) -> String {
    format!("{count} scene{}", if count == 1 { "" } else { "s" })
}
