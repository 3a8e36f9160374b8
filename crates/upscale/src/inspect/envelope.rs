//! A sample is right if it lies between the least and the greatest right colour near it.

use std::ops::RangeInclusive;

use gs::Rect;

use super::frame::{Colour, Frame};
use crate::piece::{grown, overlap};
use crate::sheet::Footing;

/// How far the picture may have moved, in output pixels across and down.
#[derive(Clone)]
pub(super) struct Window([RangeInclusive<i32>; 2]);

/// An output pixel that is wrong.
#[derive(Clone, Copy)]
pub(super) struct Stray {
    pub(super) at: [u32; 2],
    /// How far it lies outside the envelope.
    pub(super) levels: u8,
}

impl Window {
    /// Half a native pixel each way.
    pub(super) fn half(frame: &Frame<'_>) -> Self {
        Self(frame.sheet.pixel_size().map(|size| size.div_ceil(2) as i32).map(|half| -half..=half))
    }

    /// The same, and as far again from a place `by` so many output pixels away.
    pub(super) fn also(&self, by: [i32; 2]) -> Self {
        let wider = |i: usize| self.0[i].start() + by[i].min(0)..=self.0[i].end() + by[i].max(0);
        Self([0, 1].map(wider))
    }

    /// Twice as far each way.
    pub(super) fn doubled(&self) -> Self {
        Self(self.0.clone().map(|range| 2 * range.start()..=2 * range.end()))
    }

    /// The wrong samples of one native pixel.
    pub(super) fn strays<'a>(
        &'a self,
        frame: &'a Frame<'_>,
        (x, y): (u32, u32),
    ) -> impl Iterator<Item = Stray> + 'a {
        let size = u32::from(frame.differs(x, y));
        let tolerance = frame.tolerance(x, y);
        frame.sheet.enlarged(Rect::new(x, y, size, size)).pixels().filter_map(move |(x, y)| {
            self.excess(frame, x, y, tolerance).map(|levels| Stray { at: [x, y], levels })
        })
    }

    /// How far an output pixel lies outside the envelope, if by more than `tolerance`.
    fn excess(&self, frame: &Frame<'_>, x: u32, y: u32, tolerance: u8) -> Option<u8> {
        let colour = frame.actual.at(x, y);
        let mut range = Range::of(frame.ideal.at(x, y));
        if range.excess(colour) <= tolerance {
            return None;
        }
        let (ideal, n) = (&frame.sheet.ideal, frame.sheet.scale.get());
        let span =
            |i: usize, at: u32| at as i32 - self.0[i].end()..at as i32 - self.0[i].start() + 1;
        let near = Rect::new(0, 0, ideal.width(), ideal.height()).clip(span(0, x), span(1, y))?;
        let (left, top) = (near.x / n, near.y / n);
        let (right, bottom) = (near.columns().end.div_ceil(n), near.rows().end.div_ceil(n));
        for (pixels, area) in
            [(frame.native, Rect::new(left, top, right - left, bottom - top)), (frame.ideal, near)]
        {
            area.rows().for_each(|y| range.widen(pixels.row(area.x, y, area.width)));
            if range.excess(colour) <= tolerance {
                return None;
            }
        }
        Some(range.excess(colour))
    }
}

/// The least and the greatest of some colours, channel by channel.
struct Range(Colour, Colour);

impl Range {
    fn of(colour: Colour) -> Self {
        Self(colour, colour)
    }

    #[inline]
    fn widen(&mut self, colours: &[Colour]) {
        let Self([mut r, mut g, mut b, _], [mut red, mut green, mut blue, _]) = *self;
        for &[x, y, z, _] in colours {
            (r, g, b) = (r.min(x), g.min(y), b.min(z));
            (red, green, blue) = (red.max(x), green.max(y), blue.max(z));
        }
        *self = Self([r, g, b, 0], [red, green, blue, 0]);
    }

    #[inline]
    fn excess(&self, colour: Colour) -> u8 {
        let channel =
            |i: usize| self.0[i].saturating_sub(colour[i]) | colour[i].saturating_sub(self.1[i]);
        channel(0).max(channel(1)).max(channel(2))
    }
}

/// Whether a piece can be judged. Over 3D, that takes a renderer whose 3D looks like ours around
/// the piece: otherwise nothing tells its flaws from the background's.
pub(super) fn is_trusted(frame: &Frame<'_>, piece: usize) -> bool {
    let (sheet, reach, window) = (frame.sheet, frame.reach(piece), Window::half(frame));
    let around = overlap(grown(reach, 3 * frame.pitch()), sheet.inner());
    let is_control =
        |&(x, y): &(u32, u32)| sheet.footing(x, y) == Footing::Loose && frame.owner(x, y).is_none();
    let (mut all, mut wrong) = (0, 0);
    for at in around.pixels().filter(|&(x, y)| !reach.contains(x, y)).filter(is_control) {
        (all, wrong) = (all + 1, wrong + u32::from(window.strays(frame, at).next().is_some()));
    }
    wrong * 20 <= all
}
