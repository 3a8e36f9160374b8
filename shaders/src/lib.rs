//! The units of the PlayStation 2's Graphics Synthesizer in WGSL, for `gs-wgpu` to run.
//!
//! Each file is named like its Rust twin in `gs` or in the plain path of `gs-soft`. They use
//! nothing but 32-bit integers, so every adapter gives the same bits.
//!
//! ```
//! let source = shaders::Kernel::Draw.source(|_, text| text.to_owned());
//! assert!(source.contains("fn alpha_test"));
//! ```

/// A unit's name and text.
macro_rules! units {
    ($($name:literal),+) => { &[$(($name, include_str!(concat!("../", $name, ".wgsl")))),+] };
}

type Units = &'static [(&'static str, &'static str)];

const COMMON: Units = units!["work", "psm", "swizzle", "memory"];
const TRANSFER: Units = units!["transfer"];
const CLUT: Units = units!["reg", "clut"];
const DRAW: Units = units![
    "tables",
    "draw",
    "plane",
    "blocks",
    "depth",
    "falloff",
    "coordinates",
    "reciprocal",
    "lod",
    "sampler",
    "shade",
    "output",
    "raster"
];

/// A compute shader.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Kernel {
    /// Sets blocks of memory aside.
    Snapshot,
    /// Carries out uploads and local copies.
    Transfer,
    /// Loads the CLUT buffer.
    LoadClut,
    /// Draws primitives.
    Draw,
}

impl Kernel {
    /// The name of its function.
    pub const fn entry_point(self) -> &'static str {
        match self {
            Self::Snapshot => "snapshot_blocks",
            Self::Transfer => "transfer_blocks",
            Self::LoadClut => "load_cluts",
            Self::Draw => "draw_tiles",
        }
    }

    /// Its module: the units that it needs, joined. `edit` is given each unit's name and text, and
    /// returns the text to use.
    pub fn source(self, mut edit: impl FnMut(&str, &str) -> String) -> String {
        let groups: &[Units] = match self {
            Self::Snapshot | Self::Transfer => &[COMMON, TRANSFER],
            Self::LoadClut => &[COMMON, CLUT],
            Self::Draw => &[COMMON, CLUT, DRAW],
        };
        groups.concat().into_iter().map(|(name, text)| edit(name, text)).collect()
    }
}
