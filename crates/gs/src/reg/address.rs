//! The map of the general registers.

use std::fmt;

use super::*;

/// The address of a general register. Writes to an unassigned one do nothing.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Address(pub u8);

macro_rules! addresses {
    ($($address:literal $name:ident $($layout:ident)?,)+) => {
        impl Address {
            $(
                #[doc = concat!(stringify!($name) $(, ": see [`", stringify!($layout), "`]")?, ".")]
                pub const $name: Self = Self($address);
            )+

            /// Every assigned address, ascending.
            pub const ALL: &[Self] = &[$(Self::$name),+];

            /// The hardware's name, such as `TEX0_1`, if the address is assigned.
            pub const fn name(self) -> Option<&'static str> {
                match self {
                    $(Self::$name => Some(stringify!($name)),)+
                    _ => None,
                }
            }

            /// The fields of the register at this address.
            pub const fn fields(self) -> &'static [FieldInfo] {
                match self {
                    $($(Self::$name => $layout::FIELDS,)?)+
                    _ => &[],
                }
            }
        }
    };
}

addresses! {
    0x00 PRIM Prim,
    0x01 RGBAQ Rgbaq,
    0x02 ST St,
    0x03 UV Uv,
    0x04 XYZF2 Xyzf,
    0x05 XYZ2 Xyz,
    0x06 TEX0_1 Tex0,
    0x07 TEX0_2 Tex0,
    0x08 CLAMP_1 Clamp,
    0x09 CLAMP_2 Clamp,
    0x0A FOG Fog,
    0x0C XYZF3 Xyzf,
    0x0D XYZ3 Xyz,
    0x14 TEX1_1 Tex1,
    0x15 TEX1_2 Tex1,
    0x16 TEX2_1 Tex0,
    0x17 TEX2_2 Tex0,
    0x18 XYOFFSET_1 XyOffset,
    0x19 XYOFFSET_2 XyOffset,
    0x1A PRMODECONT PrModeCont,
    0x1B PRMODE Prim,
    0x1C TEXCLUT TexClut,
    0x22 SCANMSK ScanMsk,
    0x34 MIPTBP1_1 MipTbp1,
    0x35 MIPTBP1_2 MipTbp1,
    0x36 MIPTBP2_1 MipTbp2,
    0x37 MIPTBP2_2 MipTbp2,
    0x3B TEXA Texa,
    0x3D FOGCOL FogCol,
    0x3F TEXFLUSH,
    0x40 SCISSOR_1 Scissor,
    0x41 SCISSOR_2 Scissor,
    0x42 ALPHA_1 Alpha,
    0x43 ALPHA_2 Alpha,
    0x44 DIMX Dimx,
    0x45 DTHE Dthe,
    0x46 COLCLAMP ColClamp,
    0x47 TEST_1 Test,
    0x48 TEST_2 Test,
    0x49 PABE Pabe,
    0x4A FBA_1 Fba,
    0x4B FBA_2 Fba,
    0x4C FRAME_1 Frame,
    0x4D FRAME_2 Frame,
    0x4E ZBUF_1 Zbuf,
    0x4F ZBUF_2 Zbuf,
    0x50 BITBLTBUF BitBltBuf,
    0x51 TRXPOS TrxPos,
    0x52 TRXREG TrxReg,
    0x53 TRXDIR TrxDir,
    0x54 HWREG,
    0x60 SIGNAL,
    0x61 FINISH,
    0x62 LABEL,
}

impl Address {
    /// The register that a write here reaches. Guessed, as PCSX2 has it for the games that send
    /// them: an address has 7 bits, and 0x11 is RGBAQ too.
    #[inline]
    #[must_use]
    pub const fn canonical(self) -> Self {
        match self.0 & 0x7F {
            0x11 => Self::RGBAQ,
            address => Self(address),
        }
    }
}

impl fmt::Display for Address {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.name() {
            Some(name) => f.pad(name),
            None => write!(f, "{:#04x}", self.0),
        }
    }
}

impl fmt::Debug for Address {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
