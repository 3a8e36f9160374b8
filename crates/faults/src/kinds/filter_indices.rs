//! `filter-indices`

use gs::Rgba;

use crate::flaw::{Flaw, Taps};
use crate::{Kind, Proof, Variant};

pub(super) static KIND: Kind = Kind {
    name: "filter-indices",
    explanation: "Bilinear filtering of an indexed texture mixes the indices, or is left out.",
    symptom: "Scaled text has false colours or hard steps along its edges.",
    rule: "Each of the four texels is looked up in the CLUT first, and their colours are mixed.",
    proofs: &[
        Proof::isolating("filter-t4", &["filter-ct32", "texture-t4"]),
        Proof::isolating("filter-t8", &["filter-ct32", "texture-t8"]),
    ],
    variants: &[
        Variant {
            name: "mixed",
            description: "the indices are mixed, and the result is looked up",
            flaw: || Box::new(Indexed(mix_indices)),
        },
        Variant {
            name: "nearest",
            description: "indexed textures are never filtered",
            flaw: || Box::new(Indexed(nearest)),
        },
    ],
};

struct Indexed(fn(&Taps<'_>) -> Rgba);

impl Flaw for Indexed {
    fn bilinear(&self, taps: &Taps<'_>) -> Option<Rgba> {
        taps.texels[0].entry.map(|_| self.0(taps))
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
