//! The side effects of a write to TEX0.

use crate::reg::{Cld, MipTbp1, Tex0};
use crate::{Block, BufferWidth, Psm};

/// CBP0 and CBP1: two palette addresses that a program can have the GS remember, to skip loads.
#[derive(Clone, Debug, Default)]
pub(super) struct ClutTags(pub(super) [Block; 2]);

impl ClutTags {
    /// Applies CLD.
    pub(super) fn should_load(&mut self, tex0: Tex0) -> bool {
        if size_code(tex0) < 3 {
            return false;
        }
        let mut note = |tag: usize| std::mem::replace(&mut self.0[tag], tex0.cbp()) != tex0.cbp();
        match tex0.cld() {
            Cld::Keep | Cld::Reserved => false,
            Cld::Load => true,
            Cld::LoadCbp0 | Cld::LoadCbp1 => {
                note(usize::from(tex0.cld() == Cld::LoadCbp1));
                true
            }
            Cld::CompareCbp0 => note(0),
            Cld::CompareCbp1 => note(1),
        }
    }
}

/// The low three bits of PSM, which tell a pixel's size. From 3 up it is not a colour.
fn size_code(tex0: Tex0) -> u64 {
    tex0.0 >> 20 & 7
}

/// The indexed format for which a write loads a palette, if any. Guessed, as in PCSX2: the load
/// goes by the size alone, so a reserved PSM can cause one.
pub(super) fn index_format(tex0: Tex0) -> Option<Psm> {
    match size_code(tex0) {
        _ if tex0.psm().is_indexed() => Some(tex0.psm()),
        3 => Some(Psm::T8),
        4 => Some(Psm::T4),
        _ => None,
    }
}

/// MTBA: levels 1 to 3 follow level 0 in memory, each a square half as wide as the one before.
///
/// Guessed, from what PCSX2's authors report: TBW and TH play no part, and nothing happens for a
/// Z format, below 32 texels, or above 2 MiB.
pub(super) fn automatic_mipmaps(tex0: Tex0) -> Option<MipTbp1> {
    let (psm, tw) = (tex0.psm(), u32::from(tex0.tw()));
    let widest = if psm.storage_bits() == 32 { 9 } else { 10 };
    if psm.is_depth() || !(5..=widest).contains(&tw) {
        return None;
    }
    let side = |level: u32| 1u32 << (tw - level);
    let blocks = |level| (side(level).pow(2) * psm.storage_bits()).div_ceil(8 * 256);
    let base = |level| tex0.tbp0().offset((0..level).map(blocks).sum());
    let width = |level| BufferWidth(side(level).div_ceil(64) as u8);
    Some(
        MipTbp1(0)
            .with_tbp1(base(1))
            .with_tbw1(width(1))
            .with_tbp2(base(2))
            .with_tbw2(width(2))
            .with_tbp3(base(3))
            .with_tbw3(width(3)),
    )
}
