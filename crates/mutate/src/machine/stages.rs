//! Mutated arithmetic, at the seams of the plain path.

use std::cell::RefCell;

use gs::reg::*;
use gs::setup::Primitive;
use gs::{Buffer, DrawState, Location, Psm, Rgba, Vertex};
use gs_soft::{Axis, Hardware, Levels, Stages, Texel};

use super::{Changes, primitives};
use crate::catalogue::Rule::*;
use crate::catalogue::{Change, Stage, User};

/// What the last primitive's pixels were given, each list in the order that they are drawn.
#[derive(Default)]
pub(super) struct Shaded {
    pub(super) primitive: Option<Primitive>,
    /// The texel and the vertex colour, if it is textured.
    pub(super) textured: Vec<(Tex0, Rgba, Rgba)>,
    pub(super) depths: Vec<u32>,
    pub(super) colours: Vec<Rgba>,
}

pub(super) struct MutatedStages<'a> {
    pub(super) changes: &'a Changes,
    pub(super) shaded: &'a RefCell<Shaded>,
}

/// The pixel that `user` reaches for the one `at`.
pub(super) fn coordinates(changes: &Changes, user: User, psm: Psm, at: (u32, u32)) -> (u32, u32) {
    let mut at: [u32; 2] = at.into();
    for change in &changes.list {
        if let Change::Coordinate(own, format, axis, bit) = *change
            && (own, format) == (user, psm)
        {
            at[axis] &= !(1 << bit);
        }
    }
    at.into()
}

/// Fills the low three bits of each colour from its top three.
pub(super) fn widened(colour: Rgba) -> Rgba {
    Rgba { a: colour.a, ..Rgba::from(colour.to_array().map(|level| level | level >> 5)) }
}

fn channels(channel: impl Fn(usize) -> u32) -> Rgba {
    Rgba::from(std::array::from_fn(|i| channel(i) as u8))
}

