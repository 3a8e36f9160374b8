//! From a script back to GIF data, under its own tags wherever they still fit.

use gs::Packet;
use gs::gif::{Descriptor, Mode, QUADWORD, Tag};
use gs::reg::{Address, Rgbaq};

use super::op::{Form, Op, Script, Write};

/// One fewer than a tag can hold, since sixteen is written as zero, which is a feature to test.
const OWN_DESCRIPTORS: usize = 15;
const ONE: u32 = 1f32.to_bits();

impl Script {
    /// The packet. That of a script that has not been edited is the one that it was read from.
    pub fn encode(&self) -> Packet {
        let mut out = Encoder::default();
        for op in &self.ops {
            match op {
                Op::Tag(tag) => {
                    out.flush();
                    out.tag = Some(*tag).filter(|tag| tag.head.nloop() > 0);
                    if out.tag.is_none() {
                        out.settle_prim().tagged(*tag, &[]);
                    }
                }
                Op::Write(write) if write.form == Form::Pre => {
                    out.flush();
                    out.settle_prim();
                    out.prim = Some(write.value);
                }
                Op::Write(write) => {
                    if !out.image.is_empty()
                        || out.items.last().is_some_and(|at| mode(at) != mode(write))
                    {
                        out.flush();
                    }
                    out.items.push(*write);
                }
                Op::Image(data) => {
                    if !out.items.is_empty() {
                        out.flush();
                    }
                    out.image.extend_from_slice(data);
                }
                Op::Vsync => {}
            }
        }
        out.flush();
        out.settle_prim();
        out.packet
    }
}

#[derive(Default)]
struct Encoder {
    packet: Packet,
    /// The tag that the script suggests.
    tag: Option<Tag>,
    /// A PRIM that waits for a PACKED tag to carry it.
    prim: Option<u64>,
    /// What waits to be sent: items of one mode, or else image data.
    items: Vec<Write>,
    image: Vec<u8>,
}

fn mode(write: &Write) -> Mode {
    if write.form == Form::RegList { Mode::RegList } else { Mode::Packed }
}

impl Encoder {
    fn flush(&mut self) {
        let (items, image) = (std::mem::take(&mut self.items), std::mem::take(&mut self.image));
        for part in image.chunks(usize::from(Tag::MAX_LOOPS) * QUADWORD) {
            let suggested = self.tag.filter(|tag| tag.head.flg() == Mode::Image);
            let tag = suggested.unwrap_or(Tag::new(Mode::Image, 0, &[]));
            let head = tag.head.with_nloop(part.len().div_ceil(QUADWORD) as u16);
            self.settle_prim().tagged(Tag { head, ..tag }, part);
        }
        let mut rest = items.as_slice();
        while !rest.is_empty() {
            let used = self.under_suggested_tag(rest).unwrap_or_else(|| self.under_own_tag(rest));
            rest = &rest[used..];
        }
    }

    /// How many whole loops of the suggested tag the items begin with.
    fn loops(&self, items: &[Write]) -> usize {
        let Some(tag) = self.tag else { return 0 };
        let fits = |round: &&[Write]| {
            (0..).zip(*round).all(|(index, item)| {
                mode(item) == tag.head.flg() && item.descriptor() == tag.descriptor(index)
            })
        };
        let rounds = items.chunks_exact(tag.descriptor_count().into());
        rounds.take(Tag::MAX_LOOPS.into()).take_while(fits).count()
    }

    fn under_suggested_tag(&mut self, items: &[Write]) -> Option<usize> {
        let (tag, loops) = (self.tag?, self.loops(items));
        let items = &items[..loops * usize::from(tag.descriptor_count())];
        (loops > 0 && lost_q(items).is_none()).then(|| {
            self.send(Tag { head: tag.head.with_nloop(loops as u16), ..tag }, items);
            items.len()
        })
    }

    fn under_own_tag(&mut self, items: &[Write]) -> usize {
        let addressed = items.iter().take(Tag::MAX_LOOPS.into());
        let run = addressed.take_while(|item| item.form == Form::Addressed).count();
        if run > 0 {
            self.send(Tag::new(Mode::Packed, run as u16, &[Descriptor::A_D]), &items[..run]);
            return run;
        }
        // It ends at a vertex, so that ST and the RGBAQ that takes its Q stay together.
        let end = items.iter().take(OWN_DESCRIPTORS).position(Write::is_vertex);
        let mut items = items[..end.map_or(items.len().min(OWN_DESCRIPTORS), |at| at + 1)].to_vec();
        while let Some(at) = lost_q(&items) {
            items[at] = Write::new(Address::RGBAQ, items[at].value);
        }
        let descriptors: Vec<_> = items.iter().map(Write::descriptor).collect();
        self.send(Tag::new(mode(&items[0]), 1, &descriptors), &items);
        items.len()
    }

    fn send(&mut self, mut tag: Tag, items: &[Write]) {
        let mut data = Vec::with_capacity(QUADWORD * items.len());
        if tag.head.flg() == Mode::RegList {
            self.settle_prim();
            data.extend(items.iter().flat_map(|item| item.value.to_le_bytes()));
            if let Some(last) = items.last().filter(|_| items.len() % 2 == 1) {
                data.extend(last.spare[..2].iter().flat_map(|word| word.to_le_bytes()));
            }
        } else {
            tag.head = match self.prim.take() {
                Some(prim) => tag.head.with_pre(true).with_prim(prim as u16),
                None => tag.head.with_pre(false),
            };
            for (index, item) in items.iter().enumerate() {
                let known = item.packed();
                let mut words: [u32; 4] =
                    std::array::from_fn(|lane| known[lane] | item.spare[lane]);
                if is_packed(item, Address::ST) {
                    words[2] = wanted_q(&items[index + 1..]).unwrap_or(words[2]);
                }
                data.extend(words.iter().flat_map(|word| word.to_le_bytes()));
            }
        }
        self.packet.tagged(tag, &data);
    }

    /// Sends as A+D a PRIM that no PACKED tag has come to carry.
    fn settle_prim(&mut self) -> &mut Packet {
        if let Some(prim) = self.prim.take() {
            self.packet.write(Address::PRIM, prim);
        }
        &mut self.packet
    }
}

fn is_packed(item: &Write, address: Address) -> bool {
    item.form == Form::Packed && item.address == address
}

fn q_of(item: &Write) -> Option<u32> {
    is_packed(item, Address::RGBAQ).then(|| Rgbaq(item.value).q().to_bits())
}

/// The Q of the first PACKED RGBAQ, if no PACKED ST comes before it.
fn wanted_q(items: &[Write]) -> Option<u32> {
    items.iter().take_while(|item| !is_packed(item, Address::ST)).find_map(q_of)
}

/// The first PACKED RGBAQ that would not get its Q, which only a PACKED ST of the same tag brings.
fn lost_q(items: &[Write]) -> Option<usize> {
    let mut held = Some(ONE);
    items.iter().position(|item| {
        if is_packed(item, Address::ST) {
            held = None;
        }
        q_of(item).is_some_and(|q| *held.get_or_insert(q) != q)
    })
}
