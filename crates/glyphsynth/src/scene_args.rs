//! The options that choose scenes, which `check` and `export` share.

use std::num::NonZeroUsize;

use harness::check::{Check, Error, Shard};
use harness::scene::Tier;

#[derive(Clone, Copy, clap::ValueEnum)]
pub(crate) enum Tiers {
    /// What documented rules settle, and every correct emulator draws
    Core,
    /// Where measurements on consoles differ from today's emulators
    Console,
    /// Both of those
    All,
    /// A ladder for a new emulator, from a flat sprite up to text
    First,
    /// Seeded programs, drawn from rules that are exact
    Random,
    /// Text as games draw it, for a renderer that upscales
    Upscale,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Choosing scenes")]
pub(crate) struct SceneArgs {
    /// The tier of scenes [default: core; upscale with --upscale; every one for a folder of your own and for export]
    #[arg(long, value_name = "TIER", ignore_case = true)]
    tier: Option<Tiers>,
    /// The seed of --tier random [default: 1]
    #[arg(long, value_name = "N")]
    seed: Option<u64>,
    /// How many scenes --tier random makes [default: 100]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..=100_000))]
    count: Option<u32>,
    /// Only the scenes that this edition of the suite had, so that an upgrade adds none
    #[arg(long, value_name = "N")]
    edition: Option<u32>,
    /// Only scenes whose whole name matches, such as 'clut-*'; may be repeated
    #[arg(long, value_name = "GLOB")]
    filter: Vec<String>,
    /// Only the Kth of N equal shares, counting from 1
    #[arg(long, value_name = "K/N")]
    shard: Option<Shard>,
    /// How many scenes to work on at once [default: one for each processor]
    #[arg(short, long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=256))]
    jobs: Option<u16>,
}

pub(crate) const ALL_TIERS: &[Tier] = &[Tier::Core, Tier::Console];

impl SceneArgs {
    /// The options that say which random scenes there are.
    pub(crate) fn random_options(&self) -> [(&'static str, Option<String>); 2] {
        [
            ("--seed", self.seed.map(|n| n.to_string())),
            ("--count", self.count.map(|n| n.to_string())),
        ]
    }

    /// Narrows `check` as the options say. Without `--tier` it keeps the tiers that it has.
    pub(crate) fn apply(&self, mut check: Check) -> Result<Check, Error> {
        if !matches!(self.tier, Some(Tiers::Random))
            && (self.seed.is_some() || self.count.is_some())
        {
            return Err(Error::Usage("--seed and --count need --tier random".into()));
        }
        check = match self.tier {
            Some(Tiers::Core) => check.tiers(&[Tier::Core]),
            Some(Tiers::Console) => check.tiers(&[Tier::Console]),
            Some(Tiers::All) => check.tiers(ALL_TIERS),
            Some(Tiers::First) => check.tiers(&[Tier::First]),
            Some(Tiers::Random) => check.random(self.seed.unwrap_or(1), self.count.unwrap_or(100)),
            Some(Tiers::Upscale) => check.tiers(&[Tier::Upscale]),
            None => check,
        };
        if let Some(edition) = self.edition {
            check = check.edition(edition)?;
        }
        if let Some(shard) = self.shard {
            check = check.shard(shard);
        }
        if let Some(jobs) = self.jobs.and_then(|jobs| NonZeroUsize::new(jobs.into())) {
            check = check.jobs(jobs);
        }
        self.filter.iter().try_fold(check, |check, glob| check.filter(glob))
    }
}

/// Shows a progress bar until the check is dropped.
pub(crate) fn with_progress(check: Check) -> Result<Check, Error> {
    let total = check.names()?.len();
    let bar = crate::ui::progress(total as u64).with_message("scenes");
    Ok(check.on_progress(move |done| {
        bar.inc(1);
        if done == total {
            bar.finish_and_clear();
        }
    }))
}
