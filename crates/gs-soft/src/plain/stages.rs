//! The seams of the plain path, at which an emulator's fault can be simulated.

use gs::reg::{Alpha, FogCol, Test, Tex0, Texa};
use gs::setup::Primitive;
use gs::{Buffer, ClutLoad, Command, DrawState, Location, Memory, Psm, Rgba, Vertex};

use super::{Axis, Clut, Levels, Texel, clut, lod, output, sampler, shade};

/// The stages of [`Plain`](super::Plain), in the order that a pixel meets them. Each method's
/// default is what the GS does, and stays within reach as the same method of [`Hardware`].
pub trait Stages {
    /// Called before each command, for a replacement that keeps state.
    fn before(&mut self, _command: &Command<'_>, _memory: &Memory) {}

    /// Where a CLUT load finds palette entry `index`.
    fn palette_address(&self, load: &ClutLoad, index: u32) -> Location {
        clut::palette_address(load, index)
    }

    /// Turns a primitive's vertices into its coverage and gradients.
    fn set_up(&self, state: &DrawState, vertices: &[Vertex]) -> Option<Primitive> {
        Primitive::new(state, vertices)
    }

    /// Chooses the filter and mipmap levels for a `lod` in sixteenths.
    fn levels(&self, state: &DrawState, lod: i32) -> Levels {
        lod::levels(state, lod)
    }

    /// Brings texel number `n` into the texture.
    fn wrap(&self, axis: Axis, n: i32) -> u32 {
        axis.wrap(n)
    }

    /// Where texel (`x`, `y`) lies.
    fn texel_address(&self, buffer: Buffer, x: u32, y: u32) -> Location {
        buffer.locate(x, y)
    }

    /// Reads a texel's colour or index.
    fn read_texel(&self, memory: &Memory, address: Location) -> u32 {
        memory.read(address)
    }

    /// Which slot of the CLUT buffer an index selects.
    fn clut_slot(&self, state: &DrawState, index: u32) -> u32 {
        clut::slot(state, index)
    }

    /// Reads the palette entry in a slot. The GS never looks at memory for it.
    fn read_clut(&self, clut: &Clut, _memory: &Memory, state: &DrawState, slot: u32) -> u32 {
        clut.entry(state.tex0.clut_psm(), slot)
    }

    /// Widens a texel or palette entry of `psm` to eight bits a channel.
    fn expand(&self, texa: Texa, psm: Psm, value: u32) -> Rgba {
        sampler::expand(texa, psm, value)
    }

    /// Mixes the top left, top right, bottom left and bottom right texels, by sixteenths across and
    /// down. `_decode` gives the colour of any texel value, which the GS has no need of here.
    fn bilinear(
        &self,
        texels: &[Texel; 4],
        fractions: (u8, u8),
        _decode: &dyn Fn(u32) -> Rgba,
    ) -> Rgba {
        sampler::bilinear(texels.map(|texel| texel.colour), fractions)
    }

    /// Combines the texture's colour with the vertices'.
    fn texture_function(&self, tex0: Tex0, texel: Rgba, vertex: Rgba) -> Rgba {
        shade::texture_function(tex0, texel, vertex)
    }

    /// Fades a colour towards FOGCOL.
    fn fog(&self, fogcol: FogCol, colour: Rgba, f: u8) -> Rgba {
        shade::fog(fogcol, colour, f)
    }

    /// Whether `alpha` passes the alpha test.
    fn alpha_test(&self, test: Test, alpha: u8) -> bool {
        output::alpha_test(test, alpha)
    }

    /// Fits a depth to a Z buffer of `psm`: it saturates.
    fn depth(&self, psm: Psm, z: u32) -> u32 {
        z.min(psm.max_value())
    }

    /// Whether `z` passes the depth test.
    fn depth_test(&self, test: Test, z: u32, stored: u32) -> bool {
        output::depth_test(test, z, stored)
    }

    /// Blends R, G and B. The result is not yet clamped.
    fn blend(&self, alpha: Alpha, source: Rgba, destination: Rgba) -> [i32; 3] {
        output::blend(alpha, source, destination)
    }
}

/// The GS's own stages.
#[derive(Clone, Copy, Debug, Default)]
pub struct Hardware;

impl Stages for Hardware {}
