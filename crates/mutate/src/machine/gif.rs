//! A GIF that can break its rules. It takes one quadword at a time.

use std::rc::Rc;

use gs::gif::{Descriptor, Gif, Mode, PathState, Sink, Tag};
use gs::reg::{Address, Context, Fog, Rgbaq, Uv, Xyz, Xyzf};
use gs::{Path, Rgba};

use super::Changes;
use super::writes::Writes;
use crate::catalogue::Rule::*;
use crate::catalogue::{Change, Edit, Form};

type Quadword = [u8; 16];

pub(super) struct Reader {
    changes: Rc<Changes>,
    pub(super) state: Gif,
}

impl Reader {
    pub(super) fn new(changes: Rc<Changes>) -> Self {
        Self { changes, state: Gif::default() }
    }

    pub(super) fn feed(&mut self, path: Path, mut data: &[Quadword], out: &mut Writes) {
        let Gif { paths, q, .. } = &mut self.state;
        let mut step = Step { changes: &self.changes, path: &mut paths[path as usize], q, out };
        while let Some(&first) = data.first() {
            let head = step.path.tag.head;
            let used = match (head.nloop(), head.flg()) {
                (0, _) if head.eop() && step.changes.has(EopEndsTransfer) => {
                    *step.path = PathState::default();
                    data.len()
                }
                (0, _) => step.start(first),
                (_, Mode::Packed) => step.packed(first),
                (_, Mode::RegList) => step.reglist(first),
                (_, Mode::Image) => step.image(data),
            };
            data = &data[used..];
        }
    }
}

struct Step<'a> {
    changes: &'a Changes,
    path: &'a mut PathState,
    q: &'a mut f32,
    out: &'a mut Writes,
}

