//! The instructions. They are decoded here afresh, so that a slip in the encoder shows.

use super::Graphics;
use super::bus::Bus;

pub(super) struct Cpu {
    pub(super) pc: u32,
    registers: [u64; 32],
}

/// 32-bit results fill a register's upper half with their sign.
fn extend(word: u32) -> u64 {
    word as i32 as u64
}

impl Cpu {
    pub(super) fn new(entry: u32) -> Self {
        Self { pc: entry, registers: [0; 32] }
    }

    pub(super) fn step(&mut self, bus: &mut Bus<impl Graphics>) -> Result<(), String> {
        let word = bus.fetch(self.pc)?;
        let field = |low: u32| (word >> low & 31) as usize;
        let (rt, rd, shift) = (field(16), field(11), field(6));
        let (s, t) = (self.registers[field(21)], self.registers[rt]);
        let (unsigned, signed) = (word & 0xFFFF, word as i16 as u32);
        let sum = (s as u32).wrapping_add(signed);
        let slot = self.pc.wrapping_add(4);
        let branch = |taken: bool| slot.wrapping_add(if taken { signed << 2 } else { 4 });

        self.pc = slot;
        let r = &mut self.registers;
        match (word >> 26, word & 63) {
            (0, 0) => r[rd] = extend((t as u32) << shift), // SLL
            (0, 2) => r[rd] = extend(t as u32 >> shift),   // SRL
            (0, 8) => self.jump(bus, s as u32)?,           // JR
            (0, 12) => self.syscall(bus)?,                 // SYSCALL
            (0, 15) => {}                                  // SYNC
            (0, 33) => r[rd] = extend(s.wrapping_add(t) as u32), // ADDU
            (0, 36) => r[rd] = s & t,                      // AND
            (0, 37) => r[rd] = s | t,                      // OR
            (3, _) => {
                r[31] = slot.wrapping_add(4).into(); // JAL
                self.jump(bus, (word & 0x3FF_FFFF) << 2)?;
            }
            (4, _) => self.jump(bus, branch(s == t))?, // BEQ
            (5, _) => self.jump(bus, branch(s != t))?, // BNE
            (9, _) => r[rt] = extend(sum),             // ADDIU
            (12, _) => r[rt] = s & u64::from(unsigned), // ANDI
            (13, _) => r[rt] = s | u64::from(unsigned), // ORI
            (15, _) => r[rt] = extend(unsigned << 16), // LUI
            (35, _) => r[rt] = extend(bus.load(sum, 4)? as u32), // LW
            (36, _) => r[rt] = bus.load(sum, 1)?,      // LBU
            (40, _) => bus.store(sum, 1, t & 0xFF)?,   // SB
            (43, _) => bus.store(sum, 4, t & 0xFFFF_FFFF)?, // SW
            (55, _) => r[rt] = bus.load(sum, 8)?,      // LD
            (63, _) => bus.store(sum, 8, t)?,          // SD
            _ => return Err(format!("unknown instruction {word:#010x}")),
        }
        self.registers[0] = 0;
        Ok(())
    }

    fn jump(&mut self, bus: &mut Bus<impl Graphics>, target: u32) -> Result<(), String> {
        match bus.fetch(std::mem::replace(&mut self.pc, target))? {
            0 => Ok(()),
            _ => Err("a delay slot holds more than a NOP".into()),
        }
    }

    fn syscall(&mut self, bus: &mut Bus<impl Graphics>) -> Result<(), String> {
        let [number, a0, a1, a2] = [3, 4, 5, 6].map(|index| self.registers[index] as u32);
        let result = bus.call(number, [a0, a1, a2])?;
        // The kernel keeps no temporary register.
        (1..16).chain([24, 25]).for_each(|index| self.registers[index] = 0xBAD);
        self.registers[2] = extend(result);
        Ok(())
    }
}
