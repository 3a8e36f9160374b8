//! The registers of the pixel pipeline, from the scissor to the frame buffer.

use super::field::{choices, register};
use crate::{Buffer, BufferWidth, Page, Psm, Rect};

register! {
    /// SCISSOR: the pixels that may be drawn. All four bounds are included.
    Scissor at SCISSOR_1, SCISSOR_2 {
        /// The first column.
        scax0: u16 = 0:11,
        /// The last column.
        scax1: u16 = 16:11,
        /// The first row.
        scay0: u16 = 32:11,
        /// The last row.
        scay1: u16 = 48:11,
    }
}

impl Scissor {
    /// The scissor that leaves `area`, which must have a pixel.
    pub fn around(area: Rect) -> Self {
        let last = |start: u32, size: u32| (start + size).saturating_sub(1) as u16;
        let first = Self(0).with_scax0(area.x as u16).with_scay0(area.y as u16);
        first.with_scax1(last(area.x, area.width)).with_scay1(last(area.y, area.height))
    }

    /// The pixels that the scissor leaves; none if a bound is out of order.
    #[inline]
    pub fn area(self) -> Rect {
        let size = |first: u16, last: u16| u32::from((last + 1).saturating_sub(first));
        let (x, y) = (self.scax0(), self.scay0());
        Rect::new(x.into(), y.into(), size(x, self.scax1()), size(y, self.scay1()))
    }
}

register! {
    /// SCANMSK: leaves every other row undrawn.
    ScanMsk at SCANMSK {
        /// MSK: 2 skips even rows, 3 skips odd rows.
        msk: u8 = 0:2,
    }
}

impl ScanMsk {
    /// Whether row `y` stays undrawn.
    #[inline]
    pub fn skips(self, y: u32) -> bool {
        u32::from(self.msk()) == 2 + y % 2
    }
}

register! {
    /// FOGCOL: the colour of fog.
    FogCol at FOGCOL {
        /// Red.
        fcr: u8 = 0:8,
        /// Green.
        fcg: u8 = 8:8,
        /// Blue.
        fcb: u8 = 16:8,
    }
}

choices! {
    /// ATST: how a pixel's alpha must compare with AREF.
    AlphaTest {
        /// Always fails.
        Never,
        /// Always passes.
        Always,
        /// Less.
        Less,
        /// Less or equal.
        LEqual,
        /// Equal.
        Equal,
        /// Greater or equal.
        GEqual,
        /// Greater.
        Greater,
        /// Not equal.
        NotEqual,
    }
}

choices! {
    /// AFAIL: what a pixel that fails the alpha test still writes.
    AlphaFail {
        /// Nothing.
        Keep,
        /// Its colour and alpha.
        FbOnly,
        /// Its depth.
        ZbOnly,
        /// Its colour. In a frame that is not 32-bit this acts as `FbOnly`.
        RgbOnly,
    }
}

choices! {
    /// ZTST: how a pixel's depth must compare with the Z buffer's.
    DepthTest {
        /// Always fails.
        Never,
        /// Always passes.
        Always,
        /// Greater or equal.
        GEqual,
        /// Greater.
        Greater,
    }
}

register! {
    /// TEST: the alpha, destination alpha and depth tests.
    Test at TEST_1, TEST_2 {
        /// ATE: the alpha test is on.
        ate: bool = 0:1,
        /// ATST: its comparison.
        atst: AlphaTest = 1:3,
        /// AREF: the alpha that it compares with.
        aref: u8 = 4:8,
        /// AFAIL: what a failing pixel still writes.
        afail: AlphaFail = 12:2,
        /// DATE: the destination alpha test is on.
        date: bool = 14:1,
        /// DATM: the top alpha bit that the frame must have for a pixel to pass.
        datm: bool = 15:1,
        /// ZTE: the depth test is on. Programs must set it; without it Z is left alone (guessed).
        zte: bool = 16:1,
        /// ZTST: its comparison.
        ztst: DepthTest = 17:2,
    }
}

choices! {
    /// A colour that blending can use.
    BlendColour {
        /// Cs, the pixel being drawn.
        Source,
        /// Cd, the frame's pixel.
        Destination,
        /// Zero. Guessed: so is the reserved value 3.
        Zero,
    }
}

