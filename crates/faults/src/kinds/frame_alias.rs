//! `frame-alias`

use gs::{Buffer, Command, DrawState, Location, Memory, Psm};

use crate::flaw::{Flaw, samples};
use crate::{Kind, Proof, Sight, Variant};

pub(super) static KIND: Kind = Kind {
    name: "frame-alias",
    explanation: "A texture kept in the top byte of a 24-bit frame is read from the renderer's \
                  own copy of that frame, which never held it or has another width.",
    symptom: "Letters are missing or out of place, usually in GPU renderers only.",
    rule: "Drawing to a PSMCT24 frame leaves bits 24 to 31 alone, and PSMT8H, PSMT4HL and PSMT4HH \
           read them from memory with their own TBW.",
    sight: Sight::Text,
    proofs: &[
        Proof::new("alias-t4h-under-frame", &["alias-t4h-beside-frame"]),
        Proof::new("alias-t8h-under-frame", &["alias-t8h-beside-frame"]),
    ],
    variants: &[
        Variant {
            name: "cleared",
            description: "the top byte reads as zero in a buffer that has been drawn to",
            suspects: &["FRAME.PSM", "TEX0.PSM", "TEX0.TBP0"],
            flaw: || Box::new(Alias { cleared: true, ..Alias::default() }),
        },
        Variant {
            name: "frame-width",
            description: "the top byte of a buffer that has been drawn to is read with its FBW",
            suspects: &["TEX0.TBW", "FRAME.FBW", "TEX0.PSM"],
            flaw: || Box::new(Alias::default()),
        },
    ],
};

#[derive(Default)]
struct Alias {
    cleared: bool,
    frames: Vec<Buffer>,
    /// The frame under the current texture.
    sampled: Option<Buffer>,
}

impl Flaw for Alias {
    fn affects(&self, state: &DrawState) -> bool {
        samples(state, |psm| matches!(psm, Psm::T8H | Psm::T4HL | Psm::T4HH))
    }

    fn observe(&mut self, command: &Command<'_>, _: &Memory) {
        let Command::Draw(draw) = command else { return };
        let (frame, texture) = (draw.state.frame.buffer(), draw.state.tex0.buffer());
        if frame.psm == Psm::Ct24 && !self.frames.contains(&frame) {
            self.frames.push(frame);
        }
        self.sampled = self.frames.iter().copied().find(|at| at.base == texture.base);
    }

    fn texel(&self, buffer: &mut Buffer, _: &mut u32, _: &mut u32) {
        buffer.width = self.sampled.map_or(buffer.width, |frame| frame.width);
    }

    fn read_texel(&self, _: Location) -> Option<u32> {
        (self.cleared && self.sampled.is_some()).then_some(0)
    }
}
