//! Random uploads and copies.

use gs::reg::{Address, BitBltBuf, Direction, TrxDir, TrxPos, TrxReg};
use gs::{Buffer, Packet};

use super::Wild;
use crate::Dice;

impl Wild {
    pub(super) fn transfer(&self, dice: &mut Dice, packet: &mut Packet) {
        let destination = if dice.one_in(3) { self.texture } else { self.buffer(dice) };
        let source = match dice.below(4) {
            0 => destination,
            1 => self.buffer(dice),
            _ => Buffer { psm: destination.psm, ..self.buffer(dice) },
        };
        let noise = BitBltBuf(dice.bits());
        let buffers = if dice.one_in(30) {
            noise
        } else {
            noise.with_source(source).with_destination(destination)
        };
        let [ssax, ssay, dsax, dsay] = [(); 4].map(|()| corner(dice));
        // A copy that only just moves overruns itself in one direction.
        let mut near = |at: u16| at.wrapping_add_signed(dice.within(-2..3) as i16);
        let (dsax, dsay) = if source == destination && dsax % 2 == 0 {
            (near(ssax), near(ssay))
        } else {
            (dsax, dsay)
        };
        let (width, height) = size(dice);
        packet.set(buffers).set(TrxReg(dice.bits()).with_rrw(width).with_rrh(height));
        packet.set(
            TrxPos(dice.bits()).with_ssax(ssax).with_ssay(ssay).with_dsax(dsax).with_dsay(dsay),
        );

        if dice.one_in(2) {
            packet.set(TrxDir(0).with_xdir(Direction::Copy));
        } else {
            packet.set(TrxDir(0).with_xdir(Direction::Upload));
            let bits = u32::from(width) * u32::from(height) * buffers.dpsm().bits();
            send(dice, packet, bits.div_ceil(128));
        }
    }
}

/// Sends about `quadwords` of data, in parts that can end anywhere in a row.
fn send(dice: &mut Dice, packet: &mut Packet, quadwords: u32) {
    let mut left = if dice.one_in(8) { dice.below(quadwords + 4) } else { quadwords };
    while left > 0 {
        if dice.one_in(12) {
            packet.write(Address::HWREG, dice.bits());
        }
        let part = if dice.one_in(2) { left } else { 1 + dice.below(left) };
        packet.image(&dice.bytes(part as usize * 16));
        left -= part;
    }
}

fn corner(dice: &mut Dice) -> u16 {
    (match dice.below(10) {
        0 => 2047 - dice.below(40),
        1 => dice.below(2048),
        2..5 => dice.below(4) * 32,
        _ => dice.below(64),
    }) as u16
}

fn size(dice: &mut Dice) -> (u16, u16) {
    let (width, height) = match dice.below(20) {
        0 => (dice.below(4096), dice.below(6)),
        1 => (dice.below(6), dice.below(4096)),
        2 => (dice.below(300), dice.below(200)),
        3..8 => (32 << dice.below(3), 16 << dice.below(3)),
        _ => (1 + dice.below(48), 1 + dice.below(48)),
    };
    (width as u16, height as u16)
}
