//! The corners of the GIF: empty tags, unused bits, long loops, and the Q that it holds.

use gs::Psm::Ct32;
use gs::Rect;
use gs::gif::{Descriptor, Mode, Tag};
use gs::reg::*;

use super::List;
use crate::art;
use crate::probe::*;

const RGBAQ: Descriptor = Descriptor(1);
const ST: Descriptor = Descriptor(2);
const XYZ2: Descriptor = Descriptor(5);
const POINTS: Prim = Prim(0);

/// One PACKED item.
type Item = [u32; 4];

pub(super) fn add(list: &mut List) {
    pre(list);
    lists(list);
    held_q(list);
    list.later(
        "gif-unused-bits",
        "PACKED items ignore the bits outside their fields.",
        unused_bits,
    );
    list.later("gif-nop", "A NOP takes a quadword, and does nothing with it.", |p| {
        let green = addressed(Address::RGBAQ, 0x8000_FF00);
        let descriptors = [RGBAQ, Descriptor::NOP, XYZ2, XYZ2];
        let [first, second] = corners(0);
        p.set(FLAT);
        send(p, Tag::new(Mode::Packed, 1, &descriptors), &[colour(0), green, first, second]);
    });
    list.later("gif-nreg", "Tags of 1 to 16 descriptors, each of which draws a point.", |p| {
        p.begin(POINTS, art::colour(1));
        for count in 1..=16 {
            let descriptors: Vec<_> =
                (0..count).map(|n| if n == 9 { RGBAQ } else { XYZ2 }).collect();
            let item =
                |n| if n % count == 9 { colour(count) } else { [32 * n, 32 * count - 16, 0, 0] };
            let items: Vec<Item> = (0..2 * count).map(item).collect();
            send(p, Tag::new(Mode::Packed, 2, &descriptors), &items);
        }
    });
    list.later("gif-without-eop", "Tags without EOP, and tags with it, in one transfer.", |p| {
        p.set(FLAT);
        for n in 0..8 {
            let mut tag = Tag::new(Mode::Packed, 1, &[RGBAQ, XYZ2, XYZ2]);
            tag.head = tag.head.with_eop(n % 4 == 3);
            send(p, tag, &[colour(n), corners(n)[0], corners(n)[1]]);
        }
    });
    list.later("gif-longest-image", "The last rows of an IMAGE tag with NLOOP = 32767.", |p| {
        let (buffer, area) = (texture(0, Ct32), Rect::new(0, 0, 128, 1024));
        let texel = |(x, y)| if y < 992 { 0 } else { art::texel(Ct32, 0, x, y) };
        p.upload(buffer, area, &Ct32.pack(area.pixels().map(texel)));
        p.peek(SCREEN, buffer, (64, 992));
    });
    list.later("gif-flg3", "FLG = 3 is IMAGE too.", |p| {
        let mut tag = Tag::new(Mode::Image, 64, &[]);
        tag.head.0 |= 3 << 58;
        let screen = p.screen();
        p.begin_upload(screen, LETTER).tagged(tag, &letter());
    });
}

fn letter() -> Vec<u8> {
    Ct32.pack(LETTER.pixels().map(|(x, y)| art::texel(Ct32, 0, x, y)))
}

fn send(p: &mut Probe, tag: Tag, items: &[Item]) {
    let data: Vec<u8> = items.as_flattened().iter().flat_map(|word| word.to_le_bytes()).collect();
    p.tagged(tag, &data);
}

fn send_list(p: &mut Probe, tag: Tag, values: &[u64]) {
    p.tagged(tag, &values.iter().flat_map(|value| value.to_le_bytes()).collect::<Vec<u8>>());
}

fn colour(n: u32) -> Item {
    art::colour(n).to_array().map(u32::from)
}

fn addressed(address: Address, value: u64) -> Item {
    [value as u32, (value >> 32) as u32, address.0.into(), 0]
}

/// A little less than cell `n`.
fn corners(n: u32) -> [Item; 2] {
    let [left, top, right, bottom] = edges(cell(n)).map(|at| at as u32);
    [[left, top, 0, 0], [right - 32, bottom - 32, 0, 0]]
}

fn listed_corners(n: u32) -> [u64; 2] {
    corners(n).map(|[x, y, ..]| Xyz::at(x as u16, y as u16).0)
}

fn pre(list: &mut List) {
    // Each of these has a tag that would turn sprites into points.
    let mut ignored = |name, about, between: fn(&mut Probe)| {
        list.later(name, about, move |p| {
            p.begin(FLAT, art::colour(0));
            between(p);
            p.corners(edges(cell(5)), 0);
        });
    };
    ignored("gif-pre-empty", "A tag with NLOOP = 0 does not write PRIM.", |p| {
        send(p, Tag::new(Mode::Packed, 0, &[XYZ2]).with_prim(POINTS), &[]);
    });
    ignored("gif-pre-reglist", "A REGLIST tag does not write PRIM.", |p| {
        let tag = Tag::new(Mode::RegList, 2, &[XYZ2]).with_prim(POINTS);
        send_list(p, tag, &listed_corners(0));
    });
    ignored("gif-pre-image", "An IMAGE tag does not write PRIM.", |p| {
        let screen = p.screen();
        p.begin_upload(screen, LETTER);
        p.tagged(Tag::new(Mode::Image, 64, &[]).with_prim(POINTS), &letter());
    });
    list.later("gif-pre-bits", "PRE writes every attribute, and empties the queue.", |p| {
        p.lettered(Ct32, 16, 16);
        p.set(FogCol(0)).set(Fog(0).with_f(0x80)).set(St::at(0.3, 0.3)).set(Uv::at(40, 40));
        let flags = [0, 0x08, 0x10, 0x110, 0x130, 0x40, 0x80];
        for (n, flag) in (0..).zip(flags) {
            // Only the inside of the triangle is in the scissor, and its colours differ in red alone.
            let [left, top, ..] = edges(cell(n)).map(|at| at as u32);
            p.set(Scissor::around(Rect::new(cell(n).x + 2, cell(n).y + 2, 5, 5))).set(xy(0, 0));
            let vertex =
                |(x, y): (u32, u32)| [[x / 2, 0xC0, 0x60, 0x30], [left + x, top + y, 0, 0]];
            let tag = Tag::new(Mode::Packed, 3, &[RGBAQ, XYZ2]).with_prim(Prim(3 | flag));
            send(p, tag, [(15, 15), (271, 15), (15, 271)].map(vertex).as_flattened());
        }
        // AA1 shows in alpha.
        p.reveal_alpha(cell(6));
    });
    list.later("gif-packed-prim", "PRIM under a PACKED descriptor of its own.", |p| {
        p.begin(POINTS, art::colour(2));
        let tag = Tag::new(Mode::Packed, 1, &[Address::PRIM.into(), XYZ2, XYZ2]);
        send(p, tag, &[[FLAT.0 as u32, 0, 0, 0], corners(1)[0], corners(1)[1]]);
    });
}

