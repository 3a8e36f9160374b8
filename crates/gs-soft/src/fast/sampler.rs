//! Sampling a decoded texture where U follows from x alone and V from y alone.
//!
//! The taps of a strip eight pixels wide are worked out once, and each fetch is two short loads and
//! a shuffle.

use fearless_simd::prelude::*;
use fearless_simd::{i16x32, i32x16, u32x16};
use gs::Profile;
use gs::reg::Filter;

use super::lanes::{Colours, LANE_Y, channels, doubled, gather, pick};
use super::wrapping::{Wrapping, position};

/// One axis of sixteen samples: the two texels to mix, wrapped, and the second's weight.
#[derive(Clone, Copy)]
pub(super) struct Taps<S: Simd> {
    first: i32x16<S>,
    second: i32x16<S>,
    weight: i16x32<S>,
}

/// A strip's taps across.
#[derive(Clone, Copy)]
pub(super) struct Across<S: Simd> {
    taps: [Window<S>; 2],
    weight: i16x32<S>,
    /// In a block: the lower taps of the rows sampled last, mixed across.
    last_lower: Colours<S>,
}

/// The columns that a strip's lanes read.
#[derive(Clone, Copy)]
struct Window<S: Simd> {
    columns: i32x16<S>,
    /// If they lie within eight texels: the first of those, and the lanes' order for [`pick`].
    start: Option<u32>,
    order: i32x16<S>,
}

/// Sixteen rows' taps down, as offsets into the texels.
pub(super) struct Down {
    rows: [[u32; 16]; 2],
    weights: [u32; 16],
}

#[derive(Clone, Copy)]
pub(super) struct Sampler<'a, S> {
    pub(super) simd: S,
    pub(super) texels: &'a [u32],
    pub(super) stride: u32,
    pub(super) filter: Filter,
    pub(super) profile: Profile,
    pub(super) wraps: [Wrapping; 2],
    /// The job [is a block](super::footprint::is_block), so every window fits.
    pub(super) block: bool,
}

impl<S: Simd> Sampler<'_, S> {
    #[inline(always)]
    fn taps(&self, axis: usize, sixteenths: i32x16<S>) -> Taps<S> {
        let centre = if self.filter == Filter::Bilinear { 8 } else { 0 };
        let [level, centre] = [i32x16::splat(self.simd, 0), i32x16::splat(self.simd, centre)];
        let at = position(self.profile, sixteenths, level, centre);
        let [and, or, min, max] = self.wraps[axis].terms();
        Taps {
            first: ((at >> 4) & and | or).max(min).min(max),
            second: (((at >> 4) + 1) & and | or).max(min).min(max),
            weight: doubled(at & 15),
        }
    }

    /// Prepares a strip, given U in each lane.
    #[inline(always)]
    pub(super) fn across(&self, u: i32x16<S>, down: &Down) -> Across<S> {
        let Taps { first, second, weight } = self.taps(0, u);
        let taps = [self.window(first), self.window(second)];
        let mut across = Across { taps, weight, last_lower: Colours::grey(weight) };
        if self.block && self.filter == Filter::Bilinear {
            across.last_lower = self.mix_across(&across, [down.rows[0][0]; 2]);
        }
        across
    }

    #[inline(always)]
    fn window(&self, columns: i32x16<S>) -> Window<S> {
        let start = columns[0].min(columns[15]);
        let order = columns - start;
        let fits = self.block || order.cast_unsigned().simd_lt(8).all_true();
        let order = order + (i32x16::load_array(self.simd, LANE_Y) << 3);
        Window { columns, start: fits.then_some(start as u32), order }
    }

    /// Prepares sixteen rows, given V in each.
    #[inline(always)]
    pub(super) fn down(&self, v: i32x16<S>) -> Down {
        let Taps { first, second, weight } = self.taps(1, v);
        let (first, second) = (first.cast_unsigned(), second.cast_unsigned());
        let rows = [(first * self.stride).to_array(), (second * self.stride).to_array()];
        Down { rows, weights: weight.bitcast::<u32x16<S>>().to_array() }
    }

    /// Samples rows `row` and `row + 1` of a prepared strip. A block's rows must come in turn.
    #[inline(always)]
    pub(super) fn separable(&self, across: &mut Across<S>, down: &Down, row: usize) -> Colours<S> {
        let row = row & 14;
        let upper_rows = [down.rows[0][row], down.rows[0][row + 1]];
        if self.filter == Filter::Nearest {
            return Colours::unpack(self.fetch(&across.taps[0], upper_rows));
        }
        let lower = self.mix_across(across, [down.rows[1][row], down.rows[1][row + 1]]);
        if self.block {
            // Each row's upper taps are the lower ones of the row above.
            let last = std::mem::replace(&mut across.last_lower, lower);
            let upper = channels!(|last, lower| last.slide_within_blocks::<4>(lower));
            return mix(upper, lower, u32x16::splat(self.simd, down.weights[0]).bitcast());
        }
        let weight = self.by_row([down.weights[row], down.weights[row + 1]]).bitcast();
        mix(self.mix_across(across, upper_rows), lower, weight)
    }

    #[inline(always)]
    fn mix_across(&self, across: &Across<S>, rows: [u32; 2]) -> Colours<S> {
        let (left, right) = (self.fetch(&across.taps[0], rows), self.fetch(&across.taps[1], rows));
        mix(Colours::unpack(left), Colours::unpack(right), across.weight)
    }

    #[inline(always)]
    fn fetch(&self, window: &Window<S>, rows: [u32; 2]) -> u32x16<S> {
        let Some(start) = window.start else {
            return gather(self.texels, self.by_row(rows) + window.columns.cast_unsigned());
        };
        let run = |row: u32| {
            let at = (row + start) as usize;
            self.texels[at..at + 8].try_into().expect("eight texels")
        };
        pick(run(rows[0]), run(rows[1]), window.order)
    }

    /// One value for the upper row's lanes, and another for the lower row's.
    #[inline(always)]
    fn by_row(&self, [upper, lower]: [u32; 2]) -> u32x16<S> {
        let is_lower = i32x16::load_array(self.simd, LANE_Y).simd_eq(1);
        is_lower.select(u32x16::splat(self.simd, lower), u32x16::splat(self.simd, upper))
    }
}

#[inline(always)]
pub(super) fn bilinear<S: Simd>(
    [a, b, c, d]: [u32x16<S>; 4],
    across: i16x32<S>,
    down: i16x32<S>,
) -> Colours<S> {
    let upper = mix(Colours::unpack(a), Colours::unpack(b), across);
    let lower = mix(Colours::unpack(c), Colours::unpack(d), across);
    mix(upper, lower, down)
}

#[inline(always)]
pub(super) fn mix<S: Simd>(a: Colours<S>, b: Colours<S>, sixteenths: i16x32<S>) -> Colours<S> {
    channels!(|a, b| a + (((b - a) * sixteenths) >> 4))
}
