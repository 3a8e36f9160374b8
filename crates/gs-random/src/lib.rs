//! Seeded random GIF packets, for comparing one backend with another.
//!
//! Uniformly random registers would draw almost nothing, so most choices lean towards values that
//! put pixels in memory, and a few are left wholly to chance.
//!
//! ```
//! use gs::{Backend, Gs, Path};
//! use gs_random::{Flavour, Generator};
//!
//! let mut generator = Generator::new(Flavour::Wild, 7);
//! let mut gs = Gs::new(gs_soft::Plain::new());
//! gs.backend().load(&generator.memory());
//! for packet in generator.take(10) {
//!     gs.transfer(Path::Three, packet.as_bytes())?;
//! }
//! # Ok::<(), gs::Error>(())
//! ```

mod dice;
mod text;
mod wild;

use gs::{Memory, Packet};

use dice::Dice;

/// What kind of program the packets might have come from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Flavour {
    /// Any state, shape and transfer: overlapping buffers, reserved values and wild floats too.
    Wild,
    /// Glyphs as sprites and fans with the usual blends, between uploads and CLUT loads.
    Text,
}

impl Flavour {
    /// Every flavour.
    pub const ALL: [Self; 2] = [Self::Wild, Self::Text];
}

/// An endless run of packets for one GS. Each is one draw, after some changes of state and perhaps
/// some transfers. The seed also picks where the buffers lie, so use many short runs.
pub struct Generator {
    dice: Dice,
    program: Program,
}

enum Program {
    Wild(wild::Wild),
    Text(text::Text),
}

impl Generator {
    /// The same flavour and seed always give the same packets.
    pub fn new(flavour: Flavour, seed: u64) -> Self {
        let mut dice = Dice::new(seed);
        let program = match flavour {
            Flavour::Wild => Program::Wild(wild::Wild::new(&mut dice)),
            Flavour::Text => Program::Text(text::Text::new(&mut dice)),
        };
        Self { dice, program }
    }

    /// Noise to start from, so that a wrong address shows. It has zeros for TEXA.AEM to find.
    pub fn memory(&mut self) -> Memory {
        const MASKS: [u32; 4] = [0, 0xFFFF, 0xFFFF_8000, 0xFF00_0000];
        let mut memory = Memory::new();
        for word in memory.words_mut() {
            let bits = self.dice.bits();
            *word = bits as u32 & MASKS.get((bits >> 59) as usize).unwrap_or(&u32::MAX);
        }
        memory
    }
}

impl Iterator for Generator {
    type Item = Packet;

    fn next(&mut self) -> Option<Packet> {
        let mut packet = Packet::new();
        match &mut self.program {
            Program::Wild(wild) => wild.draw(&mut self.dice, &mut packet),
            Program::Text(text) => text.draw(&mut self.dice, &mut packet),
        }
        Some(packet)
    }
}