choices! {
    /// A factor that blending can use; 0x80 is 1.0.
    BlendFactor {
        /// As, the alpha of the pixel being drawn.
        Source,
        /// Ad, the frame's alpha.
        Destination,
        /// FIX. Guessed: so is the reserved value 3.
        Fix,
    }
}

register! {
    /// ALPHA: the blend, `((A - B) * C >> 7) + D`.
    Alpha at ALPHA_1, ALPHA_2 {
        /// A.
        a: BlendColour = 0:2,
        /// B.
        b: BlendColour = 2:2,
        /// C.
        c: BlendFactor = 4:2,
        /// D.
        d: BlendColour = 6:2,
        /// FIX: the constant factor.
        fix: u8 = 32:8,
    }
}

impl Alpha {
    /// The usual blend, `((Cs - Cd) * As >> 7) + Cd`.
    pub const SOURCE_OVER: Self = Self(0x44);
}

register! {
    /// PABE: blending pixel by pixel.
    Pabe at PABE {
        /// Only pixels whose alpha is 0x80 or more are blended.
        pabe: bool = 0:1,
    }
}

register! {
    /// DIMX: the 4x4 dither matrix. Each row is four nibbles, each holding a signed 3-bit number.
    Dimx at DIMX {
        /// Row 0.
        dm0: u16 = 0:16,
        /// Row 1.
        dm1: u16 = 16:16,
        /// Row 2.
        dm2: u16 = 32:16,
        /// Row 3.
        dm3: u16 = 48:16,
    }
}

impl Dimx {
    /// What dithering adds at pixel (`x`, `y`): -4 to 3.
    #[inline]
    pub fn at(self, x: u32, y: u32) -> i8 {
        ((self.0 >> (y % 4 * 16 + x % 4 * 4)) as i8) << 5 >> 5
    }
}

register! {
    /// DTHE: dithering, which in `ideal` only a 16-bit frame gets.
    Dthe at DTHE {
        /// Dithering is on.
        dthe: bool = 0:1,
    }
}

register! {
    /// COLCLAMP: what becomes of a colour outside 0 to 255.
    ColClamp at COLCLAMP {
        /// It is clamped. Otherwise its low 8 bits are kept.
        clamp: bool = 0:1,
    }
}

register! {
    /// FBA: alpha correction.
    Fba at FBA_1, FBA_2 {
        /// The top bit of the alpha written is always set.
        fba: bool = 0:1,
    }
}

register! {
    /// FRAME: the buffer that colours go to.
    Frame at FRAME_1, FRAME_2 {
        /// FBP: its first page.
        fbp: Page = 0:9,
        /// FBW: its width, which is the Z buffer's too.
        fbw: BufferWidth = 16:6,
        /// PSM: its pixel format.
        psm: Psm = 24:6,
        /// FBMSK: the bits that keep their value, placed as in a PSMCT32 pixel.
        fbmsk: u32 = 32:32,
    }
}

impl Frame {
    /// The buffer that FBP, FBW and PSM select. Guessed, as in PCSX2: FBW stops at 32, and PSMT8H,
    /// PSMT4HL and PSMT4HH are PSMCT32 under a [mask](crate::DrawState::frame_mask).
    #[inline]
    pub fn buffer(self) -> Buffer {
        let psm = match self.psm() {
            Psm::T8H | Psm::T4HL | Psm::T4HH => Psm::Ct32,
            psm => psm,
        };
        Buffer::new(self.fbp().block(), self.fbw().min(BufferWidth(32)), psm)
    }

    /// Replaces FBP, FBW and PSM. The buffer must start on a page.
    #[must_use]
    pub fn with_buffer(self, buffer: Buffer) -> Self {
        self.with_fbp(buffer.base.page()).with_fbw(buffer.width).with_psm(buffer.psm)
    }
}

register! {
    /// ZBUF: the buffer that depths go to.
    Zbuf at ZBUF_1, ZBUF_2 {
        /// ZBP: its first page.
        zbp: Page = 0:9,
        /// PSM: the low four bits of its format, so `Z24` reads back as `Ct24`.
        psm: Psm = 24:4,
        /// ZMSK: depths are not written.
        zmsk: bool = 32:1,
    }
}
