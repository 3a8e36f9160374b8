//! `half-texel`

use gs::reg::{Filter, XyOffset};
use gs::setup::{Plane, Primitive};
use gs::{DrawState, Vertex};

use crate::flaw::Flaw;
use crate::{Kind, Proof, Sight, Variant};

pub(super) static KIND: Kind = Kind {
    name: "half-texel",
    explanation: "Textures are sampled half a texel, or half a pixel, from where the GS does.",
    symptom: "Upright strokes are blurred, or the next glyph bleeds in.",
    rule: "Pixel (x, y) is sampled at exactly (x, y), not at its middle. Texel n spans n to n + 1, \
           so bilinear filtering is sharp at n + 0.5.",
    sight: Sight::Text,
    proofs: &[
        Proof::new("sample-bilinear-centres", &["raster-sprites"]),
        Proof::new("sample-bilinear-corners", &["raster-sprites"]),
        Proof::new("sample-bilinear-st", &["raster-sprites"]),
        Proof::new("sample-nearest-offsets", &["raster-sprites"]),
    ],
    variants: &[
        Variant {
            name: "bilinear-late",
            description: "bilinear filtering does not subtract half a texel",
            suspects: &["TEX1.MMAG", "UV", "ST"],
            flaw: || Box::new(Offset([8, 8], Some(Filter::Bilinear))),
        },
        Variant {
            name: "bilinear-early",
            description: "bilinear filtering subtracts half a texel twice",
            suspects: &["TEX1.MMAG", "UV", "ST"],
            flaw: || Box::new(Offset([-8, -8], Some(Filter::Bilinear))),
        },
        Variant {
            name: "late",
            description: "U and V are half a texel too large",
            suspects: &["UV", "ST"],
            flaw: || Box::new(Offset([8, 8], None)),
        },
        Variant {
            name: "early",
            description: "U and V are half a texel too small",
            suspects: &["UV", "ST"],
            flaw: || Box::new(Offset([-8, -8], None)),
        },
        Variant {
            name: "u-late",
            description: "U is half a texel too large",
            suspects: &["UV.U", "ST.S"],
            flaw: || Box::new(Offset([8, 0], None)),
        },
        Variant {
            name: "u-early",
            description: "U is half a texel too small",
            suspects: &["UV.U", "ST.S"],
            flaw: || Box::new(Offset([-8, 0], None)),
        },
        Variant {
            name: "v-late",
            description: "V is half a texel too large",
            suspects: &["UV.V", "ST.T"],
            flaw: || Box::new(Offset([0, 8], None)),
        },
        Variant {
            name: "v-early",
            description: "V is half a texel too small",
            suspects: &["UV.V", "ST.T"],
            flaw: || Box::new(Offset([0, -8], None)),
        },
        Variant {
            name: "pixel-centres",
            description: "pixels are sampled at their middle",
            suspects: &["XYZ2", "XYOFFSET"],
            flaw: || Box::new(PixelCentres),
        },
    ],
};

/// Sixteenths of a texel added to U and V, under one filter or both.
struct Offset([i128; 2], Option<Filter>);

impl Flaw for Offset {
    fn affects(&self, state: &DrawState) -> bool {
        state.prim.tme() && self.1.is_none_or(|filter| filter == state.tex1.mmag())
    }

    fn after_set_up(&self, _: &DrawState, _: &[Vertex], primitive: &mut Primitive) {
        let texture = &mut primitive.texture;
        // What adds one sixteenth: under perspective, that is Q's share of the dividend.
        let (unit, shift) = match texture.perspective {
            Some(shift) => (texture.q, shift),
            None => (Plane { at_origin: 1 << Plane::FRACTION_BITS, ..Plane::default() }, 0),
        };
        for (plane, offset) in [&mut texture.u, &mut texture.v].into_iter().zip(self.0) {
            let add =
                |term: i128, unit: i128| term.wrapping_add(unit.wrapping_mul(offset) >> shift);
            *plane = Plane {
                at_origin: add(plane.at_origin, unit.at_origin),
                per_x: add(plane.per_x, unit.per_x),
                per_y: add(plane.per_y, unit.per_y),
            };
        }
    }
}

struct PixelCentres;

impl Flaw for PixelCentres {
    fn affects(&self, _: &DrawState) -> bool {
        true
    }

    fn before_set_up(&self, state: &mut DrawState, _: &mut [Vertex]) {
        let [x, y] = [state.xyoffset.ofx(), state.xyoffset.ofy()].map(|at| at.saturating_add(8));
        state.xyoffset = XyOffset(0).with_ofx(x).with_ofy(y);
    }
}
