//! `negative-coordinate`

use gs::DrawState;

use crate::flaw::{Flaw, filters};
use crate::{Kind, Proof, Sight, Variant};

pub(super) static KIND: Kind = Kind {
    name: "negative-coordinate",
    explanation: "A negative texture coordinate is rounded toward zero.",
    symptom: "A repeated texture is a texel off to the left of its origin and above it.",
    rule: "A coordinate is rounded down to its texel, so -0.5 lies in texel -1.",
    sight: Sight::Graphics,
    proofs: &[Proof::new("wrap-repeat", &["sample-st"]), Proof::new("wrap-masked", &["sample-st"])],
    variants: &[Variant {
        name: "toward-zero",
        description: "unfiltered, a negative coordinate reads the next texel",
        suspects: &["ST.S", "ST.T", "CLAMP.WMS"],
        flaw: || Box::new(TowardZero),
    }],
};

struct TowardZero;

impl Flaw for TowardZero {
    fn affects(&self, state: &DrawState) -> bool {
        state.prim.tme() && !state.prim.fst() && !filters(state)
    }

    fn texel_number(&self, n: &mut i32) {
        *n += i32::from(*n < 0);
    }
}
