//! What can be wrong with an upscaled frame.

use std::fmt;

use gs::{Picture, Rect};

use crate::Side;

/// A way in which upscaling goes wrong, from the most harmful to the least.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Kind {
    /// Wrong in a way that is none of the others.
    Wrong,
    /// Thin lines beside glyphs.
    Bleed,
    /// Lines between the tiles of a box.
    Seam,
    /// Strokes at a glyph's edge are thinned.
    Clipped,
    /// Whole glyphs lie more than half a native pixel off.
    Shifted,
}

impl Kind {
    /// Every kind, in order.
    pub const ALL: &[Self] = &[Self::Wrong, Self::Bleed, Self::Seam, Self::Clipped, Self::Shifted];

    /// What reports call it.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Wrong => "wrong when upscaled",
            Self::Bleed => "bleed",
            Self::Seam => "seam",
            Self::Clipped => "clipped",
            Self::Shifted => "shifted",
        }
    }

    /// What is seen, and how it arises.
    pub const fn explanation(self) -> &'static str {
        match self {
            Self::Wrong => {
                "Glyphs or tiles are missing or have the wrong colours, and not only at their \
                 edges. No choice of samples explains that."
            }
            Self::Bleed => {
                "Thin lines lie beside glyphs. The extra samples between native pixels reach the \
                 next cell of the atlas, which the GS never reads."
            }
            Self::Seam => {
                "Lines run between the tiles of a box. Each tile ends short of its neighbour, or \
                 its last samples fall outside its cell."
            }
            Self::Clipped => {
                "Strokes at the edges of glyphs are thinned. The quad is moved or shortened \
                 against its texels, so those at the edge get less than a native pixel."
            }
            Self::Shifted => {
                "Whole glyphs lie more than half a native pixel from where the GS draws them, as \
                 when an offset that was meant for another case is applied."
            }
        }
    }

    /// What usually puts it right.
    pub const fn cure(self) -> &'static str {
        match self {
            Self::Wrong => {
                "Run the same scenes at native size, without --upscale, where the fault can be \
                 named. If they pass there, look at what the renderer does only when it upscales."
            }
            Self::Bleed => {
                "In the renderer, keep each sprite's samples to the texels that it reads at native \
                 size (\"round sprite\"). In the program, leave a gutter between cells, inset the \
                 coordinates, or set a region clamp."
            }
            Self::Seam => {
                "In the renderer, grow each sprite to the native pixels that it covers (\"align \
                 sprite\") and keep its samples to its own texels, or use a half-pixel offset. In \
                 the program, end each tile where the next begins, and set a region clamp."
            }
            Self::Clipped => {
                "In the renderer, centre the samples on the native one (\"half-pixel offset\"), \
                 and grow each sprite to the native pixels that it covers. In the program, give \
                 each glyph's quad a clear margin of one texel."
            }
            Self::Shifted => {
                "Remove the texture or vertex offset, or apply it only to the draws that it was \
                 meant for."
            }
        }
    }
}

/// The worst case of one [`Kind`] in a frame. It prints as one line.
#[derive(Clone, Debug)]
pub struct Flaw {
    pub(crate) kind: Kind,
    pub(crate) area: Rect,
    pub(crate) side: Option<Side>,
    pub(crate) amount: f32,
    pub(crate) count: usize,
    /// The native pixels of every case.
    pub(crate) places: Vec<Rect>,
    pub(crate) text: String,
    pub(crate) crop: Picture,
}

impl Flaw {
    /// What is wrong.
    pub fn kind(&self) -> Kind {
        self.kind
    }

    /// The native pixels of the glyph or tile.
    pub fn area(&self) -> Rect {
        self.area
    }

    /// The side that has the line, that lost ink, or that the glyph moved towards.
    pub fn side(&self) -> Option<Side> {
        self.side
    }

    /// How much: per cent of the ink if [`Clipped`](Kind::Clipped), native pixels if
    /// [`Shifted`](Kind::Shifted), and otherwise levels beyond what is forgiven as a shift.
    pub fn amount(&self) -> f32 {
        self.amount
    }

    /// How many glyphs or tiles have such a flaw, this one included.
    pub fn count(&self) -> usize {
        self.count
    }

    /// The place, magnified and outlined: the ideal on the left, and the frame on the right.
    pub fn crop(&self) -> &Picture {
        &self.crop
    }
}

impl fmt::Display for Flaw {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text)?;
        match self.count - 1 {
            0 => Ok(()),
            more => write!(f, "; {more} more like it"),
        }
    }
}
