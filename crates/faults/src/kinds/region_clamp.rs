//! `region-clamp`

use gs::reg::{Address, Clamp, Wrap};

use crate::flaw::rewrite;
use crate::ops::Op;
use crate::{Kind, Proof, Variant};

pub(super) static KIND: Kind = Kind {
    name: "region-clamp",
    explanation: "REGION_CLAMP stops short of MAXU and MAXV, or past them.",
    symptom: "A glyph's last column or row is lost, or drawn twice.",
    rule: "REGION_CLAMP keeps each texel coordinate from MIN to MAX, both included.",
    proofs: &[
        Proof::isolating("wrap-region-max", &["wrap-region-min"]),
        Proof::isolating("wrap-region-max-bilinear", &["wrap-region-min-bilinear"]),
    ],
    variants: &[Variant {
        name: "exclusive",
        description: "MAXU and MAXV are left out of the region",
        flaw: || rewrite(|ops| ops.into_iter().map(shrink).collect()),
    }],
};

fn shrink(op: Op) -> Op {
    let Op::Write(address @ (Address::CLAMP_1 | Address::CLAMP_2), value) = op else { return op };
    let clamp = Clamp(value);
    let last = |mode, max: u16| max.saturating_sub((mode == Wrap::RegionClamp).into());
    let (maxu, maxv) = (last(clamp.wms(), clamp.maxu()), last(clamp.wmt(), clamp.maxv()));
    Op::Write(address, clamp.with_maxu(maxu).with_maxv(maxv).0)
}
