//! Set-up for eight triangles at once, in either profile's arithmetic.

use fearless_simd::prelude::*;
use fearless_simd::{f64x8, u32x16};
use gs::{DrawState, Rect};

use super::corners::{Group, Words, each};
use super::doubles::power_of_two;
use super::gradient::{Origins, Ramps};
use super::outlines::Outlines;
use super::pixels::Pixels;
use super::sift::Depths;
use crate::fast::pipeline::Pipeline;
use crate::fast::shared::Shared;

/// An affine coordinate keeps this many bits below a sixteenth of a texel.
pub(super) const FRACTION_BITS: u32 = 16;

/// One profile's attributes for eight triangles. They equal those of [`gs::setup`].
pub(super) trait Triangles: Depths {
    /// Returns a bit for each triangle whose attributes are not too wild for this.
    fn set<S: Simd>(&mut self, shared: &Shared<'_>, shapes: &Shapes<'_, S>) -> u64;

    fn origins(&mut self) -> &mut Origins;

    /// Stores the attributes of one triangle's pixels at `places`, from pixel `at` on.
    fn interpolate<S: Simd>(
        &self,
        pipeline: Pipeline,
        triangle: usize,
        places: u32x16<S>,
        pixels: &mut Pixels,
        at: usize,
    );
}

/// Eight triangles, with their geometry worked out.
pub(super) struct Shapes<'a, S: Simd> {
    group: &'a Group<'a>,
    pub(super) xs: [f64x8<S>; 3],
    pub(super) ys: [f64x8<S>; 3],
    pub(super) zs: [f64x8<S>; 3],
    pub(super) rgbaq: Words<S>,
    pub(super) ramps: Ramps<S>,
}

/// Sets up the parts within `area`. Returns a bit for each triangle that is not too wild.
#[inline(always)]
pub(super) fn set_up<S: Simd>(
    simd: S,
    shared: &Shared<'_>,
    (group, area): (&Group<'_>, Rect),
    outlines: &mut Outlines,
    triangles: &mut impl Triangles,
) -> u64 {
    let (offset, xyz) = (shared.state.xyoffset, Words::new(simd, group, |vertex| vertex.xyz.0));
    let xs = each!(xyz.integer(0, 16), |x| x - f64::from(offset.ofx()));
    let ys = each!(xyz.integer(16, 16), |y| y - f64::from(offset.ofy()));
    let ramps = Ramps::new(xs, ys, triangles.origins());
    outlines.set(xs, ys, ramps.turn, area);
    // In a sliver that fills less of its bounds, a slope times an offset could pass 2^50.
    let tame = (ramps.size[0] * ramps.size[1]).simd_lt(ramps.area * 32768.0).to_bitmask();
    let (zs, rgbaq) = (xyz.integer(32, 32), Words::new(simd, group, |vertex| vertex.rgbaq.0));
    tame & triangles.set(shared, &Shapes { group, xs, ys, zs, rgbaq, ramps })
}

impl<S: Simd> Shapes<'_, S> {
    /// Words whose first five bytes are R, G, B, A and the fog value.
    #[inline(always)]
    pub(super) fn bytes(&self, state: &DrawState) -> Words<S> {
        let colours = if state.prim.iip() { self.rgbaq } else { self.rgbaq.last() };
        match state.prim.fge() {
            true => {
                colours.below(Words::new(self.xs[0].simd, self.group, |vertex| vertex.f.into()))
            }
            false => colours,
        }
    }

    #[inline(always)]
    pub(super) fn uv(&self) -> [[f64x8<S>; 3]; 2] {
        let uv =
            Words::new(self.xs[0].simd, self.group, |at| u64::from(at.u) | u64::from(at.v) << 16);
        [uv.integer(0, 16), uv.integer(16, 16)]
    }

    #[inline(always)]
    pub(super) fn st(&self) -> Words<S> {
        Words::new(self.xs[0].simd, self.group, |vertex| vertex.st.0)
    }
}

/// The texture's width and height, in sixteenths of a texel.
#[inline(always)]
pub(super) fn sizes(state: &DrawState) -> [f64; 2] {
    [power_of_two(4 + i32::from(state.tex0.tw())), power_of_two(4 + i32::from(state.tex0.th()))]
}
