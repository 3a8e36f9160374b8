//! `upload-extent`

use crate::flaw::rewrite;
use crate::ops::{Transfer, each_upload};
use crate::{Kind, Proof, Variant};

pub(super) static KIND: Kind = Kind {
    name: "upload-extent",
    explanation: "An upload fills the wrong rectangle: RRW is read as its right edge, or it goes \
                  on below its last row.",
    symptom: "Glyphs away from the left edge are sheared, and their neighbours overwritten.",
    rule: "An upload fills RRW by RRH pixels from (DSAX, DSAY), and drops any data after that.",
    proofs: &[
        Proof::isolating("upload-offset", &["upload-origin", "upload-offset-one-row"]),
        Proof::isolating("upload-surplus", &["upload-origin"]),
        Proof::isolating("upload-t4-padded", &["upload-t4-even-width"]),
        Proof::isolating("upload-t8-padded", &["upload-unaligned-t8"]),
    ],
    variants: &[
        Variant {
            name: "right-edge",
            description: "rows end at x = RRW, and follow each other until the data ends",
            flaw: || rewrite(|ops| each_upload(ops, |upload| take_all(end_at_rrw(upload)))),
        },
        Variant {
            name: "right-edge-cut",
            description: "rows end at x = RRW, and RRH of them are stored",
            flaw: || rewrite(|ops| each_upload(ops, |upload| _ = end_at_rrw(upload))),
        },
        Variant {
            name: "surplus",
            description: "data past the last row is stored below it",
            flaw: || rewrite(|ops| each_upload(ops, take_all)),
        },
    ],
};

/// A row always gets its first pixel, since the edge is checked afterwards.
fn end_at_rrw(upload: &mut Transfer) -> &mut Transfer {
    let width = upload.size.rrw().saturating_sub(upload.position.dsax()).max(1);
    upload.size = upload.size.with_rrw(width);
    upload
}

fn take_all(upload: &mut Transfer) {
    upload.size = upload.size.with_rrh(4095);
}
