//! `filter-indices`

use gs::{DrawState, Rgba};

use crate::flaw::{Flaw, Taps, filters};
use crate::{Kind, Proof, Sight, Variant};

pub(super) static KIND: Kind = Kind {
    name: "filter-indices",
    explanation: "Bilinear filtering of an indexed texture mixes the indices, or is left out.",
    symptom: "Scaled text has false colours or hard steps along its edges.",
    rule: "Each of the four texels is looked up in the CLUT first, and their colours are mixed.",
    sight: Sight::Text,
    proofs: &[
        Proof::new("filter-t4", &["filter-ct32", "texture-t4"]),
        Proof::new("filter-t8", &["filter-ct32", "texture-t8"]),
    ],
    variants: &[
        Variant {
            name: "mixed",
            description: "the indices are mixed, and the result is looked up",
            suspects: &["TEX1.MMAG", "TEX0.PSM"],
            flaw: || Box::new(Indexed(mix_indices)),
        },
        Variant {
            name: "nearest",
            description: "indexed textures are never filtered",
            suspects: &["TEX1.MMAG", "TEX0.PSM"],
            flaw: || Box::new(Indexed(nearest)),
        },
        Variant {
            name: "rounded",
            description: "the indices are mixed, and the nearest is looked up",
            suspects: &["TEX1.MMAG", "TEX0.PSM"],
            flaw: || Box::new(Indexed(|taps| (taps.decode)(taps.mean(|texel| texel.value)))),
        },
    ],
};

struct Indexed(fn(&Taps<'_>) -> Rgba);

impl Flaw for Indexed {
    fn affects(&self, state: &DrawState) -> bool {
        filters(state) && state.tex0.psm().is_indexed()
    }

    fn bilinear(&self, taps: &Taps<'_>) -> Option<Rgba> {
        Some(self.0(taps))
    }
}

fn mix_indices(taps: &Taps<'_>) -> Rgba {
    let mix = |a: i32, b: i32, sixteenths: u8| a + (((b - a) * i32::from(sixteenths)) >> 4);
    let ([a, b, c, d], (across, down)) = (taps.texels.map(|at| at.value as i32), taps.fractions);
    (taps.decode)(mix(mix(a, b, across), mix(c, d, across), down) as u32)
}

fn nearest(taps: &Taps<'_>) -> Rgba {
    let (across, down) = taps.fractions;
    taps.texels[usize::from(across / 8 + down / 8 * 2)].colour
}
