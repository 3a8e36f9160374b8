//! What the values of a field stand for.

use crate::{Block, Psm};

/// The sort of thing that a [`Field`](super::Field) holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Values {
    /// Off or on.
    Flag,
    /// A plain number: a colour level, a count, or whole pixels.
    Number,
    /// A number up to this one. The rest are reserved.
    UpTo(u64),
    /// A pattern of bits.
    Bits,
    /// A single-precision float.
    Float,
    /// Pixels or texels, in sixteenths.
    Sixteenths,
    /// Mipmap levels, in sixteenths and with a sign.
    Levels,
    /// An address in blocks.
    Block,
    /// An address in pages.
    Page,
    /// A buffer's width, in units of 64 pixels.
    Width,
    /// The logarithm of a texture's side.
    Log2Size,
    /// A drawing context.
    Context,
    /// One of these names, counting from zero. The rest are reserved.
    Choice(&'static [&'static str]),
    /// One of these pixel formats, as the low bits of its code that this mask keeps.
    Format(&'static [Psm], u8),
}

impl Values {
    /// The pixel format that `value` selects, if this is a field of formats that has it.
    pub fn format(self, value: u64) -> Option<Psm> {
        let Self::Format(formats, mask) = self else { return None };
        formats.iter().copied().find(|&psm| u64::from(psm as u8 & mask) == value)
    }

    pub(super) fn exists(self, value: u64) -> bool {
        match self {
            Self::UpTo(most) => value <= most,
            Self::Log2Size => value <= 10,
            Self::Choice(_) | Self::Format(..) => self.name(value).is_some(),
            _ => true,
        }
    }

    pub(super) fn name(self, value: u64) -> Option<&'static str> {
        match self {
            Self::Choice(names) => names.get(value as usize).copied(),
            _ => self.format(value).map(Psm::name),
        }
    }

    pub(super) fn describe(self, n: u64, width: u32) -> String {
        let meaning = match self {
            Self::Flag | Self::Number | Self::UpTo(_) => return n.to_string(),
            Self::Bits => return format!("{n:#0digits$x}", digits = 2 + width as usize / 4),
            Self::Float => return format!("{:?}", f32::from_bits(n as u32)),
            Self::Block => return format!("{n:#x} (page {})", Block(n as u16).page().0),
            Self::Sixteenths => format!("{} pixels", n as f64 / 16.0),
            Self::Levels => format!("{} levels", f64::from((n as i16) << 4 >> 4) / 16.0),
            Self::Page => format!("block {:#x}", n * 32),
            Self::Width => format!("{} pixels", n * 64),
            Self::Log2Size => format!("{} texels", 1u64 << (n % 16)),
            Self::Context => format!("context {}", n + 1),
            Self::Choice(_) | Self::Format(..) => self.name(n).unwrap_or("RESERVED").to_owned(),
        };
        format!("{n} ({meaning})")
    }
}