fn lists(list: &mut List) {
    list.later("gif-reglist-padding", "The padding after a REGLIST goes to no register.", |p| {
        let [red, green] = [0x8000_00FF, 0x8000_FF00];
        p.set(FLAT);
        send_list(p, Tag::new(Mode::RegList, 1, &[RGBAQ]), &[red, green]);
        p.corners(edges(cell(0)), 0);
    });
    list.later("gif-reglist-skips", "In a REGLIST, A+D and NOP take a value and drop it.", |p| {
        p.begin(FLAT, art::colour(3));
        let ([first, second], skips) = (listed_corners(2), [Descriptor::A_D, Descriptor::NOP]);
        let tag = Tag::new(Mode::RegList, 1, &[skips[0], XYZ2, skips[1], XYZ2]);
        send_list(p, tag, &[POINTS.0, first, POINTS.0, second]);
    });
}

/// Each sprite's S and T are made for the Q that it should get.
fn held_q(list: &mut List) {
    let vertex = |n: u32, corner: usize, q: f32, held: f32| {
        let st = (0.015625 + corner as f32) * q;
        let [x, y, ..] = corners(n)[0].map(|at| at + 256 * corner as u32);
        [[st, st, held, 0.0].map(f32::to_bits), [0x80; 4], [x, y, 0, 0]]
    };
    let mut probe = |name, about, draw: fn(&mut Probe, [[Item; 3]; 2]), q: f32| {
        list.later(name, about, move |p| {
            p.lettered(Ct32, 16, 16);
            p.set(TEXTURED.with_fst(false));
            draw(p, [0, 1].map(|corner| vertex(1, corner, q, 2.0)));
        });
    };
    let reset: fn(&mut Probe, [[Item; 3]; 2]) = |p, vertices| {
        for [st, colour, xyz] in vertices {
            send(p, Tag::new(Mode::Packed, 1, &[ST]), &[st]);
            send(p, Tag::new(Mode::Packed, 1, &[RGBAQ, XYZ2]), &[colour, xyz]);
        }
    };
    probe("gif-q-reset", "Each tag sets the held Q back to 1.", reset, 1.0);
    let twice: fn(&mut Probe, [[Item; 3]; 2]) = |p, vertices| {
        let items = vertices.map(|[st, colour, xyz]| [st, colour, colour, xyz]);
        send(p, Tag::new(Mode::Packed, 2, &[ST, RGBAQ, RGBAQ, XYZ2]), items.as_flattened());
    };
    probe("gif-q-twice", "The held Q serves more than one PACKED RGBAQ.", twice, 2.0);
    let own: fn(&mut Probe, [[Item; 3]; 2]) = |p, vertices| {
        let colour = addressed(Address::RGBAQ, Rgbaq::new(NEUTRAL, 4.0).0);
        let items = vertices.map(|[st, _, xyz]| [st, colour, xyz]);
        send(p, Tag::new(Mode::Packed, 2, &[ST, Descriptor::A_D, XYZ2]), items.as_flattened());
    };
    probe("gif-q-addressed", "RGBAQ by A+D has its own Q, not the held one.", own, 4.0);
}

fn unused_bits(p: &mut Probe) {
    const JUNK: u32 = 0x5A5A_0000;
    let tex0 = p.lettered(Ct32, 16, 16);
    p.set(FogCol(0)).set(TEXTURED.with_fge(true));
    for (n, kick) in (0..).zip([Address::XYZ2, Address::XYZF2]) {
        let vertex = |corner: u32| {
            let [x, y, ..] = corners(n)[0].map(|at| (at + 256 * corner) | JUNK);
            let [low, high, address, _] =
                addressed(Address::TEX0_1, tex0.with_tfx(Tfx::Modulate).0);
            let uv = (4 + 256 * corner) | JUNK;
            [
                [low, high, address | JUNK | 0x100, JUNK],
                colour(n).map(|level| level | JUNK | 0x100),
                [uv, uv, JUNK, JUNK],
                [JUNK, JUNK, JUNK, JUNK | 0x380F],
                [x, y, 0, JUNK | 0x3C0F],
            ]
        };
        let own = [Address::UV, Address::FOG, kick].map(Descriptor::from);
        let tag = Tag::new(Mode::Packed, 2, &[Descriptor::A_D, RGBAQ, own[0], own[1], own[2]]);
        send(p, tag, [vertex(0), vertex(1)].as_flattened());
    }
}
