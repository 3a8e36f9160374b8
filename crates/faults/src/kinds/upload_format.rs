//! `upload-format`

use gs::Psm;
use gs::reg::Direction;

use crate::flaw::{Flaw, rewrite};
use crate::ops::each_transfer;
use crate::{Kind, Proof, Sight, Variant};

pub(super) static KIND: Kind = Kind {
    name: "upload-format",
    explanation: "Uploads are missing for some formats.",
    symptom: "Text is absent, or made of whatever the memory held before.",
    rule: "An upload can write any format, those of the Z buffer included.",
    sight: Sight::Graphics,
    proofs: &[
        Proof::new("texture-z32", &["texture-ct32"]),
        Proof::new("texture-z16", &["texture-ct16"]),
        Proof::new("texture-z24", &["texture-ct24"]),
    ],
    variants: &[
        Variant {
            name: "depth",
            description: "an upload in a Z format does nothing",
            suspects: &["BITBLTBUF.DPSM"],
            flaw: || skip(Psm::is_depth),
        },
        Variant {
            name: "depth-but-z24",
            description: "an upload in PSMZ32, PSMZ16 or PSMZ16S does nothing",
            suspects: &["BITBLTBUF.DPSM"],
            flaw: || skip(|psm| psm.is_depth() && psm != Psm::Z24),
        },
    ],
};

fn skip(missing: fn(Psm) -> bool) -> Box<dyn Flaw> {
    rewrite(move |ops| {
        each_transfer(ops, Direction::Upload, |upload| {
            if missing(upload.buffers.dpsm()) {
                upload.cancel();
            }
        })
    })
}
