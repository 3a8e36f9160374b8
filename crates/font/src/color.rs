//! The GS's colours and the five texture formats that hold glyphs.

use std::fmt;
use std::str::FromStr;

/// A texture format for glyphs. The order is that of a libpfont block's colour mode field.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum ColorMode {
    /// PSMT4: 16 palette entries.
    T4,
    /// PSMT8: 256 palette entries.
    T8,
    /// PSMCT16, to be drawn with TA0 = 0 and TA1 = 0x80.
    Ct16,
    /// PSMCT24, to be drawn with TA0 = 0x80 and AEM = 1, so that black is clear.
    Ct24,
    /// PSMCT32.
    Ct32,
}

impl ColorMode {
    /// Every mode, narrowest first.
    pub const ALL: [Self; 5] = [Self::T4, Self::T8, Self::Ct16, Self::Ct24, Self::Ct32];

    /// Bits of one texel in a file or a transfer.
    pub const fn bits(self) -> usize {
        [4, 8, 16, 24, 32][self as usize]
    }

    /// The name that `--psm` takes.
    pub const fn name(self) -> &'static str {
        ["t4", "t8", "ct16", "ct24", "ct32"][self as usize]
    }

    /// Entries in the palette; 0 for the direct modes.
    pub const fn palette_len(self) -> usize {
        [16, 256, 0, 0, 0][self as usize]
    }

    /// Bytes that `texels` take, packed without gaps.
    pub(crate) const fn bytes(self, texels: usize) -> usize {
        (texels * self.bits()).div_ceil(8)
    }

    /// Texel `index` of packed data. The low nibble of a byte comes first.
    pub(crate) fn get(self, data: &[u8], index: usize) -> u32 {
        match self {
            Self::T4 => u32::from(data[index / 2] >> (index % 2 * 4) & 15),
            Self::T8 => data[index].into(),
            _ => {
                let bytes = self.bits() / 8;
                let texel = data[index * bytes..][..bytes].iter().rev();
                texel.fold(0, |value, &byte| value << 8 | u32::from(byte))
            }
        }
    }

    /// The inverse of [`Self::get`] for a whole picture.
    pub(crate) fn pack(self, texels: &[u32]) -> Vec<u8> {
        let nibbles = |pair: &[u32]| (pair[0] | pair.get(1).unwrap_or(&0) << 4) as u8;
        match self {
            Self::T4 => texels.chunks(2).map(nibbles).collect(),
            _ => {
                let bytes = |texel: &u32| texel.to_le_bytes().into_iter().take(self.bits() / 8);
                texels.iter().flat_map(bytes).collect()
            }
        }
    }

    /// The colour that the GS draws for a texel.
    pub(crate) fn color(self, texel: u32, palette: &[GsColor]) -> GsColor {
        let five = |shift: u32| (texel >> shift & 31) as u8 * 8;
        match self {
            Self::T4 | Self::T8 => palette[texel as usize],
            Self::Ct16 => GsColor::new([five(0), five(5), five(10), (texel >> 15) as u8 * OPAQUE]),
            Self::Ct24 if texel == 0 => GsColor(0),
            Self::Ct24 => GsColor(texel | u32::from(OPAQUE) << 24),
            Self::Ct32 => GsColor(texel),
        }
    }
}

impl fmt::Display for ColorMode {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl FromStr for ColorMode {
    type Err = String;

    fn from_str(name: &str) -> Result<Self, String> {
        let lower = name.to_ascii_lowercase();
        let bare = lower.strip_prefix("psm").unwrap_or(&lower);
        let found = Self::ALL.into_iter().find(|mode| mode.name() == bare);
        found.ok_or_else(|| "expected t4, t8, ct16, ct24 or ct32".to_owned())
    }
}

/// The GS's alpha for 1.0.
pub(crate) const OPAQUE: u8 = 0x80;

/// A PSMCT32 word: red in the low byte, and alpha in the high one, where 0x80 is opaque.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct GsColor(pub u32);

impl GsColor {
    pub(crate) const fn new(channels: [u8; 4]) -> Self {
        Self(u32::from_le_bytes(channels))
    }

    pub(crate) const fn channels(self) -> [u8; 4] {
        self.0.to_le_bytes()
    }

    pub(crate) const fn alpha(self) -> u8 {
        self.channels()[3]
    }

    /// From straight RGBA, where 255 is opaque.
    pub(crate) const fn from_rgba([r, g, b, a]: [u8; 4]) -> Self {
        Self::new([r, g, b, ((a as u32 * 128 + 127) / 255) as u8])
    }

    /// To straight RGBA. Up to 0x80, [`Self::from_rgba`] gives the same alpha back.
    pub(crate) fn to_rgba(self) -> [u8; 4] {
        let [r, g, b, a] = self.channels();
        [r, g, b, ((u32::from(a) * 255 + 64) / 128).min(255) as u8]
    }
}