impl Stages for MutatedStages<'_> {
    fn set_up(&self, state: &DrawState, vertices: &[Vertex]) -> Option<Primitive> {
        let primitive = primitives::set_up(self.changes, state, vertices);
        *self.shaded.borrow_mut() = Shaded { primitive: primitive.clone(), ..Shaded::default() };
        primitive
    }

    fn levels(&self, state: &DrawState, lod: i32) -> Levels {
        let picks_one = matches!(
            state.tex1.mmin(),
            MinFilter::NearestMipmapNearest | MinFilter::LinearMipmapNearest
        );
        let lod = match lod {
            0 if self.changes.has(MinifiesAtZero) => 1,
            1.. if picks_one && self.changes.has(LevelTruncated) => lod & !15 | 1,
            _ => lod,
        };
        Hardware.levels(state, lod)
    }

    fn wrap(&self, axis: Axis, n: i32) -> u32 {
        let has = |rule| self.changes.has(rule);
        match axis.mode {
            Wrap::Repeat if has(RepeatMirrorsNegative) => Hardware.wrap(axis, n.abs()),
            Wrap::Clamp if has(ClampOnePast) => (n.max(0) as u32).min(axis.size),
            Wrap::RegionClamp if has(RegionInsideSize) => Hardware.wrap(axis, n).min(axis.size - 1),
            Wrap::RegionRepeat if has(RegionAdds) => (n as u32 & axis.min) + axis.max,
            _ => Hardware.wrap(axis, n),
        }
    }

    fn texel_address(&self, buffer: Buffer, x: u32, y: u32) -> Location {
        let (x, y) = coordinates(self.changes, User::Texture, buffer.psm, (x, y));
        buffer.locate(x, y)
    }

    fn expand(&self, texa: Texa, psm: Psm, value: u32) -> Rgba {
        let has = |rule| self.changes.has(rule);
        let texa = texa.with_aem(texa.aem() && !(psm.bits() == 24 && has(AemNotOn24)));
        let colour = Hardware.expand(texa, psm, value);
        let is_keyed = match (psm.bits(), colour.to_array()) {
            (16, [0, 0, 0, _]) if has(AemIgnoresTopBit) => true,
            (32, [0, 0, 0, _]) => has(AemOn32),
            (16 | 24, [0, 0, 1..=255, _]) => has(AemIgnoresBlue),
            _ => false,
        };
        let colour = Rgba { a: if is_keyed && texa.aem() { 0 } else { colour.a }, ..colour };
        if psm.bits() == 16 && has(WidensByRepeating) { widened(colour) } else { colour }
    }

    fn bilinear(&self, texels: &[Texel; 4], at: (u8, u8), decode: &dyn Fn(u32) -> Rgba) -> Rgba {
        if self.changes.has(BilinearRounds) {
            let (u, v) = (u32::from(at.0), u32::from(at.1));
            let weights = [(16 - u) * (16 - v), u * (16 - v), (16 - u) * v, u * v];
            let term = |i: usize, n: usize| u32::from(texels[n].colour.to_array()[i]) * weights[n];
            return channels(|i| ((0..4).map(|n| term(i, n)).sum::<u32>() + 128) >> 8);
        }
        let kept = if self.changes.has(BilinearCoarse) { 14 } else { 15 };
        Hardware.bilinear(texels, (at.0 & kept, at.1 & kept), decode)
    }

    fn texture_function(&self, tex0: Tex0, texel: Rgba, vertex: Rgba) -> Rgba {
        self.shaded.borrow_mut().textured.push((tex0, texel, vertex));
        let has = |rule| self.changes.has(rule);
        let right = Hardware.texture_function(tex0, texel, vertex);
        if tex0.tfx() != Tfx::Modulate {
            return right;
        }
        channels(|i| {
            let product = u32::from(texel.to_array()[i]) * u32::from(vertex.to_array()[i]);
            match i {
                0..3 if has(ModulateRounds) => ((product + 64) >> 7).min(255),
                0..3 if has(ModulateWraps) => product >> 7,
                3 if tex0.tcc() && has(ModulateAlphaWraps) => product >> 7,
                _ => right.to_array()[i].into(),
            }
        })
    }

    fn fog(&self, fogcol: FogCol, colour: Rgba, f: u8) -> Rgba {
        if self.changes.list.contains(&Change::Order(Stage::Fog, Stage::TextureFunction)) {
            // All of a primitive is shaded in turn, so the last texel is this pixel's.
            if let Some(&(tex0, texel, vertex)) = self.shaded.borrow().textured.last() {
                return Hardware.texture_function(tex0, texel, Hardware.fog(fogcol, vertex, f));
            }
        }
        let has = |rule| self.changes.has(rule);
        let (right, f) = (Hardware.fog(fogcol, colour, f), u32::from(f));
        channels(|i| {
            let [own, fog] = [colour, Rgba::from_ct32(fogcol.0 as u32)].map(|c| c.to_array()[i]);
            let (own, fog) = (u32::from(own), u32::from(fog));
            match i {
                0..3 if has(FogRounds) => (own * f + fog * (256 - f) + 128) >> 8,
                0..3 if has(FogBy255) => (own * f + fog * (255 - f)) / 255,
                3 if has(FogsAlpha) => (own * f) >> 8,
                _ => right.to_array()[i].into(),
            }
        })
    }

    fn depth(&self, psm: Psm, z: u32) -> u32 {
        let fitted =
            if self.changes.has(DepthWraps) { z & psm.max_value() } else { Hardware.depth(psm, z) };
        self.shaded.borrow_mut().depths.push(fitted);
        fitted
    }

    fn depth_test(&self, test: Test, z: u32, stored: u32) -> bool {
        let sign = u32::from(self.changes.has(DepthSigned)) << 31;
        Hardware.depth_test(test, z ^ sign, stored ^ sign)
    }

    fn blend(&self, alpha: Alpha, source: Rgba, destination: Rgba) -> [i32; 3] {
        self.shaded.borrow_mut().colours.push(source);
        let has = |rule| self.changes.has(rule);
        let pick = |choice, i: usize| match choice {
            BlendColour::Source => i32::from(source.to_array()[i]),
            BlendColour::Destination => i32::from(destination.to_array()[i]),
            BlendColour::Zero => 0,
        };
        let factor = [source.a, destination.a, alpha.fix()][alpha.c() as usize];
        let factor = i32::from(if has(BlendFactorCapped) { factor.min(0x80) } else { factor });
        std::array::from_fn(|i| {
            let product = (pick(alpha.a(), i) - pick(alpha.b(), i)) * factor;
            let scaled = match product {
                _ if has(BlendRounds) => (product + 64) >> 7,
                _ if has(BlendTowardZero) => product / 128,
                ..0 if has(BlendNoNegative) => 0,
                _ => product >> 7,
            };
            scaled + pick(alpha.d(), i)
        })
    }
}
