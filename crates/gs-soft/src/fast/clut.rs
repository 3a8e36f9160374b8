//! Loading the CLUT buffer with no address worked out for each entry.

use gs::reg::Csm;
use gs::{Block, ClutLoad, Memory, Psm, Rect};

use super::unswizzle::first_bits;
use crate::{Clut, Hardware, Stages};

/// The pixels of its buffer that `load` may read.
pub(super) fn area(load: &ClutLoad) -> Rect {
    match load.tex0.csm() {
        Csm::Csm1 => Rect::new(0, 0, 16, 16),
        Csm::Csm2 => {
            Rect::new(16 * u32::from(load.texclut.cou()), load.texclut.cov().into(), 256, 1)
        }
    }
}

pub(super) fn load(clut: &mut Clut, load: &ClutLoad, memory: &Memory) {
    let (buffer, words) = (load.buffer(), memory.words());
    if load.tex0.csm() == Csm::Csm2 || buffer.psm != Psm::Ct32 {
        return clut.store(load, |index| memory.read(Hardware.palette_address(load, index)));
    }
    // The square's four blocks follow each other.
    clut.store(load, |index| {
        let (x, y) = (index & 7 | index >> 1 & 8, index >> 3 & 1 | index >> 4 & 14);
        let bit = const { &first_bits(Psm::Ct32) }[(y % 8 * 8 + x % 8) as usize];
        let block = buffer.base.offset(x / 8 + y / 8 * 2);
        words[usize::from(block.0) * Block::WORDS + usize::from(bit) / 32]
    });
}
