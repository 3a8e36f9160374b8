//! `nibble-order`

use gs::Psm;

use crate::flaw::{Flaw, misaddress, rewrite};
use crate::ops::each_upload;
use crate::{Kind, Proof, Sight, Variant};

pub(super) static KIND: Kind = Kind {
    name: "nibble-order",
    explanation: "The two 4-bit texels of a byte are taken in the wrong order.",
    symptom: "Each two columns change places, which frays upright strokes.",
    rule: "Of the two texels in a byte, the low nibble is the first.",
    sight: Sight::Text,
    proofs: &[
        Proof::new("texture-t4", &["texture-t8"]),
        Proof::new("texture-t4hl", &["texture-t8h"]),
        Proof::new("reread-ct32-as-t4", &["reread-ct32-as-t8"]),
    ],
    variants: &[
        Variant {
            name: "upload",
            description: "4-bit uploads store the high nibble first",
            suspects: &["BITBLTBUF.DPSM", "GIF.IMAGE"],
            flaw: || swap_uploads(|psm| psm.bits() == 4),
        },
        Variant {
            name: "upload-t4",
            description: "PSMT4 uploads store the high nibble first",
            suspects: &["BITBLTBUF.DPSM", "GIF.IMAGE"],
            flaw: || swap_uploads(|psm| psm == Psm::T4),
        },
        Variant {
            name: "sampling",
            description: "sampling PSMT4 exchanges each two columns",
            suspects: &["TEX0.PSM"],
            flaw: || misaddress(|psm| psm == Psm::T4, |_, x, _| *x ^= 1),
        },
        Variant {
            name: "in-memory",
            description: "sampling PSMT4 reads the other nibble of the right byte",
            suspects: &["TEX0.PSM"],
            // That nibble belongs two rows away, in the other half of its column.
            flaw: || misaddress(|psm| psm == Psm::T4, |_, x, y| (*x, *y) = (*x ^ 4, *y ^ 2)),
        },
    ],
};

fn swap_uploads(affected: fn(Psm) -> bool) -> Box<dyn Flaw> {
    rewrite(move |ops| {
        each_upload(ops, |upload, data| {
            if affected(upload.buffers.dpsm()) {
                data.iter_mut().for_each(|byte| *byte = byte.rotate_left(4));
            }
        })
    })
}
