//! Checksums of the suite's answers, so that a change in the model cannot quietly change them.

use scene::Tier;

use super::Case;

/// A line for each scene: its name, then the CRC-32 of each of its answers.
const PINS: &str = include_str!("pins.tsv");

/// Whether the model still draws the pictures that were looked at when the scene was written.
/// Nobody has looked at a random scene, which counts as pinned.
pub fn is_pinned(case: &Case) -> bool {
    if case.tier == Tier::Random {
        return true;
    }
    let line = line(case);
    PINS.lines().any(|pinned| pinned == line)
}

fn line(case: &Case) -> String {
    let sums = case.answers().iter().map(|picture| crc32fast::hash(picture.bytes()));
    sums.fold(case.name.clone(), |line, sum| format!("{line}\t{sum:08x}"))
}

#[cfg(test)]
mod tests {
    #[test]
    fn every_answer_is_pinned() {
        let lines: Vec<String> = crate::all().iter().map(super::line).collect();
        if std::env::var_os("GLYPHSYNTH_PIN").is_some() {
            let path = concat!(env!("CARGO_MANIFEST_DIR"), "/src/pins.tsv");
            return files::write(path, lines.join("\n") + "\n").unwrap();
        }
        let changed: Vec<_> = lines.iter().filter(|line| !super::PINS.contains(*line)).collect();
        assert!(
            changed.is_empty() && lines.len() == super::PINS.lines().count(),
            "the suite's answers have changed: {changed:#?}\n\
             Look at them (`cargo xtask export DIR`), then run this test with GLYPHSYNTH_PIN=1."
        );
    }
}
