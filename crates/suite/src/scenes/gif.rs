//! The GIF's modes, the vertex queue, and where attributes come from.

use gs::gif::{Descriptor, Mode, QUADWORD, Tag};
use gs::reg::*;
use gs::{Packet, Psm, Rect};

use super::List;
use crate::art;
use crate::probe::*;

/// One PACKED item.
type Item = [u32; 4];

pub(super) fn add(list: &mut List) {
    for (what, psm) in [("palette", Psm::T4), ("image", Psm::Ct32)] {
        let about = format!("A tag of four A+D writes, then at once the IMAGE tag of its {what}.");
        list.probe(format!("gif-{what}-after-writes"), about, |p| upload(p, psm, false));
        let about = format!("The same {what}, with empty tags after every tag of writes.");
        list.probe(format!("gif-{what}-after-padding"), about, |p| upload(p, psm, true));
    }
    list.probe("gif-packed-uv", "PACKED RGBAQ, UV and XYZ2, with PRIM from the tag.", packed_uv);
    list.probe("gif-packed-st", "PACKED ST holds Q for the next PACKED RGBAQ.", packed_st);
    list.probe("gif-packed-16", "NREG = 0 means sixteen descriptors; NOP is skipped.", sixteen);
    list.probe("gif-reglist", "An odd number of REGLIST values is padded to a quadword.", reglist);
    list.probe("gif-adc", "ADC in PACKED XYZ2 and XYZF2 queues a vertex without drawing.", adc);
    list.probe("gif-xyz3", "XYZ3 queues a vertex without drawing.", |p| {
        p.begin(Prim(0).with_kind(PrimKind::TriangleStrip), art::colour(1));
        for (n, (x, y)) in strip() {
            p.write(if n % 3 == 0 { Address::XYZ3 } else { Address::XYZ2 }, xy(x, y).0);
        }
    });
    list.probe("gif-prim-empties-queue", "Writing PRIM discards the vertices that wait.", |p| {
        p.begin(FLAT, art::colour(2));
        p.set(xy(0, 0));
        p.rect(cell(6), art::colour(3));
    });
    list.probe("gif-prmode", "With PRMODECONT = 0, attributes come from PRMODE.", |p| {
        p.lettered(Psm::Ct32, 16, 16);
        p.set(PrModeCont(0)).write(Address::PRMODE, TEXTURED.0 & !7);
        p.show_as(FLAT, NEUTRAL, cell(0), (0, 0));
        p.write(Address::PRMODE, 0);
        p.show_as(TEXTURED, art::colour(4), cell(1), (0, 0));
    });
    list.probe("gif-contexts", "Each context has its own texture and scissor.", contexts);
}

/// Sends the palette, if `psm` has one, or else the texture under a tag of its own. Every other tag
/// is padded, so that a GIF that miscounts can go wrong in one place only.
fn upload(p: &mut Probe, psm: Psm, pad: bool) {
    let area = Rect::new(0, 0, 32, 16);
    if psm.is_indexed() {
        p.letters(texture(0, psm), area, 0);
    }
    let before = padded(&std::mem::take(&mut **p));
    match psm.is_indexed() {
        true => p.palette_for(psm, 0),
        false => p.letters(texture(0, psm), area, 0),
    }
    p.set(tex0(texture(0, psm), 32, 16));
    p.show(area, (0, 0));
    let after = std::mem::replace(&mut **p, before);
    p.append(&if pad { padded(&after) } else { after });
}

fn padded(packet: &Packet) -> Packet {
    let (mut result, mut rest) = (Packet::new(), packet.as_bytes());
    while let Some((&quadword, after)) = rest.split_first_chunk() {
        let (tag, data);
        tag = Tag::from_bytes(quadword);
        (data, rest) = after.split_at(tag.data_quadwords() * QUADWORD);
        result.tagged(tag, data);
        if tag.head.flg() == Mode::Packed {
            (0..8).for_each(|_| _ = result.tagged(Tag::new(Mode::Packed, 0, &[]), &[]));
        }
    }
    result
}

