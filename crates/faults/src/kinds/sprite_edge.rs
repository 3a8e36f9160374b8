//! `sprite-edge`

use gs::setup::Primitive;
use gs::{DrawState, Shape, Vertex};

use crate::flaw::Flaw;
use crate::{Kind, Proof, Variant};

const WHOLE: &[&str] = &["raster-sprites", "raster-triangles"];

pub(super) static KIND: Kind = Kind {
    name: "sprite-edge",
    explanation: "The edges of a sprite that lie between pixels are rounded the wrong way.",
    symptom: "Glyphs at a fractional pen are a pixel wider, narrower or to one side.",
    rule: "A sprite covers the pixels from ceil(left) up to but not including ceil(right), and \
           likewise down.",
    proofs: &[
        Proof::isolating("raster-edges-across", WHOLE),
        Proof::isolating("raster-edges-down", WHOLE),
    ],
    variants: &[
        Variant {
            name: "nearest",
            description: "edges go to the nearest pixel",
            flaw: || Box::new(Edges),
        },
        Variant {
            name: "nearest-vertices",
            description: "corners go to the nearest pixel, and take the texture with them",
            flaw: || Box::new(Corners(8)),
        },
        Variant {
            name: "down",
            description: "corners are rounded down, and take the texture with them",
            flaw: || Box::new(Corners(0)),
        },
    ],
};

struct Edges;

impl Flaw for Edges {
    fn after_set_up(&self, state: &DrawState, vertices: &[Vertex], primitive: &mut Primitive) {
        if state.shape() == Shape::Sprite {
            let (from, to) = (state.window(&vertices[0]), state.window(&vertices[1]));
            let span = |a: i32, b: i32| (a.min(b) + 8) >> 4..(a.max(b) + 8) >> 4;
            let bounds = state.scissor.area().clip(span(from.0, to.0), span(from.1, to.1));
            primitive.bounds = bounds.unwrap_or_default();
        }
    }
}

/// Rounds down after adding so many sixteenths.
struct Corners(i32);

impl Flaw for Corners {
    fn before_set_up(&self, state: &mut DrawState, vertices: &mut [Vertex]) {
        let snap = |at: u16, window: i32| {
            at.saturating_add_signed((((window + self.0) & !15) - window) as i16)
        };
        for vertex in vertices.iter_mut().filter(|_| state.shape() == Shape::Sprite) {
            let ((x, y), xyz) = (state.window(vertex), vertex.xyz);
            vertex.xyz = xyz.with_x(snap(xyz.x(), x)).with_y(snap(xyz.y(), y));
        }
    }
}
