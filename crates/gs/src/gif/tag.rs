//! The GIFtag.

use crate::reg::field::{choices, register};
use crate::reg::{Address, Prim};

choices! {
    /// FLG: the form of the data after a tag.
    Mode {
        /// A quadword for each descriptor.
        Packed,
        /// 64 bits for each descriptor, padded to a quadword at the end.
        RegList,
        /// Upload data. FLG 3 means the same.
        Image,
    }
}

register! {
    /// The low 64 bits of a [`Tag`].
    TagHead {
        /// NLOOP: how many times the descriptors repeat, or the quadwords of image data.
        nloop: u16 = 0:15,
        /// EOP: this is the packet's last tag.
        eop: bool = 15:1,
        /// PRE: a PACKED tag writes its PRIM field to PRIM.
        pre: bool = 46:1,
        /// PRIM: the value for that write.
        prim: u16 = 47:11,
        /// FLG: the form of the data.
        flg: Mode = 58:2,
        /// NREG: the number of descriptors, with 0 for 16.
        nreg: u8 = 60:4,
    }
}

/// Four bits that say where one item of a tag's data goes. Below 14 it is a register's address.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Descriptor(pub u8);

impl Descriptor {
    /// A+D: a PACKED item that carries its own address.
    pub const A_D: Self = Self(0xE);
    /// An item that is skipped.
    pub const NOP: Self = Self(0xF);
}

/// The descriptor for one of the registers from PRIM to XYZ3.
impl From<Address> for Descriptor {
    #[inline]
    fn from(address: Address) -> Self {
        Self(address.0 & 0xF)
    }
}

/// The quadword that says how to read the data after it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Tag {
    /// Everything but the descriptors.
    pub head: TagHead,
    /// REGS: the descriptors, lowest nibble first.
    pub regs: u64,
}

impl Tag {
    /// The most loops that one tag can announce.
    pub const MAX_LOOPS: u16 = 0x7FFF;

    /// A tag with EOP set, for `loops` rounds of at most 16 `descriptors`.
    pub fn new(mode: Mode, loops: u16, descriptors: &[Descriptor]) -> Self {
        let head = TagHead(0).with_eop(true).with_flg(mode).with_nloop(loops);
        let regs = descriptors.iter().rev().fold(0, |regs, next| regs << 4 | u64::from(next.0));
        Self { head: head.with_nreg(descriptors.len() as u8), regs }
    }

    /// The same tag, also writing `prim`.
    #[must_use]
    pub fn with_prim(self, prim: Prim) -> Self {
        Self { head: self.head.with_pre(true).with_prim(prim.0 as u16), ..self }
    }

    /// Reads a tag.
    #[inline]
    pub fn from_bytes(quadword: [u8; 16]) -> Self {
        let bits = u128::from_le_bytes(quadword);
        Self { head: TagHead(bits as u64), regs: (bits >> 64) as u64 }
    }

    /// The tag as it is sent.
    pub fn to_bytes(self) -> [u8; 16] {
        (u128::from(self.regs) << 64 | u128::from(self.head.0)).to_le_bytes()
    }

    /// The descriptors in one loop: 1 to 16.
    #[inline]
    pub fn descriptor_count(self) -> u8 {
        if self.head.nreg() == 0 { 16 } else { self.head.nreg() }
    }

    /// The descriptor at `index` of a loop.
    #[inline]
    pub fn descriptor(self, index: u8) -> Descriptor {
        Descriptor((self.regs >> (index % 16 * 4)) as u8 & 0xF)
    }

    /// The quadwords of data that follow this tag.
    pub fn data_quadwords(self) -> usize {
        let loops = usize::from(self.head.nloop());
        match self.head.flg() {
            Mode::Packed => loops * usize::from(self.descriptor_count()),
            Mode::RegList => (loops * usize::from(self.descriptor_count())).div_ceil(2),
            Mode::Image => loops,
        }
    }
}
