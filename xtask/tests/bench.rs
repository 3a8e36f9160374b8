//! `bench`, with this program standing in for both the release build and the peers.

use std::process::Command;

const XTASK: &str = env!("CARGO_BIN_EXE_xtask");

/// The exit status, and all that was printed.
fn bench(arguments: &[&str]) -> (Option<i32>, String) {
    let quick = ["bench", "--binary", XTASK, "--backend", "soft", "--loops", "1", "--rounds", "1"];
    let output = Command::new(XTASK).args(quick).args(arguments).output().unwrap();
    (output.status.code(), String::from_utf8([output.stdout, output.stderr].concat()).unwrap())
}

#[test]
fn a_peer_gets_a_row_and_a_ratio() {
    let peer = format!("'{XTASK}' replay {{dump}} --loops 1");
    let (status, printed) = bench(&["t4_nearest", "--threads", "1", "--peer", &peer]);
    assert_eq!(status, Some(0), "{printed}");
    let row = |replayer: &str| -> Vec<f64> {
        let line = printed
            .lines()
            .filter(|line| line.starts_with("text_t4_nearest"))
            .find_map(|line| line.split_once(replayer));
        line.unwrap().1.split_whitespace().map_while(|cell| cell.parse().ok()).collect()
    };
    let (&[ms, megapixels, kiloglyphs, 0.0, ratio], peer) = (&row("soft x1")[..], row("peer 1"))
    else {
        panic!("{printed}");
    };
    // The figures are rounded. Whatever the times, they must fit the dump's work and each other.
    let near = |a: f64, b: f64| (a - b).abs() <= 0.06 + 0.02 * b;
    assert!(near(megapixels, 6544.64 / ms) && near(kiloglyphs, 16605.0 / ms), "{printed}");
    assert!(near(ratio, peer[0] / ms), "{printed}");
    assert!(printed.contains(&format!("geometric mean {ratio:.2}, least {ratio:.2}")), "{printed}");
}

#[test]
fn mistakes_are_named() {
    let silent = format!("'{XTASK}' replay {{dump}}");
    let failing = format!("'{XTASK}' replay {{dump}}.missing");
    for (arguments, words) in [
        (&["nothing"][..], "text_pfont"),
        (&["--peer", "replayer"], "{dump}"),
        (&["--peer", "replayer '{dump}"], "quote"),
        (&["uploads", "--peer", "./no-such-replayer {dump}"], "cannot run ./no-such-replayer"),
        (&["uploads", "--peer", &silent], "--loops"),
        (&["uploads", "--peer", &failing], ".missing"),
    ] {
        let (status, printed) = bench(arguments);
        assert!(status == Some(2) && printed.contains(words), "{arguments:?}: {printed}");
    }
}
