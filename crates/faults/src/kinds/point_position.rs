//! `point-position`

use gs::{DrawState, Shape, Vertex};

use crate::flaw::Flaw;
use crate::geometry::snap;
use crate::{Kind, Proof, Sight, Variant};

pub(super) static KIND: Kind = Kind {
    name: "point-position",
    explanation: "A point that lies between pixels goes to the wrong one.",
    symptom: "Text made of points is a pixel up or to the left in places.",
    rule: "A point draws the nearest pixel.",
    sight: Sight::Graphics,
    proofs: &[Proof::new("raster-points-between", &["raster-points"])],
    variants: &[Variant {
        name: "down",
        description: "a point's place is rounded down",
        suspects: &["XYZ2.X", "XYZ2.Y", "PRIM.KIND"],
        flaw: || Box::new(Down),
    }],
};

struct Down;

impl Flaw for Down {
    fn affects(&self, state: &DrawState) -> bool {
        state.shape() == Shape::Point
    }

    fn before_set_up(&self, state: &mut DrawState, vertices: &mut [Vertex]) {
        snap(state, vertices, |at| at & !15);
    }
}
