//! `rounding`

use gs::reg::{Alpha, BlendColour, BlendFactor};
use gs::{DrawState, Rgba};
use gs_soft::{Hardware, Stages};

use crate::flaw::{Flaw, Taps, filters};
use crate::{Kind, Proof, Sight, Variant};

pub(super) static KIND: Kind = Kind {
    name: "rounding",
    explanation: "The host's blender rounds to the nearest level, where the GS rounds down.",
    symptom: "Soft edges are a level brighter.",
    rule: "A blend is ((A - B) * C >> 7) + D, and the shift rounds down.",
    sight: Sight::Nothing,
    proofs: &[
        Proof::new("alpha-levels", &["clut-t4-ct32"]),
        Proof::new("text-sprite-t4-nearest", &["clut-t4-ct32"]),
    ],
    variants: &[
        Variant {
            name: "blender",
            description: "every blend rounds to nearest",
            suspects: &["PRIM.ABE", "ALPHA"],
            flaw: || Box::new(Rounding { bias: |_| 64, filter: None }),
        },
        Variant {
            name: "source-over",
            description: "the usual blend, (Cs - Cd) As + Cd, rounds to nearest",
            suspects: &["PRIM.ABE", "ALPHA"],
            flaw: || Box::new(Rounding { bias: source_over, filter: None }),
        },
    ],
};

pub(super) struct Rounding {
    /// What is added to a blend's product before it is shifted.
    pub(super) bias: fn(Alpha) -> i32,
    /// The bilinear filter in place of the GS's.
    pub(super) filter: Option<fn(&Taps<'_>) -> Rgba>,
}

fn source_over(alpha: Alpha) -> i32 {
    if alpha.with_fix(0) == Alpha::SOURCE_OVER.with_fix(0) { 64 } else { 0 }
}

impl Flaw for Rounding {
    fn affects(&self, state: &DrawState) -> bool {
        state.prim.abe() || (self.filter.is_some() && filters(state))
    }

    fn bilinear(&self, taps: &Taps<'_>) -> Option<Rgba> {
        self.filter.map(|filter| filter(taps))
    }

    fn blend(&self, alpha: Alpha, source: Rgba, destination: Rgba) -> Option<[i32; 3]> {
        let factor = match alpha.c() {
            BlendFactor::Source => source.a,
            BlendFactor::Destination => destination.a,
            BlendFactor::Fix => alpha.fix(),
        };
        // Any blender is exact at 0 and at 1.0.
        if factor % 0x80 == 0 {
            return None;
        }
        let whole = alpha.with_c(BlendFactor::Fix).with_fix(0x80).with_d(BlendColour::Zero);
        let [difference, base] =
            [whole, alpha.with_b(alpha.a())].map(|part| Hardware.blend(part, source, destination));
        let bias = (self.bias)(alpha);
        Some([0, 1, 2].map(|at| base[at] + ((difference[at] * i32::from(factor) + bias) >> 7)))
    }
}
