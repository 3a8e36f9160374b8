//! Eight triangles in the console profile, a file for each of its walks.

mod anchor;
mod blocks;
mod depth;
mod mapping;

use fearless_simd::prelude::*;
use fearless_simd::{i32x16, u32x16};

use super::gradient::Origins;
use super::pixels::{Pixels, Spot};
use super::sift::Depths;
use super::triangles::{Shapes, Triangles};
use crate::fast::pipeline::Pipeline;
use crate::fast::shared::Shared;
use anchor::Anchor;

#[derive(Default)]
#[repr(align(64))]
pub(super) struct Console {
    origins: Origins,
    blocks: blocks::Blocks,
    depth: depth::Depth,
    mapping: mapping::Mapping,
}

impl Triangles for Console {
    #[inline(always)]
    fn set<S: Simd>(&mut self, shared: &Shared<'_>, shapes: &Shapes<'_, S>) -> u64 {
        let (Shared { state, pipeline, .. }, ramps) = (*shared, &shapes.ramps);
        let anchor = Anchor::new(shapes.xs, shapes.ys);
        // This keeps a colour's slopes below 2^30.
        let mut tame = ramps.size[0].max(ramps.size[1]).simd_lt(ramps.area * 64.0).to_bitmask();
        self.blocks.set(state, ramps, &anchor, shapes.bytes(state));
        if pipeline.uses_depth() {
            tame &= self.depth.set(shapes, &anchor);
        }
        if pipeline.filter.is_some() {
            tame &= self.mapping.set(state, shapes, &anchor);
        }
        tame
    }

    #[inline(always)]
    fn origins(&mut self) -> &mut Origins {
        &mut self.origins
    }

    #[inline(always)]
    fn interpolate<S: Simd>(
        &self,
        pipeline: Pipeline,
        triangle: usize,
        places: u32x16<S>,
        pixels: &mut Pixels,
        at: usize,
    ) {
        let (x, y) = ((places >> 4 & 0xFFF).cast_signed(), (places >> 20).cast_signed());
        if pipeline.filter.is_some() {
            let [u, v, q] = if self.mapping.is_affine(triangle) {
                let offsets = self.origins.pixels(triangle, places);
                [
                    self.mapping.linear(0, &offsets),
                    self.mapping.linear(1, &offsets),
                    i32x16::splat(x.simd, 0),
                ]
            } else {
                self.mapping.perspective(triangle, x, y)
            };
            pixels.u.put(at, u);
            pixels.v.put(at, v);
            pixels.q.put(at, q);
        }
        let (place, mut colour) = (self.blocks.place(triangle, x, y), i32x16::splat(x.simd, 0));
        for byte in (0..4).rev() {
            colour = colour << 8 | self.blocks.byte(byte, triangle, &place);
        }
        pixels.colour.put(at, colour);
        if pipeline.fog {
            pixels.fog.put(at, self.blocks.byte(4, triangle, &place));
        }
    }
}

impl Depths for Console {
    #[inline(always)]
    fn depths<S: Simd>(&self, simd: S, spot: Spot) -> u32x16<S> {
        self.depth.at(simd, spot)
    }
}
