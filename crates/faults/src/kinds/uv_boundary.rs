//! `uv-boundary`

use gs::setup::Primitive;
use gs::{DrawState, Profile, Vertex};

use crate::flaw::Flaw;
use crate::{Kind, Proof, Sight, Variant};

const EXACT: &[&str] = &["boundary-16", "boundary-12-falling", "sample-nearest-12"];

pub(super) static KIND: Kind = Kind {
    name: "uv-boundary",
    explanation: "Texture coordinates are interpolated exactly, where a console's fall a hair \
                  short. Nearly every emulator does this today.",
    symptom: "Glyphs are a texel off, with a sliver of the next cell on the right or below.",
    rule: "A rising coordinate that should land on a texel boundary reads the texel before it, \
           from the second pixel on, unless the extent is a power of two (measured).",
    sight: Sight::Text,
    proofs: &[
        Proof::new("boundary-12", EXACT),
        Proof::new("boundary-12-across", EXACT),
        Proof::new("boundary-12-down", EXACT),
        Proof::new("boundary-12-bilinear", &["sample-bilinear-centres", "boundary-16"]),
        Proof::new("boundary-12-triangles", &["sample-triangles", "boundary-16"]),
    ],
    variants: &[Variant {
        name: "exact",
        description: "coordinates are exact at every extent",
        suspects: &["UV", "ST"],
        flaw: || Box::new(Exact),
    }],
};

struct Exact;

impl Flaw for Exact {
    fn affects(&self, state: &DrawState) -> bool {
        state.prim.tme()
    }

    fn after_set_up(&self, state: &DrawState, vertices: &[Vertex], primitive: &mut Primitive) {
        let mut ideal = *state;
        ideal.profile = Profile::Ideal;
        if let Some(exact) = Primitive::new(&ideal, vertices) {
            primitive.texture = exact.texture;
        }
    }
}
