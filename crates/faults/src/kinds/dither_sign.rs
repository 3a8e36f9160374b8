//! `dither-sign`

use gs::reg::Address;

use crate::flaw::{Flaw, rewrite};
use crate::ops::each_write;
use crate::{Kind, Proof, Sight, Variant};

pub(super) static KIND: Kind = Kind {
    name: "dither-sign",
    explanation: "The dither matrix's negative entries are read wrongly.",
    symptom: "Text in a 16-bit frame has another grain.",
    rule: "An entry of DIMX is three bits in two's complement: 4 is -4, and 7 is -1.",
    sight: Sight::Seldom,
    proofs: &[
        Proof::new("frame-dithered", &["frame-ct16"]),
        Proof::new("dither-lowered", &["dither-raised"]),
    ],
    variants: &[Variant {
        name: "magnitude",
        description: "entries 4 to 7 of DIMX count as -1 to -4",
        suspects: &["DIMX", "DTHE.DTHE"],
        flaw: || reverse_negatives(),
    }],
};

fn reverse_negatives() -> Box<dyn Flaw> {
    const SIGNS: u64 = 0x4444_4444_4444_4444;
    rewrite(|ops| each_write(ops, &[Address::DIMX], |dimx| dimx ^ (((dimx & SIGNS) >> 2) * 3)))
}
