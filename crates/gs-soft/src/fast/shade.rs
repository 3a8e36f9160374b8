//! The source colour of a column of pixels: interpolation, the texture function and fog.

use fearless_simd::prelude::*;
use fearless_simd::{i32x16, u32x16};
use gs::DrawState;
use gs::reg::Tfx;
use gs::setup::Primitive;

use super::job::{Flat, Job, Mapping};
use super::lanes::{Colours, LANE_X, LANE_Y, Walk, channels, doubled, shift_unsigned};
use super::pipeline::Pipeline;
use super::sampler::{Across, Down, Sampler};

/// What is known about a job when the kernel is compiled.
#[derive(Clone, Copy)]
pub(super) enum Known<'a> {
    /// It is flat, and [a block](Job::is_block).
    Block,
    /// It is flat and separable.
    Flat,
    /// Nothing.
    Varying(&'a Varying<'a>),
}

pub(super) struct Shader<'a, S> {
    pub(super) pipeline: Pipeline,
    pub(super) state: &'a DrawState,
    pub(super) known: Known<'a>,
    pub(super) job: &'a Job,
    pub(super) flat: Flat,
    pub(super) sampler: Sampler<'a, S>,
}

impl<S: Simd> Shader<'_, S> {
    /// U at each of some columns (axis 0), or V at each of some rows (axis 1), if the job is
    /// separable.
    #[inline(always)]
    pub(super) fn along(&self, axis: usize, places: i32x16<S>) -> i32x16<S> {
        match (self.job.mapping, &self.job.primitive) {
            (Mapping::Shifted(shift), _) => (places << 4) + shift[axis],
            (Mapping::Separable, Some(primitive))
                if self.pipeline.filter.is_some() && !self.sampler.block =>
            {
                i32x16::load_array(places.simd, evaluate(primitive, axis, places.to_array()))
            }
            _ => places,
        }
    }

    /// The colours and depths of the column at (`x`, `y`), which is at `row` of its tile.
    #[inline(always)]
    pub(super) fn shade(
        &self,
        x: u32,
        y: u32,
        across: &mut Across<S>,
        down: &Down,
        row: usize,
    ) -> (Colours<S>, u32x16<S>) {
        let Self { pipeline, flat, sampler, .. } = *self;
        let simd = sampler.simd;
        let (mut colour, f, z) = match self.known {
            Known::Varying(varying) if self.job.flat.is_none() => (
                varying.colour(simd, x, y),
                byte(varying.fog.at(simd, x, y)),
                varying.z.at(simd, x, y).cast_unsigned(),
            ),
            _ => (
                Colours::unpack(u32x16::splat(simd, flat.colour)),
                i32x16::splat(simd, flat.fog.into()),
                u32x16::splat(simd, flat.z),
            ),
        };
        if pipeline.filter.is_some() {
            let texel = match self.known {
                Known::Varying(varying) if self.job.mapping == Mapping::Free => {
                    let (u, v) = varying.coordinates(simd, x, y);
                    sampler.free(u, v)
                }
                _ => sampler.separable(across, down, row),
            };
            colour = texture_function(pipeline, texel, colour);
        }
        if pipeline.fog {
            colour = fog(self.state, colour, f);
        }
        (colour, z)
    }
}

#[inline(never)]
fn evaluate(primitive: &Primitive, axis: usize, places: [i32; 16]) -> [i32; 16] {
    let plane = [&primitive.texture.u, &primitive.texture.v][axis];
    // The plane is level along the other axis, so the same place can stand for both.
    places.map(|at| plane.at(at as u32, at as u32))
}

/// The gradients of a job whose every pixel may differ.
pub(super) struct Varying<'a> {
    primitive: &'a Primitive,
    colour: [Walk<'a>; 4],
    fog: Walk<'a>,
    z: Walk<'a>,
    texture: [Walk<'a>; 2],
}

impl<'a> Varying<'a> {
    pub(super) fn new(primitive: &'a Primitive) -> Self {
        Self {
            primitive,
            colour: primitive.colour.each_ref().map(Walk::new),
            fog: Walk::new(&primitive.fog),
            z: Walk::new(&primitive.z),
            texture: [&primitive.texture.u, &primitive.texture.v].map(Walk::new),
        }
    }

    #[inline(always)]
    fn colour<S: Simd>(&self, simd: S, x: u32, y: u32) -> Colours<S> {
        let [r, g, b, a] = &self.colour;
        Colours {
            rb: (byte(r.at(simd, x, y)) | byte(b.at(simd, x, y)) << 16).bitcast(),
            ga: (byte(g.at(simd, x, y)) | byte(a.at(simd, x, y)) << 16).bitcast(),
        }
    }

    #[inline(always)]
    fn coordinates<S: Simd>(&self, simd: S, x: u32, y: u32) -> (i32x16<S>, i32x16<S>) {
        let (mut u, mut v) = (self.texture[0].at(simd, x, y), self.texture[1].at(simd, x, y));
        for lane in (0..16).filter(|_| self.primitive.texture.perspective.is_some()) {
            let (x, y) = (x + LANE_X[lane] as u32, y + LANE_Y[lane] as u32);
            (u[lane], v[lane]) = self.primitive.texture.at(x, y);
        }
        (u, v)
    }
}

#[inline(always)]
fn byte<S: Simd>(values: i32x16<S>) -> i32x16<S> {
    values.max(0).min(255)
}

#[inline(always)]
fn texture_function<S: Simd>(
    pipeline: Pipeline,
    texel: Colours<S>,
    vertex: Colours<S>,
) -> Colours<S> {
    let product = channels!(|texel, vertex| shift_unsigned(texel * vertex, 7));
    let product = if pipeline.bounded { product } else { channels!(|product| product.min(255)) };
    let colour = match pipeline.tfx {
        Tfx::Modulate => product,
        Tfx::Decal => texel,
        Tfx::Highlight | Tfx::Highlight2 => {
            let (lit, glow) = (product.with_alpha_of(texel), vertex.alpha());
            let lit = channels!(|lit| (lit + glow).min(255));
            if pipeline.tfx == Tfx::Highlight { lit } else { lit.with_alpha_of(texel) }
        }
    };
    if pipeline.tcc { colour } else { colour.with_alpha_of(vertex) }
}

#[inline(always)]
fn fog<S: Simd>(state: &DrawState, colour: Colours<S>, f: i32x16<S>) -> Colours<S> {
    let fog = Colours::unpack(u32x16::splat(f.simd, state.fogcol.0 as u32));
    let (near, far) = (doubled(f), doubled(-f + 256));
    channels!(|colour, fog| shift_unsigned(colour * near + fog * far, 8)).with_alpha_of(colour)
}
