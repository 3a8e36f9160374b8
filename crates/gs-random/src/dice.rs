//! Random choices, in the forms that the generators ask for.

use std::ops::Range;

pub(crate) struct Dice(fastrand::Rng);

impl Dice {
    pub(crate) fn new(seed: u64) -> Self {
        Self(fastrand::Rng::with_seed(seed))
    }

    pub(crate) fn bits(&mut self) -> u64 {
        self.0.u64(..)
    }

    pub(crate) fn below(&mut self, end: u32) -> u32 {
        self.0.u32(..end)
    }

    pub(crate) fn within(&mut self, range: Range<i32>) -> i32 {
        self.0.i32(range)
    }

    pub(crate) fn real(&mut self, range: Range<f32>) -> f32 {
        range.start + self.0.f32() * (range.end - range.start)
    }

    pub(crate) fn one_in(&mut self, times: u32) -> bool {
        self.below(times) == 0
    }

    pub(crate) fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.below(choices.len() as u32) as usize]
    }

    pub(crate) fn bytes(&mut self, count: usize) -> Vec<u8> {
        let mut bytes = vec![0; count];
        self.0.fill(&mut bytes);
        bytes
    }

    /// A byte that is often at one of the values where a rule changes.
    pub(crate) fn level(&mut self) -> u8 {
        if self.one_in(3) { self.pick(&[0, 1, 0x7F, 0x80, 0x81, 0xFF]) } else { self.bits() as u8 }
    }
}
