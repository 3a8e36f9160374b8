//! A font as the GS takes it: blocks of equal pictures in one texture format, as in libpfont.

mod grouping;
mod palette;
mod quantiser;

use std::sync::{Arc, OnceLock};

use crate::code::Code;
use crate::color::{ColorMode, GsColor};
use crate::glyph::{Fan, Glyph, GlyphId, Size};
use crate::model::Font;
use quantiser::Quantiser;

/// A view of a [`Font`] in the GS's texture formats. It is cheap to make: palettes and texels are
/// worked out when they are first asked for.
pub struct GsFont<'a> {
    font: &'a Font,
    blocks: Vec<GsBlock<'a>>,
    /// Each glyph's index in `blocks`.
    block_of: Vec<usize>,
}

impl<'a> GsFont<'a> {
    /// Views `font` in `mode`. With `None`, each block takes the narrowest mode that keeps its
    /// pixels, which for libpfont is the block's own.
    pub fn new(font: &'a Font, mode: Option<ColorMode>) -> Self {
        let mut members = vec![Vec::new(); font.blocks.len()];
        for (index, glyph) in font.glyphs.iter().enumerate() {
            members[glyph.block].push(GlyphId(index));
        }
        let mut view = Self { font, blocks: Vec::new(), block_of: vec![0; font.glyphs.len()] };
        for (source, members) in members.into_iter().enumerate() {
            let mode = mode.unwrap_or(font.blocks[source].pixels.natural_mode());
            let extents: Vec<Size> = members.iter().map(|&id| font.glyph(id).extent()).collect();
            let quantiser = Arc::new(OnceLock::new());
            for (picture, group) in grouping::by_size(&extents) {
                let (index, glyphs) = (view.blocks.len(), group.len());
                group.into_iter().for_each(|place| view.block_of[members[place].0] = index);
                let quantiser = Arc::clone(&quantiser);
                view.blocks.push(GsBlock { font, index, source, mode, picture, glyphs, quantiser });
            }
        }
        view
    }

    /// The font behind the view, for its line metrics and kerning.
    pub fn font(&self) -> &'a Font {
        self.font
    }

    /// Every block, those of shadows included.
    pub fn blocks(&self) -> &[GsBlock<'a>] {
        &self.blocks
    }

    /// The glyph of `code`, if the font has one.
    pub fn glyph(&self, code: Code) -> Option<GsGlyph<'_>> {
        self.font.codes.get(&code).map(|&id| self.by_id(id))
    }

    /// The glyph that the font offers in place of those it lacks.
    pub fn missing_glyph(&self) -> Option<GsGlyph<'_>> {
        self.font.missing.map(|id| self.by_id(id))
    }

    /// The shadow of `code`, drawn from the same pen. Its block's scale enlarges it, and its
    /// advance means nothing.
    pub fn shadow(&self, code: Code) -> Option<GsGlyph<'_>> {
        self.glyph(code)?.source.shadow.map(|id| self.by_id(id))
    }

    pub(crate) fn by_id(&self, id: GlyphId) -> GsGlyph<'_> {
        GsGlyph { id, source: self.font.glyph(id), block: &self.blocks[self.block_of[id.0]] }
    }
}

/// Glyphs that share a picture size, a texture format, a palette and a scale.
pub struct GsBlock<'a> {
    font: &'a Font,
    index: usize,
    /// Index of the font's block that these glyphs come from.
    source: usize,
    mode: ColorMode,
    picture: Size,
    /// How many pictures it has.
    pub(crate) glyphs: usize,
    /// Shared by all blocks of one source, so that they have one palette.
    quantiser: Arc<OnceLock<Quantiser>>,
}

impl GsBlock<'_> {
    /// The block's place in [`GsFont::blocks`].
    pub fn index(&self) -> usize {
        self.index
    }

    /// The format of its texels.
    pub fn mode(&self) -> ColorMode {
        self.mode
    }

    /// The size of each of its pictures, never 0.
    pub fn picture(&self) -> Size {
        self.picture
    }

    /// The size of a cell of the console's glyph cache: the picture, a border of one texel, and
    /// padding to 8 by 4.
    pub fn cell(&self) -> Size {
        let Size { width, height } = self.picture;
        Size { width: (width + 2).next_multiple_of(8), height: (height + 2).next_multiple_of(4) }
    }

    /// Screen pixels to a texel, across and down. It applies to the fan and to the advance.
    pub fn scale(&self) -> [f32; 2] {
        self.font.blocks[self.source].scale
    }

    /// 16 or 256 colours in entry order, not in CSM1's; empty in the direct modes.
    pub fn palette(&self) -> &[GsColor] {
        self.quantiser().palette()
    }

    fn quantiser(&self) -> &Quantiser {
        self.quantiser.get_or_init(|| {
            let glyphs = self.font.glyphs.iter().filter(|glyph| glyph.block == self.source);
            Quantiser::new(&self.font.blocks[self.source].pixels, glyphs, self.mode)
        })
    }
}

/// One picture of a [`GsFont`].
#[derive(Clone, Copy)]
pub struct GsGlyph<'a> {
    id: GlyphId,
    source: &'a Glyph,
    block: &'a GsBlock<'a>,
}

impl<'a> GsGlyph<'a> {
    /// A key for caching the picture.
    pub fn id(&self) -> GlyphId {
        self.id
    }

    /// The block that gives its size, format, palette and scale.
    pub fn block(&self) -> &'a GsBlock<'a> {
        self.block
    }

    /// Its metrics. A libpfont glyph keeps its file's, whatever they are; any other gets a fan
    /// that holds all its ink and does not fold.
    pub fn fan(&self) -> Fan {
        self.source.fan()
    }

    /// The pen's step in 1/64 texel, before the block's scale.
    pub fn advance64(&self) -> i32 {
        self.source.advance64
    }

    /// The part of the picture, from its top left corner, that the glyph fills.
    pub(crate) fn extent(&self) -> Size {
        self.source.extent()
    }

    /// The picture as packed texels: rows from the top, not padded, low nibble first.
    pub fn texels(&self) -> Vec<u8> {
        self.draw(self.block.picture, 0)
    }

    /// A whole [`GsBlock::cell`], packed likewise, with the picture one texel in from the top and
    /// the left and clear texels around it. This is the image data of the glyph's upload.
    pub fn cell_texels(&self) -> Vec<u8> {
        self.draw(self.block.cell(), 1)
    }

    fn draw(&self, canvas: Size, inset: i32) -> Vec<u8> {
        let (glyph, fan, quantiser) = (self.source, self.fan(), self.block.quantiser());
        let mut texels = vec![quantiser.clear(); canvas.area()];
        if glyph.size.area() != 0 {
            let pixels = &self.block.font.blocks[glyph.block].pixels;
            let x = (inset + fan.base_x + glyph.left) as usize;
            let y = (inset + fan.base_y - glyph.top) as usize;
            let mut values = pixels.values(glyph);
            let rows = texels.chunks_mut(canvas.width as usize).skip(y);
            for row in rows.take(glyph.size.height as usize) {
                for (texel, value) in
                    row[x..][..glyph.size.width as usize].iter_mut().zip(&mut values)
                {
                    *texel = quantiser.texel(pixels, value);
                }
            }
        }
        self.block.mode.pack(&texels)
    }
}
