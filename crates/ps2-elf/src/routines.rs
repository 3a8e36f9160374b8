//! A program's machine code, which is the same for all scenes.
//!
//! It walks a script. Each step is the address of a routine and five arguments, which arrive in
//! a0 to a3 and v1. A routine ends by branching to `next`. Nothing uses a stack.

use crate::ee::call;
use crate::mips::*;
use crate::printing::{DIGITS, Shared, print_pixels, serial_port};

pub(crate) const STEP_BYTES: i16 = 24;

/// The next step.
const STEP: Reg = S0;
/// The rounds left of the loop that the script is in.
const ROUNDS: Reg = S1;

/// What the code has to find in the program's data.
pub(crate) struct Data {
    /// A word that holds the script's address.
    pub(crate) script: u32,
    pub(crate) digits: u32,
    /// The text of [`pixels_prefix`](crate::printing::pixels_prefix).
    pub(crate) pixels_prefix: u32,
    /// 512 bytes for the kernel, and then the stack that it asks for.
    pub(crate) spare: u32,
}

/// The address of each routine, with its arguments.
#[derive(Clone, Copy)]
pub(crate) struct Routines {
    /// Address, value.
    pub(crate) store32: u32,
    /// Address, low word, high word.
    pub(crate) store64: u32,
    /// Address, mask, the bits wanted, the most tries, the text to print if they run out.
    pub(crate) wait32: u32,
    pub(crate) wait64: u32,
    /// Four arguments, and the call's number.
    pub(crate) call: u32,
    /// The number of rounds.
    pub(crate) begin_loop: u32,
    /// How many bytes of script to go back.
    pub(crate) end_loop: u32,
    /// Start, end, word.
    pub(crate) fill: u32,
    /// Text, ended by a zero.
    pub(crate) print: u32,
    /// Start, end, the bytes in a pixel, the bits to print, the first pixel's number.
    pub(crate) print_pixels: u32,
    pub(crate) halt: u32,
}

pub(crate) fn assemble(base: u32, data: &Data) -> (Vec<u8>, Routines) {
    let mut assembler = Assembler::new(base);
    let a = &mut assembler;
    let [next, print, put, begin_line, put_number, end_line] = [(); 6].map(|()| a.label());
    let shared = Shared { next, print, put, begin_line, put_number, end_line };

    start(a, data);
    a.mark(next);
    for (index, register) in (0..).zip([T0, A0, A1, A2, A3, V1]) {
        a.lw(register, STEP, 4 * index);
    }
    a.addiu(STEP, STEP, STEP_BYTES);
    a.jr(T0);
    serial_port(a, shared);

    let mut routine = |body: &dyn Fn(&mut Assembler)| {
        let address = a.address();
        body(a);
        a.b(next);
        address
    };
    let routines = Routines {
        store32: routine(&|a| {
            a.sw(A1, A0, 0);
            a.sync();
        }),
        store64: routine(&|a| {
            a.ld(T0, STEP, 8 - STEP_BYTES);
            a.sd(T0, A0, 0);
            a.sync();
        }),
        wait32: routine(&|a| wait(a, shared, Assembler::lw)),
        wait64: routine(&|a| wait(a, shared, Assembler::ld)),
        call: routine(&|a| a.syscall()),
        begin_loop: routine(&|a| a.copy(ROUNDS, A0)),
        end_loop: routine(&|a| {
            a.addiu(ROUNDS, ROUNDS, -1);
            a.beq(ROUNDS, ZERO, next);
            a.addu(STEP, STEP, A0);
        }),
        fill: routine(&|a| {
            let again = a.here();
            a.sw(A2, A0, 0);
            a.addiu(A0, A0, 4);
            a.bne(A0, A1, again);
        }),
        print: routine(&|a| {
            a.mark(print);
            a.copy(T3, A0);
            a.jal(begin_line);
            a.jal(end_line);
        }),
        print_pixels: routine(&|a| print_pixels(a, shared, data.pixels_prefix)),
        halt: routine(&|a| {
            let for_ever = a.here();
            a.b(for_ever);
        }),
    };
    (assembler.finish(), routines)
}

/// Becomes the main thread, as ps2sdk's programs do.
fn start(a: &mut Assembler, data: &Data) {
    let (gp, stack, stack_bytes, root) = (0, data.spare + 0x1000, 0x1_0000, 0);
    let arguments = [gp, stack, stack_bytes, data.spare, root, call::SETUP_THREAD];
    for (register, value) in [A0, A1, A2, A3, T0, V1].into_iter().zip(arguments) {
        a.li(register, value);
    }
    a.syscall();
    a.copy(SP, V0);
    a.li(DIGITS, data.digits);
    a.li(STEP, data.script);
    a.lw(STEP, STEP, 0);
}

/// A wait that runs out says so, and makes this round of any loop the last.
fn wait(a: &mut Assembler, shared: Shared, load: fn(&mut Assembler, Reg, Reg, i16)) {
    let again = a.here();
    load(a, T0, A0, 0);
    a.and(T0, T0, A1);
    a.beq(T0, A2, shared.next);
    a.addiu(A3, A3, -1);
    a.bne(A3, ZERO, again);
    a.li(ROUNDS, 1);
    a.copy(A0, V1);
    a.b(shared.print);
}
