//! A dump's tolerance: the file that states it, and the one that its draws call for.

mod propose;

use std::path::{Path, PathBuf};

use judge::{Golden, Tolerance};

pub use propose::propose;

/// `NAME.tolerance`, for the golden `NAME.png`.
pub fn beside(golden: &Golden) -> PathBuf {
    golden.path().with_extension("tolerance")
}

/// Reads `levels = N` and `pixels = N`, each on a line and each 0 if left out.
pub fn read(path: &Path) -> Result<Tolerance, files::Error> {
    let mut tolerance = Tolerance::EXACT;
    for (number, line) in (1..).zip(files::read_text(path, files::MIB, None)?.lines()) {
        let entry = line.split('#').next().unwrap_or_default().trim().to_ascii_lowercase();
        let (key, value) = entry.split_once('=').unwrap_or((&entry, ""));
        let read = match key.trim() {
            "" if entry.is_empty() => Ok(()),
            "levels" => (value.trim().parse().map(|levels| tolerance.levels = levels))
                .map_err(|_| "levels must be a whole number from 0 to 255"),
            "pixels" => (value.trim().parse().map(|pixels| tolerance.pixels = pixels))
                .map_err(|_| "pixels must be a whole number from 0"),
            _ => Err("expected `levels = N` or `pixels = N`"),
        };
        read.map_err(|cause| files::Error::new(path, format!("line {number}: {cause}")))?;
    }
    Ok(tolerance)
}

/// The text of a file that states `tolerance`.
pub fn to_text(Tolerance { levels, pixels, .. }: Tolerance) -> String {
    format!(
        "levels = {levels}  # Every pixel may be off by this much in each channel,\n\
         pixels = {pixels}  # and this many by more.\n"
    )
}
