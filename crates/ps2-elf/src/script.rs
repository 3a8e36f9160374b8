//! A program under construction: its data, and the steps that [`routines`] will walk.

use std::collections::HashMap;

use gs::gif::QUADWORD;

use crate::line::{self, Wait, word};
use crate::routines::{self, Routines};
use crate::{ee, elf, printing};

/// The code has a page to itself, so that a recompiler need not watch the data.
const DATA: u32 = elf::BASE + 0x1000;
/// Where pixels are read back to. The program must end below it.
pub(crate) const BUFFER: u32 = 0x01E0_0000;
const SPARE: u32 = 0x01F0_0000;
pub(crate) const MAX_BYTES: usize = (BUFFER - elf::BASE) as usize;

pub(crate) struct Script {
    code: Vec<u8>,
    routines: Routines,
    data: Pool,
    steps: Vec<[u32; 6]>,
}

/// The data, in which what is used twice is stored once.
#[derive(Default)]
struct Pool {
    bytes: Vec<u8>,
    addresses: HashMap<Vec<u8>, u32>,
}

impl Pool {
    fn add(&mut self, bytes: &[u8]) -> u32 {
        if let Some(&address) = self.addresses.get(bytes) {
            return address;
        }
        let address = DATA.wrapping_add(self.bytes.len() as u32);
        self.bytes.extend(bytes);
        self.bytes.resize(self.bytes.len().next_multiple_of(QUADWORD), 0);
        self.addresses.insert(bytes.to_vec(), address);
        address
    }

    fn text(&mut self, text: &str) -> u32 {
        self.add(&[text.as_bytes(), &[0]].concat())
    }
}

impl Script {
    pub(crate) fn new() -> Self {
        // The first word will hold the script's address.
        let mut data = Pool { bytes: vec![0; QUADWORD], ..Pool::default() };
        let (digits, pixels_prefix) =
            (data.add(line::DIGITS), data.text(&printing::pixels_prefix()));
        let places = routines::Data { script: DATA, digits, pixels_prefix, spare: SPARE };
        let (code, routines) = routines::assemble(elf::BASE, &places);
        Self { code, routines, data, steps: Vec::new() }
    }

    /// Stores `bytes` in the program, on a quadword, and returns their address.
    pub(crate) fn data(&mut self, bytes: &[u8]) -> u32 {
        self.data.add(bytes)
    }

    pub(crate) fn store32(&mut self, address: u32, value: u32) {
        self.step(self.routines.store32, &[address, value]);
    }

    pub(crate) fn store64(&mut self, address: u32, value: impl Into<u64>) {
        let value = value.into();
        self.step(self.routines.store64, &[address, value as u32, (value >> 32) as u32]);
    }

    /// Waits until the bits of `mask` are `wanted` at `address`, but not for ever.
    pub(crate) fn wait(&mut self, what: Wait, address: u32, mask: u32, wanted: u32) {
        // A try takes at least eight cycles at 295 MHz, so these are 0.45 s and three fields.
        let tries = if matches!(what, Wait::Packets | Wait::Pixels) { 1 << 24 } else { 1 << 21 };
        let late = self.line(&format!("{} {}", word::LATE, what.name()));
        let routine = if address == ee::CSR { self.routines.wait64 } else { self.routines.wait32 };
        self.step(routine, &[address, mask, wanted, tries, late]);
    }

    pub(crate) fn call(&mut self, number: u32, [a0, a1, a2]: [u32; 3]) {
        self.step(self.routines.call, &[a0, a1, a2, 0, number]);
    }

    /// Runs `body` so many times, or until a wait in it runs out. Loops do not nest.
    pub(crate) fn repeat(&mut self, rounds: u32, body: impl FnOnce(&mut Self)) {
        self.step(self.routines.begin_loop, &[rounds]);
        let first = self.steps.len();
        body(self);
        let back = (self.steps.len() + 1 - first) as u32 * routines::STEP_BYTES as u32;
        self.step(self.routines.end_loop, &[back.wrapping_neg()]);
    }

    /// Fills the first `bytes` of [`BUFFER`] with `word`.
    pub(crate) fn fill_buffer(&mut self, bytes: u32, word: u32) {
        let start = BUFFER + ee::UNCACHED;
        self.step(self.routines.fill, &[start, start + bytes, word]);
    }

    /// Prints the pixels in the first `bytes` of [`BUFFER`], and numbers them from `first`.
    pub(crate) fn print_buffer(
        &mut self,
        bytes: u32,
        pixel_bytes: u32,
        (byte, mask): (u32, u32),
        first: u32,
    ) {
        let start = BUFFER + ee::UNCACHED + byte;
        self.step(self.routines.print_pixels, &[start, start + bytes, pixel_bytes, mask, first]);
    }

    pub(crate) fn print(&mut self, words: &str) {
        let text = self.line(words);
        self.step(self.routines.print, &[text]);
    }

    /// Ends the script with an endless loop, and returns the segment to load.
    pub(crate) fn finish(mut self) -> Vec<u8> {
        self.step(self.routines.halt, &[]);
        let (mut segment, mut data) = (self.code, self.data.bytes);
        let script = DATA.wrapping_add(data.len() as u32);
        data[..4].copy_from_slice(&script.to_le_bytes());
        assert!(segment.len() <= (DATA - elf::BASE) as usize, "the code has outgrown its page");
        segment.resize((DATA - elf::BASE) as usize, 0);
        segment.extend(data);
        segment.extend(self.steps.as_flattened().iter().flat_map(|word| word.to_le_bytes()));
        segment.resize(segment.len().next_multiple_of(QUADWORD), 0);
        segment
    }

    fn line(&mut self, words: &str) -> u32 {
        self.data.text(&format!("{}{words} ", line::MARK))
    }

    fn step(&mut self, routine: u32, arguments: &[u32]) {
        let mut step = [routine, 0, 0, 0, 0, 0];
        step[1..][..arguments.len()].copy_from_slice(arguments);
        self.steps.push(step);
    }
}
