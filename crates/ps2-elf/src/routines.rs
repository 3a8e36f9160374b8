//! A program's machine code, which is the same for all scenes.
//!
//! It walks a script. Each step is the address of a routine and five arguments, which arrive in
//! a0 to a3 and v1. A routine ends by branching to `next`. Nothing uses a stack.

use crate::ee::{self, call};
use crate::line::{self, word};
use crate::mips::*;

pub(crate) const STEP_BYTES: i16 = 24;

/// The next step.
const STEP: Reg = S0;
/// The rounds left of the loop that the script is in.
const ROUNDS: Reg = S1;
/// The check of the line being printed.
const CHECK: Reg = S2;
/// The address of [`line::DIGITS`].
const DIGITS: Reg = S3;

/// What the code has to find in the program's data.
pub(crate) struct Data {
    /// A word that holds the script's address.
    pub(crate) script: u32,
    pub(crate) digits: u32,
    /// The text of [`pixels_prefix`].
    pub(crate) pixels_prefix: u32,
    /// 512 bytes for the kernel, and then the stack that it asks for.
    pub(crate) spare: u32,
}

pub(crate) fn pixels_prefix() -> String {
    format!("{}{} ", line::MARK, word::PIXELS)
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

/// The places that routines share. Those that print are subroutines.
#[derive(Clone, Copy)]
struct Shared {
    next: Label,
    print: Label,
    /// Prints the byte in t0. Changes t1 and t2.
    put: Label,
    /// Starts a line with the text at t3.
    begin_line: Label,
    /// Prints the low 24 bits of t3.
    put_number: Label,
    end_line: Label,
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
        print_pixels: routine(&|a| print_pixels(a, shared, data)),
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

fn serial_port(a: &mut Assembler, Shared { put, begin_line, put_number, end_line, .. }: Shared) {
    a.mark(put);
    // Times 261, which is 1 + 4 + 256.
    a.sll(T1, CHECK, 2);
    a.sll(T2, CHECK, 8);
    a.addu(CHECK, CHECK, T1);
    a.addu(CHECK, CHECK, T2);
    a.addu(CHECK, CHECK, T0);
    let full = a.here();
    a.li(T2, ee::SIO_ISR);
    a.lw(T1, T2, 0);
    a.andi(T1, T1, ee::TX_COUNT);
    a.li(T2, ee::TX_FULL.into());
    a.beq(T1, T2, full);
    a.li(T2, ee::SIO_TXFIFO);
    a.sb(T0, T2, 0);
    a.jr(RA);

    a.mark(begin_line);
    a.copy(T9, RA);
    a.copy(CHECK, ZERO);
    a.lbu(T0, T3, 0);
    let more = a.here();
    a.jal(put);
    a.addiu(T3, T3, 1);
    a.lbu(T0, T3, 0);
    a.bne(T0, ZERO, more);
    a.jr(T9);

    a.mark(put_number);
    a.copy(T9, RA);
    for shift in [18, 12, 6, 0] {
        a.srl(T0, T3, shift);
        put_digit(a, put);
    }
    a.jr(T9);

    a.mark(end_line);
    a.copy(T8, RA);
    a.copy(T3, CHECK);
    put_byte(a, put, line::CHECK);
    a.jal(put_number);
    put_byte(a, put, b'\r');
    put_byte(a, put, b'\n');
    a.jr(T8);
}

fn put_byte(a: &mut Assembler, put: Label, byte: u8) {
    a.li(T0, byte.into());
    a.jal(put);
}

/// Prints the low six bits of t0.
fn put_digit(a: &mut Assembler, put: Label) {
    a.andi(T0, T0, 63);
    a.addu(T0, T0, DIGITS);
    a.lbu(T0, T0, 0);
    a.jal(put);
}

fn print_pixels(a: &mut Assembler, shared: Shared, data: &Data) {
    let (at, end, stride, mask, number) = (A0, A1, A2, A3, V1);
    let (pixel, other, repeats, runs_left) = (T4, T5, T6, T7);
    // A byte at a time, since a 16-bit pixel need not start a word.
    let load = |a: &mut Assembler, to: Reg| {
        a.lbu(to, at, 2);
        for offset in [1, 0] {
            a.sll(to, to, 8);
            a.lbu(T0, at, offset);
            a.or(to, to, T0);
        }
        a.and(to, to, mask);
    };
    let [end_run, counted, close] = [(); 3].map(|()| a.label());

    let new_line = a.here();
    a.li(T3, data.pixels_prefix);
    a.jal(shared.begin_line);
    a.copy(T3, number);
    a.jal(shared.put_number);
    put_byte(a, shared.put, b' ');
    a.li(runs_left, line::RUNS_PER_LINE);

    let new_run = a.here();
    load(a, pixel);
    a.copy(T3, pixel);
    a.jal(shared.put_number);
    a.addiu(repeats, ZERO, -1);
    let longer = a.here();
    a.addiu(repeats, repeats, 1);
    a.addiu(number, number, 1);
    a.addu(at, at, stride);
    a.beq(at, end, end_run);
    a.li(T0, line::LONGEST_RUN);
    a.beq(repeats, T0, end_run);
    load(a, other);
    a.beq(other, pixel, longer);

    a.mark(end_run);
    a.beq(repeats, ZERO, counted);
    put_byte(a, shared.put, line::RUN);
    a.copy(T0, repeats);
    put_digit(a, shared.put);
    a.mark(counted);
    a.beq(at, end, close);
    a.addiu(runs_left, runs_left, -1);
    a.bne(runs_left, ZERO, new_run);

    a.mark(close);
    a.jal(shared.end_line);
    a.bne(at, end, new_line);
}
