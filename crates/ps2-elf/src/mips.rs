//! An encoder for the few R5900 instructions that a program uses.
//!
//! Every jump and branch is followed by a NOP. The R5900 can leave a short loop too early if its
//! delay slot holds anything else.

/// A general register.
#[derive(Clone, Copy)]
pub(crate) struct Reg(pub(crate) u8);

macro_rules! registers {
    ($($name:ident $number:literal)+) => { $(pub(crate) const $name: Reg = Reg($number);)+ };
}

registers! {
    ZERO 0  V0 2  V1 3  A0 4  A1 5  A2 6  A3 7  T0 8  T1 9  T2 10  T3 11  T4 12  T5 13  T6 14
    T7 15  S0 16  S1 17  S2 18  S3 19  T8 24  T9 25  SP 29  RA 31
}

/// A place in the code, which may be used before it is marked.
#[derive(Clone, Copy)]
pub(crate) struct Label(usize);

pub(crate) struct Assembler {
    base: u32,
    words: Vec<u32>,
    /// The index of the word that each label marks.
    labels: Vec<Option<usize>>,
    /// The branches and calls whose targets are still to be filled in.
    uses: Vec<(usize, Label)>,
}

const JAL: u32 = 3;

/// `name rd, rs, rt`, by function code.
macro_rules! three_registers {
    ($($name:ident $function:literal)+) => {$(
        pub(crate) fn $name(&mut self, rd: Reg, rs: Reg, rt: Reg) {
            self.special(rs, rt, rd, 0, $function);
        }
    )+};
}

/// `name rd, rt, bits`, by function code.
macro_rules! shifts {
    ($($name:ident $function:literal)+) => {$(
        pub(crate) fn $name(&mut self, rd: Reg, rt: Reg, bits: u32) {
            self.special(ZERO, rt, rd, bits, $function);
        }
    )+};
}

/// `name rt, rs, value`, by opcode. For loads and stores, rs and the value add up to the address.
macro_rules! immediates {
    ($($name:ident $opcode:literal $value:ty,)+) => {$(
        pub(crate) fn $name(&mut self, rt: Reg, rs: Reg, value: $value) {
            self.immediate($opcode, rs, rt, value as u16);
        }
    )+};
}

impl Assembler {
    pub(crate) fn new(base: u32) -> Self {
        Self { base, words: Vec::new(), labels: Vec::new(), uses: Vec::new() }
    }

    three_registers! { addu 33  and 36  or 37 }
    shifts! { sll 0  srl 2 }
    immediates! {
        addiu 9 i16,  andi 12 u16,  ori 13 u16,
        lw 35 i16,  lbu 36 i16,  ld 55 i16,
        sb 40 i16,  sw 43 i16,  sd 63 i16,
    }

    /// LUI and ORI. The value's sign is extended, as LW does it.
    pub(crate) fn li(&mut self, rt: Reg, value: u32) {
        if value > 0xFFFF {
            self.immediate(15, ZERO, rt, (value >> 16) as u16);
        }
        self.ori(rt, if value > 0xFFFF { rt } else { ZERO }, value as u16);
    }

    pub(crate) fn copy(&mut self, rd: Reg, rs: Reg) {
        self.or(rd, rs, ZERO);
    }

    pub(crate) fn beq(&mut self, rs: Reg, rt: Reg, target: Label) {
        self.branch(4, rs, rt, target);
    }

    pub(crate) fn bne(&mut self, rs: Reg, rt: Reg, target: Label) {
        self.branch(5, rs, rt, target);
    }

    pub(crate) fn b(&mut self, target: Label) {
        self.beq(ZERO, ZERO, target);
    }

    pub(crate) fn jal(&mut self, target: Label) {
        self.branch(JAL, ZERO, ZERO, target);
    }

    pub(crate) fn jr(&mut self, rs: Reg) {
        self.special(rs, ZERO, ZERO, 0, 8);
        self.nop();
    }

    pub(crate) fn syscall(&mut self) {
        self.special(ZERO, ZERO, ZERO, 0, 12);
    }

    /// SYNC.L and SYNC.P: waits for stores, and then for the pipeline.
    pub(crate) fn sync(&mut self) {
        self.special(ZERO, ZERO, ZERO, 0, 15);
        self.special(ZERO, ZERO, ZERO, 16, 15);
    }

    pub(crate) fn label(&mut self) -> Label {
        self.labels.push(None);
        Label(self.labels.len() - 1)
    }

    /// Makes `label` stand for the next instruction.
    pub(crate) fn mark(&mut self, label: Label) {
        self.labels[label.0] = Some(self.words.len());
    }

    /// A new label for the next instruction.
    pub(crate) fn here(&mut self) -> Label {
        let label = self.label();
        self.mark(label);
        label
    }

    /// The address of the next instruction.
    pub(crate) fn address(&self) -> u32 {
        self.base + 4 * self.words.len() as u32
    }

    pub(crate) fn finish(mut self) -> Vec<u8> {
        for (at, label) in self.uses {
            let target = self.labels[label.0].expect("every label is marked") as u32;
            self.words[at] |= match self.words[at] >> 26 {
                JAL => self.base / 4 + target,
                // A branch counts words from its delay slot.
                _ => target.wrapping_sub(at as u32 + 1) & 0xFFFF,
            };
        }
        self.words.into_iter().flat_map(u32::to_le_bytes).collect()
    }

    fn nop(&mut self) {
        self.sll(ZERO, ZERO, 0);
    }

    fn branch(&mut self, opcode: u32, rs: Reg, rt: Reg, target: Label) {
        self.uses.push((self.words.len(), target));
        self.immediate(opcode, rs, rt, 0);
        self.nop();
    }

    fn immediate(&mut self, opcode: u32, rs: Reg, rt: Reg, value: u16) {
        let [rs, rt] = [rs, rt].map(|register| u32::from(register.0));
        self.words.push(opcode << 26 | rs << 21 | rt << 16 | u32::from(value));
    }

    fn special(&mut self, rs: Reg, rt: Reg, rd: Reg, shift: u32, function: u32) {
        self.immediate(0, rs, rt, (u32::from(rd.0) << 11 | shift << 6 | function) as u16);
    }
}
