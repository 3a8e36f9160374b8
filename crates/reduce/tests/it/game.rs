//! A small dump with the habits of a game's.

use std::path::PathBuf;

use gs::display::Privileged;
use gs::gif::{Descriptor, Mode, Tag};
use gs::reg::*;
use gs::{Block, Buffer, BufferWidth, Memory, Packet, Page, Path, Psm, Rect, Rgba};
use gs_dump::{Record, Start, Writer};

const SCREEN: Buffer = Buffer::new(Block(0), BufferWidth(2), Psm::Ct32);
const SPARE: Buffer = Buffer::new(Page(40).block(), BufferWidth(1), Psm::Ct32);
const UNSEEN: Buffer = Buffer::new(Page(50).block(), BufferWidth(1), Psm::Ct32);
const ART: Buffer = Buffer::new(Block(0x2800), BufferWidth(1), Psm::Ct32);

fn sprite(packet: &mut Packet, prim: Prim, colour: Rgba, area: Rect) {
    packet.set(prim.with_kind(PrimKind::Sprite).with_fst(true)).set(Rgbaq::new(colour, 1.0));
    for (x, y) in [(0, 0), (area.width, area.height)] {
        packet.set(Uv::at(16 * x as u16 + 8, 16 * y as u16 + 8));
        packet.set(Xyz::at(16 * (area.x + x) as u16, 16 * (area.y + y) as u16));
    }
}

fn texture(buffer: Buffer) -> Tex0 {
    Tex0(0).with_buffer(buffer).with_tw(5).with_th(5).with_tcc(true).with_tfx(Tfx::Decal)
}

/// The draws of a frame: 1 clears; 2 copies saved art to a spare buffer, fogged; 3 shows that on
/// the left; 4 is a PACKED strip on the right; 5, in frame 2 only, is masked and never displayed.
fn frame(number: u32) -> Packet {
    let (mut packet, grey) = (Packet::new(), Rgba::new(0x80, 0x80, 0x80, 0x80));
    let (flat, textured) = (Prim(0), Prim(0).with_tme(true));
    packet.set(Frame(0).with_buffer(SCREEN));
    sprite(&mut packet, flat, Rgba::new(20, 40, 60, 0x80), Rect::new(0, 0, 128, 64));
    packet.set(Frame(0).with_buffer(SPARE)).set(texture(ART)).set(Fog(0).with_f(0x80));
    sprite(&mut packet, textured.with_fge(true), grey, Rect::new(0, 0, 32, 32));
    packet.set(Frame(0).with_buffer(SCREEN)).set(texture(SPARE)).write(Address::TEXFLUSH, 0);
    sprite(&mut packet, textured, grey, Rect::new(8, 16, 32, 32));

    let vertex =
        |n: u32| [[200, 10 * n, 90, 0x40], [16 * (70 + 6 * n), 16 * (8 + n % 2 * 40), 0, 0]];
    let data: Vec<u8> = (0..9).flat_map(vertex).flatten().flat_map(u32::to_le_bytes).collect();
    let tag = Tag::new(Mode::Packed, 9, &[Address::RGBAQ, Address::XYZ2].map(Descriptor::from));
    packet.tagged(
        tag.with_prim(flat.with_kind(PrimKind::TriangleStrip).with_iip(true).with_abe(true)),
        &data,
    );
    if number == 2 {
        packet.set(Frame(0).with_buffer(UNSEEN).with_fbmsk(0xFF00));
        sprite(&mut packet, flat, grey, Rect::new(0, 0, 16, 16));
    }
    packet
}

/// Three frames. Registers and art are only in the saved state, and the packets are cut into
/// pieces between which another path sends a write.
pub(crate) fn dump() -> (tempfile::TempDir, PathBuf) {
    let mut start = Start::default();
    (start.memory, start.privileged) = (Memory::new(), Privileged::showing(SCREEN, 128, 64));
    for (x, y) in Rect::new(0, 0, 32, 32).pixels() {
        start.memory.write(ART.locate(x, y), 0x8000_0000 | (8 * x) << 8 | (8 * y));
    }
    let registers = &mut start.state.registers;
    registers.contexts[0].scissor = Scissor::around(Rect::new(0, 0, 128, 64));
    registers.contexts[0].alpha = Alpha::SOURCE_OVER;
    registers.contexts[0].zbuf = Zbuf(0).with_zbp(Page(100)).with_zmsk(true);
    (registers.fogcol, registers.colclamp) = (FogCol(0xC0_C0C0), ColClamp(1));
    let video = Default::default();
    let mut writer = Writer::resume(Vec::new(), &start, &video).unwrap();
    let aside = Packet::new().write(Address::LABEL, 0).as_bytes().to_vec();
    for number in 1..=3 {
        for part in frame(number).as_bytes().chunks(5 * 16) {
            writer.record(&Record::Transfer(Path::Two, part.to_vec()), &video).unwrap();
            writer.record(&Record::Transfer(Path::Three, aside.clone()), &video).unwrap();
        }
        writer.record(&Record::Vsync, &video).unwrap();
    }
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("game.gs");
    std::fs::write(&path, writer.finish().unwrap()).unwrap();
    (folder, path)
}