fn packed(p: &mut Probe, prim: Prim, descriptors: &[Descriptor], items: &[Item]) {
    let tag = Tag::new(Mode::Packed, (items.len() / descriptors.len()) as u16, descriptors);
    let data: Vec<u8> = items.as_flattened().iter().flat_map(|word| word.to_le_bytes()).collect();
    p.tagged(tag.with_prim(prim), &data);
}

fn colour(n: u32) -> Item {
    art::colour(n).to_array().map(u32::from)
}

fn packed_uv(p: &mut Probe) {
    let tex0 = p.lettered(Psm::Ct32, 32, 16);
    p.set(tex0.with_tfx(Tfx::Modulate));
    let vertex = |x: u32, y: u32| [colour(0), [x + 4, y + 4, 0, 0], [x + 128, y + 64, 0, 0]];
    let descriptors = [Address::RGBAQ, Address::UV, Address::XYZ2].map(Descriptor::from);
    packed(p, TEXTURED, &descriptors, &[vertex(0, 0), vertex(512, 256)].concat());
}

fn packed_st(p: &mut Probe) {
    p.lettered(Psm::Ct32, 32, 32);
    let vertex = |at: u32| {
        let st = (at + 4) as f32 / 512.0 * 2.0;
        [[st, st, 2.0, 0.0].map(f32::to_bits), [0x80; 4], [at, at, 0, 0]]
    };
    let descriptors = [Address::ST, Address::RGBAQ, Address::XYZ2].map(Descriptor::from);
    packed(p, TEXTURED.with_fst(false), &descriptors, &[vertex(0), vertex(512)].concat());
}

fn sixteen(p: &mut Probe) {
    let one = [Address::RGBAQ.into(), Descriptor::NOP, Address::XYZ2.into(), Address::XYZ2.into()];
    let sprite = |n| {
        let [left, top, right, bottom] = edges(cell(n)).map(|at| at as u32);
        [colour(n), [0x0505; 4], [left, top, 0, 0], [right - 32, bottom - 48, 0, 0]]
    };
    packed(p, FLAT, &one.repeat(4), &(0..8).flat_map(sprite).collect::<Vec<_>>());
}

fn reglist(p: &mut Probe) {
    let descriptors = [Address::RGBAQ, Address::XYZ2, Address::XYZ2].map(Descriptor::from);
    let sprite = |n| {
        let [left, top, right, bottom] = edges(cell(n));
        [Rgbaq::new(art::colour(n), 1.0).0, xy(left, top).0, xy(right - 32, bottom - 48).0]
    };
    let data: Vec<u8> = (0..3).flat_map(sprite).flat_map(u64::to_le_bytes).collect();
    p.set(FLAT).tagged(Tag::new(Mode::RegList, 3, &descriptors), &data);
    p.rect(cell(7), art::colour(7));
}

/// The numbered vertices of a zigzag across the top half of the screen.
fn strip() -> impl Iterator<Item = (u32, (i32, i32))> {
    (0..10).map(|n| (n as u32, (19 + 107 * n, 21 + n % 2 * 211)))
}

fn adc(p: &mut Probe) {
    for (address, down) in [(Address::XYZ2, 0), (Address::XYZF2, 256)] {
        let vertex = |(n, (x, y)): (u32, (i32, i32))| {
            [colour(n), [x as u32, y as u32 + down, 0, u32::from(n % 3 == 0) << 15]]
        };
        let (prim, items) = (Prim(0).with_kind(PrimKind::TriangleStrip), strip().flat_map(vertex));
        packed(p, prim, &[Address::RGBAQ.into(), address.into()], &items.collect::<Vec<_>>());
    }
}

fn contexts(p: &mut Probe) {
    p.lettered(Psm::Ct32, 16, 16);
    p.letters(texture(1, Psm::Ct32), LETTER, 1);
    p.reset(Context::Two);
    p.set_in(Context::Two, tex0(texture(1, Psm::Ct32), 16, 16));
    p.set_in(Context::Two, Scissor::around(Rect::new(0, 0, 60, 28)));
    for n in 0..8 {
        p.show_as(TEXTURED.with_ctxt(Context::ALL[n as usize % 2]), NEUTRAL, cell(n), (0, 0));
    }
}
