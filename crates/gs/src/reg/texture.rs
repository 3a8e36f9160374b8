//! The registers of the texture unit.

use super::field::{choices, register};
use crate::{Block, Buffer, BufferWidth, Psm};

choices! {
    /// TFX: how a texel and the vertex colour combine.
    Tfx {
        /// Their product.
        Modulate,
        /// The texel alone.
        Decal,
        /// Their product plus the vertex's alpha; the alphas add up.
        Highlight,
        /// As `Highlight`, with the texel's alpha.
        Highlight2,
    }
}

choices! {
    /// CSM: how a palette lies in memory.
    Csm {
        /// A small rectangle at CBP: 8x2, or 16x16 with index bits 3 and 4 swapped.
        Csm1,
        /// Part of one row of a buffer, found through TEXCLUT.
        Csm2,
    }
}

choices! {
    /// CLD: whether a write to TEX0 or TEX2 loads the CLUT buffer.
    Cld {
        /// No load.
        Keep,
        /// Load.
        Load,
        /// Load, and note CBP in CBP0.
        LoadCbp0,
        /// Load, and note CBP in CBP1.
        LoadCbp1,
        /// As `LoadCbp0`, unless CBP0 already equals CBP.
        CompareCbp0,
        /// As `LoadCbp1`, unless CBP1 already equals CBP.
        CompareCbp1,
        /// No load.
        Reserved,
    }
}

register! {
    /// TEX0: where a texture lies and how to read it. TEX2 writes PSM and the CLUT fields alone.
    Tex0 at TEX0_1, TEX0_2 {
        /// TBP0: the texture's first block.
        tbp0: Block = 0:14,
        /// TBW: the width of its buffer.
        tbw: BufferWidth = 14:6,
        /// PSM: its pixel format.
        psm: Psm = 20:6,
        /// TW: the base-2 logarithm of its width, at most 10.
        tw: u8 = 26:4,
        /// TH: the base-2 logarithm of its height, at most 10.
        th: u8 = 30:4,
        /// TCC: use the texture's alpha.
        tcc: bool = 34:1,
        /// TFX: the texture function.
        tfx: Tfx = 35:2,
        /// CBP: the palette's first block. Read when the CLUT loads, never while drawing.
        cbp: Block = 37:14,
        /// CPSM: the palette's format; see [`clut_psm`](Self::clut_psm).
        cpsm: Psm = 51:4,
        /// CSM: the palette's layout.
        csm: Csm = 55:1,
        /// CSA: the palette's place in the CLUT buffer, in groups of 16 entries.
        csa: u8 = 56:5,
        /// CLD: whether this write loads the CLUT buffer.
        cld: Cld = 61:3,
    }
}

impl Tex0 {
    /// TBP0, TBW and PSM together.
    #[inline]
    pub fn buffer(self) -> Buffer {
        Buffer::new(self.tbp0(), self.tbw(), self.psm())
    }

    /// Replaces TBP0, TBW and PSM.
    #[must_use]
    pub fn with_buffer(self, buffer: Buffer) -> Self {
        self.with_tbp0(buffer.base).with_tbw(buffer.width).with_psm(buffer.psm)
    }

    /// The format that CPSM selects. Measured: only its bits 1 and 3 matter.
    #[inline]
    pub fn clut_psm(self) -> Psm {
        match self.0 >> 51 & 0b1010 {
            0b0010 => Psm::Ct16,
            0b1010 => Psm::Ct16S,
            _ => Psm::Ct32,
        }
    }

    /// This register after a write of `tex2` to TEX2.
    #[inline]
    #[must_use]
    pub fn after_tex2(self, tex2: Self) -> Self {
        const PSM_AND_CLUT: u64 = 0x3F << 20 | u64::MAX << 37;
        Self(self.0 & !PSM_AND_CLUT | tex2.0 & PSM_AND_CLUT)
    }
}

choices! {
    /// How the texels of one level are read.
    Filter {
        /// The texel that holds the coordinate.
        Nearest,
        /// A mix of the four nearest texel centres.
        Bilinear,
    }
}

