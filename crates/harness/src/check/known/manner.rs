//! How a scene fails, as a list of known failures records it.

use std::fmt;

use judge::Mismatch;
use play::Cause;
use trial::{Failure, Outcome};

/// The findings, other than kinds, that the first release gave to a wrong picture.
const FIRST_FINDINGS: [&str; 4] =
    ["no known kind", "swapped channels", "flipped picture", "whole-pixel shift"];

/// Written in square brackets, at the start of an entry's comment.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Manner {
    /// How many pixels are out of tolerance, the worst one's error, and the sum of all errors.
    Wrong([u64; 3]),
    /// A wrong picture, however bad.
    AnyWrong,
    Crash,
    TimeOut,
    /// The emulator ends in good order, with nothing to judge.
    NoPicture,
}

const WORDS: [(Manner, &str); 4] = [
    (Manner::AnyWrong, "wrong picture"),
    (Manner::Crash, "crash"),
    (Manner::TimeOut, "time-out"),
    (Manner::NoPicture, "no picture"),
];

impl Manner {
    pub(super) fn of(outcome: &Outcome) -> Option<Self> {
        if let Failure::NoPicture(nothing) = outcome.failure.as_ref()? {
            return Some(match nothing.cause {
                Cause::Crashed => Self::Crash,
                Cause::TimedOut => Self::TimeOut,
                _ => Self::NoPicture,
            });
        }
        Some(match outcome.difference().map(|at| (at.mismatch, at.total())) {
            Some((Mismatch::Pixels { count, levels, .. }, total)) => {
                Self::Wrong([count.into(), levels.into(), total])
            }
            _ => Self::AnyWrong,
        })
    }

    /// Whether a scene that is known to fail in this way may fail as it does `now`.
    pub(super) fn covers(self, now: Self) -> bool {
        match (self, now) {
            // Twice as bad is much worse, once it is more than a few pixels or levels.
            (Self::Wrong(known), Self::Wrong(now)) => (0..3)
                .all(|at| now[at] <= known[at].saturating_mul(2).saturating_add([8, 4, 256][at])),
            (Self::Wrong(_), _) => false,
            // Any picture is better than none.
            (_, Self::Wrong(_) | Self::AnyWrong) => true,
            _ => self == now,
        }
    }

    /// The fewest manners that cover all of `manners`.
    pub(super) fn merge(manners: impl Iterator<Item = Self>) -> Vec<Self> {
        let mut merged = Vec::new();
        for manner in manners {
            let wrong = merged.iter_mut().find(|it| matches!(it, Self::Wrong(_)));
            if let (Some(Self::Wrong(most)), Self::Wrong(next)) = (wrong, manner) {
                *most = std::array::from_fn(|at| most[at].max(next[at]));
            } else if !merged.contains(&manner) {
                merged.push(manner);
            }
        }
        merged
    }

    /// The manners at the start of a comment, and the rest of it.
    pub(super) fn split(mut comment: &str) -> (Vec<Self>, &str) {
        let mut manners = Vec::new();
        while let Some((inside, rest)) = comment.strip_prefix('[').and_then(|it| it.split_once(']'))
            && let Some(manner) = Self::parse(&inside.trim().to_ascii_lowercase())
        {
            manners.push(manner);
            comment = rest.trim_start();
        }
        (manners, comment)
    }

    /// What a comment of the first release implies. It had only the names of the findings.
    pub(super) fn implied_by(comment: &str) -> Vec<Self> {
        let is_kind = |name| faults::Kind::all().any(|kind| kind.name() == name);
        match comment {
            "no picture" => vec![Self::Crash, Self::TimeOut, Self::NoPicture],
            _ if comment.split(", ").all(|it| FIRST_FINDINGS.contains(&it) || is_kind(it)) => {
                vec![Self::AnyWrong]
            }
            _ => Vec::new(),
        }
    }

    fn parse(text: &str) -> Option<Self> {
        match text.split([' ', ',']).filter(|word| !word.is_empty()).collect::<Vec<_>>()[..] {
            ["pixels", pixels, "worst", worst, "total", total] => {
                Some(Self::Wrong([pixels.parse().ok()?, worst.parse().ok()?, total.parse().ok()?]))
            }
            _ => WORDS.iter().find(|&&(_, word)| word == text).map(|&(manner, _)| manner),
        }
    }
}

impl fmt::Display for Manner {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Wrong([pixels, worst, total]) => {
                write!(f, "pixels {pixels}, worst {worst}, total {total}")
            }
            _ => f.write_str(WORDS.iter().find(|(it, _)| it == self).map_or("", |&(_, word)| word)),
        }
    }
}
