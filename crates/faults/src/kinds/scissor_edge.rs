//! `scissor-edge`

use gs::setup::Primitive;
use gs::{DrawState, Rect, Vertex};

use crate::flaw::Flaw;
use crate::{Kind, Proof, Sight, Variant};

pub(super) static KIND: Kind = Kind {
    name: "scissor-edge",
    explanation: "The scissor leaves out its last column and row, always or when it has no \
                  others.",
    symptom: "Text that is clipped to a box loses a column or a row.",
    rule: "The scissor keeps the pixels from SCAX0 to SCAX1 and from SCAY0 to SCAY1, both \
           included.",
    sight: Sight::Graphics,
    proofs: &[
        Proof::new("raster-scissor-one-pixel", &["raster-sprites"]),
        Proof::new("raster-scissor", &["raster-sprites"]),
    ],
    variants: &[
        Variant {
            name: "one-pixel",
            description: "a scissor of one pixel is taken to be empty",
            suspects: &["SCISSOR.SCAX1", "SCISSOR.SCAY1", "SCISSOR.SCAX0"],
            flaw: || Box::new(Exclusive(|area| area.area() == 1)),
        },
        Variant {
            name: "exclusive",
            description: "SCAX1 and SCAY1 are left out",
            suspects: &["SCISSOR.SCAX1", "SCISSOR.SCAY1"],
            flaw: || Box::new(Exclusive(|_| true)),
        },
    ],
};

/// Shrinks the scissors that pass a test.
struct Exclusive(fn(Rect) -> bool);

impl Flaw for Exclusive {
    fn affects(&self, state: &DrawState) -> bool {
        self.0(state.scissor.area())
    }

    fn after_set_up(&self, state: &DrawState, _: &[Vertex], primitive: &mut Primitive) {
        let (right, bottom) = (state.scissor.scax1().into(), state.scissor.scay1().into());
        primitive.bounds = primitive.bounds.clip(0..right, 0..bottom).unwrap_or_default();
    }
}
