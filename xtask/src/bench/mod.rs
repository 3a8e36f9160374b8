//! `bench`: times the benchmark dumps on our backends, and beside other replayers.

mod dumps;
mod replayer;
mod table;

use std::hint::black_box;
use std::path::PathBuf;
use std::time::Instant;

use anyhow::Result;
use glyphsynth::{Outcome, ui};
use gs::Profile;
use harness::{BackendChoice, Engine};

use dumps::{Benchmark, SETS};
use replayer::Replayer;
use table::Table;

#[derive(clap::Args)]
pub(crate) struct Args {
    /// Only the dumps whose names contain one of these, or the set `text` or `game`
    names: Vec<String>,
    /// Which of our backends to time [default: both, or soft if there is no adapter]
    #[arg(long, value_name = "soft|wgpu|both")]
    backend: Option<BackendChoice>,
    /// ideal interpolates exactly; console adds what has been measured on hardware
    #[arg(long, value_name = "ideal|console", default_value_t)]
    profile: Profile,
    /// Another replayer, which must print `median_ms X`. It is split into words and run without a
    /// shell. Repeat this for each of its settings
    #[arg(long, value_name = "'COMMAND {dump}'")]
    peer: Vec<String>,
    /// The software model's threads; each number gets its own row [default: one for each core]
    #[arg(long, value_name = "N,...", value_delimiter = ',', value_parser = clap::value_parser!(u8).range(1..))]
    threads: Vec<u8>,
    /// The replays in each run of the software model
    #[arg(long, value_name = "N", default_value_t = 20, value_parser = clap::value_parser!(u32).range(1..))]
    loops: u32,
    /// How many times the software model and the peers take turns, and the replays on the GPU
    #[arg(long, value_name = "N", default_value_t = 5, value_parser = clap::value_parser!(u32).range(1..))]
    rounds: u32,
    /// Time this `glyphsynth`, and build none
    #[arg(long, value_name = "PATH")]
    binary: Option<PathBuf>,
}

pub(crate) fn run(args: Args) -> Result<Outcome> {
    let peers: Vec<_> = args.peer.iter().map(|line| Replayer::peer(line)).collect::<Result<_>>()?;
    let benchmarks = Benchmark::named(&args.names, args.profile)?;
    let engine = args.backend.map_or_else(|| Ok(Engine::both_or_soft()), Engine::new)?;
    if let Some(why) = engine.fallback() {
        ui::warn(format_args!("only the software model is timed: {why}"));
    }
    let binary = args.binary.clone().map_or_else(replayer::build_release, Ok)?;

    ui::good("yardstick", format_args!("copying 4 MiB takes {:.3} ms", memcpy_ms()));
    if engine.choice() != BackendChoice::Wgpu {
        let threads = if args.threads.is_empty() {
            vec![None]
        } else {
            args.threads.iter().copied().map(Some).collect()
        };
        let ours: Vec<_> = threads
            .into_iter()
            .map(|threads| Replayer::soft(&binary, args.profile, threads, args.loops))
            .collect();
        race(&benchmarks, &ours, &peers, args.rounds)?;
    } else if !peers.is_empty() {
        race(&benchmarks, &[Replayer::wgpu(&binary, args.profile, 1)], &peers, args.rounds)?;
    }
    if let Some(adapter) = engine.adapter() {
        ui::good("\nadapter", adapter);
        time_gpu(&benchmarks, &Replayer::wgpu(&binary, args.profile, args.rounds))?;
    }
    Ok(Outcome::Success)
}

