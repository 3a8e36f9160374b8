//! `clut-offset`

use gs::{DrawState, Psm};

use crate::flaw::{Flaw, rewrite, samples};
use crate::ops::each_tex0;
use crate::{Kind, Proof, Sight, Variant};

pub(super) static KIND: Kind = Kind {
    name: "clut-offset",
    explanation: "CSA is ignored, has the wrong scale, or is combined wrongly with the index.",
    symptom: "Text is black, or has the colours of another style.",
    rule: "CSA places a load, and a lookup, 16 CSA entries into the CLUT buffer. It does not move \
           the palette in memory. With 8-bit indices and 32-bit entries it is ORed into the \
           index's high nibble (measured).",
    sight: Sight::Text,
    proofs: &[
        Proof::new("clut-csa-two", &["clut-t4-ct32", "clut-cld0-same-cbp"]),
        Proof::new("clut-csa-loaded", &["clut-t4-ct32"]),
        Proof::new("clut-csa-ct32", &["clut-t4-ct32", "clut-cld0-same-cbp"]),
        Proof::new("clut-csa-ct16", &["clut-t4-ct16", "clut-cld0-same-cbp"]),
        Proof::new("clut-csa-8-bit", &["clut-t8-ct32", "clut-cld0-same-cbp"]),
    ],
    variants: &[
        Variant {
            name: "ignored",
            description: "CSA is ignored",
            suspects: &["TEX0.CSA"],
            flaw: || rewrite(|ops| each_tex0(ops, |tex0| tex0.with_csa(0))),
        },
        Variant {
            name: "ignored-by-lookups",
            description: "lookups ignore CSA",
            suspects: &["TEX0.CSA"],
            flaw: || Box::new(Lookup(|_, index| Some(index))),
        },
        Variant {
            name: "unscaled",
            description: "lookups add CSA, not 16 CSA",
            suspects: &["TEX0.CSA"],
            flaw: || Box::new(Lookup(|state, index| Some(csa(state) + index))),
        },
        Variant {
            name: "doubled",
            description: "CSA counts 32 entries",
            suspects: &["TEX0.CSA"],
            flaw: || rewrite(|ops| each_tex0(ops, |tex0| tex0.with_csa(2 * tex0.csa()))),
        },
        Variant {
            name: "added",
            description: "CSA is added to an 8-bit index, and the sum wraps",
            suspects: &["TEX0.CSA", "TEX0.PSM"],
            flaw: || Box::new(Lookup(|state, index| sum(state, index).map(|sum| sum % 256))),
        },
        Variant {
            name: "added-and-clamped",
            description: "CSA is added to an 8-bit index, and the sum stops at the last 16 entries",
            suspects: &["TEX0.CSA", "TEX0.PSM"],
            flaw: || {
                Box::new(Lookup(|state, index| sum(state, index).map(|n| n.min(240 + index % 16))))
            },
        },
        Variant {
            name: "halved",
            description: "lookups add 8 CSA, not 16 CSA",
            suspects: &["TEX0.CSA"],
            flaw: || Box::new(Lookup(|state, index| Some(8 * csa(state) + index))),
        },
    ],
};

struct Lookup(fn(&DrawState, u32) -> Option<u32>);

impl Flaw for Lookup {
    fn affects(&self, state: &DrawState) -> bool {
        samples(state, Psm::is_indexed) && state.tex0.csa() != 0
    }

    fn clut_slot(&self, state: &DrawState, index: u32) -> Option<u32> {
        self.0(state, index)
    }
}

fn csa(state: &DrawState) -> u32 {
    state.tex0.csa().into()
}

/// The plain sum, where a console ORs instead.
fn sum(state: &DrawState, index: u32) -> Option<u32> {
    let ored = state.tex0.psm().bits() == 8 && state.tex0.clut_psm() == Psm::Ct32;
    ored.then(|| 16 * csa(state) + index)
}
