//! What is asked of a reduction, and what comes of it.

use std::fmt;

use experiment::{Example, Specimen};
use gs::{Picture, Profile, Rect};
use scene::Scene;

use crate::Origin;

/// What to look for.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// Only these pixels of the displayed picture.
    pub region: Option<Rect>,
    /// Only the picture of this frame, from 1.
    pub frame: Option<u64>,
    /// The levels by which any pixel may be off. By default, each draw gets what it leaves open.
    pub tolerance: Option<u8>,
    /// The one profile that is right. By default a scene's own is, or for a dump either.
    pub profile: Option<Profile>,
}

/// What a reduction found. It displays as a few lines.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Reduction {
    /// The dump or scene.
    pub source: String,
    /// The fault, if there was a difference.
    pub culprit: Option<Culprit>,
    /// How often the emulator was started.
    pub runs: usize,
    /// The frames that draw something, and how many of them were compared.
    pub frames: (u64, u64),
    /// The emulator drew two different pictures of one program.
    pub is_erratic: bool,
    /// The user ended it early.
    pub was_stopped: bool,
    /// What else the user should know, a sentence each.
    pub notes: Vec<String>,
}

/// What the emulator does wrong.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Symptom {
    /// It draws a wrong picture.
    Picture,
    /// It gives no picture, for this reason.
    NoPicture(String),
}

/// The fault that was chased.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Culprit {
    /// What the emulator does.
    pub symptom: Symptom,
    /// Where in the dump, unless it is in no one draw or transfer.
    pub origin: Option<Origin>,
    /// Where to look, best first.
    pub suspects: Vec<String>,
    /// What is wrong, in a sentence or two.
    pub summary: String,
    /// The rest of what was seen, a sentence each.
    pub evidence: Vec<String>,
    /// The smallest program that shows it.
    pub(crate) smallest: Smallest,
    pub(crate) expected: Picture,
    pub(crate) actual: Option<Picture>,
    pub(crate) passing: Option<Example>,
    pub(crate) history: Option<String>,
}

#[derive(Clone, Debug)]
pub(crate) enum Smallest {
    /// A scene on which the emulator was seen to fail.
    Scene(Box<Example>),
    /// A program that starts from memory of its own, and a scene that was made of it but not tried.
    Program(Specimen, Option<Box<Scene>>),
    /// The fault shows only in the dump as it was saved.
    Whole,
}

impl Culprit {
    /// The vertices of the smallest program.
    pub fn vertices(&self) -> Option<usize> {
        let count =
            |script: &program::script::Script| script.writes().filter(|it| it.is_vertex()).count();
        match &self.smallest {
            Smallest::Scene(it) => {
                Some(count(&program::script::Script::decode(it.program.packet.as_bytes())))
            }
            Smallest::Program(specimen, _) => Some(count(&specimen.script)),
            Smallest::Whole => None,
        }
    }

    pub(crate) fn scene(&self) -> Option<&Scene> {
        match &self.smallest {
            Smallest::Scene(example) => Some(&example.scene),
            Smallest::Program(_, scene) => scene.as_deref(),
            Smallest::Whole => None,
        }
    }

    /// Whether its scene still has pixel values that came from the dump.
    pub fn has_original_texels(&self) -> bool {
        let is_art = |step: &scene::Step| match step {
            scene::Step::Upload(_, _, pixels) => pixels.len() > 1,
            scene::Step::Gif(tag, _) => tag.head.flg() == gs::gif::Mode::Image,
            _ => false,
        };
        !matches!(&self.smallest, Smallest::Scene(it) if !it.scene.steps.iter().any(is_art))
    }
}

impl Reduction {
    /// Whether the emulator departs from the model.
    pub fn differs(&self) -> bool {
        self.culprit.is_some() || self.is_erratic
    }

    /// The verdict, in one sentence.
    pub fn headline(&self) -> String {
        let Some(culprit) = &self.culprit else {
            return match self.frames {
                _ if self.is_erratic => {
                    "The emulator is not deterministic, so nothing could be reduced.".into()
                }
                (all, compared) if all > compared && compared > 1 => {
                    format!(
                        "No difference in the {compared} of {all} frames that were compared, but for what is free."
                    )
                }
                _ => "No difference: the emulator draws what the model does, but for what is free."
                    .into(),
            };
        };
        let place = culprit
            .origin
            .as_ref()
            .map_or("in the dump as a whole".into(), |at| format!("at {at}"));
        match &culprit.symptom {
            Symptom::Picture => format!("The emulator departs from the model {place}."),
            Symptom::NoPicture(reason) => format!("There is no picture: {reason}, {place}."),
        }
    }
}

impl fmt::Display for Reduction {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.headline())?;
        let mut row = |label: &str, text: &str| match text.is_empty() {
            true => Ok(()),
            false => write!(f, "\n  {label:9} {text}"),
        };
        if let Some(culprit) = &self.culprit {
            row("suspects", &culprit.suspects.join(", "))?;
            row("fault", &culprit.summary)?;
            culprit.evidence.iter().try_for_each(|sentence| row("evidence", sentence))?;
        }
        self.notes.iter().try_for_each(|note| row("note", note))
    }
}
