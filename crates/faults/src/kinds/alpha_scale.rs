//! `alpha-scale`

use gs::reg::{Alpha, BlendFactor, Tex0, Tfx};
use gs::{DrawState, Rgba};
use gs_soft::{Hardware, Stages};

use crate::flaw::Flaw;
use crate::{Kind, Proof, Sight, Variant};

pub(super) static KIND: Kind = Kind {
    name: "alpha-scale",
    explanation: "0xFF is taken for 1.0 where the GS uses 0x80, or the other way round.",
    symptom: "Text is half faded, or its edges are burnt.",
    rule: "In the blend factor and in vertex colours 0x80 is 1.0: products are shifted right by \
           7, and values up to 0xFF give almost 2.0.",
    sight: Sight::Text,
    proofs: &[
        Proof::new("alpha-levels", &["raster-sprites"]),
        Proof::new("alpha-levels-flat", &["raster-sprites"]),
        Proof::new("alpha-levels-direct", &["raster-sprites"]),
        Proof::new("function-modulate", &["raster-sprites"]),
    ],
    variants: &[
        Variant {
            name: "blend-halved",
            description: "blending divides by 255",
            suspects: &["ALPHA.C", "RGBAQ.A", "ALPHA.FIX"],
            flaw: || Box::new(Factor(halved)),
        },
        Variant {
            name: "blend-doubled",
            description: "blending doubles its factor, up to 0xFF",
            suspects: &["ALPHA.C", "RGBAQ.A", "ALPHA.FIX"],
            flaw: || Box::new(Factor(doubled)),
        },
        Variant {
            name: "blend-capped",
            description: "a blend factor above 0x80 counts as 1.0",
            suspects: &["ALPHA.C", "RGBAQ.A", "ALPHA.FIX"],
            flaw: || Box::new(Factor(|factor| factor.min(0x80))),
        },
        Variant {
            name: "modulate-halved",
            description: "MODULATE divides by 255",
            suspects: &["TEX0.TFX", "RGBAQ"],
            flaw: || Box::new(Modulate { from_channel: 0 }),
        },
        Variant {
            name: "modulate-alpha-halved",
            description: "MODULATE divides alpha by 255",
            suspects: &["TEX0.TFX", "RGBAQ.A", "TEX0.TCC"],
            flaw: || Box::new(Modulate { from_channel: 3 }),
        },
        Variant {
            name: "texel-halved",
            description: "a texel's alpha of 0xFF counts as 1.0",
            suspects: &["TEX0.TCC", "TEX0.TFX"],
            flaw: || Box::new(TexelAlpha(halved)),
        },
        Variant {
            name: "texel-doubled",
            description: "a texel's alpha is doubled, up to 0xFF",
            suspects: &["TEX0.TCC", "TEX0.TFX"],
            flaw: || Box::new(TexelAlpha(doubled)),
        },
        Variant {
            name: "blend-over-255",
            description: "blending multiplies by the whole factor, then divides by 255",
            suspects: &["ALPHA.C", "RGBAQ.A", "ALPHA.FIX"],
            flaw: || Box::new(Over255),
        },
    ],
};

fn halved(value: u8) -> u8 {
    value.div_ceil(2)
}

fn doubled(value: u8) -> u8 {
    value.saturating_mul(2)
}

struct Factor(fn(u8) -> u8);

impl Flaw for Factor {
    fn affects(&self, state: &DrawState) -> bool {
        state.prim.abe()
    }

    fn blend(&self, alpha: Alpha, source: Rgba, destination: Rgba) -> Option<[i32; 3]> {
        let factor = match alpha.c() {
            BlendFactor::Source => source.a,
            BlendFactor::Destination => destination.a,
            BlendFactor::Fix => alpha.fix(),
        };
        let alpha = alpha.with_c(BlendFactor::Fix).with_fix(self.0(factor));
        Some(Hardware.blend(alpha, source, destination))
    }
}

struct Over255;

impl Flaw for Over255 {
    fn affects(&self, state: &DrawState) -> bool {
        state.prim.abe()
    }

    fn blend(&self, alpha: Alpha, source: Rgba, destination: Rgba) -> Option<[i32; 3]> {
        let factor = i32::from([source.a, destination.a, alpha.fix()][alpha.c() as usize]);
        let colours = [source, destination, Rgba::new(0, 0, 0, 0)].map(Rgba::to_array);
        let [a, b, d] =
            [alpha.a(), alpha.b(), alpha.d()].map(|at| colours[at as usize].map(i32::from));
        Some(std::array::from_fn(|at| (a[at] - b[at]) * factor / 255 + d[at]))
    }
}

struct Modulate {
    from_channel: usize,
}

impl Flaw for Modulate {
    fn affects(&self, state: &DrawState) -> bool {
        state.prim.tme() && state.tex0.tfx() == Tfx::Modulate
    }

    fn texture_function(&self, tex0: Tex0, texel: Rgba, vertex: Rgba) -> Option<Rgba> {
        let mut result = Hardware.texture_function(tex0, texel, vertex).to_array();
        let [texel, vertex] = [texel, vertex].map(|colour| colour.to_array().map(u32::from));
        for channel in self.from_channel..3 + usize::from(tex0.tcc()) {
            result[channel] = (texel[channel] * vertex[channel] / 255) as u8;
        }
        Some(result.into())
    }
}

struct TexelAlpha(fn(u8) -> u8);

impl Flaw for TexelAlpha {
    fn affects(&self, state: &DrawState) -> bool {
        state.prim.tme() && state.tex0.tcc()
    }

    fn texel_colour(&self, texel: &mut Rgba) {
        texel.a = self.0(texel.a);
    }
}
