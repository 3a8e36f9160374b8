//! Glyphs as their files hold them.

use crate::color::{ColorMode, GsColor};

/// Names one picture of a font. Codes that share a picture share its id, and shadows have their own.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct GlyphId(pub(crate) usize);

/// A picture's size in pixels.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Size {
    /// Pixels across.
    pub width: u32,
    /// Pixels down.
    pub height: u32,
}

impl Size {
    pub(crate) fn area(self) -> usize {
        self.width as usize * self.height as usize
    }

    /// The smallest size that holds both.
    pub(crate) fn union(self, other: Self) -> Self {
        Self { width: self.width.max(other.width), height: self.height.max(other.height) }
    }
}

/// libpfont's metrics, from which the console builds a glyph's triangle fan. They are in texels,
/// before the block's scale. All but the base point are measured from it, with y up.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Fan {
    /// The pen's place, from the picture's left edge.
    pub base_x: i32,
    /// The pen's place, down from the picture's top edge.
    pub base_y: i32,
    /// The box's left edge, at most 0.
    pub l_bearing: i32,
    /// The box's right edge, at least 0.
    pub r_bearing: i32,
    /// The box's top edge, at least 0.
    pub ascent: i32,
    /// The box's bottom edge, at most 0.
    pub descent: i32,
    /// The advance in whole texels, where the fan has two vertices.
    pub width: i32,
}

/// How a block's pixels are stored. Rows run from the top and are never padded.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Pixels {
    /// Packed texels and their CLUT, which has the mode's full length.
    Gs(ColorMode, Vec<GsColor>),
    /// A byte of coverage each, in as many levels as `bits` can index.
    Coverage { bits: u8 },
    /// Straight RGBA, where 255 is opaque, in as many colours as `bits` can index.
    Rgba { bits: u8 },
}

impl Pixels {
    /// The narrowest mode that shows these pixels as they are.
    pub(crate) fn natural_mode(&self) -> ColorMode {
        match *self {
            Self::Gs(mode, _) => mode,
            Self::Coverage { bits: ..=4 } | Self::Rgba { bits: ..=4 } => ColorMode::T4,
            Self::Coverage { .. } | Self::Rgba { bits: ..=8 } => ColorMode::T8,
            Self::Rgba { .. } => ColorMode::Ct32,
        }
    }

    /// The mode whose packing the stored values have.
    fn packing(&self) -> ColorMode {
        match *self {
            Self::Gs(mode, _) => mode,
            Self::Coverage { .. } => ColorMode::T8,
            Self::Rgba { .. } => ColorMode::Ct32,
        }
    }

    /// The stored values of a glyph, row by row.
    pub(crate) fn values<'a>(&self, glyph: &'a Glyph) -> impl Iterator<Item = u32> + use<'a> {
        let packing = self.packing();
        (0..glyph.size.area()).map(move |index| packing.get(&glyph.data, index))
    }

    /// A stored value on the GS's scale.
    pub(crate) fn gs_color(&self, value: u32) -> GsColor {
        match self {
            Self::Gs(mode, palette) => mode.color(value, palette),
            _ => GsColor::from_rgba(self.rgba(value)),
        }
    }

    /// A stored value as straight RGBA.
    pub(crate) fn rgba(&self, value: u32) -> [u8; 4] {
        match self {
            Self::Gs(mode, palette) => mode.color(value, palette).to_rgba(),
            Self::Coverage { .. } => [255, 255, 255, value as u8],
            Self::Rgba { .. } => value.to_le_bytes(),
        }
    }
}

/// What a run of glyphs has in common.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Block {
    pub pixels: Pixels,
    /// Screen pixels to a texel, across and down.
    pub scale: [f32; 2],
}

/// One picture and its place beside the pen.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Glyph {
    /// Index into the font's blocks.
    pub block: usize,
    pub size: Size,
    /// From the pen to the picture's left edge.
    pub left: i32,
    /// From the baseline up to the picture's top edge.
    pub top: i32,
    /// The pen's step in 1/64 pixel.
    pub advance64: i32,
    /// The file's own metrics. Only libpfont has them.
    pub fan: Option<Fan>,
    pub shadow: Option<GlyphId>,
    /// Laid out as the block's [`Pixels`] says.
    pub data: Vec<u8>,
}

impl Glyph {
    /// The file's fan, or else the smallest that holds all of the picture and does not fold.
    pub(crate) fn fan(&self) -> Fan {
        self.fan.unwrap_or_else(|| {
            let blank = self.size.area() == 0;
            let (left, top) = if blank { (0, 0) } else { (self.left, self.top) };
            let size = if blank { Size::default() } else { self.size };
            // libpfont has no width below 1.
            let width = ((self.advance64 + 32) >> 6).max(1);
            let (l_bearing, ascent) = (left.min(0), top.max(0));
            let r_bearing = (left + size.width as i32).max(width);
            let descent = (top - size.height as i32).min(0);
            Fan { base_x: -l_bearing, base_y: ascent, l_bearing, r_bearing, ascent, descent, width }
        })
    }

    /// Where pixel `index` lies, measured from the pen with y down.
    pub(crate) fn place(&self, index: usize) -> [i32; 2] {
        let width = self.size.width as usize;
        [self.left + (index % width) as i32, (index / width) as i32 - self.top]
    }

    /// Drops the clear rows and columns around the ink, but none inside the file's bearings.
    /// `bytes` is the size of a pixel, of which the last is its alpha.
    pub(crate) fn trim(&mut self, bytes: usize) {
        let width = self.size.width as usize;
        let is_boxed = |index: usize| {
            let [x, y] = self.place(index);
            self.fan.is_some_and(|fan| {
                (fan.l_bearing..fan.r_bearing).contains(&x)
                    && (-fan.ascent..-fan.descent).contains(&y)
            })
        };
        let pixels = self.data.chunks(bytes).enumerate();
        let kept = pixels.filter(|&(index, pixel)| pixel[bytes - 1] != 0 || is_boxed(index));
        let corners =
            kept.map(|(index, _)| [index % width, index / width]).fold(None, |seen, [x, y]| {
                let [x0, y0, x1, y1] = seen.unwrap_or([x, y, x, y]);
                Some([x0.min(x), y0.min(y), x1.max(x), y1.max(y)])
            });
        let Some([x0, y0, x1, y1]) = corners else {
            (self.size, self.left, self.top, self.data) = Default::default();
            return;
        };
        let rows = self.data.chunks(width * bytes).take(y1 + 1).skip(y0);
        self.data = rows.flat_map(|row| &row[x0 * bytes..(x1 + 1) * bytes]).copied().collect();
        self.size = Size { width: (x1 + 1 - x0) as u32, height: (y1 + 1 - y0) as u32 };
        (self.left, self.top) = (self.left + x0 as i32, self.top - y0 as i32);
    }

    /// The smallest libpfont picture that can hold this glyph.
    pub(crate) fn extent(&self) -> Size {
        if self.fan.is_some() {
            return self.size;
        }
        let fan = self.fan();
        let (width, height) = (fan.r_bearing - fan.l_bearing, fan.ascent - fan.descent);
        Size { width: width as u32, height: height.max(1) as u32 }
    }
}
