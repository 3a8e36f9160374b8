//! From GIF data, or a dump, to a script.

use gs::gif::{Descriptor, Gif, Mode, PathState, QUADWORD, Sink, Tag};
use gs::reg::{Address, Cld, Context};
use gs::{Packet, Path};
use gs_dump::Start;

use super::op::{Form, Op, Script, Write};

/// Reads GIF data into a script. Paths that take turns come out as one sequence.
#[derive(Debug, Default)]
pub struct Decoder {
    /// What has been read so far. It may be taken away between calls.
    pub script: Script,
    gif: Gif,
    last_path: Option<Path>,
}

impl Script {
    /// Takes a packet apart.
    pub fn decode(packet: &[u8]) -> Self {
        let mut decoder = Decoder::default();
        decoder.feed(Path::Three, packet);
        decoder.script
    }
}

impl Decoder {
    /// Begins with the writes that bring an idle GS to the state that a dump starts in.
    pub fn resume(start: &Start) -> Self {
        let script = Script::decode(restoring(start).as_bytes());
        Self { script, gif: start.state.gif.clone(), last_path: None }
    }

    /// Reads the next part of the packet on `path`.
    pub fn feed(&mut self, path: Path, data: &[u8]) {
        let PathState { tag, .. } = self.gif.paths[path as usize];
        if self.last_path.replace(path) != Some(path) && tag.head.nloop() > 0 {
            self.script.ops.push(Op::Tag(tag));
        }
        let (mut rest, _) = data.as_chunks::<QUADWORD>();
        while let Some(&quadword) = rest.first() {
            let before = self.gif.paths[path as usize];
            let left = usize::from(before.tag.head.nloop());
            let is_image = left > 0 && before.tag.head.flg() == Mode::Image;
            let (part, later) = rest.split_at(if is_image { left.min(rest.len()) } else { 1 });
            let mut sent = Sent::default();
            self.gif.feed(path, part.as_flattened(), &mut sent);
            match before.tag.head.flg() {
                _ if left == 0 => {
                    self.script.ops.push(Op::Tag(Tag::from_bytes(quadword)));
                    let pre = |write| Op::Write(Write { form: Form::Pre, ..write });
                    self.script.ops.extend(sent.0.map(pre));
                }
                Mode::Image => self.script.ops.push(Op::Image(part.as_flattened().into())),
                Mode::Packed => self.packed(before, quadword, sent.0),
                Mode::RegList => self.reglist(before, quadword),
            }
            rest = later;
        }
    }

    fn packed(&mut self, at: PathState, quadword: [u8; QUADWORD], sent: Option<Write>) {
        let descriptor = at.tag.descriptor(at.next % at.tag.descriptor_count());
        let mut write = sent.unwrap_or(Write::new(Address(descriptor.0), 0));
        let raw = words(quadword);
        if descriptor == Descriptor::A_D {
            write.address = Address(raw[2] as u8);
        } else {
            write.form = if write.address.0 == descriptor.0 { Form::Packed } else { Form::Adc };
        }
        let known = write.packed();
        write.spare = std::array::from_fn(|lane| raw[lane] ^ known[lane]);
        self.script.ops.push(Op::Write(write));
    }

    fn reglist(&mut self, at: PathState, quadword: [u8; QUADWORD]) {
        let (count, both) = (at.tag.descriptor_count(), u128::from_le_bytes(quadword));
        let item = |half: u8| {
            let descriptor = at.tag.descriptor((at.next % count + half) % count);
            let value = (both >> (64 * half)) as u64;
            Write { form: Form::RegList, ..Write::new(Address(descriptor.0), value) }
        };
        if at.tag.head.nloop() == 1 && at.next % count + 1 == count {
            let [_, _, low, high] = words(quadword);
            self.script.ops.push(Op::Write(Write { spare: [low, high, 0, 0], ..item(0) }));
        } else {
            self.script.ops.extend([item(0), item(1)].map(Op::Write));
        }
    }
}

fn words(quadword: [u8; QUADWORD]) -> [u32; 4] {
    std::array::from_fn(|lane| u32::from_le_bytes(quadword.as_chunks().0[lane]))
}

/// The write that one quadword makes.
#[derive(Default)]
struct Sent(Option<Write>);

impl Sink for Sent {
    fn write(&mut self, address: Address, value: u64) {
        self.0 = Some(Write::new(address, value));
    }

    fn image(&mut self, _: &[u8]) {}
}

/// A saved state lacks the CLUT buffer, so players apply the selected TEX0 again. So does this.
fn restoring(start: &Start) -> Packet {
    let (saved, mut packet) = (&start.state.registers, Packet::new());
    let attributes = saved.attributes();
    packet.write(Address::PRMODECONT, 1).set(attributes).set(saved.prmodecont);
    packet.set(saved.rgbaq).set(saved.st).set(saved.uv).set(saved.fog);
    packet.set(saved.texclut).set(saved.texa).set(saved.fogcol).set(saved.scanmsk);
    packet.set(saved.dimx).set(saved.dthe).set(saved.colclamp).set(saved.pabe);
    for (&context, own) in Context::ALL.iter().zip(&saved.contexts) {
        let selected = context == attributes.ctxt();
        packet.set_in(context, if selected { own.tex0 } else { own.tex0.with_cld(Cld::Keep) });
        packet.set_in(context, own.tex1).set_in(context, own.clamp);
        packet.set_in(context, own.miptbp1).set_in(context, own.miptbp2);
        packet.set_in(context, own.xyoffset).set_in(context, own.scissor);
        packet.set_in(context, own.alpha).set_in(context, own.test).set_in(context, own.fba);
        packet.set_in(context, own.frame).set_in(context, own.zbuf);
    }
    if let Some(upload) = start.state.upload {
        // The upload begins again, with the pixels that it has already stored.
        let stored = upload.area.pixels().take(upload.stored as usize);
        let read = |(x, y)| start.memory.read(upload.buffer.locate(x % 2048, y % 2048));
        packet.begin_upload(upload.buffer, upload.area);
        packet.image(&upload.buffer.psm.pack(stored.map(read)));
    }
    packet.set(saved.bitbltbuf).set(saved.trxpos).set(saved.trxreg);
    packet
}