/// Those that return a number say how many quadwords they have used.
impl Step<'_> {
    fn start(&mut self, quadword: Quadword) -> usize {
        let (changes, mut tag) = (self.changes, Tag::from_bytes(quadword));
        for change in &changes.list {
            if let Change::Tag(part, bit) = *change {
                let mask = 1 << (part.place().0 + bit);
                changes.note(tag.head.0 & mask != 0);
                tag.head.0 &= !mask;
            }
        }
        if tag.head.nreg() == 0 && changes.has(NregZeroIsOne) {
            tag.head = tag.head.with_nreg(1);
        }
        if tag.head.nloop() == 0 && changes.has(EmptyTagLoops) {
            tag.head = tag.head.with_nloop(1);
        }
        if changes.has(EightDescriptors) {
            tag.regs = (tag.regs & 0xFFFF_FFFF) * 0x1_0000_0001;
        }
        *self.path = PathState { tag, next: 0 };

        let (head, has_data) = (tag.head, tag.head.nloop() > 0);
        if has_data && !changes.has(QOutlivesTag) {
            *self.q = 1.0;
        }
        let takes_prim = match head.flg() {
            Mode::Packed => has_data || changes.has(PreWhenEmpty),
            Mode::RegList => changes.has(PreInRegList),
            Mode::Image => changes.has(PreInImage),
        };
        if takes_prim && (head.pre() || changes.has(PreAlways)) && !changes.has(PreIgnored) {
            self.out.write(Address::PRIM, head.prim().into());
        }
        if head.flg() == Mode::Image && changes.has(ImageRestarts) {
            self.out.restart_upload();
        }
        1
    }

    /// The next descriptor. The last of a loop counts NLOOP down.
    fn advance(&mut self) -> Descriptor {
        let PathState { tag, next } = self.path;
        let index = *next % tag.descriptor_count();
        *next = (index + 1) % tag.descriptor_count();
        if *next == 0 {
            tag.head = tag.head.with_nloop(tag.head.nloop().saturating_sub(1));
        }
        tag.descriptor(index)
    }

    fn packed(&mut self, quadword: Quadword) -> usize {
        let (changes, head) = (self.changes, self.path.tag.head);
        if self.path.next == 0 && head.pre() && changes.has(PreEachLoop) {
            self.out.write(Address::PRIM, head.prim().into());
        }
        let bits = u128::from_le_bytes(quadword);
        let [x, y, z, w] = [0, 32, 64, 96].map(|low| (bits >> low) as u32);
        match self.advance() {
            Descriptor::NOP if changes.has(NopWithoutData) => return 0,
            Descriptor::NOP if !changes.has(NopAddressed) => {}
            _ if !head.eop() && changes.has(EopNeeded) => {}
            Descriptor::A_D | Descriptor::NOP => self.addressed(z, bits as u64),
            descriptor => self.unpack(Address(descriptor.0), [x, y, z, w]),
        }
        1
    }

    fn addressed(&mut self, address: u32, mut value: u64) {
        if address == u32::from(Address::RGBAQ.0) && self.changes.has(QInAddressed) {
            value = Rgbaq(value).with_q(*self.q).0;
        }
        if address < 0x100 || !self.changes.has(AddressWholeWord) {
            self.out.write(Address(address as u8), value);
        }
    }

    fn unpack(&mut self, address: Address, [x, y, z, w]: [u32; 4]) {
        let has = |rule| self.changes.has(rule);
        let nibble = |word: u32, unshifted| if has(unshifted) { word } else { word >> 4 };
        let low = u64::from(y) << 32 | u64::from(x);
        let xyz = Xyz::at(x as u16, y as u16).with_z(z);
        let value = match address {
            Address::RGBAQ => {
                let most = if has(PackedColourSaturates) { 255 } else { u32::MAX };
                let colour = Rgba::from([x, y, z, w].map(|word| word.min(most) as u8));
                let q = if has(QUsedOnce) { std::mem::replace(self.q, 1.0) } else { *self.q };
                Rgbaq::new(colour, q).0
            }
            Address::ST => {
                *self.q = if has(QNotHeld) { 1.0 } else { f32::from_bits(z) };
                low
            }
            Address::UV => Uv::at(x as u16, y as u16).0,
            Address::XYZ2 | Address::XYZ3 => xyz.0,
            Address::XYZF2 | Address::XYZF3 => {
                let (z, f) = (nibble(z, PackedZUnshifted), nibble(w, PackedFUnshifted));
                Xyzf(xyz.0).with_z(z).with_f(f as u8).0
            }
            Address::FOG => Fog(0).with_f(nibble(w, PackedFogUnshifted) as u8).0,
            _ => low,
        };
        let adc = if has(AdcWholeWord) { w >> 15 != 0 } else { w >> 15 & 1 == 1 };
        let target = match address {
            Address::XYZ2 | Address::XYZF2 if adc && has(AdcDropsVertex) => return,
            Address::XYZ2 if adc && !has(AdcIgnoredInXyz) => Address::XYZ3,
            Address::XYZF2 if adc && !has(AdcIgnoredInXyzf) => Address::XYZF3,
            _ => address,
        };
        self.described(Form::Packed, address, target, value);
    }

    fn described(&mut self, form: Form, descriptor: Address, target: Address, mut value: u64) {
        for change in &self.changes.list {
            if let Change::Narrow(own, field) = *change
                && (own, field.address(Context::One)) == (form, descriptor)
            {
                let narrow =
                    Edit::Stuck { bit: field.width() - 1, high: false }.apply(field, value);
                self.changes.note(std::mem::replace(&mut value, narrow) != narrow);
            }
        }
        if !self.changes.acts(Change::Descriptor(form, descriptor)) {
            self.out.write(target, value);
        }
    }

    fn reglist(&mut self, quadword: Quadword) -> usize {
        let bits = u128::from_le_bytes(quadword);
        for value in [bits as u64, (bits >> 64) as u64] {
            if self.path.tag.head.nloop() == 0 && !self.changes.has(PaddingWritten) {
                break;
            }
            match self.advance() {
                Descriptor::A_D if self.changes.has(RegListAddress) => {
                    self.out.write(Address::PRIM, value);
                }
                Descriptor::A_D | Descriptor::NOP => {}
                Descriptor(n) => self.described(Form::RegList, Address(n), Address(n), value),
            }
            if self.path.next == 0 && self.changes.has(LoopsPadded) {
                break;
            }
        }
        1
    }

    fn image(&mut self, data: &[Quadword]) -> usize {
        let head = self.path.tag.head;
        let used = data.len().min(head.nloop().into());
        if head.with_flg(Mode::Image) == head || !self.changes.has(Flg3Dropped) {
            self.out.image(data[..used].as_flattened());
        }
        self.path.tag.head = head.with_nloop(head.nloop() - used as u16);
        used
    }
}
