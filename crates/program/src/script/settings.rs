//! The registers at one point of a script, and which of them a step reads.

use gs::reg::*;
use gs::{Buffer, Psm, Rect};

use super::op::Write;

/// What a step does.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Work {
    /// A point, line, triangle or sprite is drawn.
    Primitive,
    /// One would be, but XYZ3 or XYZF3 completes it.
    Suppressed,
    /// Pixels arrive from the host.
    Upload,
    /// Pixels move within memory.
    Copy,
    /// TRXDIR starts a download, or ends a transfer.
    OtherTransfer,
    /// TEX0 or TEX2 asks for a palette.
    Load,
}

/// The value of every register. TEX2 and PRMODE are folded into TEX0 and PRIM.
#[derive(Clone, Debug, PartialEq)]
pub struct Settings([u64; 128]);

impl Default for Settings {
    fn default() -> Self {
        let mut idle = Self([0; 128]);
        idle.0[usize::from(Address::PRMODECONT.0)] = 1;
        idle.0[usize::from(Address::RGBAQ.0)] = Rgbaq(0).with_q(1.0).0;
        idle
    }
}

impl Settings {
    /// The register at `address`.
    pub fn at(&self, address: Address) -> u64 {
        self.0[usize::from(address.canonical().whole().0)]
    }

    /// The register in the context that PRIM selects.
    pub fn selected(&self, address: Address) -> u64 {
        self.at(address.in_context(self.prim().ctxt()))
    }

    /// The kind of primitive, with the attributes in force.
    pub fn prim(&self) -> Prim {
        Prim(self.at(Address::PRIM))
    }

    /// Whether attributes come from PRMODE.
    pub fn uses_prmode(&self) -> bool {
        !PrModeCont(self.at(Address::PRMODECONT)).ac()
    }

    /// The buffer that is drawn to.
    pub fn frame(&self) -> Buffer {
        Frame(self.selected(Address::FRAME_1)).buffer()
    }

    /// The Z buffer of a draw.
    pub fn depth_buffer(&self) -> Buffer {
        let mut state = gs::DrawState::default();
        state.frame = Frame(self.selected(Address::FRAME_1));
        state.zbuf = Zbuf(self.selected(Address::ZBUF_1));
        state.depth_buffer()
    }

    /// The buffer and rectangle that a transfer would write.
    pub fn destination(&self) -> (Buffer, Rect) {
        let (at, size) = (TrxPos(self.at(Address::TRXPOS)), TrxReg(self.at(Address::TRXREG)));
        let [x, y, width, height] = [at.dsax(), at.dsay(), size.rrw(), size.rrh()].map(u32::from);
        (BitBltBuf(self.at(Address::BITBLTBUF)).destination(), Rect::new(x, y, width, height))
    }

    /// Carries out a write.
    pub fn apply(&mut self, write: &Write) {
        let (address, prim) = (write.register(), self.prim());
        let value = match address {
            Address::PRIM if self.uses_prmode() => prim.with_kind(Prim(write.value).kind()).0,
            Address::PRMODE if self.uses_prmode() => Prim(write.value).with_kind(prim.kind()).0,
            Address::PRMODE => prim.0,
            Address::TEX2_1 | Address::TEX2_2 => {
                Tex0(self.at(address)).after_tex2(Tex0(write.value)).0
            }
            _ => write.value,
        };
        self.0[usize::from(address.whole().0)] = value;
        if matches!(address, Address::XYZF2 | Address::XYZF3) {
            self.0[usize::from(Address::FOG.0)] = Fog(0).with_f(Xyzf(value).f()).0;
        }
    }

