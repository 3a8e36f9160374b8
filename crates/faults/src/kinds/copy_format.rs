//! `copy-format`

use gs::Psm;
use gs::reg::Direction;

use crate::flaw::{Flaw, rewrite};
use crate::ops::each_transfer;
use crate::{Kind, Proof, Sight, Variant};

// A wrong swizzle that uploads and sampling share would fail a copy too.
const FOUR_BITS: &[&str] =
    &["copy-ct32", "texture-t4", "texture-t4hl", "texture-t4hh", "reread-ct32-as-t4"];
const EIGHT_BITS: &[&str] = &["copy-ct32", "texture-t8", "texture-t8h", "reread-ct32-as-t8"];
const SIXTEEN_BITS: &[&str] =
    &["copy-ct32", "texture-ct16", "reread-ct32-as-ct16", "reread-ct32-as-ct16s"];

pub(super) static KIND: Kind = Kind {
    name: "copy-format",
    explanation: "A copy within local memory is missing or wrong for some pair of formats.",
    symptom: "Text is absent, or made of whatever the memory held before.",
    rule: "A local copy reads each pixel in SPSM and writes it in DPSM, for any two formats whose \
           pixels are the same size.",
    sight: Sight::Text,
    proofs: &[
        Proof::new("copy-t4-to-t4hl", FOUR_BITS),
        Proof::new("copy-t4-to-t4hh", FOUR_BITS),
        Proof::new("copy-t4hl-to-t4", FOUR_BITS),
        Proof::new("copy-t8-to-t8h", EIGHT_BITS),
        Proof::new("copy-t8h-to-t8", EIGHT_BITS),
        Proof::new("copy-ct16-to-ct16s", SIXTEEN_BITS),
        Proof::new("copy-t4", FOUR_BITS),
        Proof::new("copy-t8", EIGHT_BITS),
        Proof::new("copy-ct16", SIXTEEN_BITS),
        Proof::new("copy-ct24", &["copy-ct32", "texture-ct24"]),
    ],
    variants: &[
        Variant {
            name: "mixed",
            description: "a copy between two different formats does nothing",
            suspects: &["BITBLTBUF.SPSM", "BITBLTBUF.DPSM", "TRXDIR.XDIR"],
            flaw: || skip(|from, to| from != to),
        },
        Variant {
            name: "t4-to-t4hl",
            description: "a copy from PSMT4 to PSMT4HL does nothing",
            suspects: &["BITBLTBUF.SPSM", "BITBLTBUF.DPSM", "TRXDIR.XDIR"],
            flaw: || skip(|from, to| (from, to) == (Psm::T4, Psm::T4HL)),
        },
        Variant {
            name: "indexed",
            description: "a copy of indices does nothing",
            suspects: &["BITBLTBUF.SPSM", "BITBLTBUF.DPSM", "TRXDIR.XDIR"],
            flaw: || skip(|from, _| from.is_indexed()),
        },
        Variant {
            name: "all",
            description: "no copy does anything",
            suspects: &["TRXDIR.XDIR"],
            flaw: || skip(|_, _| true),
        },
    ],
};

fn skip(missing: fn(Psm, Psm) -> bool) -> Box<dyn Flaw> {
    rewrite(move |ops| {
        each_transfer(ops, Direction::Copy, |copy| {
            if missing(copy.buffers.spsm(), copy.buffers.dpsm()) {
                copy.cancel();
            }
        })
    })
}
