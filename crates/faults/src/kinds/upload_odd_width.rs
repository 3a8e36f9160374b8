//! `upload-odd-width`

use crate::flaw::rewrite;
use crate::ops::{Transfer, each_upload};
use crate::{Kind, Proof, Variant};

pub(super) static KIND: Kind = Kind {
    name: "upload-odd-width",
    explanation: "A 4-bit upload is handled in whole bytes, so a row that starts or ends in the \
                  middle of one goes wrong.",
    symptom: "Glyphs of odd width lean over by a texel a row.",
    rule: "PSMT4, PSMT4HL and PSMT4HH data is one run of nibbles with no padding between rows, \
           at any width and any DSAX (measured).",
    proofs: &[
        Proof::isolating("upload-t4-odd-width", &["upload-t4-even-width"]),
        Proof::isolating("upload-t4-odd-x", &["upload-t4-even-width", "upload-offset"]),
        Proof::isolating("upload-t4-odd-split", &["upload-t4-even-width", "upload-split-t4"]),
        Proof::isolating("upload-t4hl-odd-width", &["upload-t4hl-even-width"]),
        Proof::isolating("upload-t4hh-odd-width", &["upload-t4hh-even-width"]),
    ],
    variants: &[Variant {
        name: "padded-rows",
        description: "each row starts on a new byte",
        flaw: || rewrite(|ops| each_upload(ops, skip_padding)),
    }],
};

fn skip_padding(upload: &mut Transfer) {
    let (psm, width) = (upload.buffers.dpsm(), usize::from(upload.size.rrw()));
    if psm.bits() == 4 && width % 2 == 1 {
        let kept = (0..2 * upload.data.len()).filter(|nibble| nibble % (width + 1) != width);
        upload.data = psm.pack(kept.map(|nibble| psm.unpack(&upload.data, nibble)));
    }
}
