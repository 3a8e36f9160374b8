//! What a run of primitives has in common, as the kernels read it.

use gs::DrawState;

use super::pipeline::Pipeline;
use super::texture::Texture;
use super::wrapping::Wrapping;

#[derive(Clone, Copy)]
pub(super) struct Shared<'a> {
    pub(super) state: &'a DrawState,
    pub(super) pipeline: Pipeline,
    pub(super) wraps: [Wrapping; 2],
    pub(super) texels: &'a [u32],
    pub(super) stride: u32,
    /// The rows of level 0.
    pub(super) height: u32,
    /// Some texel may have an alpha above 1.0.
    pub(super) bright: bool,
    /// The texture has a copy of its first column after its last.
    seamless: bool,
}

impl<'a> Shared<'a> {
    pub(super) fn new(
        state: &'a DrawState,
        pipeline: Pipeline,
        wraps: [Wrapping; 2],
        texture: Option<&'a Texture>,
    ) -> Self {
        Self {
            state,
            pipeline,
            wraps,
            texels: texture.map_or(&[], Texture::texels),
            stride: texture.map_or(0, Texture::stride),
            height: texture.map_or(0, |texture| texture.key().height),
            bright: texture.is_some_and(Texture::is_bright),
            seamless: texture.is_some_and(|texture| texture.key().period.is_some()),
        }
    }

    /// Whether a bilinear sample's right texel is always the left one, or lies just after it.
    #[inline(always)]
    pub(super) fn in_pairs(&self) -> bool {
        self.seamless || self.wraps[0].clamps()
    }
}
