//! One cell of a chart: the registers that it is drawn under, and its vertices' values.

use gs::reg::*;
use gs::{Block, Buffer, BufferWidth, Page, Psm, Rgba};

use crate::probe::palette;

/// The registers of a swatch, in the order that they are written.
#[rustfmt::skip]
pub(super) const REGISTERS: [Address; 20] = [
    Address::FRAME_1, Address::ZBUF_1, Address::SCISSOR_1, Address::SCANMSK, Address::TEST_1,
    Address::ALPHA_1, Address::PABE, Address::DIMX, Address::DTHE, Address::COLCLAMP,
    Address::FBA_1, Address::FOGCOL, Address::TEXA, Address::CLAMP_1, Address::TEX1_1,
    Address::MIPTBP1_1, Address::MIPTBP2_1, Address::TEXCLUT, Address::TEX0_1, Address::PRIM,
];

/// The state of one cell. The chart supplies the places of its frame and Z buffer, and counts
/// SCISSOR's bounds from the cell's corner.
#[derive(Clone, Debug)]
pub(crate) struct Swatch {
    registers: [u64; REGISTERS.len()],
    /// Of the upper and the lower half. Their alphas lie on either side of 0x80.
    pub(crate) colours: [Rgba; 2],
    pub(crate) fog: [u8; 2],
    pub(crate) q: f32,
    /// The first texel sampled.
    pub(crate) origin: (u32, u32),
    /// The mipmap level in whose texels the coordinates are counted.
    pub(crate) level: u32,
    /// The alpha that it writes is of interest.
    pub(crate) shows_alpha: bool,
    /// Its texture is uploaded anew just before it is drawn.
    pub(crate) refreshes: bool,
}

pub(crate) fn field(name: &str) -> Field {
    Field::named(name).unwrap_or_else(|| panic!("{name} is not a field"))
}

/// Each `REGISTER.FIELD=VALUE` of a list. A value is a number, or the hardware's name for one.
pub(crate) fn settings(list: &str) -> impl Iterator<Item = (Field, u64)> {
    list.split_whitespace().map(|setting| {
        let (name, text) = setting.split_once('=').expect("a setting has a value");
        let field = field(name);
        let named = || (0..=field.max()).find(|&value| field.value_name(value) == Some(text));
        let number = match text.strip_prefix("0x") {
            Some(digits) => u64::from_str_radix(digits, 16).ok(),
            None => text.parse().ok(),
        };
        (field, number.or_else(named).expect("a value of the field"))
    })
}

fn index(address: Address) -> usize {
    REGISTERS.iter().position(|&own| own == address).expect("a register of a swatch")
}

impl Swatch {
    /// Flat sprites, with every feature off. Any that is turned on finds values that show it.
    pub(crate) fn new() -> Self {
        static REGISTER_VALUES: std::sync::LazyLock<[u64; REGISTERS.len()]> =
            std::sync::LazyLock::new(|| {
                let mut values = REGISTERS.map(Address::neutral);
                let given = "TEX0.TW=3 TEX0.TH=3 TEX0.CLD=0 TEX1.LCM=0 \
                    DIMX.DM0=0x3120 DIMX.DM1=0x2313 \
                    DIMX.DM2=0x1032 DIMX.DM3=0x3231";
                for (field, value) in settings(given) {
                    let bits = &mut values[index(field.address(Context::One))];
                    *bits = field.write(*bits, value);
                }
                values
            });
        Self {
            registers: *REGISTER_VALUES,
            colours: [Rgba::new(0x73, 0x99, 0xE6, 0x53), Rgba::new(0xEB, 0x62, 0x4D, 0xB5)],
            fog: [0x60, 0xC0],
            q: 2.0,
            origin: (0, 0),
            level: 0,
            shows_alpha: false,
            refreshes: false,
        }
    }

    /// The same, with a list of [`settings`].
    pub(crate) fn with(mut self, list: &str) -> Self {
        settings(list).for_each(|(field, value)| self.set(field, value));
        self
    }

    pub(crate) fn set(&mut self, field: Field, value: u64) {
        let bits = &mut self.registers[index(field.address(Context::One))];
        *bits = field.write(*bits, value);
    }

    pub(crate) fn get(&self, address: Address) -> u64 {
        self.registers[index(address)]
    }

    pub(crate) fn put<R: Register>(&mut self, register: R) {
        self.registers[index(R::address(Context::One))] = register.bits();
    }

    pub(crate) fn prim(&self) -> Prim {
        Prim(self.get(Address::PRIM))
    }

    pub(crate) fn tex0(&self) -> Tex0 {
        Tex0(self.get(Address::TEX0_1))
    }

    pub(super) fn frame(&self) -> Frame {
        Frame(self.get(Address::FRAME_1))
    }

    pub(super) fn zbuf(&self) -> Zbuf {
        Zbuf(self.get(Address::ZBUF_1))
    }

    pub(super) fn uses_depth(&self) -> bool {
        !self.zbuf().zmsk() || Test(self.get(Address::TEST_1)).ztst() != DepthTest::Always
    }

    /// Whether it reads `address`, so that the register has to be written.
    pub(super) fn reads(&self, address: Address) -> bool {
        let (prim, levels) = (self.prim(), Tex1(self.get(Address::TEX1_1)).mxl());
        match address {
            Address::TEX0_1 | Address::TEX1_1 | Address::CLAMP_1 | Address::TEXA => prim.tme(),
            Address::TEXCLUT => prim.tme() && self.tex0().csm() == Csm::Csm2,
            Address::MIPTBP1_1 => prim.tme() && levels > 0,
            Address::MIPTBP2_1 => prim.tme() && levels > 3,
            Address::FOGCOL => prim.fge(),
            Address::DIMX => Dthe(self.get(Address::DTHE)).dthe(),
            _ => true,
        }
    }

    /// Whether both profiles, and the emulators that the model is compared with, agree on it.
    pub(crate) fn is_settled(&self) -> bool {
        let dithers = Dthe(self.get(Address::DTHE)).dthe();
        let offsets_256 = self.tex0().csa() > 0 && self.tex0().psm().bits() == 8;
        !offsets_256 && (!dithers || self.frame().psm().bits() == 16 && self.prim().tme())
    }

    /// Gives a place to each texture and palette whose address is still zero.
    pub(super) fn placed(mut self) -> Self {
        let mut tex0 = self.tex0();
        let format = Psm::ALL.iter().position(|&psm| psm == tex0.psm()).unwrap_or(0) as u16;
        let place = |level: u16| Page(128 + 8 * format + level).block();
        if tex0.tbp0() == Block(0) {
            tex0 = tex0.with_buffer(Buffer::new(place(0), BufferWidth(2), tex0.psm()));
        }
        if tex0.psm().is_indexed() {
            let own = u32::from(tex0.csa() > 0) + 2 * u32::from(tex0.clut_psm() as u8);
            let own = palette(own + 32 * u32::from(tex0.psm().bits() == 8));
            let cbp = if tex0.cbp() == Block(0) { own } else { tex0.cbp() };
            tex0 = tex0.with_cbp(cbp).with_cld(Cld::Load);
        }
        self.put(tex0);
        for (address, first) in [(Address::MIPTBP1_1, 1), (Address::MIPTBP2_1, 4)] {
            let bases = Field::at(address).filter(|field| field.values() == Values::Block);
            for (level, base) in (first..).zip(bases) {
                if base.read(self.get(address)) == 0 {
                    self.set(base, place(level).0.into());
                }
            }
        }
        self
    }
}
