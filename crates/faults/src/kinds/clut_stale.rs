//! `clut-stale`

use gs::reg::{Cld, Direction};

use crate::flaw::{Flaw, rewrite};
use crate::ops::{Op, may_load};
use crate::{Kind, Proof, Sight, Variant};

pub(super) static KIND: Kind = Kind {
    name: "clut-stale",
    explanation: "A palette load is skipped as a repeat of the last, though its memory has changed.",
    symptom: "Text keeps the colour of the text before it.",
    rule: "CLD = 1 always loads. A skipped load is safe only if no upload, copy or draw has \
           touched the palette's memory since the last one.",
    sight: Sight::Text,
    proofs: &[
        Proof::new("clut-reload-upload", &["clut-second-upload"]),
        Proof::new("clut-reload-copy", &["clut-second-copy"]),
        Proof::new("clut-reload-draw", &["clut-second-draw"]),
    ],
    variants: &[
        Variant {
            name: "always",
            description: "no change to memory is noticed",
            suspects: &["TEX0.CLD", "TEX0.CBP"],
            flaw: || skip_repeats(&[]),
        },
        Variant {
            name: "copies-and-draws",
            description: "uploads are noticed, but copies and draws are not",
            suspects: &["TEX0.CLD", "TEX0.CBP", "TRXDIR.XDIR"],
            flaw: || skip_repeats(&[Direction::Upload]),
        },
        Variant {
            name: "draws",
            description: "transfers are noticed, but draws are not",
            suspects: &["TEX0.CLD", "TEX0.CBP", "FRAME.FBP"],
            flaw: || skip_repeats(&[Direction::Upload, Direction::Copy]),
        },
    ],
};

fn skip_repeats(noticed: &'static [Direction]) -> Box<dyn Flaw> {
    rewrite(move |mut ops| {
        let mut loaded = None;
        for op in &mut ops {
            match op {
                Op::Transfer(transfer) if noticed.iter().any(|&way| transfer.is(way)) => {
                    loaded = None;
                }
                Op::Texture { tex0, .. } if may_load(*tex0) => {
                    let load = (tex0.cbp(), tex0.cpsm(), tex0.csm(), tex0.csa(), tex0.psm().bits());
                    if loaded.replace(load) == Some(load) && tex0.cld() == Cld::Load {
                        *tex0 = tex0.with_cld(Cld::Keep);
                    }
                }
                _ => {}
            }
        }
        ops
    })
}
