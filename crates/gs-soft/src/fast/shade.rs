//! The texture function and fog: the twin of the plain path's `shade`.

use fearless_simd::prelude::*;
use fearless_simd::{i32x16, u32x16};
use gs::DrawState;
use gs::reg::Tfx;

use super::lanes::{Colours, channels, doubled, shift_unsigned};
use super::pipeline::Pipeline;

#[inline(always)]
pub(super) fn texture_function<S: Simd>(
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
pub(super) fn fog<S: Simd>(state: &DrawState, colour: Colours<S>, f: i32x16<S>) -> Colours<S> {
    let fog = Colours::unpack(u32x16::splat(f.simd, state.fogcol.0 as u32));
    let (near, far) = (doubled(f), doubled(-f + 256));
    channels!(|colour, fog| shift_unsigned(colour * near + fog * far, 8)).with_alpha_of(colour)
}