    /// The registers that `work` reads when a write to `trigger` sets it off, `trigger` included.
    pub fn registers(&self, work: Work, trigger: Address) -> Vec<Address> {
        let mut read = vec![trigger.whole()];
        let mut add = |applies: bool, addresses: &[Address]| {
            let selected = addresses.iter().map(|address| address.in_context(self.prim().ctxt()));
            read.extend(selected.filter(|_| applies));
        };
        use Address as A;
        match work {
            Work::Primitive | Work::Suppressed => {
                let (prim, tex1) = (self.prim(), Tex1(self.selected(A::TEX1_1)));
                add(true, &[A::PRIM, A::PRMODECONT, A::RGBAQ, A::XYOFFSET_1, A::SCISSOR_1]);
                add(true, &[A::SCANMSK, A::TEST_1, A::FRAME_1, A::ZBUF_1, A::FBA_1]);
                add(true, &[A::COLCLAMP, A::DTHE]);
                add(Dthe(self.at(A::DTHE)).dthe(), &[A::DIMX]);
                add(prim.abe() || prim.aa1(), &[A::ALPHA_1, A::PABE]);
                add(prim.fge(), &[A::FOGCOL]);
                add(prim.fge() && matches!(trigger, A::XYZ2 | A::XYZ3), &[A::FOG]);
                if prim.tme() {
                    let tex0 = Tex0(self.selected(A::TEX0_1));
                    let colours =
                        if tex0.psm().is_indexed() { tex0.clut_psm() } else { tex0.psm() };
                    add(true, &[A::TEX0_1, A::TEX1_1, A::CLAMP_1, A::TEXFLUSH]);
                    add(true, &[if prim.fst() { A::UV } else { A::ST }]);
                    add(colours.bits() < 32, &[A::TEXA]);
                    add(tex1.mxl() > 0, &[A::MIPTBP1_1]);
                    add(tex1.mxl() > 3, &[A::MIPTBP2_1]);
                }
            }
            Work::Load => add(Tex0(self.at(trigger)).csm() == Csm::Csm2, &[A::TEXCLUT]),
            _ => add(true, &[A::BITBLTBUF, A::TRXPOS, A::TRXREG]),
        }
        read
    }

    /// The fields of those registers that have a bearing on what `work` does, with their values.
    pub fn fields(&self, work: Work, trigger: Address) -> Vec<(Field, u64)> {
        let registers = self.registers(work, trigger).into_iter();
        let all =
            registers.flat_map(|address| Field::at(address).map(move |field| (address, field)));
        let live = all.filter(|&(address, field)| self.bears(work, field, self.at(address)));
        live.map(|(address, field)| (field, field.read(self.at(address)))).collect()
    }

    /// `bits` is the field's whole register.
    fn bears(&self, work: Work, field: Field, bits: u64) -> bool {
        let (prim, test) = (self.prim(), Test(self.selected(Address::TEST_1)));
        let tex1 = Tex1(self.selected(Address::TEX1_1));
        let compares = test.zte() && test.ztst() as u8 >= DepthTest::GEqual as u8;
        let has_depth = compares || test.zte() && !Zbuf(self.selected(Address::ZBUF_1)).zmsk();
        let is_region = |mode| matches!(mode, Wrap::RegionClamp | Wrap::RegionRepeat);
        let indexed = Tex0(bits).psm().is_indexed();
        match (field.register(), field.name()) {
            ("TEX0", "CBP" | "CSM" | "CLD") => work == Work::Load,
            ("TEX0", "CPSM" | "CSA") => indexed,
            ("TEX0", name) => name == "PSM" || work != Work::Load,
            ("PRIM", "FST") => prim.tme(),
            ("RGBAQ", "Q") => prim.tme() && !prim.fst(),
            ("XYZF2" | "XYZF3", "F") => prim.fge(),
            (_, "Z") | ("ZBUF", "ZBP" | "PSM") => has_depth,
            ("TEX1", "LCM" | "L" | "K" | "MMIN" | "MTBA") => {
                tex1.mxl() > 0 || field.read(bits) != 0
            }
            ("MIPTBP1" | "MIPTBP2", name) => name.as_bytes()[3] - b'0' <= tex1.mxl(),
            ("CLAMP", "MINU" | "MAXU") => is_region(Clamp(bits).wms()),
            ("CLAMP", "MINV" | "MAXV") => is_region(Clamp(bits).wmt()),
            ("TEST", "ATST" | "AREF" | "AFAIL") => test.ate(),
            ("TEST", "DATM") => test.date(),
            ("ALPHA", "FIX") => Alpha(bits).c() == BlendFactor::Fix,
            ("BITBLTBUF", "SBP" | "SBW" | "SPSM") | ("TRXPOS", "SSAX" | "SSAY") => {
                work != Work::Upload
            }
            ("TRXPOS", "DIR") => work == Work::Copy,
            _ => true,
        }
    }
}

/// Whether a write that leaves `tex0` may load the CLUT buffer.
pub(super) fn may_load(tex0: Tex0) -> bool {
    // The low three bits of PSM say 8 or 4 bits, even in a reserved code.
    let index_bits = [Psm::T8, Psm::T4].map(|psm| psm as u64 & 7);
    tex0.cld() != Cld::Keep && index_bits.contains(&(tex0.0 >> 20 & 7))
}