choices! {
    /// MMIN: the filter within a level, then the choice between levels.
    MinFilter {
        /// Nearest, level 0.
        Nearest,
        /// Bilinear, level 0.
        Linear,
        /// Nearest, in the nearest level.
        NearestMipmapNearest,
        /// Nearest, mixing two levels.
        NearestMipmapLinear,
        /// Bilinear, in the nearest level.
        LinearMipmapNearest,
        /// Bilinear, mixing two levels: trilinear.
        LinearMipmapLinear,
        /// Guessed: as `Linear`.
        Reserved,
    }
}

register! {
    /// TEX1: filtering and the level of detail, `LOD = (log2(1 / Q) << L) + K`.
    Tex1 at TEX1_1, TEX1_2 {
        /// LCM: LOD is K alone.
        lcm: bool = 0:1,
        /// MXL: the last mipmap level, at most 6.
        mxl: u8 = 2:3,
        /// MMAG: the filter where LOD is 0 or less, and everywhere if MXL is 0.
        mmag: Filter = 5:1,
        /// MMIN: the filter where LOD is positive.
        mmin: MinFilter = 6:3,
        /// MTBA: a write to TEX0 also fills in MIPTBP1.
        mtba: bool = 9:1,
        /// L: the weight of Q in LOD.
        l: u8 = 19:2,
        /// K: the bias of LOD, in sixteenths of a level.
        k: i16 = 32:12,
    }
}

choices! {
    /// WMS and WMT: what becomes of a texel coordinate outside the texture.
    Wrap {
        /// Keep its low bits.
        Repeat,
        /// Stop at the texture's edge.
        Clamp,
        /// Stop at MIN and MAX, both included.
        RegionClamp,
        /// Keep its low bits, AND it with MIN, then OR it with MAX.
        RegionRepeat,
    }
}

register! {
    /// CLAMP: the wrap modes and their region.
    Clamp at CLAMP_1, CLAMP_2 {
        /// WMS: the mode across.
        wms: Wrap = 0:2,
        /// WMT: the mode down.
        wmt: Wrap = 2:2,
        /// MINU: the region's first column, or its mask.
        minu: u16 = 4:10,
        /// MAXU: the region's last column, or its fixed bits.
        maxu: u16 = 14:10,
        /// MINV: the region's first row, or its mask.
        minv: u16 = 24:10,
        /// MAXV: the region's last row, or its fixed bits.
        maxv: u16 = 34:10,
    }
}

register! {
    /// TEXCLUT: where a CSM2 palette lies, relative to CBP.
    TexClut at TEXCLUT {
        /// CBW: the width of its buffer.
        cbw: BufferWidth = 0:6,
        /// COU: its first column, in units of 16 pixels.
        cou: u8 = 6:6,
        /// COV: its row.
        cov: u16 = 12:10,
    }
}

register! {
    /// MIPTBP1: the buffers of mipmap levels 1 to 3.
    MipTbp1 at MIPTBP1_1, MIPTBP1_2 {
        /// Level 1's first block.
        tbp1: Block = 0:14,
        /// Level 1's buffer width.
        tbw1: BufferWidth = 14:6,
        /// Level 2's first block.
        tbp2: Block = 20:14,
        /// Level 2's buffer width.
        tbw2: BufferWidth = 34:6,
        /// Level 3's first block.
        tbp3: Block = 40:14,
        /// Level 3's buffer width.
        tbw3: BufferWidth = 54:6,
    }
}

register! {
    /// MIPTBP2: the buffers of mipmap levels 4 to 6.
    MipTbp2 at MIPTBP2_1, MIPTBP2_2 {
        /// Level 4's first block.
        tbp4: Block = 0:14,
        /// Level 4's buffer width.
        tbw4: BufferWidth = 14:6,
        /// Level 5's first block.
        tbp5: Block = 20:14,
        /// Level 5's buffer width.
        tbw5: BufferWidth = 34:6,
        /// Level 6's first block.
        tbp6: Block = 40:14,
        /// Level 6's buffer width.
        tbw6: BufferWidth = 54:6,
    }
}

register! {
    /// TEXA: the alpha of 24- and 16-bit texels and of 16-bit palette entries.
    Texa at TEXA {
        /// TA0: the alpha of a 24-bit texel, or of a 16-bit one whose top bit is clear.
        ta0: u8 = 0:8,
        /// AEM: a texel whose bits are all zero has alpha 0.
        aem: bool = 15:1,
        /// TA1: the alpha of a 16-bit texel whose top bit is set.
        ta1: u8 = 32:8,
    }
}
