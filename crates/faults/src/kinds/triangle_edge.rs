//! `triangle-edge`

use gs::setup::Primitive;
use gs::{DrawState, Shape, Vertex};

use crate::flaw::Flaw;
use crate::geometry::{resample, set_edges, snap, top_left};
use crate::{Kind, Proof, Sight, Variant};

pub(super) static KIND: Kind = Kind {
    name: "triangle-edge",
    explanation: "A triangle covers the wrong pixels along its edges.",
    symptom: "Glyphs drawn as triangles gain or lose a row and a column, or show their diagonal.",
    rule: "A triangle covers the pixels whose top left corner lies inside it, or on a top or a \
           left edge. Vertices keep their sixteenths.",
    sight: Sight::Text,
    proofs: &[
        Proof::new("raster-fill-rule", &["raster-sprites"]),
        Proof::new("raster-triangles", &["raster-sprites"]),
        Proof::new("raster-strip", &["raster-sprites"]),
        Proof::new("raster-fan", &["raster-sprites"]),
    ],
    variants: &[
        Variant {
            name: "inclusive",
            description: "a pixel on any edge is drawn",
            suspects: &["XYZ2.X", "XYZ2.Y", "PRIM.KIND"],
            flaw: || Box::new(Triangles::Rule(|_, _| 0)),
        },
        Variant {
            name: "exclusive",
            description: "no pixel on an edge is drawn",
            suspects: &["XYZ2.X", "XYZ2.Y", "PRIM.KIND"],
            flaw: || Box::new(Triangles::Rule(|_, _| -1)),
        },
        Variant {
            name: "bottom-right",
            description: "bottom and right edges hold their pixels, not top and left ones",
            suspects: &["XYZ2.X", "XYZ2.Y", "PRIM.KIND"],
            flaw: || Box::new(Triangles::Rule(|right, down| top_left(-right, -down))),
        },
        Variant {
            name: "bottom-left",
            description: "bottom edges hold their pixels, not top ones",
            suspects: &["XYZ2.X", "XYZ2.Y", "PRIM.KIND"],
            flaw: || Box::new(Triangles::Rule(|right, down| top_left(right, -down))),
        },
        Variant {
            name: "centres",
            description: "triangles alone are sampled at the middle of each pixel",
            suspects: &["XYZ2.X", "XYZ2.Y", "PRIM.KIND"],
            flaw: || Box::new(Triangles::Centres),
        },
        Variant {
            name: "whole-vertices",
            description: "a triangle's vertices are rounded down to whole pixels",
            suspects: &["XYZ2.X", "XYZ2.Y", "PRIM.KIND"],
            flaw: || Box::new(Triangles::Whole),
        },
    ],
};

enum Triangles {
    Rule(fn(i64, i64) -> i64),
    Centres,
    Whole,
}

impl Flaw for Triangles {
    fn affects(&self, state: &DrawState) -> bool {
        state.shape() == Shape::Triangle
    }

    fn before_set_up(&self, state: &mut DrawState, vertices: &mut [Vertex]) {
        if let Self::Whole = self {
            snap(state, vertices, |at| at & !15);
        }
    }

    fn after_set_up(&self, state: &DrawState, vertices: &[Vertex], primitive: &mut Primitive) {
        match self {
            Self::Rule(margin) => set_edges(state, vertices, primitive, margin),
            Self::Centres => {
                let margin = |right, down| 8 * (right + down) + top_left(right, down);
                set_edges(state, vertices, primitive, margin);
                let Primitive { colour, fog, z, texture, .. } = primitive;
                let others = [fog, z, &mut texture.u, &mut texture.v, &mut texture.q];
                colour.iter_mut().chain(others).for_each(|plane| resample(plane, [1, 1], 2));
            }
            Self::Whole => {}
        }
    }
}
