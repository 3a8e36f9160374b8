//! `low-colour`

use gs::setup::{Plane, Primitive};
use gs::{DrawState, Rgba, Vertex};

use crate::flaw::Flaw;
use crate::{Kind, Proof, Sight, Variant};

pub(super) static KIND: Kind = Kind {
    name: "low-colour",
    explanation: "Colours come out one level low, as when a shader cuts a float short on its way \
                  to eight bits.",
    symptom: "Text is a level darker.",
    rule: "A colour that nothing blends or modulates reaches the frame unchanged.",
    sight: Sight::Nothing,
    proofs: &[Proof::new("texture-ct32", &[]), Proof::new("raster-sprites", &[])],
    variants: &[
        Variant {
            name: "all",
            description: "every colour is drawn one level low",
            suspects: &["RGBAQ", "PRIM.TME"],
            flaw: || Box::new(Low::Colours),
        },
        Variant {
            name: "textures",
            description: "every texel is one level low in R, G and B",
            suspects: &["PRIM.TME", "TEX0.TFX"],
            flaw: || Box::new(Low::Texels),
        },
    ],
};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Low {
    Colours,
    Texels,
    TexelsAndAlpha,
}

fn lower(colour: &mut Rgba) {
    for level in [&mut colour.r, &mut colour.g, &mut colour.b] {
        *level = level.saturating_sub(1);
    }
}

impl Flaw for Low {
    fn affects(&self, state: &DrawState) -> bool {
        *self == Self::Colours || state.prim.tme()
    }

    fn after_set_up(&self, state: &DrawState, _: &[Vertex], primitive: &mut Primitive) {
        for plane in primitive.colour[..3].iter_mut().filter(|_| !state.prim.tme()) {
            plane.at_origin -= 1 << Plane::FRACTION_BITS;
        }
    }

    fn texel_colour(&self, texel: &mut Rgba) {
        if *self != Self::Colours {
            lower(texel);
        }
        if *self == Self::TexelsAndAlpha {
            texel.a = texel.a.saturating_sub(1);
        }
    }

    fn textured(&self, colour: &mut Rgba) {
        if *self == Self::Colours {
            lower(colour);
        }
    }
}
