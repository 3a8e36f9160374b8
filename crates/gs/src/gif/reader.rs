//! Reading packets, which may arrive cut between any two quadwords.

use super::{Descriptor, Mode, Path, QUADWORD, Tag};
use crate::Rgba;
use crate::reg::{Address, Fog, Rgbaq, Uv, Xyz, Xyzf};

/// What the GIF hands its output to.
pub trait Sink {
    /// One register write.
    fn write(&mut self, address: Address, value: u64);
    /// Data for the upload under way.
    fn image(&mut self, data: &[u8]);
}

/// How far one path has read in its packet.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct PathState {
    /// The last tag, with NLOOP counting the loops that are left.
    pub tag: Tag,
    /// The index of the next descriptor.
    pub next: u8,
}

/// The state that the GIF keeps between quadwords.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Gif {
    /// Indexed by [`Path`].
    pub paths: [PathState; 3],
    /// The Q that came with the last PACKED ST, held for the next PACKED RGBAQ.
    pub q: f32,
}

impl Default for Gif {
    fn default() -> Self {
        Self { paths: Default::default(), q: 1.0 }
    }
}

type Quadword = [u8; QUADWORD];

impl Gif {
    /// Reads the whole quadwords of `data` as the next part of the packet on `path`.
    pub fn feed(&mut self, path: Path, data: &[u8], sink: &mut impl Sink) {
        let Self { paths, q } = self;
        let path = &mut paths[path as usize];
        let (mut rest, _) = data.as_chunks();
        while !rest.is_empty() {
            let used = match (path.tag.head.nloop(), path.tag.head.flg()) {
                (0, _) => path.start(rest[0], q, sink),
                (_, Mode::Packed) => path.read_packed(rest, q, sink),
                (_, Mode::RegList) => path.read_reglist(rest, sink),
                (_, Mode::Image) => path.read_image(rest, sink),
            };
            rest = &rest[used..];
        }
    }
}

/// Each of these reads as much of `data` as belongs to the current tag, and says how much that was.
impl PathState {
    fn start(&mut self, quadword: Quadword, q: &mut f32, sink: &mut impl Sink) -> usize {
        *self = Self { tag: Tag::from_bytes(quadword), next: 0 };
        let head = self.tag.head;
        if head.nloop() > 0 {
            *q = 1.0;
            if head.pre() && head.flg() == Mode::Packed {
                sink.write(Address::PRIM, head.prim().into());
            }
        }
        1
    }

    fn read_packed(&mut self, data: &[Quadword], q: &mut f32, sink: &mut impl Sink) -> usize {
        let items = data.len().min(self.items_left());
        // A mesh is nearly always ST, RGBAQ and a position, over and over.
        let is_mesh = self.tag.descriptor_count() == 3 && self.tag.regs & 0xEFF == 0x412;
        if is_mesh && self.next == 0 && items >= 3 {
            let (vertices, _) = data[..items].as_chunks();
            let with_fog = self.tag.descriptor(2) == Address::XYZF2.into();
            for [st, rgbaq, position] in vertices {
                unpack(Address::ST.into(), st, q, sink);
                unpack(Address::RGBAQ.into(), rgbaq, q, sink);
                match with_fog {
                    true => unpack(Address::XYZF2.into(), position, q, sink),
                    false => unpack(Address::XYZ2.into(), position, q, sink),
                }
            }
            self.tag.head = self.tag.head.with_nloop(self.tag.head.nloop() - vertices.len() as u16);
            return 3 * vertices.len();
        }
        for (quadword, descriptor) in data[..items].iter().zip(self.take(items)) {
            unpack(descriptor, quadword, q, sink);
        }
        items
    }

    fn read_reglist(&mut self, data: &[Quadword], sink: &mut impl Sink) -> usize {
        let (values, _) = data.as_flattened().as_chunks();
        let items = values.len().min(self.items_left());
        for (value, descriptor) in values[..items].iter().zip(self.take(items)) {
            if !matches!(descriptor, Descriptor::A_D | Descriptor::NOP) {
                sink.write(Address(descriptor.0), u64::from_le_bytes(*value));
            }
        }
        items.div_ceil(2)
    }

