//! `clut-order`

use gs::reg::{Csm, TexClut};
use gs::{Buffer, ClutLoad, Location};
use gs_soft::{Hardware, Stages};

use crate::flaw::Flaw;
use crate::{Kind, Proof, Sight, Variant};

pub(super) static KIND: Kind = Kind {
    name: "clut-order",
    explanation: "A palette is read from memory in the wrong layout.",
    symptom: "The shapes are right, but their shades are wrong or blotchy.",
    rule: "Under CSM1 a palette is 8x2 pixels at CBP, or 16x16 with index bits 3 and 4 exchanged, \
           and TEXCLUT plays no part. Under CSM2 it is a row that starts at (16 COU, COV).",
    sight: Sight::Text,
    proofs: &[
        Proof::new("clut-t8-ct32", &["clut-t8-unexchanged"]),
        Proof::new("clut-csm1-with-texclut", &["clut-t8-ct32", "clut-t4-ct32"]),
        Proof::new("clut-csm2-t4", &["clut-t4-ct16"]),
        Proof::new("clut-csm2-t8", &["clut-t8-ct16"]),
        Proof::new("clut-t4-ct32", &["texture-ct32"]),
    ],
    variants: &[
        Variant {
            name: "unexchanged",
            description: "CSM1 reads 256 entries in plain reading order",
            suspects: &["TEX0.CSM", "TEX0.PSM"],
            flaw: || layout(Csm::Csm1, |load, i| right(load, exchange(load, i))),
        },
        Variant {
            name: "csm1-as-csm2",
            description: "CSM1 is read as CSM2",
            suspects: &["TEX0.CSM", "TEXCLUT"],
            flaw: || layout(Csm::Csm1, |load, i| right(&under(Csm::Csm2, load), i)),
        },
        Variant {
            name: "csm2-as-csm1",
            description: "CSM2 is read as CSM1",
            suspects: &["TEX0.CSM", "TEXCLUT"],
            flaw: || layout(Csm::Csm2, |load, i| right(&under(Csm::Csm1, load), i)),
        },
        Variant {
            name: "texclut-under-csm1",
            description: "TEXCLUT moves a CSM1 palette",
            suspects: &["TEXCLUT.COU", "TEXCLUT.COV", "TEX0.CSM"],
            flaw: || layout(Csm::Csm1, moved),
        },
        Variant {
            name: "csm2-unmoved",
            description: "CSM2 ignores COU and COV",
            suspects: &["TEXCLUT.COU", "TEXCLUT.COV", "TEX0.CSM"],
            flaw: || layout(Csm::Csm2, unmoved),
        },
    ],
};

type Address = fn(&ClutLoad, u32) -> Location;

fn layout(csm: Csm, address: Address) -> Box<dyn Flaw> {
    struct Layout(Csm, Address);
    impl Flaw for Layout {
        fn affects_load(&self, load: &ClutLoad) -> bool {
            load.tex0.csm() == self.0
        }

        fn palette_address(&self, load: &ClutLoad, index: u32) -> Option<Location> {
            Some(self.1(load, index))
        }
    }
    Box::new(Layout(csm, address))
}

fn right(load: &ClutLoad, index: u32) -> Location {
    Hardware.palette_address(load, index)
}

fn exchange(load: &ClutLoad, index: u32) -> u32 {
    let differ = load.entries() == 256 && (index >> 3 ^ index >> 4) & 1 == 1;
    if differ { index ^ 0b11000 } else { index }
}

fn under(csm: Csm, load: &ClutLoad) -> ClutLoad {
    let mut load = *load;
    load.tex0 = load.tex0.with_csm(csm);
    load
}

fn moved(load: &ClutLoad, index: u32) -> Location {
    let (x, y) = (index & 7 | index >> 1 & 8, index >> 3 & 1 | index >> 4 & 14);
    let buffer = Buffer { width: load.texclut.cbw(), ..load.buffer() };
    buffer.locate(x + 16 * u32::from(load.texclut.cou()), y + u32::from(load.texclut.cov()))
}

fn unmoved(load: &ClutLoad, index: u32) -> Location {
    let mut load = *load;
    load.texclut = TexClut(0).with_cbw(load.texclut.cbw());
    right(&load, index)
}
