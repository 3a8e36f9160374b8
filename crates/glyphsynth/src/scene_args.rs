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
    /// Both
    All,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Choosing scenes")]
pub(crate) struct SceneArgs {
    /// The tier of scenes [default: core; all for a folder of your own and for export]
    #[arg(long, value_name = "core|console|all", ignore_case = true, hide_possible_values = true)]
    tier: Option<Tiers>,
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
    /// Narrows `check` as the options say. Without `--tier` it keeps the tiers that it has.
    pub(crate) fn apply(&self, mut check: Check) -> Result<Check, Error> {
        check = match self.tier {
            Some(Tiers::Core) => check.tiers(&[Tier::Core]),
            Some(Tiers::Console) => check.tiers(&[Tier::Console]),
            Some(Tiers::All) => check.tiers(ALL_TIERS),
            None => check,
        };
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
