//! `colour-widening`

use gs::{DrawState, Rgba};

use crate::flaw::Flaw;
use crate::{Kind, Proof, Sight, Variant};

pub(super) static KIND: Kind = Kind {
    name: "colour-widening",
    explanation: "Five-bit colour is stretched to the whole range of eight bits.",
    symptom: "Text from a 16-bit texture or palette is up to 7 levels too bright.",
    rule: "A five-bit channel is shifted left by 3, so white is 0xF8.",
    sight: Sight::Seldom,
    proofs: &[
        Proof::new("texture-ct16", &["texture-ct32"]),
        Proof::new("clut-t4-ct16", &["clut-t4-ct32"]),
    ],
    variants: &[
        Variant {
            name: "scaled",
            description: "five bits are multiplied by 255 / 31, rounding to nearest",
            suspects: &["TEX0.PSM", "TEX0.CPSM"],
            flaw: || Box::new(Widen(|five| (five * 255 + 15) / 31)),
        },
        Variant {
            name: "scaled-down",
            description: "five bits are multiplied by 255 / 31, rounding down",
            suspects: &["TEX0.PSM", "TEX0.CPSM"],
            flaw: || Box::new(Widen(|five| five * 255 / 31)),
        },
        Variant {
            name: "replicated",
            description: "the top three bits are repeated below the five",
            suspects: &["TEX0.PSM", "TEX0.CPSM"],
            flaw: || Box::new(Widen(|five| five << 3 | five >> 2)),
        },
    ],
};

struct Widen(fn(u16) -> u16);

impl Flaw for Widen {
    fn affects(&self, state: &DrawState) -> bool {
        let tex0 = state.tex0;
        let psm = if tex0.psm().is_indexed() { tex0.clut_psm() } else { tex0.psm() };
        state.prim.tme() && psm.bits() == 16
    }

    fn expanded(&self, colour: &mut Rgba) {
        for level in [&mut colour.r, &mut colour.g, &mut colour.b] {
            *level = self.0((*level >> 3).into()) as u8;
        }
    }
}
