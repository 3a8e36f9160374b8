//! `nudge`

use gs::setup::Primitive;
use gs::{DrawState, Shape, Vertex};

use crate::flaw::Flaw;
use crate::geometry::{resample, set_edges, top_left};
use crate::{Kind, Proof, Sight, Variant};

pub(super) static KIND: Kind = Kind {
    name: "nudge",
    explanation: "Vertices are nudged by a tiny part of a pixel, as GPU renderers do to get the \
                  GS's edges, which moves the samples that lie exactly on a boundary.",
    symptom: "Now and then a column of a mirrored or stretched glyph comes from the next texel.",
    rule: "Pixel (x, y) is sampled at exactly (x, y).",
    sight: Sight::Seldom,
    proofs: &[
        Proof::new("sample-knife-edge", &["sample-mirrored"]),
        Proof::new("raster-fill-rule", &["raster-sprites"]),
        Proof::new("raster-fan", &["raster-sprites"]),
        Proof::new("boundary-12-falling", &["sample-nearest-12"]),
        Proof::new("raster-points-between", &["raster-points"]),
    ],
    variants: &[
        Variant {
            name: "up-left",
            description: "vertices move up and left by 1/320 pixel",
            suspects: &["XYZ2", "XYOFFSET"],
            flaw: || Box::new(Nudge { by: [1, 1], parts: 320, edges: true }),
        },
        Variant {
            name: "down-right",
            description: "textures and slanted edges move down and right by 1/320 pixel",
            suspects: &["XYZ2", "UV", "ST"],
            flaw: || Box::new(Nudge { by: [-1, -1], parts: 320, edges: true }),
        },
        Variant {
            name: "samples-late",
            description: "textures are sampled 1/320 pixel further right and down",
            suspects: &["UV", "ST", "XYZ2"],
            flaw: || Box::new(Nudge { by: [1, 1], parts: 320, edges: false }),
        },
        Variant {
            name: "samples-early",
            description: "textures are sampled 1/320 pixel further left and up",
            suspects: &["UV", "ST", "XYZ2"],
            flaw: || Box::new(Nudge { by: [-1, -1], parts: 320, edges: false }),
        },
    ],
};

/// Samples each pixel `1 / parts` of `by` pixels further right and down. Upright edges stay where
/// they are: to move one past its pixels is no tiny fault.
pub(super) struct Nudge {
    pub(super) by: [i8; 2],
    pub(super) parts: i16,
    /// Slanted edges, points and lines move too, and not only what is interpolated.
    pub(super) edges: bool,
}

impl Flaw for Nudge {
    fn affects(&self, state: &DrawState) -> bool {
        state.prim.tme() || state.shape() != Shape::Sprite
    }

    fn before_set_up(&self, state: &mut DrawState, vertices: &mut [Vertex]) {
        // Points and lines go to the nearest pixel, so only a tie can change.
        let break_tie = |at: u16, window: i32, by: i8| match window & 15 {
            8 => at.saturating_add_signed((-by).into()),
            _ => at,
        };
        for vertex in vertices
            .iter_mut()
            .filter(|_| self.edges && matches!(state.shape(), Shape::Point | Shape::Line))
        {
            let ((x, y), xyz) = (state.window(vertex), vertex.xyz);
            vertex.xyz = xyz.with_x(break_tie(xyz.x(), x, self.by[0])).with_y(break_tie(
                xyz.y(),
                y,
                self.by[1],
            ));
        }
    }

    fn after_set_up(&self, state: &DrawState, vertices: &[Vertex], primitive: &mut Primitive) {
        if self.edges && state.shape() == Shape::Triangle && !state.prim.aa1() {
            let ([x, y], parts) = (self.by.map(i64::from), i64::from(self.parts));
            set_edges(state, vertices, primitive, |right, down| {
                match 16 * (right * x + down * y) {
                    moved if moved == 0 || right == 0 || down == 0 => top_left(right, down),
                    moved => moved.div_euclid(parts),
                }
            });
        }
        let Primitive { colour, fog, texture, .. } = primitive;
        for plane in colour.iter_mut().chain([fog, &mut texture.u, &mut texture.v, &mut texture.q])
        {
            resample(plane, self.by.map(i128::from), self.parts.into());
        }
    }
}
