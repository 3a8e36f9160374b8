//! `clut-unlatched`

use gs::reg::{Address, Cld, Context, Tex0};

use crate::flaw::rewrite;
use crate::ops::{Op, may_load};
use crate::{Kind, Proof, Sight, Variant};

pub(super) static KIND: Kind = Kind {
    name: "clut-unlatched",
    explanation: "There is no CLUT buffer: a draw reads its palette from memory.",
    symptom: "Text takes the colours of whatever has since overwritten its palette.",
    rule: "A TEX0 or TEX2 write copies the palette into the 1 KiB CLUT buffer at once. Draws read \
           only that buffer, whatever becomes of the memory.",
    sight: Sight::Text,
    proofs: &[
        Proof::new("clut-latched", &["clut-latched-elsewhere"]),
        Proof::new("clut-latched-t8", &["clut-latched-elsewhere", "clut-t8-ct32"]),
        Proof::new("clut-latched-before-draw", &["clut-latched-elsewhere"]),
    ],
    variants: &[
        Variant {
            name: "current-cbp",
            description: "draws read the palette at the CBP in force",
            suspects: &["TEX0.CLD", "TEX0.CBP"],
            flaw: || rewrite(|ops| reload(ops, |_| true)),
        },
        Variant {
            name: "loaded-cbp",
            description: "draws read the palette where the last load found it",
            suspects: &["TEX0.CLD", "TEX0.CBP"],
            flaw: || rewrite(|ops| reload(ops, may_load)),
        },
    ],
};

/// Loads afresh before drawing, as the last TEX0 that is `followed` would.
fn reload(ops: Vec<Op>, followed: fn(Tex0) -> bool) -> Vec<Op> {
    let mut result = Vec::new();
    let (mut source, mut current, mut due) = (Tex0(0), (Context::One, Tex0(0)), false);
    for op in ops {
        match op {
            Op::Texture { context, tex0, .. } => {
                source = if followed(tex0) { tex0 } else { source };
                (current, due) = ((context, tex0), true);
            }
            Op::Transfer(_) | Op::Data(_) | Op::Write(Address::FRAME_1 | Address::FRAME_2, _) => {
                due = true
            }
            Op::Write(Address::XYZ2 | Address::XYZF2, _) if due => {
                let (context, tex0) = current;
                let writes = [source.with_cld(Cld::Load), tex0.with_cld(Cld::Keep)];
                result.extend(writes.map(|tex0| Op::Texture { context, tex0, partial: true }));
                due = false;
            }
            Op::Write(..) | Op::Cut => {}
        }
        result.push(op);
    }
    result
}
