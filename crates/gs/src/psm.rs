//! Pixel storage modes.

use std::fmt;

/// PSM: how a buffer stores its pixels. The discriminant is the hardware's code.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Psm {
    /// 8 bits each of R, G, B and A.
    #[default]
    Ct32 = 0x00,
    /// The low 24 bits of a `Ct32` word.
    Ct24 = 0x01,
    /// 5 bits each of R, G and B, and one of A.
    Ct16 = 0x02,
    /// `Ct16` with another order of blocks.
    Ct16S = 0x0A,
    /// An 8-bit index.
    T8 = 0x13,
    /// A 4-bit index.
    T4 = 0x14,
    /// An index in bits 24-31 of a `Ct32` word.
    T8H = 0x1B,
    /// An index in bits 24-27 of a `Ct32` word.
    T4HL = 0x24,
    /// An index in bits 28-31 of a `Ct32` word.
    T4HH = 0x2C,
    /// 32-bit depth.
    Z32 = 0x30,
    /// The low 24 bits of a `Z32` word.
    Z24 = 0x31,
    /// 16-bit depth.
    Z16 = 0x32,
    /// `Z16` with another order of blocks.
    Z16S = 0x3A,
}

use Psm::*;

impl Psm {
    /// All thirteen modes.
    pub const ALL: [Self; 13] =
        [Ct32, Ct24, Ct16, Ct16S, T8, T4, T8H, T4HL, T4HH, Z32, Z24, Z16, Z16S];

    /// The mode with this code, unless the code is reserved.
    #[inline]
    pub const fn from_code(code: u8) -> Option<Self> {
        const BY_CODE: [Option<Psm>; 256] = {
            let mut table = [None; 256];
            let mut i = 0;
            while i < Psm::ALL.len() {
                table[Psm::ALL[i] as usize] = Some(Psm::ALL[i]);
                i += 1;
            }
            table
        };
        BY_CODE[code as usize]
    }

    /// The hardware's name, such as `PSMCT32`.
    pub const fn name(self) -> &'static str {
        match self {
            Ct32 => "PSMCT32",
            Ct24 => "PSMCT24",
            Ct16 => "PSMCT16",
            Ct16S => "PSMCT16S",
            T8 => "PSMT8",
            T4 => "PSMT4",
            T8H => "PSMT8H",
            T4HL => "PSMT4HL",
            T4HH => "PSMT4HH",
            Z32 => "PSMZ32",
            Z24 => "PSMZ24",
            Z16 => "PSMZ16",
            Z16S => "PSMZ16S",
        }
    }

    /// The bits of one pixel's value, which is also its size in a transfer.
    #[inline]
    pub const fn bits(self) -> u32 {
        match self {
            Ct32 | Z32 => 32,
            Ct24 | Z24 => 24,
            Ct16 | Ct16S | Z16 | Z16S => 16,
            T8 | T8H => 8,
            T4 | T4HL | T4HH => 4,
        }
    }

    /// The largest value that a pixel can hold.
    #[inline]
    pub const fn max_value(self) -> u32 {
        u32::MAX >> (32 - self.bits())
    }

    /// The bits of memory from one pixel to the next. `Ct24` and the `H` modes use part of them.
    #[inline]
    pub const fn storage_bits(self) -> u32 {
        match self {
            Ct24 | Z24 | T8H | T4HL | T4HH => 32,
            _ => self.bits(),
        }
    }

    /// Whether a pixel is an index into the CLUT.
    #[inline]
    pub const fn is_indexed(self) -> bool {
        self.bits() <= 8
    }

    /// Whether this is one of the four Z modes.
    #[inline]
    pub const fn is_depth(self) -> bool {
        matches!(self, Z32 | Z24 | Z16 | Z16S)
    }

    /// The width and height of a page (8 KiB), in pixels.
    #[inline]
    pub const fn page_size(self) -> (u32, u32) {
        match self.storage_bits() {
            32 => (64, 32),
            16 => (64, 64),
            8 => (128, 64),
            _ => (128, 128),
        }
    }

    /// The width and height of a block (256 bytes), in pixels.
    #[inline]
    pub const fn block_size(self) -> (u32, u32) {
        match self.storage_bits() {
            32 => (8, 8),
            16 => (16, 8),
            8 => (16, 16),
            _ => (32, 16),
        }
    }

    /// The width and height of a column (64 bytes), in pixels. Four stack up to a block.
    #[inline]
    pub const fn column_size(self) -> (u32, u32) {
        let (width, height) = self.block_size();
        (width, height / 4)
    }

    /// Lays pixel values out as a transfer carries them: one unbroken stream, lowest bits first,
    /// with no padding between rows.
    pub fn pack(self, pixels: impl IntoIterator<Item = u32>) -> Vec<u8> {
        let mut stream: Vec<u8> = Vec::new();
        for (index, pixel) in pixels.into_iter().enumerate() {
            let pixel = pixel & self.max_value();
            match stream.last_mut() {
                Some(byte) if self.bits() == 4 && index % 2 == 1 => *byte |= (pixel as u8) << 4,
                _ => stream.extend(&pixel.to_le_bytes()[..self.bits().div_ceil(8) as usize]),
            }
        }
        stream
    }

    /// The pixel at `index` of a stream laid out as by [`pack`](Self::pack).
    ///
    /// # Panics
    /// If the stream is too short.
    #[inline]
    pub fn unpack(self, stream: &[u8], index: usize) -> u32 {
        let byte = |offset: usize| u32::from(stream[index * self.bits() as usize / 8 + offset]);
        match self.bits() {
            4 => byte(0) >> (index % 2 * 4) & 0xF,
            8 => byte(0),
            16 => byte(0) | byte(1) << 8,
            24 => byte(0) | byte(1) << 8 | byte(2) << 16,
            _ => byte(0) | byte(1) << 8 | byte(2) << 16 | byte(3) << 24,
        }
    }
}

impl fmt::Display for Psm {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}
