//! Which channels of a page hold a glyph.
//!
//! The descriptor's channel fields cannot be trusted: generators fill them in differently, and
//! pages get recoloured afterwards. So the page's own pixels decide first.

use files::RgbaImage;

use super::descriptor::{Channel, Common};

const RED: usize = 0;
const GREEN: usize = 1;
const BLUE: usize = 2;
const ALPHA: usize = 3;

/// What holds for every pixel of a page.
#[derive(Clone, Copy)]
pub(super) struct PageKind {
    opaque: bool,
    grey: bool,
    red_is_alpha: bool,
}

impl PageKind {
    pub(super) fn of(page: &RgbaImage) -> Self {
        let pixels = page.as_chunks::<4>().0;
        Self {
            opaque: pixels.iter().all(|&[.., a]| a == 255),
            grey: pixels.iter().all(|&[r, g, b, _]| r == g && g == b),
            red_is_alpha: pixels.iter().all(|&[r, .., a]| r == a),
        }
    }
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Source {
    /// Coverage, from one channel.
    Coverage(usize),
    /// A white glyph with a black rim, both from one channel.
    Outlined(usize),
    /// All four channels as they are.
    Stored,
    /// The same from a coloured page without transparency, which is how distance fields look.
    Opaque,
}

impl Source {
    /// The first rule that matches wins.
    pub(super) fn choose(chnl: u8, page: PageKind, common: &Common, has_outline: bool) -> Self {
        let is_encoded = has_outline && common.alpha == Channel::GlyphAndOutline;
        let single = if is_encoded { Self::Outlined } else { Self::Coverage };
        match chnl {
            _ if page.opaque && page.grey => single(RED),
            1 => single(BLUE),
            2 => single(GREEN),
            4 => single(RED),
            8 => single(ALPHA),
            _ if page.opaque => Self::Opaque,
            // Black with the glyph in alpha could never be tinted.
            _ if is_encoded || common.rgb == [Channel::Zero; 3] => single(ALPHA),
            // The glyph in every channel would have its edges dimmed twice.
            _ if common.rgb == [Channel::Glyph; 3] && page.grey && page.red_is_alpha => {
                Self::Coverage(ALPHA)
            }
            _ => Self::Stored,
        }
    }

    /// A page's pixel as straight RGBA.
    pub(super) fn rgba(self, pixel: [u8; 4]) -> [u8; 4] {
        match self {
            Self::Coverage(channel) => [255, 255, 255, pixel[channel]],
            Self::Outlined(channel) if pixel[channel] < 128 => [0, 0, 0, pixel[channel] * 2],
            Self::Outlined(channel) => {
                let brightness = (pixel[channel] - 128) * 2 + 1;
                [brightness, brightness, brightness, 255]
            }
            Self::Stored | Self::Opaque => pixel,
        }
    }
}
