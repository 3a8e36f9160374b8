//! Anything that the registers can say.

mod primitives;
mod state;
mod transfers;

use gs::reg::Context;
use gs::{Block, Buffer, BufferWidth, Packet, Psm};

use crate::Dice;

pub(crate) struct Wild {
    /// Most buffers start within `spread` blocks of here. The fewer, the more they overlap.
    home: Block,
    spread: u32,
    /// The pixel that most primitives lie near.
    focus: (i32, i32),
    /// XYOFFSET.
    offset: (i32, i32),
    /// One draw in this many changes any given register.
    calm: u32,
    /// The last texture chosen, for transfers to aim at.
    texture: Buffer,
    started: bool,
}

impl Wild {
    pub(crate) fn new(dice: &mut Dice) -> Self {
        let home = if dice.one_in(4) { 16384 - dice.below(256) } else { dice.below(16384) };
        let mut place =
            || if dice.one_in(6) { dice.pick(&[1000, 2030]) } else { dice.within(8..100) };
        let focus = (place(), place());
        let mut offset = || if dice.one_in(2) { 1024 * 16 } else { dice.within(2000..30000) };
        Self {
            offset: (offset(), offset()),
            home: Block(0).offset(home),
            spread: dice.pick(&[64, 256, 1024, 4096, 16384]),
            focus,
            calm: dice.pick(&[1, 3, 10, 30]),
            texture: Buffer::default(),
            started: false,
        }
    }

    pub(crate) fn draw(&mut self, dice: &mut Dice, packet: &mut Packet) {
        if !self.started {
            for &context in Context::ALL {
                self.change_state(dice, packet, context, 1);
            }
            self.started = true;
        }
        while dice.one_in(4) {
            self.transfer(dice, packet);
        }
        let context = dice.pick(Context::ALL);
        self.change_state(dice, packet, context, self.calm);
        self.primitives(dice, packet, context);
    }

    fn block(&self, dice: &mut Dice) -> Block {
        let block = self.home.offset(dice.below(self.spread));
        if dice.one_in(2) { block.page().block() } else { block }
    }

    fn buffer(&self, dice: &mut Dice) -> Buffer {
        Buffer::new(self.block(dice), width(dice), dice.pick(&Psm::ALL))
    }
}

/// Narrow buffers fold back on themselves.
fn width(dice: &mut Dice) -> BufferWidth {
    BufferWidth(if dice.one_in(8) {
        dice.below(64) as u8
    } else {
        dice.pick(&[0, 1, 1, 2, 2, 3, 4, 10])
    })
}
