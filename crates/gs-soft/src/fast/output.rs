//! Tests, blending and the writes to memory: the twin of the plain path's `output`.

use fearless_simd::prelude::*;
use fearless_simd::{i16x32, i32x16, mask32x16, u32x16};
use gs::reg::{Alpha, AlphaFail, AlphaTest, BlendColour, BlendFactor, DepthTest, Test};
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
    /// They are AA1's edge pixels, which write no Z.
    pub(super) on_edge: bool,
}

#[derive(Clone, Copy)]
pub(super) struct Output<'a, S> {
    pub(super) simd: S,
    pub(super) pipeline: Pipeline,
    state: &'a DrawState,
    alpha_rule: AlphaRule,
}

/// The alpha test, with no choice left to make for each column.
#[derive(Clone, Copy)]
struct AlphaRule {
    /// An alpha passes if it is no more than `span` past `least`, going round from 255 to 0.
    least: i32,
    span: i32,
    /// What a pixel that fails does. It leaves alone the bits that are `kept`.
    writes_frame: bool,
    writes_depth: bool,
    kept: u32,
}

impl AlphaRule {
    #[inline(always)]
    fn new(test: Test) -> Self {
        let (aref, afail) = (i32::from(test.aref()), test.afail());
        let (least, span) = match test.atst() {
            AlphaTest::Never => (0, -1),
            AlphaTest::Always => (0, 255),
            AlphaTest::Less => (0, aref - 1),
            AlphaTest::LEqual => (0, aref),
            AlphaTest::Equal => (aref, 0),
            AlphaTest::GEqual => (aref, 255 - aref),
            AlphaTest::Greater => (aref + 1, 254 - aref),
            AlphaTest::NotEqual => (aref + 1, 254),
        };
        let writes_frame = matches!(afail, AlphaFail::FbOnly | AlphaFail::RgbOnly);
        let kept = if afail == AlphaFail::RgbOnly { 0xFF00_0000 } else { 0 };
        Self { least, span, writes_frame, writes_depth: afail == AlphaFail::ZbOnly, kept }
    }
}

impl<'a, S: Simd> Output<'a, S> {
    #[inline(always)]
    pub(super) fn new(simd: S, pipeline: Pipeline, state: &'a DrawState) -> Self {
        Self { simd, pipeline, state, alpha_rule: AlphaRule::new(state.test) }
    }

    /// Without a `depth` column, the fragments have had their depth test and write.
    #[inline(always)]
    pub(super) fn write(
        &self,
        fragments: &Fragments<S>,
        frame: &mut Column,
        depth: Option<&mut Column>,
    ) {
        let Self { simd, pipeline, state, .. } = *self;
        let (source, bits) = (fragments.colour, pipeline.frame_bits);
        let old = u32x16::load_array_ref(simd, frame);
        let half = half_shift(bits, fragments.x);
        let destination = match bits {
            32 => old,
            24 => old & 0xFF_FFFF | 0x8000_0000,
            _ => widen(old >> half),
        };

        let mut live = fragments.covered;
        if pipeline.destination_test {
            live &= (destination >> 31).simd_eq(u32::from(state.test.datm()));
        }
        let mut keep =
            u32x16::splat(simd, if pipeline.frame_mask { state.frame_mask() } else { 0 });
        let (mut to_frame, mut to_depth) = (live, live);
        if pipeline.alpha_test {
            let AlphaRule { least, span, kept, writes_frame, writes_depth } = self.alpha_rule;
            let alpha = source.ga.bitcast::<i32x16<S>>() >> 16;
            let passed = ((alpha - least) & 255).simd_le(span);
            to_frame &= passed | mask32x16::splat(simd, writes_frame);
            to_depth &= passed | mask32x16::splat(simd, writes_depth);
            if kept != 0 && bits == 32 {
                keep = passed.select(keep, keep | kept);
            }
        }
        if let Some(depth) = depth {
            let writers = (pipeline.depth_write && !fragments.on_edge).then_some(to_depth);
            to_frame &= self.depth(fragments.x, fragments.z, writers, depth);
        }

        let colour = self.final_colour(fragments, Colours::unpack(destination));
        let (pixel, keep) = match bits {
            32 => (colour, keep),
            24 => (colour, keep | 0xFF00_0000),
            _ => (narrow(colour) << half, narrow(keep) << half | !(0xFFFF << half)),
        };
        to_frame.select(old & keep | pixel & !keep, old).store_array(frame);
    }

    /// Runs the depth test, and stores the depths of those of `writers` that pass it.
    #[inline(always)]
    pub(super) fn depth(
        &self,
        x: u32,
        z: u32x16<S>,
        writers: Option<mask32x16<S>>,
        column: &mut Column,
    ) -> mask32x16<S> {
        let bits = if self.pipeline.narrow_depth { 16 } else { 32 };
        let (max, half) = (self.pipeline.depth_max, half_shift(bits, x));
        let old = u32x16::load_array_ref(self.simd, column);
        let (z, stored) = (z.min(max), old >> half & max);
        let passed = match self.pipeline.depth_test {
            DepthTest::GEqual => z.simd_ge(stored),
            DepthTest::Greater => z.simd_gt(stored),
            _ => mask32x16::splat(self.simd, true),
        };
        if let Some(writers) = writers {
            (writers & passed).select(old & !(max << half) | z << half, old).store_array(column);
        }
        passed
    }

    #[inline(always)]
    fn final_colour(&self, fragments: &Fragments<S>, destination: Colours<S>) -> u32x16<S> {
        let Self { simd, pipeline, state, .. } = *self;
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
