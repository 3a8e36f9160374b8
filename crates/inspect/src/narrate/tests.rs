use gs::reg::*;
use gs::{Block, Buffer, BufferWidth, Gs, Packet, Path, Profile, Psm, Rect, Rgba};
use gs_soft::Soft;

use crate::{Pixel, Position, Tracer};

const FRAME: Buffer = Buffer::new(Block(0), BufferWidth(1), Psm::Ct32);

fn begin(prim: Prim) -> Packet {
    let mut packet = Packet::new();
    packet.set(Frame(0).with_buffer(FRAME)).set(Scissor::around(Rect::new(0, 0, 64, 64))).set(prim);
    packet
}

#[track_caller]
fn tells(profile: Profile, packet: &Packet, (x, y): (u32, u32), phrases: &[&str]) {
    let tracer = Tracer::new(Soft::new(), Position::START, Pixel { buffer: FRAME, x, y }, 9);
    let mut gs = Gs::with_profile(tracer, profile);
    gs.transfer(Path::Three, packet.as_bytes()).unwrap();
    let text = gs.into_backend().finish().to_string();
    for phrase in phrases {
        assert!(text.contains(phrase), "no {phrase:?} in\n{text}");
    }
    assert!(profile == Profile::Console || !text.contains("Console"), "{text}");
}

#[test]
fn an_antialiased_triangle_tells_of_its_coverage() {
    let mut packet = begin(Prim(3).with_aa1(true));
    packet.set(Xyz::at(32, 36)).set(Xyz::at(320, 36)).set(Xyz::at(32, 320));
    tells(Profile::Ideal, &packet, (5, 2), &["writes no Z", "coverage is 95", "though ABE is 0"]);
    tells(Profile::Ideal, &packet, (5, 5), &["inside the triangle", "alpha 0 becomes 128"]);
    tells(Profile::Console, &packet, (1, 5), &["only a console draws", "coverage is 0"]);
}

#[test]
fn a_console_triangle_tells_of_its_walks_and_what_is_exact() {
    let mut packet = begin(Prim(3).with_iip(true).with_tme(true));
    for (x, y, red, q) in [(0, 0, 0, 1.0), (768, 0, 240, 0.5), (0, 768, 0, 1.0)] {
        packet.set(Rgbaq::new(Rgba::new(red, 0, 0, 0), q)).set(Xyz::at(x, y).with_z(red.into()));
    }
    let phrases =
        ["blocks of 4x2", "exact colour is (120,", "where Z is 120", "in place of dividing"];
    tells(Profile::Console, &packet, (24, 0), &phrases);
    tells(Profile::Ideal, &packet, (24, 0), &["Z is 120"]);
}

#[test]
fn a_console_sprite_tells_why_its_coordinate_is_not_the_exact_one() {
    let mut packet = begin(Prim(6).with_tme(true).with_fst(true));
    packet.set(Xyz::at(0, 0)).set(Uv::at(192, 192)).set(Xyz::at(192, 192));
    tells(Profile::Console, &packet, (3, 0), &["at (2.9375, 0)", "a hair short", "gives (3, 0)"]);

    let mut packet = begin(Prim(6).with_tme(true));
    packet.set(St::at(4096.0, -0.25)).set(Tex0(0).with_tbp0(Block(512))).set(Dthe(1));
    packet.set(Xyz::at(0, 0)).set(Xyz::at(16, 16));
    tells(Profile::Console, &packet, (0, 0), &["stops a coordinate", "dithers frames of 24"]);
}

#[test]
fn a_copy_tells_the_value_that_its_batch_read() {
    let mut packet = Packet::new();
    let area = Rect::new(0, 0, 32, 8);
    packet.upload(FRAME, area, &Psm::Ct32.pack(area.pixels().map(|(_, y)| 0xA0 + y)));
    packet.copy(FRAME, area, FRAME, (0, 1));
    tells(Profile::Console, &packet, (0, 5), &["0x000000a3, from pixel (0, 4)", "already written"]);
    tells(Profile::Ideal, &packet, (0, 5), &["0x000000a4, from pixel (0, 4)"]);

    packet.copy(Buffer { psm: Psm::Ct16, ..FRAME }, Rect::new(0, 0, 1, 1), FRAME, (40, 0));
    tells(Profile::Console, &packet, (40, 0), &["the other 16 are kept"]);
    tells(Profile::Ideal, &packet, (40, 0), &["the other 16 become zeros"]);
}

#[test]
fn a_frame_in_a_high_bit_format_tells_of_its_mask() {
    let mut packet = begin(Prim(0));
    packet.set(Frame(0).with_buffer(FRAME).with_psm(Psm::T8H)).set(Xyz::at(0, 0));
    tells(Profile::Ideal, &packet, (0, 0), &["PSMT8H, so the bits of 0x00ffffff keep"]);
}
