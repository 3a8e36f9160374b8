//! The rasteriser: walks each primitive's pixels through the other units.

use gs::setup::Primitive;
use gs::{Draw, DrawState};

use super::output::{Fragment, Output};
use super::sampler::Sampler;
use super::shade::covered_alpha;
use super::{Plain, Stages, Step};

impl<S: Stages> Plain<S> {
    pub(super) fn draw(&mut self, draw: &Draw<'_>) {
        for (index, vertices) in draw.primitives().enumerate() {
            if let Some(primitive) = self.stages.set_up(draw.state, vertices) {
                primitive.parts().for_each(|part| self.draw_primitive(draw.state, part, index));
            }
        }
    }

    /// All of a primitive's texels are read before any of its pixels is written. That gives one
    /// result even when it samples its own frame, where a console's depends on its texture cache.
    fn draw_primitive(&mut self, state: &DrawState, primitive: &Primitive, index: usize) {
        let Self { memory, clut, stages, watched, steps } = self;
        let rows = primitive.spans().filter(|&(y, _)| !state.scanmsk.skips(y));
        let pixels = rows.flat_map(|(y, columns)| columns.map(move |x| (x, y)));

        let sampler = Sampler { state, memory, clut, stages };
        let shade_pixel = |(x, y)| match *watched == Some((x, y)) {
            true => shade(&sampler, primitive, index, x, y, &mut |step| steps.push(step)),
            false => shade(&sampler, primitive, index, x, y, &mut |_| {}),
        };
        let fragments: Vec<Fragment> = pixels.map(shade_pixel).collect();

        let mut output = Output::new(state, memory, stages);
        for fragment in fragments {
            match *watched == Some((fragment.x, fragment.y)) {
                true => output.write(fragment, &mut |step| steps.push(step)),
                false => output.write(fragment, &mut |_| {}),
            }
        }
    }
}

/// Interpolates, textures, fogs and antialiases one pixel.
fn shade<S: Stages>(
    sampler: &Sampler<'_, S>,
    primitive: &Primitive,
    index: usize,
    x: u32,
    y: u32,
    tell: &mut impl FnMut(Step),
) -> Fragment {
    let Sampler { state, stages, .. } = *sampler;
    let (mut colour, f) = primitive.colour_and_fog_at(x, y);
    let z = primitive.depth_at(x, y);
    tell(Step::Covered { primitive: index, colour, z });

    if state.prim.tme() {
        let texel = sampler.sample(&primitive.texture, x, y, tell);
        let vertex = colour;
        colour = stages.texture_function(state.tex0, texel, vertex);
        tell(Step::TextureFunction { texel, vertex, result: colour });
    }
    if state.prim.fge() {
        colour = stages.fog(state.fogcol, colour, f);
        tell(Step::Fog { f, result: colour });
    }
    let on_edge = primitive.falloff.is_some();
    if state.antialiases() {
        let coverage = primitive.falloff.map_or(0x80, |falloff| falloff.coverage(x, y));
        let before = colour.a;
        colour.a = covered_alpha(state.prim, before, coverage);
        tell(Step::Coverage { on_edge, coverage, before, after: colour.a });
    }
    Fragment { x, y, z, colour, on_edge }
}
