//! What each register write does.

use super::port::{FrontEnd, Port};
use super::progress::Transfer;
use super::texture::{automatic_mipmaps, index_format};
use super::{Error, MAX_PIXELS_PER_PACKET, State, checks};
use crate::gif::{Gif, Sink};
use crate::reg::*;
use crate::{ClutLoad, Command, Path, Vertex};

impl Sink for Port<'_> {
    /// Vertices make up nearly all traffic, so their registers are handled in line.
    #[inline(always)]
    fn write(&mut self, address: Address, value: u64) {
        let registers = &mut self.front.registers;
        match address {
            Address::RGBAQ => registers.rgbaq = Rgbaq(value),
            Address::ST => registers.st = St(value),
            Address::UV => registers.uv = Uv(value),
            Address::FOG => registers.fog = Fog(value),
            Address::XYZ2 | Address::XYZ3 => self.kick(Xyz(value), address == Address::XYZ2),
            Address::XYZF2 | Address::XYZF3 => {
                registers.fog = Fog(value);
                self.kick(Xyz(value).with_z(Xyzf(value).z()), address == Address::XYZF2);
            }
            _ => self.write_setting(address, value),
        }
    }

    fn image(&mut self, data: &[u8]) {
        self.receive(data);
    }
}

impl Port<'_> {
    pub(super) fn restore(&mut self, state: &State) {
        *self.front = FrontEnd {
            registers: state.registers.clone(),
            transfer: state.upload.map_or(Transfer::Idle, Transfer::resume),
            ..FrontEnd::new(self.front.state.profile)
        };
        self.set_attributes(state.registers.attributes());
        let context = state.registers.attributes().ctxt();
        self.set_tex0(context, state.registers.contexts[context as usize].tex0);
    }

    pub(super) fn transfer(&mut self, gif: &mut Gif, path: Path, data: &[u8]) -> Result<(), Error> {
        self.front.work = 0;
        gif.feed(path, data, self);
        if self.front.work > MAX_PIXELS_PER_PACKET { Err(Error::TooMuchWork) } else { Ok(()) }
    }

    fn write_setting(&mut self, address: Address, value: u64) {
        let tex0 = |context: Context| self.front.registers.contexts[context as usize].tex0;
        let Registers { prim, prmodecont, .. } = self.front.registers;
        match address.canonical() {
            Address::RGBAQ => self.front.registers.rgbaq = Rgbaq(value),
            Address::PRIM => {
                self.front.queue.clear();
                let attributes = if prmodecont.ac() { Prim(value) } else { prim };
                self.set_attributes(attributes.with_kind(Prim(value).kind()));
            }
            Address::PRMODE if prmodecont.ac() => {}
            Address::PRMODE => self.set_attributes(Prim(value).with_kind(prim.kind())),
            Address::TEX0_1 => self.write_tex0(Context::One, Tex0(value)),
            Address::TEX0_2 => self.write_tex0(Context::Two, Tex0(value)),
            Address::TEX2_1 => {
                self.set_tex0(Context::One, tex0(Context::One).after_tex2(Tex0(value)))
            }
            Address::TEX2_2 => {
                self.set_tex0(Context::Two, tex0(Context::Two).after_tex2(Tex0(value)))
            }
            Address::TRXDIR => self.start_transfer(TrxDir(value)),
            Address::HWREG => self.receive(&value.to_le_bytes()),
            // TEXFLUSH has nothing to do, as sampling always sees memory as it is now.
            _ => self.store(address, value),
        }
    }

    /// There is one set of attributes. PRMODECONT only says which register may write it.
    fn set_attributes(&mut self, prim: Prim) {
        self.store(Address::PRIM, prim.0);
        self.front.registers.prmode = prim;
    }

    fn store(&mut self, address: Address, value: u64) {
        if let Some(slot) = self.front.registers.slot(address) {
            self.front.stale |= std::mem::replace(slot, value) != value;
        }
    }

    fn write_tex0(&mut self, context: Context, tex0: Tex0) {
        if self.front.registers.contexts[context as usize].tex1.mtba()
            && let Some(miptbp1) = automatic_mipmaps(tex0)
        {
            self.store(MipTbp1::address(context), miptbp1.0);
        }
        self.set_tex0(context, tex0);
    }

    fn set_tex0(&mut self, context: Context, tex0: Tex0) {
        self.store(Tex0::address(context), tex0.0);
        let wanted = self.front.clut_tags.should_load(tex0);
        let Some(psm) = index_format(tex0) else { return };
        let tex0 = tex0.with_psm(psm);
        checks::clut(tex0, &mut self.front.warnings);
        if wanted {
            let texclut = self.front.registers.texclut;
            self.execute(Command::LoadClut(ClutLoad { tex0, texclut }));
        }
    }

    /// Queues a vertex. If it `draws` and completes a primitive, that joins the batch.
    #[inline(always)]
    fn kick(&mut self, xyz: Xyz, draws: bool) {
        let Registers { prim, rgbaq, st, uv, fog, .. } = self.front.registers;
        let vertex = Vertex { xyz, rgbaq, st, u: uv.u(), v: uv.v(), f: fog.f() };
        match self.front.queue.push(prim.kind(), vertex).filter(|_| draws) {
            None => {}
            Some(1) => self.add_primitive([vertex]),
            Some(2) => self.add_primitive([self.front.queue.vertices()[0], vertex]),
            Some(_) => {
                let [first, second, _] = *self.front.queue.vertices();
                self.add_primitive([first, second, vertex]);
            }
        }
    }
}
