//! `bench`: times the benchmark dumps on our backends, and beside other replayers.

mod dumps;
mod replayer;
mod table;

use std::hint::black_box;
use std::path::PathBuf;
use std::time::Instant;

use anyhow::Result;
use glyphsynth::{Outcome, ui};
use harness::{BackendChoice, Engine};

use dumps::Benchmark;
use replayer::Replayer;
use table::Table;

#[derive(clap::Args)]
pub(crate) struct Args {
    /// Only the dumps whose names contain one of these
    names: Vec<String>,
    /// Which of our backends to time [default: both, or soft if there is no adapter]
    #[arg(long, value_name = "soft|wgpu|both")]
    backend: Option<BackendChoice>,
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
    let benchmarks = Benchmark::named(&args.names)?;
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
            .map(|threads| Replayer::soft(&binary, threads, args.loops))
            .collect();
        race(&benchmarks, &ours, &peers, args.rounds)?;
    } else if !peers.is_empty() {
        race(&benchmarks, &[Replayer::wgpu(&binary, 1)], &peers, args.rounds)?;
    }
    if let Some(adapter) = engine.adapter() {
        ui::good("\nadapter", adapter);
        time_gpu(&benchmarks, &Replayer::wgpu(&binary, args.rounds))?;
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
    let table =
        Table::start(["replayer", "median ms", "Mpixels/s", "kglyphs/s"].into_iter().chain(ratio));
    for benchmark in benchmarks {
        let mut times = vec![Vec::new(); ours.len() + peers.len()];
        for _ in 0..rounds {
            for (replayer, times) in ours.iter().chain(peers).zip(&mut times) {
                times.push(replayer.run(&benchmark.path)?.median_ms);
            }
        }
        let (our_times, peer_times) = times.split_at(ours.len());
        let best_peer = peer_times.iter().min_by(|a, b| median(a).total_cmp(&median(b)));
        for (replayer, times) in ours.iter().zip(our_times) {
            let cells = [replayer.name.clone()].into_iter().chain(speeds(benchmark, median(times)));
            table.row(&benchmark.name, cells.chain(best_peer.map(|peer| ratios(peer, times))));
        }
        for (number, times) in (1..).zip(peer_times) {
            table.row(
                &benchmark.name,
                [format!("peer {number}")].into_iter().chain(speeds(benchmark, median(times))),
            );
        }
    }
    Ok(())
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

/// The median and range of the ratios of each round's times.
fn ratios(theirs: &[f64], ours: &[f64]) -> String {
    let mut ratios: Vec<_> = theirs.iter().zip(ours).map(|(theirs, ours)| theirs / ours).collect();
    ratios.sort_by(f64::total_cmp);
    format!("{:.2} ({:.2}-{:.2})", median(&ratios), ratios[0], ratios[ratios.len() - 1])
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
