//! `sprite-edge`

use gs::setup::Primitive;
use gs::{DrawState, Shape, Vertex};

use crate::flaw::Flaw;
use crate::geometry::snap;
use crate::{Kind, Proof, Sight, Variant};

const WHOLE: &[&str] = &["raster-sprites", "raster-triangles"];

pub(super) static KIND: Kind = Kind {
    name: "sprite-edge",
    explanation: "The edges of a sprite that lie between pixels are rounded the wrong way.",
    symptom: "Glyphs at a fractional pen are a pixel wider, narrower or to one side.",
    rule: "A sprite covers the pixels from ceil(left) up to but not including ceil(right), and \
           likewise down.",
    sight: Sight::Text,
    proofs: &[Proof::new("raster-edges-across", WHOLE), Proof::new("raster-edges-down", WHOLE)],
    variants: &[
        Variant {
            name: "nearest",
            description: "edges go to the nearest pixel",
            suspects: &["XYZ2.X", "XYZ2.Y", "PRIM.KIND"],
            flaw: || Box::new(Edges { slivers: false }),
        },
        Variant {
            name: "nearest-vertices",
            description: "corners go to the nearest pixel, and take the texture with them",
            suspects: &["XYZ2.X", "XYZ2.Y", "PRIM.KIND"],
            flaw: || Box::new(Corners(|at| (at + 8) & !15)),
        },
        Variant {
            name: "down",
            description: "corners are rounded down, and take the texture with them",
            suspects: &["XYZ2.X", "XYZ2.Y", "PRIM.KIND"],
            flaw: || Box::new(Corners(|at| at & !15)),
        },
        Variant {
            name: "nearest-slivers",
            description: "edges go to the nearest pixel, even in a sprite that covers none",
            suspects: &["XYZ2.X", "XYZ2.Y", "PRIM.KIND"],
            flaw: || Box::new(Edges { slivers: true }),
        },
    ],
};

struct Edges {
    /// A sprite that covers no pixel on the GS may gain some.
    slivers: bool,
}

impl Flaw for Edges {
    fn affects(&self, state: &DrawState) -> bool {
        state.shape() == Shape::Sprite
    }

    fn before_set_up(&self, state: &mut DrawState, vertices: &mut [Vertex]) {
        if self.slivers && Primitive::new(state, vertices).is_none() {
            snap(state, vertices, |at| (at + 8) & !15);
        }
    }

    fn after_set_up(&self, state: &DrawState, vertices: &[Vertex], primitive: &mut Primitive) {
        let (from, to) = (state.window(&vertices[0]), state.window(&vertices[1]));
        let span = |a: i32, b: i32| (a.min(b) + 8) >> 4..(a.max(b) + 8) >> 4;
        let bounds = state.scissor.area().clip(span(from.0, to.0), span(from.1, to.1));
        primitive.bounds = bounds.unwrap_or_default();
    }
}

struct Corners(fn(i32) -> i32);

impl Flaw for Corners {
    fn affects(&self, state: &DrawState) -> bool {
        state.shape() == Shape::Sprite
    }

    fn before_set_up(&self, state: &mut DrawState, vertices: &mut [Vertex]) {
        snap(state, vertices, self.0);
    }
}
