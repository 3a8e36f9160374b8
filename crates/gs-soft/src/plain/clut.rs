//! The CLUT buffer: 1 KiB inside the GS that holds palettes, whatever becomes of their memory.

use gs::reg::Csm;
use gs::{ClutLoad, DrawState, Location, Memory, Profile, Psm};

use super::Stages;

/// The CLUT buffer, which both contexts share. A 32-bit entry has its low half in the first 256
/// halfwords and its high half 256 further on; 16-bit entries use all 512.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Clut([u16; 512]);

impl Default for Clut {
    fn default() -> Self {
        Self([0; 512])
    }
}

impl Clut {
    /// The whole buffer.
    pub fn halfwords(&self) -> &[u16; 512] {
        &self.0
    }

    /// The entry in `slot`, read as a pixel of `psm`. Slots wrap around.
    #[inline]
    pub fn entry(&self, psm: Psm, slot: u32) -> u32 {
        let slot = slot as usize;
        match psm {
            Psm::Ct32 => u32::from(self.0[slot % 256]) | u32::from(self.0[slot % 256 + 256]) << 16,
            _ => self.0[slot % 512].into(),
        }
    }

    pub(super) fn load(&mut self, load: &ClutLoad, memory: &Memory, stages: &impl Stages) {
        self.store(load, |index| memory.read(stages.palette_address(load, index)));
    }

    /// Carries out `load`, given each of its palette's entries.
    #[inline]
    pub(crate) fn store(&mut self, load: &ClutLoad, entry: impl Fn(u32) -> u32) {
        for (index, slot) in load.slots() {
            let (entry, slot) = (entry(index), slot as usize);
            match load.tex0.clut_psm() {
                Psm::Ct32 => {
                    self.0[slot] = entry as u16;
                    self.0[slot + 256] = (entry >> 16) as u16;
                }
                _ => self.0[slot] = entry as u16,
            }
        }
    }
}

/// Where a load finds entry `index` in memory.
#[inline]
pub(super) fn palette_address(load: &ClutLoad, index: u32) -> Location {
    let (x, y) = match load.tex0.csm() {
        // Sixteen entries make an 8x2 column, so a 16x16 palette has index bits 3 and 4 swapped.
        Csm::Csm1 => (index & 7 | index >> 1 & 8, index >> 3 & 1 | index >> 4 & 14),
        Csm::Csm2 => (16 * u32::from(load.texclut.cou()) + index, load.texclut.cov().into()),
    };
    load.buffer().locate(x, y)
}

/// The slot that a texel's `index` reads.
#[inline]
pub(super) fn slot(state: &DrawState, index: u32) -> u32 {
    let start = 16 * u32::from(state.tex0.csa());
    match (state.tex0.clut_psm(), state.profile) {
        // Measured: CSA is ORed into the index's high nibble. For 4-bit indices that is the sum.
        (Psm::Ct32, Profile::Console) => index | (start % 256),
        // As in PCSX2, the sum stops at the last group of 16.
        (Psm::Ct32, _) => ((index & !15) + start % 256).min(240) | index & 15,
        _ => (index + start) % 512,
    }
}
