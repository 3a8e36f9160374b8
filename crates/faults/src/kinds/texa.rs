//! `texa`

use gs::reg::{Address, Tex0};

use crate::flaw::rewrite;
use crate::ops::{Op, may_load};
use crate::{Kind, Proof, Sight, Variant};

pub(super) static KIND: Kind = Kind {
    name: "texa",
    explanation: "TEXA is applied too early, into a cached palette or texture, or too late, after \
                  filtering.",
    symptom: "Glyphs have lines or boxes around them.",
    rule: "The TEXA in force when drawing gives each 16-bit palette entry, and each 16- or 24-bit \
           texel, its alpha before filtering.",
    sight: Sight::Text,
    proofs: &[
        Proof::new("expand-palette-changed", &["expand-palette", "clut-latched"]),
        Proof::new("expand-ct16-changed", &["expand-ct16"]),
        Proof::new("expand-ct24-changed", &["expand-ct24"]),
        Proof::new("expand-palette", &["expand-ct16", "clut-t4-ct16", "clut-second-upload"]),
        Proof::new("expand-before-filter", &["expand-ct16", "filter-alpha", "filter-ct16"]),
    ],
    variants: &[
        Variant {
            name: "in-palette",
            description: "a palette keeps the TEXA of the time when it was loaded",
            suspects: &["TEXA", "TEX0.CPSM"],
            flaw: || rewrite(|ops| latch(ops, |tex0| tex0.psm().is_indexed())),
        },
        Variant {
            name: "in-texture",
            description: "a texture keeps the TEXA of the time when TEX0 was written",
            suspects: &["TEXA", "TEX0.PSM"],
            flaw: || rewrite(|ops| latch(ops, |_| true)),
        },
    ],
};

/// Holds TEXA back from an `affected` texture until that is bound or loaded again.
fn latch(ops: Vec<Op>, affected: fn(Tex0) -> bool) -> Vec<Op> {
    let (mut result, mut texa, mut held) = (Vec::new(), 0, false);
    for op in ops {
        match op {
            Op::Write(Address::TEXA, value) => {
                texa = value;
                if held {
                    continue;
                }
            }
            Op::Texture { tex0, .. } => {
                if may_load(tex0) || !tex0.psm().is_indexed() {
                    result.push(Op::Write(Address::TEXA, texa));
                }
                held = affected(tex0);
            }
            _ => {}
        }
        result.push(op);
    }
    result
}
