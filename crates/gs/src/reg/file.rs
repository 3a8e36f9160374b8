//! All the general registers that hold a value.

use super::*;

/// The registers that exist once for each [`Context`]. Each field is the register of its name.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
#[expect(missing_docs, reason = "each type documents its register")]
pub struct ContextRegisters {
    pub xyoffset: XyOffset,
    pub tex0: Tex0,
    pub tex1: Tex1,
    pub clamp: Clamp,
    pub miptbp1: MipTbp1,
    pub miptbp2: MipTbp2,
    pub scissor: Scissor,
    pub alpha: Alpha,
    pub test: Test,
    pub fba: Fba,
    pub frame: Frame,
    pub zbuf: Zbuf,
}

/// The register file. Each field is the register of its name.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[expect(missing_docs, reason = "each type documents its register")]
pub struct Registers {
    pub prim: Prim,
    pub prmode: Prim,
    pub prmodecont: PrModeCont,
    pub rgbaq: Rgbaq,
    pub st: St,
    pub uv: Uv,
    pub fog: Fog,
    /// Indexed by [`Context`].
    pub contexts: [ContextRegisters; 2],
    pub texclut: TexClut,
    pub texa: Texa,
    pub fogcol: FogCol,
    pub scanmsk: ScanMsk,
    pub dimx: Dimx,
    pub dthe: Dthe,
    pub colclamp: ColClamp,
    pub pabe: Pabe,
    pub bitbltbuf: BitBltBuf,
    pub trxpos: TrxPos,
    pub trxreg: TrxReg,
    pub trxdir: TrxDir,
}

/// All zero, except that attributes come from PRIM, Q is 1.0 and no transfer is under way.
impl Default for Registers {
    fn default() -> Self {
        Self {
            prim: Prim(0),
            prmode: Prim(0),
            prmodecont: PrModeCont(0).with_ac(true),
            rgbaq: Rgbaq(0).with_q(1.0),
            st: St(0),
            uv: Uv(0),
            fog: Fog(0),
            contexts: Default::default(),
            texclut: TexClut(0),
            texa: Texa(0),
            fogcol: FogCol(0),
            scanmsk: ScanMsk(0),
            dimx: Dimx(0),
            dthe: Dthe(0),
            colclamp: ColClamp(0),
            pabe: Pabe(0),
            bitbltbuf: BitBltBuf(0),
            trxpos: TrxPos(0),
            trxreg: TrxReg(0),
            trxdir: TrxDir(0).with_xdir(Direction::Idle),
        }
    }
}

impl Registers {
    /// PRIM's kind, with the attributes in force. The GS has one set of them, so the front end
    /// keeps `prim` and `prmode` alike; in a state made by other means, PRMODECONT chooses.
    #[inline]
    pub fn attributes(&self) -> Prim {
        if self.prmodecont.ac() { self.prim } else { self.prmode.with_kind(self.prim.kind()) }
    }

    /// The bits of the register at `address`, if it is one that merely holds a value.
    #[inline]
    pub(crate) fn slot(&mut self, address: Address) -> Option<&mut u64> {
        let [one, two] = &mut self.contexts;
        Some(match address {
            Address::PRIM => &mut self.prim.0,
            Address::PRMODECONT => &mut self.prmodecont.0,
            Address::XYOFFSET_1 => &mut one.xyoffset.0,
            Address::XYOFFSET_2 => &mut two.xyoffset.0,
            Address::TEX0_1 => &mut one.tex0.0,
            Address::TEX0_2 => &mut two.tex0.0,
            Address::TEX1_1 => &mut one.tex1.0,
            Address::TEX1_2 => &mut two.tex1.0,
            Address::CLAMP_1 => &mut one.clamp.0,
            Address::CLAMP_2 => &mut two.clamp.0,
            Address::MIPTBP1_1 => &mut one.miptbp1.0,
            Address::MIPTBP1_2 => &mut two.miptbp1.0,
            Address::MIPTBP2_1 => &mut one.miptbp2.0,
            Address::MIPTBP2_2 => &mut two.miptbp2.0,
            Address::SCISSOR_1 => &mut one.scissor.0,
            Address::SCISSOR_2 => &mut two.scissor.0,
            Address::ALPHA_1 => &mut one.alpha.0,
            Address::ALPHA_2 => &mut two.alpha.0,
            Address::TEST_1 => &mut one.test.0,
            Address::TEST_2 => &mut two.test.0,
            Address::FBA_1 => &mut one.fba.0,
            Address::FBA_2 => &mut two.fba.0,
            Address::FRAME_1 => &mut one.frame.0,
            Address::FRAME_2 => &mut two.frame.0,
            Address::ZBUF_1 => &mut one.zbuf.0,
            Address::ZBUF_2 => &mut two.zbuf.0,
            Address::TEXCLUT => &mut self.texclut.0,
            Address::TEXA => &mut self.texa.0,
            Address::FOGCOL => &mut self.fogcol.0,
            Address::SCANMSK => &mut self.scanmsk.0,
            Address::DIMX => &mut self.dimx.0,
            Address::DTHE => &mut self.dthe.0,
            Address::COLCLAMP => &mut self.colclamp.0,
            Address::PABE => &mut self.pabe.0,
            Address::BITBLTBUF => &mut self.bitbltbuf.0,
            Address::TRXPOS => &mut self.trxpos.0,
            Address::TRXREG => &mut self.trxreg.0,
            _ => return None,
        })
    }
}
