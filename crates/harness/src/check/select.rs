//! Choosing scenes by tier, name and shard.

use std::fmt;
use std::str::FromStr;

use super::{Error, Trial};
use scene::Tier;

/// One of several equal shares of the scenes, written `K/N` with K from 1 to N.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Shard {
    index: usize,
    count: usize,
}

impl FromStr for Shard {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let numbers = text.split_once('/').map(|(k, n)| (k.trim().parse(), n.trim().parse()));
        match numbers {
            Some((Ok(k @ 1..), Ok(count))) if k <= count => Ok(Self { index: k - 1, count }),
            _ => Err(Error::Usage("a shard is K/N with K from 1 to N, such as 1/4".into())),
        }
    }
}

/// A scene's name, or a glob.
#[derive(Clone, Debug)]
pub(super) struct Pattern(glob::Pattern);

impl Pattern {
    pub(super) fn new(text: &str) -> Result<Self, Error> {
        let bad = |error: glob::PatternError| format!("{text} is not a valid glob: {}", error.msg);
        glob::Pattern::new(text).map(Self).map_err(|error| Error::Usage(bad(error)))
    }

    /// The text that matches `name` alone, as a filter or as a line of a list.
    pub(super) fn escape(name: &str) -> String {
        let glob = glob::Pattern::escape(name).replace('#', "[#]");
        // A list would lose a line break, or a space at either end.
        let last = glob.chars().count().saturating_sub(1);
        let lost = |at, c: char| c.is_control() || (c.is_whitespace() && (at == 0 || at == last));
        glob.chars().enumerate().map(|(at, c)| if lost(at, c) { '?' } else { c }).collect()
    }

    /// Whether it spells out this one name.
    pub(super) fn names(&self, name: &str) -> bool {
        self.0.as_str() == name || self.0.as_str() == Self::escape(name)
    }

    pub(super) fn matches(&self, name: &str) -> bool {
        self.0.as_str() == name || self.0.matches(name)
    }
}

impl fmt::Display for Pattern {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.0.as_str())
    }
}

#[derive(Default)]
pub(super) struct Selection {
    pub(super) tiers: Option<Vec<Tier>>,
    pub(super) filters: Vec<Pattern>,
    pub(super) shard: Option<Shard>,
    pub(super) edition: Option<u32>,
}

impl Selection {
    /// Whether it takes whole tiers.
    pub(super) fn is_whole(&self) -> bool {
        self.filters.is_empty() && self.shard.is_none_or(|shard| shard.count == 1)
    }

    pub(super) fn apply<'a>(&self, trials: &'a [Trial]) -> Result<Vec<&'a Trial>, Error> {
        let named = |trial: &&Trial| {
            self.filters.is_empty() || self.filters.iter().any(|glob| glob.matches(&trial.name))
        };
        let mut chosen: Vec<&Trial> = trials.iter().filter(named).collect();
        let Some(first) = chosen.first().copied() else {
            let filters: Vec<_> = self.filters.iter().map(Pattern::to_string).collect();
            let hint = "a filter must match the whole name, so it may need a * at either end";
            return Err(Error::Usage(format!("no scene matches {}: {hint}", filters.join(" or "))));
        };
        chosen.retain(|trial| self.tiers.as_ref().is_none_or(|tiers| tiers.contains(&trial.tier)));
        if chosen.is_empty() {
            let (name, tier) = (&first.name, first.tier.name());
            let why = format!("no scene is left in the chosen tier; {name} is in the {tier} tier");
            return Err(Error::Usage(why));
        }
        let name = &chosen[0].name;
        chosen.retain(|trial| self.edition.is_none_or(|last| trial.edition() <= Some(last)));
        if chosen.is_empty() {
            let why = format!("no scene is left in the chosen edition; {name} came later");
            return Err(Error::Usage(why));
        }
        let Shard { index, count } = self.shard.unwrap_or(Shard { index: 0, count: 1 });
        Ok(chosen.into_iter().skip(index).step_by(count).collect())
    }
}
