//! `upload-odd-width`

use gs::Psm;

use crate::flaw::rewrite;
use crate::ops::{Transfer, each_upload};
use crate::{Kind, Proof, Sight, Variant};

pub(super) static KIND: Kind = Kind {
    name: "upload-odd-width",
    explanation: "A 4-bit upload is handled in whole bytes, so a row that starts or ends in the \
                  middle of one goes wrong.",
    symptom: "Glyphs of odd width lean over by a texel a row.",
    rule: "PSMT4, PSMT4HL and PSMT4HH data is one run of nibbles with no padding between rows, \
           at any width and any DSAX (measured).",
    sight: Sight::Text,
    proofs: &[
        Proof::new("upload-t4-odd-width", &["upload-t4-even-width"]),
        Proof::new("upload-t4-odd-x", &["upload-t4-even-width", "upload-offset"]),
        Proof::new("upload-t4-odd-split", &["upload-t4-even-width", "upload-split-t4"]),
        Proof::new("upload-t4hl-odd-width", &["upload-t4hl-even-width"]),
        Proof::new("upload-t4hh-odd-width", &["upload-t4hh-even-width"]),
    ],
    variants: &[
        Variant {
            name: "padded-rows",
            description: "each row starts on a new byte",
            suspects: &["TRXREG.RRW", "BITBLTBUF.DPSM"],
            flaw: || rewrite(|ops| each_upload(ops, skip_padding)),
        },
        Variant {
            name: "nibble-by-x",
            description: "a PSMT4 upload takes the low nibble of a byte at even x and the high one at odd x",
            suspects: &["TRXPOS.DSAX", "TRXREG.RRW", "BITBLTBUF.DPSM"],
            flaw: || rewrite(|ops| each_upload(ops, choose_by_x)),
        },
    ],
};

fn skip_padding(upload: &mut Transfer, data: &mut Vec<u8>) {
    let (psm, width) = (upload.buffers.dpsm(), usize::from(upload.size.rrw()));
    if psm.bits() == 4 && width % 2 == 1 {
        let kept = (0..2 * data.len()).filter(|nibble| nibble % (width + 1) != width);
        *data = psm.pack(kept.map(|nibble| psm.unpack(data, nibble)));
    }
}

fn choose_by_x(upload: &mut Transfer, data: &mut Vec<u8>) {
    let (left, width) = (usize::from(upload.position.dsax()), usize::from(upload.size.rrw()));
    if upload.buffers.dpsm() == Psm::T4 && width > 0 {
        let nibbles =
            (0..2 * data.len()).map(|nibble| nibble / 2 * 2 + (left + nibble % width) % 2);
        *data = Psm::T4.pack(nibbles.map(|nibble| Psm::T4.unpack(data, nibble)));
    }
}
