//! `late-draw`

use std::collections::HashMap;

use gs::reg::Address;

use crate::flaw::rewrite;
use crate::ops::Op;
use crate::{Kind, Proof, Sight, Variant};

pub(super) static KIND: Kind = Kind {
    name: "late-draw",
    explanation: "Primitives wait in a queue while a transfer replaces the texture that they use.",
    symptom: "Letters are missing, or are all the same as the last.",
    rule: "A primitive samples memory as it was when its last vertex arrived, so queued ones must \
           be drawn before a transfer writes to their texture.",
    sight: Sight::Text,
    proofs: &[
        Proof::new("cache-upload-after-draw", &["cache-upload-elsewhere"]),
        Proof::new("cache-upload-after-draw-t4", &["cache-upload-elsewhere", "texture-t4"]),
        Proof::new("cache-copy-after-draw", &["cache-upload-elsewhere", "copy-ct32"]),
    ],
    variants: &[
        Variant {
            name: "until-tex0",
            description: "primitives wait until TEX0 or FRAME is written",
            suspects: &["TRXDIR", "BITBLTBUF.DBP", "TEXFLUSH"],
            flaw: || {
                rewrite(|ops| delay(ops, |at| matches!(at, Address::FRAME_1 | Address::FRAME_2)))
            },
        },
        Variant {
            name: "until-change",
            description: "primitives wait until a drawing register changes",
            suspects: &["TRXDIR", "BITBLTBUF.DBP", "TEXFLUSH"],
            flaw: || rewrite(|ops| delay(ops, |at| !VERTEX_REGISTERS.contains(&at))),
        },
    ],
};

const VERTEX_REGISTERS: [Address; 9] = [
    Address::RGBAQ,
    Address::ST,
    Address::UV,
    Address::FOG,
    Address::XYZ2,
    Address::XYZ3,
    Address::XYZF2,
    Address::XYZF3,
    Address::TEXFLUSH,
];

/// Lets transfers overtake every write since TEX0 was written or a register that `flushes` changed.
fn delay(ops: Vec<Op>, flushes: fn(Address) -> bool) -> Vec<Op> {
    let (mut done, mut waiting, mut values) = (Vec::new(), Vec::new(), HashMap::new());
    for op in ops {
        let flush = match op {
            Op::Transfer(_) | Op::Data(_) => {
                done.push(op);
                continue;
            }
            Op::Texture { .. } => true,
            Op::Cut => false,
            Op::Write(at, value) => flushes(at) && values.insert(at, value) != Some(value),
        };
        waiting.push(op);
        if flush {
            done.append(&mut waiting);
        }
    }
    done.append(&mut waiting);
    done
}
