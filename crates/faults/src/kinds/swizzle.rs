//! `swizzle`

use gs::{Buffer, Psm};

use crate::flaw::misaddress;
use crate::{Kind, Proof, Sight, Variant};

pub(super) static KIND: Kind = Kind {
    name: "swizzle",
    explanation: "Texels are looked for in the wrong block of their page, or the wrong place in \
                  their block. If uploads make the same mistake, it shows only across formats.",
    symptom: "Strokes are scattered, in a pattern that repeats every 32x16 (PSMT4) or 16x16 \
              (PSMT8) texels.",
    rule: "Each format has its own order of blocks in a page and of texels in a block. In PSMT8 \
           and PSMT4, every other pair of rows exchanges the halves of its column.",
    sight: Sight::Text,
    proofs: &[
        Proof::new("reread-ct32-as-t4", &["reread-ct32-as-t4hl"]),
        Proof::new("reread-ct32-as-t8", &["reread-ct32-as-t8h"]),
        Proof::new("reread-t4-as-ct32", &["reread-ct32-as-t4hl", "texture-t4hl"]),
        Proof::new("reread-t8-as-ct32", &["reread-ct32-as-t8h"]),
        Proof::new("reread-ct32-as-ct16", &["reread-ct32-as-t8h", "texture-ct16"]),
        Proof::new("reread-ct32-as-ct16s", &["reread-ct32-as-t8h", "texture-ct16s"]),
    ],
    variants: &[
        Variant {
            name: "column",
            description: "sampling PSMT4 and PSMT8 never exchanges the halves of a column",
            suspects: &["TEX0.PSM", "BITBLTBUF.DPSM"],
            flaw: || misaddress(is_packed, unexchanged),
        },
        Variant {
            name: "block",
            description: "sampling PSMT4 and PSMT8 exchanges the second and third of four blocks",
            suspects: &["TEX0.PSM", "BITBLTBUF.DPSM"],
            flaw: || misaddress(is_packed, transposed),
        },
    ],
};

fn is_packed(psm: Psm) -> bool {
    matches!(psm, Psm::T4 | Psm::T8)
}

fn unexchanged(_: &mut Buffer, x: &mut u32, y: &mut u32) {
    *x ^= ((*y >> 1 ^ *y >> 2) & 1) << 2;
}

fn transposed(buffer: &mut Buffer, x: &mut u32, y: &mut u32) {
    let (width, height) = buffer.psm.block_size();
    if (*x & width == 0) != (*y & height == 0) {
        (*x, *y) = (*x ^ width, *y ^ height);
    }
}
