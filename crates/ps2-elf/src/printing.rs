//! The machine code that prints lines on the serial port.

use crate::ee;
use crate::line::{self, word};
use crate::mips::*;

/// The check of the line being printed.
const CHECK: Reg = S2;
/// The address of [`line::DIGITS`].
pub(crate) const DIGITS: Reg = S3;

pub(crate) fn pixels_prefix() -> String {
    format!("{}{} ", line::MARK, word::PIXELS)
}

/// The places that routines share. Those that print are subroutines.
#[derive(Clone, Copy)]
pub(crate) struct Shared {
    pub(crate) next: Label,
    pub(crate) print: Label,
    /// Prints the byte in t0. Changes t1 and t2.
    pub(crate) put: Label,
    /// Starts a line with the text at t3.
    pub(crate) begin_line: Label,
    /// Prints the low 24 bits of t3.
    pub(crate) put_number: Label,
    pub(crate) end_line: Label,
}

pub(crate) fn serial_port(
    a: &mut Assembler,
    Shared { put, begin_line, put_number, end_line, .. }: Shared,
) {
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

pub(crate) fn print_pixels(a: &mut Assembler, shared: Shared, prefix: u32) {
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
    a.li(T3, prefix);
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