    fn read_image(&mut self, data: &[Quadword], sink: &mut impl Sink) -> usize {
        let left = self.tag.head.nloop();
        let quadwords = data.len().min(left.into());
        sink.image(data[..quadwords].as_flattened());
        self.tag.head = self.tag.head.with_nloop(left - quadwords as u16);
        quadwords
    }

    /// The PACKED or REGLIST items that the tag still expects.
    #[inline]
    fn items_left(&self) -> usize {
        let count = self.tag.descriptor_count();
        usize::from(self.tag.head.nloop()) * usize::from(count) - usize::from(self.next % count)
    }

    /// Moves past `items` items, and returns the descriptors from the first of them on.
    #[inline]
    fn take(&mut self, items: usize) -> impl Iterator<Item = Descriptor> + use<> {
        let (tag, count) = (self.tag, self.tag.descriptor_count());
        let mut index = self.next % count;
        let end = u32::from(index) + items as u32;
        self.tag.head = tag.head.with_nloop(tag.head.nloop() - (end / u32::from(count)) as u16);
        self.next = (end % u32::from(count)) as u8;
        std::iter::repeat_with(move || {
            let descriptor = tag.descriptor(index);
            index = if index + 1 == count { 0 } else { index + 1 };
            descriptor
        })
    }
}

/// One PACKED item. The layouts suit the vector units, which hold a value in each 32-bit word.
#[inline(always)]
fn unpack(descriptor: Descriptor, quadword: &Quadword, q: &mut f32, sink: &mut impl Sink) {
    let [x, y, z, w]: [u32; 4] = bytemuck::cast(*quadword);
    let low = u64::from(y) << 32 | u64::from(x);
    let adc = w >> 15 & 1 == 1;
    let xyz = || Xyz::at(x as u16, y as u16).with_z(z).0;
    let xyzf = || Xyzf(xyz()).with_z(z >> 4).with_f((w >> 4) as u8).0;
    match Address(descriptor.0) {
        Address::RGBAQ => {
            let colour = Rgba::new(x as u8, y as u8, z as u8, w as u8);
            sink.write(Address::RGBAQ, Rgbaq::new(colour, *q).0);
        }
        Address::ST => {
            *q = f32::from_bits(z);
            sink.write(Address::ST, low);
        }
        Address::UV => sink.write(Address::UV, Uv::at(x as u16, y as u16).0),
        Address::XYZF2 if !adc => sink.write(Address::XYZF2, xyzf()),
        Address::XYZ2 if !adc => sink.write(Address::XYZ2, xyz()),
        // Guessed: descriptors 12 and 13 have the layouts of 4 and 5. Emulators disagree.
        Address::XYZF2 | Address::XYZF3 => sink.write(Address::XYZF3, xyzf()),
        Address::XYZ2 | Address::XYZ3 => sink.write(Address::XYZ3, xyz()),
        Address::FOG => sink.write(Address::FOG, Fog(0).with_f((w >> 4) as u8).0),
        _ if descriptor == Descriptor::A_D => sink.write(Address(z as u8 & 0x7F), low),
        _ if descriptor == Descriptor::NOP => {}
        address => sink.write(address, low),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    impl Sink for Vec<(Address, u64)> {
        fn write(&mut self, address: Address, value: u64) {
            self.push((address, value));
        }

        fn image(&mut self, _: &[u8]) {}
    }

    /// A quadword at a time, no mesh is ever read by whole vertices.
    #[test]
    fn a_mesh_gives_the_same_writes_however_it_is_cut() {
        for position in [Address::XYZF2, Address::XYZ2, Address::XYZ3] {
            let descriptors = [Address::ST, Address::RGBAQ, position].map(Descriptor::from);
            let mut data = Tag::new(Mode::Packed, 9, &descriptors).to_bytes().to_vec();
            data.extend((0..27 * QUADWORD).map(|at| (at * at / 7) as u8));
            let writes = |quadwords: usize| {
                let (mut gif, mut writes) = (Gif::default(), Vec::new());
                for part in data.repeat(2).chunks(quadwords * QUADWORD) {
                    gif.feed(Path::One, part, &mut writes);
                }
                (writes, gif.paths)
            };
            assert_eq!(writes(1).0.len(), 2 * 27);
            assert!((2..60).all(|quadwords| writes(quadwords) == writes(1)));
        }
    }
}
