//! Tests, blending and the writes to memory: the twin of the plain path's `output`.

use fearless_simd::prelude::*;
use fearless_simd::{i16x32, i32x16, mask32x16, u32x16};
use gs::reg::{Alpha, AlphaFail, AlphaTest, BlendColour, BlendFactor, DepthTest};
use gs::{DrawState, Rgba};

use super::lanes::{Colours, LANE_X, LANE_Y, channels, doubled, scale};
use super::pipeline::Pipeline;
use super::target::Column;

/// Sixteen shaded pixels.
#[derive(Clone, Copy)]
pub(super) struct Fragments<S: Simd> {
    /// The position of the first.
    pub(super) x: u32,
    pub(super) y: u32,
    pub(super) covered: mask32x16<S>,
    pub(super) colour: Colours<S>,
    pub(super) z: u32x16<S>,
}

#[derive(Clone, Copy)]
pub(super) struct Output<'a, S> {
    pub(super) simd: S,
    pub(super) pipeline: Pipeline,
    pub(super) state: &'a DrawState,
}

impl<S: Simd> Output<'_, S> {
    #[inline(always)]
    pub(super) fn write(
        &self,
        fragments: &Fragments<S>,
        frame: &mut Column,
        depth: Option<&mut Column>,
    ) {
        let Self { simd, pipeline, state } = *self;
        let (source, bits) = (fragments.colour, pipeline.frame_bits);
        let old = u32x16::load_array_ref(simd, frame);
        let half = half_shift(bits, fragments.x);
        let destination = match bits {
            32 => old,
            24 => old & 0xFF_FFFF | 0x8000_0000,
            _ => widen(old >> half),
        };

        let mut live = fragments.covered;
        if pipeline.depth_test == DepthTest::Never || (pipeline.destination_test && bits == 24) {
            return;
        }
        if pipeline.destination_test {
            live &= (destination >> 31).simd_eq(u32::from(state.test.datm()));
        }
        let mut keep =
            u32x16::splat(simd, if pipeline.frame_mask { state.frame.fbmsk() } else { 0 });
        let (mut to_frame, mut to_depth) = (live, live);
        if pipeline.alpha_test {
            let passed = self.alpha_test(source);
            let afail = state.test.afail();
            if matches!(afail, AlphaFail::Keep | AlphaFail::ZbOnly) {
                to_frame &= passed;
            }
            if afail != AlphaFail::ZbOnly {
                to_depth &= passed;
            }
            if afail == AlphaFail::RgbOnly && bits == 32 {
                keep = passed.select(keep, keep | 0xFF00_0000);
            }
        }
        if let Some(depth) = depth {
            to_frame &= self.depth(fragments, to_depth, depth);
        }

        let colour = self.final_colour(fragments, Colours::unpack(destination));
        let (pixel, keep) = match bits {
            32 => (colour, keep),
            24 => (colour, keep | 0xFF00_0000),
            _ => (narrow(colour) << half, narrow(keep) << half | !(0xFFFF << half)),
        };
        to_frame.select(old & keep | pixel & !keep, old).store_array(frame);
    }

    #[inline(always)]
    fn alpha_test(&self, source: Colours<S>) -> mask32x16<S> {
        let alpha = source.ga.bitcast::<i32x16<S>>() >> 16;
        let aref = i32::from(self.state.test.aref());
        match self.state.test.atst() {
            AlphaTest::Never => mask32x16::splat(self.simd, false),
            AlphaTest::Always => mask32x16::splat(self.simd, true),
            AlphaTest::Less => alpha.simd_lt(aref),
            AlphaTest::LEqual => alpha.simd_le(aref),
            AlphaTest::Equal => alpha.simd_eq(aref),
            AlphaTest::GEqual => alpha.simd_ge(aref),
            AlphaTest::Greater => alpha.simd_gt(aref),
            AlphaTest::NotEqual => !alpha.simd_eq(aref),
        }
    }

    /// Runs the depth test, and stores the depths of those of `writers` that pass it.
    #[inline(always)]
    fn depth(
        &self,
        fragments: &Fragments<S>,
        writers: mask32x16<S>,
        column: &mut Column,
    ) -> mask32x16<S> {
        let psm = self.state.zbuf.psm();
        let (max, half) = (psm.max_value(), half_shift(psm.bits(), fragments.x));
        let old = u32x16::load_array_ref(self.simd, column);
        let (z, stored) = (fragments.z.min(max), old >> half & max);
        let passed = match self.pipeline.depth_test {
            DepthTest::GEqual => z.simd_ge(stored),
            DepthTest::Greater => z.simd_gt(stored),
            _ => mask32x16::splat(self.simd, true),
        };
        if self.pipeline.depth_write {
            (writers & passed).select(old & !(max << half) | z << half, old).store_array(column);
        }
        passed
    }

    #[inline(always)]
    fn final_colour(&self, fragments: &Fragments<S>, destination: Colours<S>) -> u32x16<S> {
        let Self { simd, pipeline, state } = *self;
        let source = fragments.colour;
        let mut colour = source;
        if let Some(alpha) = pipeline.blend {
            colour = self.blend(alpha, source, destination);
            if pipeline.pabe {
                let blended = source.alpha().simd_ge(0x80);
                colour = channels!(|colour, source| blended.select(colour, source));
            }
        }
        if pipeline.dither {
            let at = |lane: usize| {
                state.dimx.at(LANE_X[lane] as u32, fragments.y + LANE_Y[lane] as u32).into()
            };
            let offset = doubled(i32x16::from_fn(simd, at));
            colour = channels!(|colour| colour + offset);
        }
        if pipeline.blend.is_some() || pipeline.dither {
            colour = channels!(|colour| match pipeline {
                Pipeline { bounded: true, .. } => colour,
                Pipeline { wraps: true, .. } => colour & 255,
                _ => colour.max(0).min(255),
            });
            colour = colour.with_alpha_of(source);
        }
        if pipeline.fba {
            colour.pack() | Rgba::new(0, 0, 0, 0x80).to_ct32()
        } else {
            colour.pack()
        }
    }

    #[inline(always)]
    fn blend(&self, alpha: Alpha, source: Colours<S>, destination: Colours<S>) -> Colours<S> {
        let zero = Colours::grey(i16x32::splat(self.simd, 0));
        macro_rules! choose {
            ($choice:expr) => {
                match $choice {
                    BlendColour::Source => source,
                    BlendColour::Destination => destination,
                    BlendColour::Zero => zero,
                }
            };
        }
        let (a, b, d) = (choose!(alpha.a()), choose!(alpha.b()), choose!(alpha.d()));
        let c = match alpha.c() {
            BlendFactor::Source => source.alpha(),
            BlendFactor::Destination => destination.alpha(),
            BlendFactor::Fix => i16x32::splat(self.simd, self.state.alpha.fix().into()),
        };
        let bounded = self.pipeline.bounded;
        channels!(|a, b, d| d + if bounded { ((a - b) * c) >> 7 } else { scale(a - b, c) })
    }
}

/// A 16-bit column has its left eight pixels in the low halves of its words.
#[inline(always)]
fn half_shift(bits: u32, x: u32) -> u32 {
    if bits == 16 { x / 8 % 2 * 16 } else { 0 }
}

#[inline(always)]
fn widen<S: Simd>(ct16: u32x16<S>) -> u32x16<S> {
    (ct16 << 3 & 0xF8) | (ct16 << 6 & 0xF800) | (ct16 << 9 & 0xF8_0000) | (ct16 << 16 & 0x8000_0000)
}

#[inline(always)]
fn narrow<S: Simd>(ct32: u32x16<S>) -> u32x16<S> {
    (ct32 >> 3 & 0x1F) | (ct32 >> 6 & 0x3E0) | (ct32 >> 9 & 0x7C00) | (ct32 >> 16 & 0x8000)
}
