//! `buffer-width`

use gs::{BufferWidth, Psm};

use crate::flaw::{Flaw, misaddress, rewrite};
use crate::ops::each_tex0;
use crate::{Kind, Proof, Sight, Variant};

pub(super) static KIND: Kind = Kind {
    name: "buffer-width",
    explanation: "TBW is turned into pages wrongly, or at the TEX0 write and not when drawing.",
    symptom: "Glyphs in the first row of pages are right; those below are other glyphs.",
    rule: "TBW is kept as written. A row holds TBW pages, or TBW / 2 rounded down while PSM is \
           PSMT8 or PSMT4, whose pages are 128 texels wide.",
    sight: Sight::Text,
    proofs: &[
        Proof::new("width-odd-then-tex2", &["width-even-then-tex2", "width-odd-ct32"]),
        Proof::new("width-rows-t4", &["width-first-row-t4"]),
        Proof::new("width-rows-t8", &["width-first-row-t8"]),
        Proof::new("width-odd-t8", &["width-first-row-t8"]),
        Proof::new("width-odd-ct32", &["width-even-ct32"]),
    ],
    variants: &[
        Variant {
            name: "rounded-down",
            description: "a TEX0 write with PSMT8 or PSMT4 rounds TBW down to even",
            suspects: &["TEX0.TBW", "TEX0.PSM", "TEX2"],
            flaw: || round(is_wide, |tbw| tbw & !1),
        },
        Variant {
            name: "rounded-up",
            description: "a TEX0 write with PSMT8 or PSMT4 rounds TBW up to even",
            suspects: &["TEX0.TBW", "TEX0.PSM", "TEX2"],
            flaw: || round(is_wide, |tbw| tbw.next_multiple_of(2)),
        },
        Variant {
            name: "always-rounded",
            description: "every TEX0 write rounds TBW down to even",
            suspects: &["TEX0.TBW", "TEX0.PSM", "TEX2"],
            flaw: || round(|_| true, |tbw| tbw & !1),
        },
        Variant {
            name: "not-halved",
            description: "a row of PSMT8 or PSMT4 is taken to hold TBW pages",
            suspects: &["TEX0.TBW", "TEX0.PSM"],
            flaw: || misaddress(is_wide, |buffer, _, _| buffer.width.0 <<= 1),
        },
    ],
};

fn is_wide(psm: Psm) -> bool {
    psm.page_size().0 == 128
}

fn round(affected: fn(Psm) -> bool, rounded: fn(u8) -> u8) -> Box<dyn Flaw> {
    rewrite(move |ops| {
        each_tex0(ops, |tex0| match affected(tex0.psm()) {
            true => tex0.with_tbw(BufferWidth(rounded(tex0.tbw().0))),
            false => tex0,
        })
    })
}
