//! `cargo xtask mutate`: measures the core tier by the mutants that it catches.

use std::collections::BTreeMap;

use anyhow::bail;
use glyphsynth::{Outcome, ui};
use harness::scene::Tier;
use mutate::{Family, Mutant, Sweep};

#[derive(clap::Args)]
pub(crate) struct Args {
    /// Only the mutants whose names, such as TEX0.CBP:bit13=0, contain one of these
    #[arg(value_name = "NAME")]
    filters: Vec<String>,
    /// Only this many, drawn from those that should be caught
    #[arg(long, value_name = "N", conflicts_with = "excused")]
    sample: Option<usize>,
    /// What to draw the sample with
    #[arg(long, value_name = "N", default_value_t = 0, requires = "sample")]
    seed: u64,
    /// Also run those that have an excuse, to see that no scene catches them
    #[arg(long)]
    excused: bool,
    /// Print each name with its suspects, and run nothing
    #[arg(long)]
    list: bool,
}

/// The mutants of one family.
#[derive(Default)]
struct Tally {
    caught: u32,
    excused: u32,
    survived: u32,
}

pub(crate) fn run(args: Args) -> anyhow::Result<Outcome> {
    let mutants = choose(&args);
    if mutants.is_empty() {
        bail!("no mutant matches");
    }
    if args.list {
        mutants.iter().for_each(|m| ui::say(format!("{m}\t{}", m.suspects().join(" "))));
        return Ok(Outcome::Success);
    }

    let (mut sweep, bar) = (Sweep::new(Tier::Core), ui::progress(mutants.len() as u64));
    let mut families: BTreeMap<Family, Tally> = BTreeMap::new();
    let (mut excuses, mut faults): (BTreeMap<&str, u32>, Vec<_>) = Default::default();
    for mutant in bar.wrap_iter(mutants.into_iter()) {
        let (tally, excuse) = (families.entry(mutant.family()).or_default(), mutant.excuse());
        let catcher = if excuse.is_none() || args.excused { sweep.catch(mutant) } else { None };
        match (catcher, excuse) {
            (Some(case), excuse) => {
                tally.caught += 1;
                let needless = format!("{mutant} is caught by {}", case.name());
                faults.extend(excuse.map(|_| ("needless excuse", needless)));
            }
            (None, Some(excuse)) => {
                tally.excused += 1;
                *excuses.entry(excuse).or_default() += 1;
            }
            (None, None) => {
                tally.survived += 1;
                faults.push(("survived", mutant.to_string()));
            }
        }
    }
    drop(bar);

    print_tallies(&families);
    excuses.iter().for_each(|(excuse, count)| ui::say(format!("{count:>5} excused: {excuse}")));
    faults.iter().for_each(|(label, name)| ui::bad(label, name));
    Ok(if faults.is_empty() { Outcome::Success } else { Outcome::Failure })
}

fn choose(args: &Args) -> Vec<Mutant> {
    let mut mutants = match args.sample {
        Some(count) => Mutant::sample(args.seed, count),
        None => Mutant::all().collect(),
    };
    // Neighbours are caught by the same scenes, which the sweep tries first.
    mutants.sort();
    mutants.retain(|mutant| {
        let name = mutant.to_string().to_lowercase();
        args.filters.is_empty()
            || args.filters.iter().any(|part| name.contains(&part.to_lowercase()))
    });
    mutants
}

fn print_tallies(families: &BTreeMap<Family, Tally>) {
    let row = |name: &str, [caught, excused, survived]: [u32; 3]| {
        let all = caught + excused + survived;
        ui::say(format!("{name:<10}{all:>9}{caught:>9}{excused:>9}{survived:>9}"));
    };
    ui::say(format!(
        "{:<10}{:>9}{:>9}{:>9}{:>9}",
        "family", "mutants", "caught", "excused", "survived"
    ));
    let mut total = [0; 3];
    for (family, tally) in families {
        let counts = [tally.caught, tally.excused, tally.survived];
        row(&format!("{family:?}").to_lowercase(), counts);
        total = std::array::from_fn(|i| total[i] + counts[i]);
    }
    row("all", total);
}
