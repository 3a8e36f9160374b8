//! How a run of text is drawn.

use gs::Rgba;
use gs::reg::Filter;

use crate::Error;

/// The primitives that a glyph becomes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Style {
    /// A fan of twelve vertices with ST coordinates, as the console's library sends.
    #[default]
    Libpfont,
    /// One sprite with UV coordinates, as most games send. A sprite cannot turn or lean, so
    /// rotated and slanted text takes two triangles a glyph.
    Sprite,
}

/// How a run of text is drawn.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Options {
    /// The primitives that a glyph becomes.
    pub style: Style,
    /// The texture filter. By default, bilinear for fans and nearest for sprites.
    pub filter: Option<Filter>,
    /// Enlargement across and down. A negative value mirrors.
    pub scale: [f64; 2],
    /// How far a point moves right for each pixel that it lies above its baseline.
    pub slant: f64,
    /// Degrees clockwise about the first glyph's base point.
    pub rotate: f64,
    /// The vertex colour, in which 0x80 is 1.0.
    pub tint: Rgba,
    /// Whether the font's shadows are drawn under the text.
    pub shadow: bool,
    /// Whether the font's kerning pairs move the pen.
    pub kerning: bool,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            style: Style::Libpfont,
            filter: None,
            scale: [1.0, 1.0],
            slant: 0.0,
            rotate: 0.0,
            tint: Rgba::new(0x80, 0x80, 0x80, 0x80),
            shadow: false,
            kerning: true,
        }
    }
}

impl Options {
    /// Refuses numbers that can draw nothing sensible.
    pub fn check(&self) -> Result<(), Error> {
        // A larger factor puts the corners of a single texel out of the GS's reach.
        let in_reach = |factor: f64| factor.abs() <= 4096.0;
        if !self.scale.iter().all(|&scale| in_reach(scale) && scale != 0.0) {
            Err(Error::Option("scale", "a number from -4096 to 4096, other than 0"))
        } else if !in_reach(self.slant) {
            Err(Error::Option("slant", "a number from -4096 to 4096"))
        } else if !self.rotate.is_finite() {
            Err(Error::Option("rotate", "a finite number of degrees"))
        } else {
            Ok(())
        }
    }

    pub(crate) fn filter(&self) -> Filter {
        self.filter.unwrap_or(match self.style {
            Style::Libpfont => Filter::Bilinear,
            Style::Sprite => Filter::Nearest,
        })
    }
}
