//! `clut-load-rule`

use gs::reg::Cld::{self, *};

use crate::flaw::{Flaw, rewrite};
use crate::ops::each_tex0;
use crate::{Kind, Proof, Variant};

const LOADS: &[&str] = &["clut-second-upload", "clut-reload-upload", "clut-latched"];

pub(super) static KIND: Kind = Kind {
    name: "clut-load-rule",
    explanation: "CLD is applied wrongly: a TEX0 write that should keep the CLUT buffer replaces \
                  it, or the other way round.",
    symptom: "Text has the wrong colours after a change of font.",
    rule: "CLD 0 keeps whatever earlier loads left, whatever CBP and PSM now say. CLD 1 loads. 2 \
           and 3 load, and note CBP in CBP0 or CBP1. 4 and 5 do so only if CBP differs from it.",
    proofs: &[
        Proof::isolating("clut-cld0-other-cbp", LOADS),
        Proof::isolating("clut-cld0-same-cbp", LOADS),
        Proof::isolating("clut-cld0-after-256", &["clut-t8-ct32", "clut-t4-ct32", "clut-latched"]),
        Proof::isolating("clut-csa-of-256", &["clut-csa-ct32", "clut-t8-ct32", "clut-latched"]),
        Proof::isolating("clut-cld2", LOADS),
        Proof::isolating("clut-cld3", LOADS),
        Proof::isolating("clut-cld4", LOADS),
        Proof::isolating("clut-cld5", LOADS),
    ],
    variants: &[
        Variant { name: "always", description: "every TEX0 write loads", flaw: || read(|_| Load) },
        Variant {
            name: "zero-loads",
            description: "CLD 0 loads",
            flaw: || read(|cld| if cld == Keep { Load } else { cld }),
        },
        Variant {
            name: "uncompared",
            description: "CLD 4 and 5 load even if CBP is the same",
            flaw: || read(|cld| if cld == Keep { Keep } else { Load }),
        },
        Variant {
            name: "only-one",
            description: "CLD 2 to 5 never load",
            flaw: || read(|cld| if cld == Load { Load } else { Keep }),
        },
    ],
};

fn read(meaning: fn(Cld) -> Cld) -> Box<dyn Flaw> {
    rewrite(move |ops| each_tex0(ops, |tex0| tex0.with_cld(meaning(tex0.cld()))))
}
