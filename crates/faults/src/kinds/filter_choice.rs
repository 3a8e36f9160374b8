//! `filter-choice`

use gs::DrawState;
use gs::reg::{Filter, MinFilter};
use gs_soft::Levels;

use crate::flaw::{Flaw, filters};
use crate::{Kind, Proof, Sight, Variant};

pub(super) static KIND: Kind = Kind {
    name: "filter-choice",
    explanation: "The wrong filter is chosen, or there is no bilinear filter at all.",
    symptom: "Scaled text has hard steps, or is blurred where it should be sharp.",
    rule: "MMAG chooses the filter up to a level of detail of 0, and MMIN beyond it, for a \
           texture of any size.",
    sight: Sight::Text,
    proofs: &[
        Proof::new("filter-ct32", &["texture-ct32"]),
        Proof::new("sample-bilinear-corners", &["texture-ct32"]),
        Proof::new("mipmap-bilinear", &["mipmap-fixed"]),
        Proof::new("filter-lod0-mmag", &["filter-ct32"]),
        Proof::new("filter-small", &["filter-ct32"]),
    ],
    variants: &[
        Variant {
            name: "never",
            description: "nothing is ever filtered",
            suspects: &["TEX1.MMAG", "TEX1.MMIN"],
            flaw: || Box::new(Choice(|_, _| Some(Filter::Nearest))),
        },
        Variant {
            name: "never-magnified",
            description: "MMAG is ignored, and taken for nearest",
            suspects: &["TEX1.MMAG"],
            flaw: || {
                Box::new(Choice(|state, lod| magnifies(state, lod).then_some(Filter::Nearest)))
            },
        },
        Variant {
            name: "mmin-at-zero",
            description: "MMIN chooses at a level of detail of 0",
            suspects: &["TEX1.MMAG", "TEX1.MMIN", "TEX1.K"],
            flaw: || Box::new(Choice(|state, lod| (lod == 0).then(|| minifying(state)))),
        },
        Variant {
            name: "small",
            description: "a texture under 8 texels wide or high is never filtered",
            suspects: &["TEX0.TW", "TEX0.TH", "TEX1.MMAG"],
            flaw: || Box::new(Choice(|state, _| is_small(state).then_some(Filter::Nearest))),
        },
    ],
};

/// The filter in place of the right one, given the level of detail.
struct Choice(fn(&DrawState, i32) -> Option<Filter>);

impl Flaw for Choice {
    fn affects(&self, state: &DrawState) -> bool {
        filters(state)
    }

    fn levels(&self, state: &DrawState, lod: i32, levels: &mut Levels) {
        levels.filter = self.0(state, lod).unwrap_or(levels.filter);
    }
}

fn magnifies(state: &DrawState, lod: i32) -> bool {
    lod <= 0 || state.last_level() == 0
}

fn minifying(state: &DrawState) -> Filter {
    use MinFilter::*;
    match state.tex1.mmin() {
        Nearest | NearestMipmapNearest | NearestMipmapLinear => Filter::Nearest,
        _ => Filter::Bilinear,
    }
}

fn is_small(state: &DrawState) -> bool {
    state.tex0.tw().min(state.tex0.th()) < 3
}
