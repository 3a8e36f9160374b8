//! Saying the same thing another way. A scene and its rewritten twin have the same picture, so an
//! emulator that fails only the twin has shown where its fault lies.

use gs::gif::{Descriptor, Gif, Mode, Sink, Tag};
use gs::reg::*;
use gs::{Packet, Path, Psm};

/// Another way to write a packet that uses A+D, PRIM, TEX0 and context 1.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Rewrite {
    /// Vertices, PRIM, TEX0 and CLAMP go under descriptors of their own.
    Packed,
    RegList,
    /// Attributes come from PRMODE, while PRIM holds their opposites.
    Prmode,
    /// TEX2 brings the format and the palette.
    Tex2,
    /// Uploads go through HWREG.
    Hwreg,
    /// The contexts change places.
    OtherContext,
    /// Each write to this register is followed by a different one in the other context.
    Decoy(Address),
}

enum Item {
    Write(Address, u64),
    Image(Vec<u8>),
}

impl Sink for Items {
    fn write(&mut self, address: Address, value: u64) {
        self.0.push(Item::Write(address, value));
    }

    fn image(&mut self, data: &[u8]) {
        self.0.push(Item::Image(data.to_vec()));
    }
}

struct Items(Vec<Item>);

fn twin(address: Address) -> Address {
    address.context().map_or(address, |own| address.in_context(Context::ALL[1 - own as usize]))
}

impl Rewrite {
    pub(crate) fn apply(self, packet: &Packet) -> Packet {
        let (mut items, mut out, mut run) = (Items(Vec::new()), Packet::new(), Vec::new());
        Gif::default().feed(Path::Three, packet.as_bytes(), &mut items);
        for item in items.0 {
            match item {
                Item::Write(address, value) if self.describes(address) => {
                    run.push((address, value))
                }
                Item::Write(address, value) => {
                    self.flush(&mut out, &mut run);
                    self.write(&mut out, address, value);
                }
                Item::Image(data) if self == Self::Hwreg => {
                    for &word in data.as_chunks().0 {
                        out.write(Address::HWREG, u64::from_le_bytes(word));
                    }
                }
                Item::Image(data) => {
                    self.flush(&mut out, &mut run);
                    out.image(&data);
                }
            }
        }
        self.flush(&mut out, &mut run);
        out
    }

    /// Emulators disagree on PACKED descriptors 12 and 13, so those stay A+D.
    fn describes(self, address: Address) -> bool {
        (self == Self::Packed && address <= Address::FOG)
            || (self == Self::RegList && address <= Address::XYZ3)
    }

    fn write(self, out: &mut Packet, address: Address, value: u64) {
        const ATTRIBUTES: u64 = 0x378;
        match (self, address) {
            (Self::Prmode, Address::PRMODECONT) => out.set(PrModeCont(0)),
            (Self::Prmode, Address::PRIM) => {
                out.write(Address::PRMODE, value & !7).write(address, value ^ ATTRIBUTES)
            }
            (Self::Tex2, Address::TEX0_1 | Address::TEX0_2) => {
                let place = Tex0(value).after_tex2(Tex0(0).with_psm(Psm::Ct24));
                let palette = Tex0(0).after_tex2(Tex0(value));
                out.write(address, place.0).write(Address(address.0 + 0x10), palette.0)
            }
            (Self::OtherContext, Address::PRIM | Address::PRMODE) => {
                out.write(address, value ^ Prim(0).with_ctxt(Context::Two).0)
            }
            (Self::OtherContext, _) => out.write(twin(address), value),
            (Self::Decoy(register), _) if address.in_context(Context::One) == register => {
                out.write(address, value).write(twin(address), decoy(address, value))
            }
            _ => out.write(address, value),
        };
    }

    fn flush(self, out: &mut Packet, run: &mut Vec<(Address, u64)>) {
        for writes in run.chunks(15) {
            if self == Self::Packed {
                packed(out, writes);
            } else {
                let descriptors: Vec<Descriptor> = writes.iter().map(|w| w.0.into()).collect();
                let data: Vec<u8> = writes.iter().flat_map(|w| w.1.to_le_bytes()).collect();
                out.tagged(Tag::new(Mode::RegList, 1, &descriptors), &data);
            }
        }
        run.clear();
    }
}

/// A value that differs in every field, holds nothing reserved, and loads no palette.
fn decoy(address: Address, value: u64) -> u64 {
    let other = |field: Field| {
        let own = field.read(value);
        let mut others = (1..=field.max()).map(|step| (own + step) & field.max());
        others.find(|&other| field.exists(other)).filter(|_| field.name() != "CLD").unwrap_or(0)
    };
    Field::at(address).fold(0, |bits, field| field.write(bits, other(field)))
}

fn packed(out: &mut Packet, writes: &[(Address, u64)]) {
    let (mut descriptors, mut data, mut held) = (Vec::new(), Vec::new(), 1f32.to_bits());
    for (n, &(address, value)) in writes.iter().enumerate() {
        let [low, high] = [value as u32, (value >> 32) as u32];
        let mut descriptor = Descriptor::from(address);
        let words = match address {
            Address::ST => {
                let colour = writes[n..].iter().find(|write| write.0 == Address::RGBAQ);
                held = colour.map_or(held, |write| (write.1 >> 32) as u32);
                [low, high, held, 0]
            }
            Address::RGBAQ if high == held => low.to_le_bytes().map(u32::from),
            Address::RGBAQ => {
                descriptor = Descriptor::A_D;
                [low, high, address.0.into(), 0]
            }
            Address::UV | Address::XYZ2 => [low & 0xFFFF, low >> 16, high, 0],
            Address::XYZF2 => [low & 0xFFFF, low >> 16, high << 8 >> 4, high >> 24 << 4],
            Address::FOG => [0, 0, 0, high >> 24 << 4],
            _ => [low, high, 0, 0],
        };
        descriptors.push(descriptor);
        data.extend(words.iter().flat_map(|word| word.to_le_bytes()));
    }
    let tag = |descriptors| Tag::new(Mode::Packed, 1, descriptors);
    match writes {
        [(Address::PRIM, prim), _, ..] => {
            out.tagged(tag(&descriptors[1..]).with_prim(Prim(*prim)), &data[16..])
        }
        _ => out.tagged(tag(&descriptors), &data),
    };
}
