//! `depth-range`

use gs::{DrawState, Psm};

use crate::flaw::Flaw;
use crate::{Kind, Proof, Sight, Variant};

pub(super) static KIND: Kind = Kind {
    name: "depth-range",
    explanation: "A depth too large for its Z buffer loses its high bits.",
    symptom: "Text vanishes behind its box.",
    rule: "Z stops at the largest value of the Z buffer's format, before it is tested or stored.",
    sight: Sight::Text,
    proofs: &[
        Proof::new("depth-beyond-z16", &["depth-within-z16"]),
        Proof::new("depth-beyond-z24", &["depth-within-z24"]),
    ],
    variants: &[Variant {
        name: "wraps",
        description: "Z wraps around",
        suspects: &["ZBUF.PSM", "XYZ2.Z"],
        flaw: || Box::new(Wraps),
    }],
};

struct Wraps;

impl Flaw for Wraps {
    fn affects(&self, state: &DrawState) -> bool {
        (state.reads_depth() || state.writes_depth()) && state.depth_buffer().psm.bits() < 32
    }

    fn depth(&self, psm: Psm, z: u32) -> Option<u32> {
        Some(z & psm.max_value())
    }
}
