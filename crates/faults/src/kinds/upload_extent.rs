//! `upload-extent`

use gs::reg::Direction;

use crate::flaw::{Flaw, rewrite};
use crate::ops::{Op, Transfer, each_transfer};
use crate::{Kind, Proof, Sight, Variant};

pub(super) static KIND: Kind = Kind {
    name: "upload-extent",
    explanation: "An upload fills the wrong rectangle: RRW is read as its right edge, or it goes \
                  on below its last row.",
    symptom: "Glyphs away from the left edge are sheared, and their neighbours overwritten.",
    rule: "An upload fills RRW by RRH pixels from (DSAX, DSAY), and drops any data after that.",
    sight: Sight::Text,
    proofs: &[
        Proof::new("upload-offset", &["upload-origin", "upload-offset-one-row"]),
        Proof::new("upload-surplus", &["upload-origin"]),
        Proof::new("upload-t4-padded", &["upload-t4-even-width"]),
        Proof::new("upload-t8-padded", &["upload-unaligned-t8"]),
    ],
    variants: &[
        Variant {
            name: "right-edge",
            description: "rows end at x = RRW, and follow each other until the data ends",
            suspects: &["TRXREG.RRW", "TRXPOS.DSAX"],
            flaw: || resize(|upload| take_all(end_at_rrw(upload))),
        },
        Variant {
            name: "right-edge-cut",
            description: "rows end at x = RRW, and RRH of them are stored",
            suspects: &["TRXREG.RRW", "TRXPOS.DSAX"],
            flaw: || resize(|upload| _ = end_at_rrw(upload)),
        },
        Variant {
            name: "surplus",
            description: "data past the last row is stored below it",
            suspects: &["TRXREG.RRH", "GIF.IMAGE"],
            flaw: || resize(take_all),
        },
        Variant {
            name: "doubleword",
            description: "the rest of the 64 bits that hold the last pixel is stored below the last row",
            suspects: &["TRXREG.RRH", "TRXREG.RRW", "GIF.IMAGE"],
            flaw: || rewrite(finish_doubleword),
        },
    ],
};

fn resize(change: fn(&mut Transfer)) -> Box<dyn Flaw> {
    rewrite(move |ops| each_transfer(ops, Direction::Upload, change))
}

/// A row always gets its first pixel, since the edge is checked afterwards.
fn end_at_rrw(upload: &mut Transfer) -> &mut Transfer {
    let width = upload.size.rrw().saturating_sub(upload.position.dsax()).max(1);
    upload.size = upload.size.with_rrw(width);
    upload
}

fn take_all(upload: &mut Transfer) {
    upload.size = upload.size.with_rrh(4095);
}

fn finish_doubleword(mut ops: Vec<Op>) -> Vec<Op> {
    let mut wanted = usize::MAX;
    for op in &mut ops {
        match op {
            Op::Transfer(upload) => {
                let pixels = usize::from(upload.size.rrw()) * usize::from(upload.size.rrh());
                let bits = pixels * upload.buffers.dpsm().bits() as usize;
                wanted = usize::MAX;
                if upload.is(Direction::Upload) && !bits.is_multiple_of(64) {
                    wanted = 8 * bits.div_ceil(64);
                    take_all(upload);
                }
            }
            Op::Data(data) => {
                data.truncate(wanted);
                wanted -= data.len();
            }
            _ => {}
        }
    }
    ops
}
