//! `float-z`

use gs::{DrawState, Psm};

use crate::flaw::Flaw;
use crate::{Kind, Proof, Sight, Variant};

pub(super) static KIND: Kind = Kind {
    name: "float-z",
    explanation: "A 32-bit Z is held as a float, which keeps only its top 24 bits.",
    symptom: "Text flickers or hides if it lies just in front of its box, at a very large Z.",
    rule: "The depth test compares all 32 bits.",
    sight: Sight::Seldom,
    proofs: &[
        Proof::new("depth-tests-z32", &["depth-tests-z24"]),
        Proof::new("vertex-xyz2-depth", &["depth-tests-z24"]),
    ],
    variants: &[
        Variant {
            name: "nearest",
            description: "Z is rounded to the nearest float",
            suspects: &["XYZ2.Z", "ZBUF.PSM", "TEST.ZTST"],
            flaw: || Box::new(Float(|z| z as f32 as u32)),
        },
        Variant {
            name: "truncated",
            description: "Z is rounded down to a float",
            suspects: &["XYZ2.Z", "ZBUF.PSM", "TEST.ZTST"],
            flaw: || Box::new(Float(truncate)),
        },
    ],
};

struct Float(fn(u32) -> u32);

fn truncate(z: u32) -> u32 {
    z & u32::MAX << (u32::BITS - f32::MANTISSA_DIGITS).saturating_sub(z.leading_zeros())
}

impl Flaw for Float {
    fn affects(&self, state: &DrawState) -> bool {
        (state.reads_depth() || state.writes_depth()) && state.depth_buffer().psm.bits() == 32
    }

    fn depth(&self, _: Psm, z: u32) -> Option<u32> {
        Some(self.0(z))
    }
}
