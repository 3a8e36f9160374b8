//! `clut-load-rule`

use gs::Psm;
use gs::reg::Cld::{self, *};

use crate::flaw::{Flaw, rewrite};
use crate::ops::{Op, each_tex0};
use crate::{Kind, Proof, Sight, Variant};

const LOADS: &[&str] = &["clut-second-upload", "clut-reload-upload", "clut-latched"];

pub(super) static KIND: Kind = Kind {
    name: "clut-load-rule",
    explanation: "CLD is applied wrongly: a TEX0 write that should keep the CLUT buffer replaces \
                  it, or the other way round.",
    symptom: "Text has the wrong colours after a change of font.",
    rule: "CLD 0 keeps whatever earlier loads left, whatever CBP and PSM now say. CLD 1 loads. 2 \
           and 3 load, and note CBP in CBP0 or CBP1. 4 and 5 do so only if CBP differs from it.",
    sight: Sight::Text,
    proofs: &[
        Proof::new("clut-cld0-other-cbp", LOADS),
        Proof::new("clut-cld0-same-cbp", LOADS),
        Proof::new("clut-cld0-after-256", &["clut-t8-ct32", "clut-t4-ct32", "clut-latched"]),
        Proof::new("clut-csa-of-256", &["clut-csa-ct32", "clut-t8-ct32", "clut-latched"]),
        Proof::new("clut-cld2", LOADS),
        Proof::new("clut-cld3", LOADS),
        Proof::new("clut-cld4", LOADS),
        Proof::new("clut-cld5", LOADS),
    ],
    variants: &[
        Variant {
            name: "always",
            description: "every TEX0 write loads",
            suspects: &["TEX0.CLD", "TEX0.CBP"],
            flaw: || read(|_| Load),
        },
        Variant {
            name: "zero-loads",
            description: "CLD 0 loads",
            suspects: &["TEX0.CLD", "TEX0.CBP"],
            flaw: || read(|cld| if cld == Keep { Load } else { cld }),
        },
        Variant {
            name: "uncompared",
            description: "CLD 4 and 5 load even if CBP is the same",
            suspects: &["TEX0.CLD", "TEX0.CBP"],
            flaw: || read(|cld| if cld == Keep { Keep } else { Load }),
        },
        Variant {
            name: "only-one",
            description: "CLD 2 to 5 never load",
            suspects: &["TEX0.CLD", "TEX0.CBP"],
            flaw: || read(|cld| if cld == Load { Load } else { Keep }),
        },
        Variant {
            name: "direct",
            description: "CLD loads 256 entries even if PSM is not indexed",
            suspects: &["TEX0.CLD", "TEX0.PSM"],
            flaw: || rewrite(load_for_direct),
        },
    ],
};

fn read(meaning: fn(Cld) -> Cld) -> Box<dyn Flaw> {
    rewrite(move |ops| each_tex0(ops, |tex0| tex0.with_cld(meaning(tex0.cld()))))
}

fn load_for_direct(ops: Vec<Op>) -> Vec<Op> {
    let mut result = Vec::new();
    for op in ops {
        if let Op::Texture { context, tex0, .. } = op
            && !tex0.psm().is_indexed()
            && tex0.cld() != Keep
        {
            result.push(Op::Texture { context, tex0: tex0.with_psm(Psm::T8), partial: true });
        }
        result.push(op);
    }
    result
}
