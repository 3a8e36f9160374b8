//! `region-clamp`

use gs::reg::{Address, Clamp, Wrap};

use crate::flaw::{Flaw, rewrite};
use crate::ops::each_write;
use crate::{Kind, Proof, Sight, Variant};

pub(super) static KIND: Kind = Kind {
    name: "region-clamp",
    explanation: "REGION_CLAMP stops short of MAXU and MAXV, or past them.",
    symptom: "A glyph's last column or row is lost, or drawn twice.",
    rule: "REGION_CLAMP keeps each texel coordinate from MIN to MAX, both included.",
    sight: Sight::Text,
    proofs: &[
        Proof::new("wrap-region-max", &["wrap-region-min"]),
        Proof::new("wrap-region-max-bilinear", &["wrap-region-min-bilinear"]),
    ],
    variants: &[
        Variant {
            name: "exclusive",
            description: "MAXU and MAXV are left out of the region",
            suspects: &["CLAMP.MAXU", "CLAMP.MAXV", "CLAMP.WMS"],
            flaw: || move_max(-1),
        },
        Variant {
            name: "one-past",
            description: "the region ends one texel past MAXU and MAXV",
            suspects: &["CLAMP.MAXU", "CLAMP.MAXV", "CLAMP.WMS"],
            flaw: || move_max(1),
        },
    ],
};

fn move_max(by: i16) -> Box<dyn Flaw> {
    let last = move |mode, max: u16| match mode {
        Wrap::RegionClamp => max.saturating_add_signed(by).min(1023),
        _ => max,
    };
    rewrite(move |ops| {
        each_write(ops, &[Address::CLAMP_1, Address::CLAMP_2], |value| {
            let clamp = Clamp(value);
            let (maxu, maxv) = (last(clamp.wms(), clamp.maxu()), last(clamp.wmt(), clamp.maxv()));
            clamp.with_maxu(maxu).with_maxv(maxv).0
        })
    })
}
