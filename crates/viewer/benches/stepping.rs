//! Times steps backwards through a dump, each from the key to the finished, tessellated frame.
//!
//! `cargo bench -p glyphsynth-viewer -- [DUMP]`

use std::path::PathBuf;
use std::time::Instant;

use viewer::{Headless, Options};

const TEXT_PFONT: &str = "../../testdata/reference/bench/text_pfont.gs.zst";
const STEPS: usize = 200;

fn main() {
    let given = std::env::args_os().skip(1).find(|arg| arg != "--bench");
    let dump =
        given.map_or(PathBuf::from(env!("CARGO_MANIFEST_DIR")).join(TEXT_PFONT), PathBuf::from);
    assert!(dump.is_file(), "there is no file {}", dump.display());
    let mut options = Options::default();
    options.subject = Some(dump.into());

    let start = Instant::now();
    let mut viewer = Headless::new(options);
    let mib = viewer.checkpoint_bytes() as f64 / f64::from(1 << 20);
    println!("opened in {:.0?}, with {mib:.1} MiB of checkpoints", start.elapsed());

    for (name, key) in [("draw", "Left"), ("frame", "PageUp")] {
        viewer.press("End");
        let mut times = Vec::new();
        while times.len() < STEPS {
            let start = Instant::now();
            viewer.press(key);
            times.push(start.elapsed());
            if viewer.text().lines().next().is_some_and(|title| title.contains(": Start")) {
                viewer.press("End");
            }
        }
        times.sort();
        let (median, slowest) = (times[STEPS / 2], times[STEPS - 1]);
        println!("back one {name}: median {median:.1?}, slowest {slowest:.1?} of {STEPS}");
    }
}
