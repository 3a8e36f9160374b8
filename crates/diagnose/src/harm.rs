//! How much a finding harms text, which is the order in which findings are told.

use gs::{Picture, Profile, Rgba};
use judge::{compare, distance};
use scene::Tier;
use trial::{Failure, Outcome, Source};

use crate::simulate::simulate;

/// The eye does not notice a colour that is this many levels off.
const UNSEEN_LEVELS: u8 = 4;
/// A pixel this many levels off is as wrong as a pixel gets.
const LOST_LEVELS: u8 = 64;
/// The damage to a scene of which nothing is left.
const TOTAL: u32 = 1000;

/// The greater is the more harmful. The number of scenes plays no part.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Harm {
    pub(crate) reach: Reach,
    /// The [`damage`] to the worst scene of text, and then to the worst of all.
    damage: (u32, u32),
}

/// Who would see a fault.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Reach {
    /// No colour is more than a few levels off.
    #[default]
    Unseen,
    /// It takes a coincidence that games seldom arrange, or a close look.
    Rare,
    /// Correct emulators draw the same today.
    IdealProfile,
    /// It shows only beside a console.
    Console,
    /// It is plain to see, but is not known to touch text.
    Graphics,
    /// It is plain to see on text.
    Text,
}

impl Harm {
    /// The harm that the pictures of these failing scenes show.
    pub(crate) fn of(outcomes: &[&Outcome]) -> Self {
        outcomes.iter().map(|outcome| Self::of_scene(outcome)).fold(Self::default(), |a, b| Self {
            reach: a.reach.max(b.reach),
            damage: (a.damage.0.max(b.damage.0), a.damage.1.max(b.damage.1)),
        })
    }

    /// The same harm, from a fault that is known to do to text what it does to its probes.
    pub(crate) fn on_text(self) -> Self {
        Self { reach: Reach::Text, damage: (self.damage.1, self.damage.1) }
    }

    fn of_scene(outcome: &Outcome) -> Self {
        let damage = match &outcome.failure {
            None => 0,
            Some(Failure::Wrong(wrong)) => {
                wrong.answers.iter().map(|right| damage(right, &wrong.actual)).min().unwrap_or(0)
            }
            Some(_) => TOTAL,
        };
        // What users check of their own is text, or something that they care for as much.
        let is_text = match outcome.trial.source {
            Source::BuiltIn(case) => case.name().starts_with("text-"),
            _ => true,
        };
        let reach = match (damage, outcome.trial.tier, is_text) {
            (0, ..) => Reach::Unseen,
            (_, Tier::Console, _) if is_ideal(outcome) => Reach::IdealProfile,
            (_, Tier::Console, _) => Reach::Console,
            (.., false) => Reach::Graphics,
            (.., true) => Reach::Text,
        };
        Self { reach, damage: (if is_text { damage } else { 0 }, damage) }
    }
}

/// Whether the wrong picture is the one that correct emulators draw today.
fn is_ideal(outcome: &Outcome) -> bool {
    let trial = &outcome.trial;
    let both = outcome.difference().zip(simulate(trial, &[], Profile::Ideal));
    both.is_some_and(|(wrong, ideal)| compare(&ideal, &wrong.actual, trial.tolerance).is_none())
}

/// The thousandths of a picture's ink that are lost. Ink is whatever is not the commonest colour.
fn damage(right: &Picture, actual: &Picture) -> u32 {
    let (right, actual) = (right.bytes().as_chunks().0, actual.bytes().as_chunks().0);
    let paper = majority(right);
    let ink = right.iter().filter(|&&pixel| distance(pixel, paper) > UNSEEN_LEVELS).count() as u64;
    let seen = |(&a, &b)| u64::from(distance(a, b).min(LOST_LEVELS).saturating_sub(UNSEEN_LEVELS));
    let lost: u64 = right.iter().zip(actual).map(seen).sum();
    let all = ink.max(1) * u64::from(LOST_LEVELS - UNSEEN_LEVELS);
    (lost * u64::from(TOTAL)).div_ceil(all).min(TOTAL.into()) as u32
}

/// The colour of most pixels, if there is one (Boyer and Moore's vote).
fn majority(pixels: &[[u8; 4]]) -> [u8; 4] {
    let vote = |(leader, lead): ([u8; 4], usize), &pixel| match lead {
        0 => (pixel, 1),
        _ if pixel == leader => (leader, lead + 1),
        _ => (leader, lead - 1),
    };
    pixels.iter().fold((Rgba::default().to_array(), 0), vote).0
}