/// Has all replayers take turns at each dump, so that a change in the machine's speed hits all.
fn race(
    benchmarks: &[Benchmark],
    ours: &[Replayer],
    peers: &[Replayer],
    rounds: u32,
) -> Result<()> {
    for (number, peer) in (1..).zip(peers) {
        ui::good(&format!("peer {number}"), &peer.name);
    }
    let ratio = (!peers.is_empty()).then_some("best peer / this (range)");
    let table = Table::start(
        ["replayer", "median ms", "Mpixels/s", "kglyphs/s", "plain pixels"]
            .into_iter()
            .chain(ratio),
    );
    let mut best_ratios = Vec::new();
    for benchmark in benchmarks {
        let mut times = vec![Vec::new(); ours.len() + peers.len()];
        for _ in 0..rounds {
            for (replayer, times) in ours.iter().chain(peers).zip(&mut times) {
                times.push(replayer.run(&benchmark.path)?.median_ms);
            }
        }
        let (our_times, peer_times) = times.split_at(ours.len());
        let best_peer = fastest(peer_times);
        for (replayer, times) in ours.iter().zip(our_times) {
            let cells = [replayer.name.clone()].into_iter().chain(speeds(benchmark, median(times)));
            let cells = cells.chain([benchmark.plain_pixels.to_string()]);
            table.row(
                &benchmark.name,
                cells.chain(best_peer.map(|peer| with_range(&ratios(peer, times)))),
            );
        }
        if let Some((peer, own)) = best_peer.zip(fastest(our_times)) {
            best_ratios.push((benchmark.set, median(&ratios(peer, own))));
        }
        for (number, times) in (1..).zip(peer_times) {
            table.row(
                &benchmark.name,
                [format!("peer {number}")].into_iter().chain(speeds(benchmark, median(times))),
            );
        }
    }
    for (set, _) in SETS {
        let ratios: Vec<_> = best_ratios.iter().filter(|it| it.0 == set).map(|it| it.1).collect();
        if let Some(least) = ratios.iter().copied().reduce(f64::min) {
            let mean = ratios.iter().product::<f64>().powf(1.0 / ratios.len() as f64);
            ui::good(
                set,
                format_args!("each at its best: geometric mean {mean:.2}, least {least:.2}"),
            );
        }
    }
    Ok(())
}

fn fastest(times: &[Vec<f64>]) -> Option<&Vec<f64>> {
    times.iter().min_by(|a, b| median(a).total_cmp(&median(b)))
}

fn time_gpu(benchmarks: &[Benchmark], wgpu: &Replayer) -> Result<()> {
    let table = Table::start([
        "median ms",
        "Mpixels/s",
        "kglyphs/s",
        "submissions",
        "dispatches",
        "MiB sent",
        "MiB read",
    ]);
    for benchmark in benchmarks {
        let run = wgpu.run(&benchmark.path)?;
        let count = |key| run.figure(key).map_or("?".into(), |count| count.to_string());
        let mebibytes = |key| {
            run.figure(key).map_or("?".into(), |bytes| format!("{:.1}", bytes / files::MIB as f64))
        };
        let traffic = [
            count("submissions"),
            count("dispatches"),
            mebibytes("bytes_sent"),
            mebibytes("bytes_read"),
        ];
        table.row(&benchmark.name, speeds(benchmark, run.median_ms).into_iter().chain(traffic));
    }
    Ok(())
}

fn speeds(benchmark: &Benchmark, ms: f64) -> [String; 3] {
    let glyphs = if benchmark.glyphs == 0 {
        "-".into()
    } else {
        format!("{:.1}", benchmark.glyphs as f64 / ms)
    };
    [format!("{ms:.2}"), format!("{:.1}", benchmark.pixels as f64 / ms / 1000.0), glyphs]
}

/// The ratio of each round's times, from the least up.
fn ratios(theirs: &[f64], ours: &[f64]) -> Vec<f64> {
    let mut ratios: Vec<_> = theirs.iter().zip(ours).map(|(theirs, ours)| theirs / ours).collect();
    ratios.sort_by(f64::total_cmp);
    ratios
}

fn with_range(sorted: &[f64]) -> String {
    format!("{:.2} ({:.2}-{:.2})", median(sorted), sorted[0], sorted[sorted.len() - 1])
}

fn median(values: &[f64]) -> f64 {
    let mut sorted = values.to_vec();
    sorted.sort_by(f64::total_cmp);
    sorted[(sorted.len() - 1) / 2].midpoint(sorted[sorted.len() / 2])
}

/// The time to copy as much as the GS's memory holds, by which to compare machines.
fn memcpy_ms() -> f64 {
    let (from, mut to) = (vec![1u8; gs::Memory::BYTES], vec![2u8; gs::Memory::BYTES]);
    let time = |_| {
        let start = Instant::now();
        black_box(&mut to).copy_from_slice(black_box(&from));
        start.elapsed().as_secs_f64() * 1000.0
    };
    median(&(0..101).map(time).collect::<Vec<_>>())
}
