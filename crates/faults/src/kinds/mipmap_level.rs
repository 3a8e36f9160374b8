//! `mipmap-level`

use gs::DrawState;
use gs::reg::MinFilter;
use gs_soft::Levels;

use crate::flaw::Flaw;
use crate::{Kind, Proof, Sight, Variant};

pub(super) static KIND: Kind = Kind {
    name: "mipmap-level",
    explanation: "Mipmaps are not used, or the wrong level is.",
    symptom: "Small or distant text sparkles, or is drawn from the wrong picture.",
    rule: "The level of detail picks a level from 0 to MXL: the nearest, or the two around it, \
           mixed, as MMIN says.",
    sight: Sight::Graphics,
    proofs: &[
        Proof::new("mipmap-fixed", &["texture-ct32"]),
        Proof::new("mipmap-rounded", &["mipmap-fixed"]),
        Proof::new("mipmap-from-q", &["mipmap-fixed"]),
    ],
    variants: &[
        Variant {
            name: "ignored",
            description: "level 0 is always used",
            suspects: &["TEX1.MXL", "TEX1.MMIN", "MIPTBP1"],
            flaw: || Box::new(Level(|_| 0)),
        },
        Variant {
            name: "truncated",
            description: "the level of detail is rounded down, and levels are never mixed",
            suspects: &["TEX1.K", "TEX1.MMIN"],
            flaw: || Box::new(Level(|lod| lod / 16)),
        },
        Variant {
            name: "unmixed",
            description: "the nearest level is used where two should be mixed",
            suspects: &["TEX1.MMIN", "TEX1.K"],
            flaw: || Box::new(Level(|lod| (lod + 8) / 16)),
        },
    ],
};

/// The one level that is used for a level of detail in sixteenths.
struct Level(fn(i32) -> i32);

impl Flaw for Level {
    fn affects(&self, state: &DrawState) -> bool {
        use MinFilter::{Linear, Nearest, Reserved};
        state.prim.tme()
            && state.last_level() > 0
            && !matches!(state.tex1.mmin(), Nearest | Linear | Reserved)
    }

    fn levels(&self, state: &DrawState, lod: i32, levels: &mut Levels) {
        levels.level = self.0(lod).clamp(0, state.last_level().into()) as u8;
        levels.fraction = 0;
    }
}
