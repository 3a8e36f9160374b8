//! Colours, and how the pixel formats store them.

/// Eight bits a channel. In alpha and in vertex colours, 0x80 stands for 1.0.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Rgba {
    /// Red.
    pub r: u8,
    /// Green.
    pub g: u8,
    /// Blue.
    pub b: u8,
    /// Alpha.
    pub a: u8,
}

impl Rgba {
    /// A colour from its channels.
    #[inline]
    pub const fn new(r: u8, g: u8, b: u8, a: u8) -> Self {
        Self { r, g, b, a }
    }

    /// The channels in the order R, G, B, A.
    #[inline]
    pub const fn to_array(self) -> [u8; 4] {
        [self.r, self.g, self.b, self.a]
    }

    /// Reads a PSMCT32 pixel.
    #[inline]
    pub const fn from_ct32(pixel: u32) -> Self {
        let [r, g, b, a] = pixel.to_le_bytes();
        Self { r, g, b, a }
    }

    /// The PSMCT32 pixel: R in the low byte.
    #[inline]
    pub const fn to_ct32(self) -> u32 {
        u32::from_le_bytes(self.to_array())
    }

    /// Reads a PSMCT16 pixel. The low three bits of each channel stay zero, so white is 0xF8,
    /// and the alpha bit becomes 0x80.
    #[inline]
    pub const fn from_ct16(pixel: u16) -> Self {
        Self {
            r: (pixel as u8) << 3,
            g: ((pixel >> 5) as u8) << 3,
            b: ((pixel >> 10) as u8) << 3,
            a: ((pixel >> 15) as u8) << 7,
        }
    }

    /// The PSMCT16 pixel: the top five bits of R, G and B, and the top bit of A.
    #[inline]
    pub const fn to_ct16(self) -> u16 {
        let Self { r, g, b, a } = self;
        (r as u16 >> 3) | (g as u16 >> 3) << 5 | (b as u16 >> 3) << 10 | (a as u16 >> 7) << 15
    }
}

impl From<[u8; 4]> for Rgba {
    #[inline]
    fn from([r, g, b, a]: [u8; 4]) -> Self {
        Self { r, g, b, a }
    }
}
