//! The source colour of a column of pixels: interpolation, the texture function and fog.

use fearless_simd::prelude::*;
use fearless_simd::{i32x16, mask32x16, u32x16};
use gs::DrawState;
use gs::reg::Tfx;
use gs::setup::{Coordinates, Plane, Primitive};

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
    Varying(Varying<'a>),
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
        (x, y): (u32, u32),
        covered: mask32x16<S>,
        across: &mut Across<S>,
        down: &Down,
        row: usize,
    ) -> (Colours<S>, u32x16<S>) {
        let Self { pipeline, flat, sampler, .. } = *self;
        let simd = sampler.simd;
        let (mut colour, f, z) = match self.known {
            Known::Varying(varying) if self.job.flat.is_none() => varying.attributes(simd, x, y),
            _ => (
                Colours::unpack(u32x16::splat(simd, flat.colour)),
                i32x16::splat(simd, flat.fog.into()),
                u32x16::splat(simd, flat.z),
            ),
        };
        if pipeline.filter.is_some() {
            let texel = match self.known {
                Known::Varying(varying) if self.job.mapping == Mapping::Free => {
                    let (u, v) = varying.coordinates(simd, x, y, covered);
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
    let texture = &primitive.texture;
    let (at_origin, step) = match axis {
        0 => (texture.u.at_origin, texture.u.per_x),
        _ => (texture.v.at_origin, texture.v.per_y),
    };
    places.map(|at| Plane { at_origin, per_x: step, per_y: 0 }.at(at as u32, 0))
}

/// The gradients of a job whose every pixel may differ.
#[derive(Clone, Copy)]
pub(super) struct Varying<'a> {
    primitive: &'a Primitive,
    walks: &'a Walks,
}

/// Room for a [`Varying`], which job after job reuses.
#[derive(Default)]
pub(super) struct Walks {
    colour: [Walk; 4],
    fog: Walk,
    z: Walk,
    u: Walk,
    v: Walk,
}

impl<'a> Varying<'a> {
    pub(super) fn new(job: &Job, primitive: &'a Primitive, walks: &'a mut Walks) -> Self {
        if job.flat.is_none() {
            walks
                .colour
                .iter_mut()
                .zip(&primitive.colour)
                .for_each(|(walk, plane)| walk.follow(plane));
            walks.fog.follow(&primitive.fog);
            walks.z.follow(&primitive.z);
        }
        if job.mapping == Mapping::Free {
            walks.u.follow(&primitive.texture.u);
            walks.v.follow(&primitive.texture.v);
        }
        Self { primitive, walks }
    }

    /// The colour, fog value and depth.
    #[inline(always)]
    fn attributes<S: Simd>(self, simd: S, x: u32, y: u32) -> (Colours<S>, i32x16<S>, u32x16<S>) {
        let Self { primitive, walks } = self;
        let mut channels = [i32x16::splat(simd, 0); 4];
        for ((channel, walk), plane) in
            channels.iter_mut().zip(&walks.colour).zip(&primitive.colour)
        {
            *channel = byte(walk.at(simd, plane, x, y));
        }
        let [r, g, b, a] = channels;
        let colour = Colours { rb: (r | b << 16).bitcast(), ga: (g | a << 16).bitcast() };
        let f = byte(walks.fog.at(simd, &primitive.fog, x, y));
        (colour, f, walks.z.at(simd, &primitive.z, x, y).cast_unsigned())
    }

    #[inline(always)]
    fn coordinates<S: Simd>(
        self,
        simd: S,
        x: u32,
        y: u32,
        covered: mask32x16<S>,
    ) -> (i32x16<S>, i32x16<S>) {
        let texture = &self.primitive.texture;
        if texture.perspective.is_some() {
            let [u, v] = divide(texture, x, y, covered.to_bitmask());
            return (i32x16::load_array(simd, u), i32x16::load_array(simd, v));
        }
        (self.walks.u.at(simd, &texture.u, x, y), self.walks.v.at(simd, &texture.v, x, y))
    }
}

/// Perspective coordinates, for those of a column's `lanes` whose bits are set.
#[inline(never)]
fn divide(texture: &Coordinates, x: u32, y: u32, lanes: u64) -> [[i32; 16]; 2] {
    let [mut u, mut v] = [[0; 16]; 2];
    for lane in (0..16).filter(|lane| lanes >> lane & 1 == 1) {
        (u[lane], v[lane]) = texture.at(x + LANE_X[lane] as u32, y + LANE_Y[lane] as u32);
    }
    [u, v]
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
