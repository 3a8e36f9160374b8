//! Rules that the reference dumps leave out, against values worked out from the rules themselves.

mod readings;
mod unusual;

use gs::reg::*;
use gs::{Block, Buffer, BufferWidth, Gs, Memory, Packet, Page, Path, Profile, Psm, Rect, Rgba};
use gs_soft::{Plain, Soft, Step};

const FRAME: Buffer = Buffer::new(Block(0), BufferWidth(1), Psm::Ct32);
const TEXTURE: Buffer = Buffer::new(Page(8).block(), BufferWidth(1), Psm::Ct32);
const SPRITE: Prim = Prim(6);

fn begin() -> Packet {
    let mut packet = Packet::new();
    packet.set(Frame(0).with_buffer(FRAME)).set(Scissor::around(Rect::new(0, 0, 64, 32)));
    packet.set(decal(TEXTURE, 4));
    packet
}

fn decal(buffer: Buffer, log2: u8) -> Tex0 {
    Tex0(0).with_buffer(buffer).with_tw(log2).with_th(log2).with_tcc(true).with_tfx(Tfx::Decal)
}

/// Runs a packet on both paths.
fn run(profile: Profile, packet: &Packet) -> Memory {
    let (mut plain, mut soft) =
        (Gs::with_profile(Plain::new(), profile), Gs::with_profile(Soft::new(), profile));
    plain.transfer(Path::Three, packet.as_bytes()).unwrap();
    soft.transfer(Path::Three, packet.as_bytes()).unwrap();
    assert!(plain.memory().unwrap() == soft.memory().unwrap());
    plain.into_backend().into_memory()
}

fn row<const N: usize>(memory: &Memory) -> [u32; N] {
    std::array::from_fn(|x| memory.read(FRAME.locate(x as u32, 0)))
}

/// Draws pixel (`x`, 0) at one S and Q.
fn dot(packet: &mut Packet, x: u16, s: f32, q: f32) {
    packet.set(SPRITE.with_tme(true)).set(Rgbaq(0).with_q(q)).set(St::at(s, 0.0));
    packet.set(Xyz::at(x * 16, 0)).set(Xyz::at(x * 16 + 16, 16));
}

/// Levels 0, 1 and 2 are filled with 0, 160 and 240.
fn mipmapped() -> Packet {
    let mut packet = begin();
    for (page, value) in [(9, 160), (10, 240)] {
        let level = Buffer { base: Page(page).block(), ..TEXTURE };
        packet.upload(level, Rect::new(0, 0, 8, 8), &Psm::Ct32.pack([value; 64]));
    }
    packet.set(MipTbp1(0).with_tbp1(Page(9).block()).with_tbp2(Page(10).block()));
    packet
}

#[test]
fn trilinear_mixes_two_levels_by_sixteenths_and_stops_at_mxl() {
    for mmin in [MinFilter::LinearMipmapLinear, MinFilter::NearestMipmapLinear] {
        let mut packet = mipmapped();
        for (x, k) in (0..).zip([-8, 0, 4, 16, 24, 32, 100]) {
            packet.set(Tex1(0).with_lcm(true).with_mxl(2).with_mmin(mmin).with_k(k));
            dot(&mut packet, x, 0.5, 1.0);
        }
        assert_eq!(row(&run(Profile::Ideal, &packet)), [0, 0, 40, 160, 200, 240, 240]);
    }
}

#[test]
fn the_level_of_detail_follows_the_logarithm_of_q() {
    let mut packet = mipmapped();
    // log2(1 / 0.7) is 0.515: eight sixteenths, and sixteen with L = 1.
    for (x, (q, l, k)) in (0..).zip([(0.7, 0, 0), (0.7, 1, 0), (0.25, 0, -8), (2.0, 0, 32)]) {
        packet
            .set(Tex1(0).with_mxl(2).with_mmin(MinFilter::LinearMipmapLinear).with_l(l).with_k(k));
        dot(&mut packet, x, 0.0, q);
    }
    assert_eq!(row(&run(Profile::Ideal, &packet)), [80, 160, 200, 160]);
}

#[test]
fn a_console_saturates_coordinates_that_ideal_wraps() {
    let mut packet = begin();
    packet.upload(TEXTURE, Rect::new(0, 0, 16, 1), &Psm::Ct32.pack(100..116));
    for (x, texel) in (0..).zip([2046.0, 2051.0, -2051.0]) {
        dot(&mut packet, x, texel / 16.0, 1.0);
    }
    assert_eq!(row(&run(Profile::Ideal, &packet)), [114, 103, 113]);
    assert_eq!(row(&run(Profile::Console, &packet)), [114, 115, 100]);
}

#[test]
fn a_primitive_samples_its_frame_as_the_primitive_before_left_it() {
    let mut packet = begin();
    packet.upload(FRAME, Rect::new(0, 0, 4, 1), &Psm::Ct32.pack(1..5)).set(decal(FRAME, 5));
    packet.set(SPRITE.with_tme(true).with_fst(true));
    // Twice, move the row one pixel to the right.
    for _ in 0..2 {
        packet.set(Uv::at(0, 0)).set(Xyz::at(16, 0)).set(Uv::at(256, 16)).set(Xyz::at(272, 16));
    }
    assert_eq!(row(&run(Profile::Ideal, &packet)), [1, 1, 1, 2, 3, 4, 0]);
}

fn flat_sprite(packet: &mut Packet) {
    packet.set(SPRITE).set(Rgbaq::new(Rgba::new(248, 0, 0, 0x80), 1.0));
    packet.set(Xyz::at(0, 0)).set(Xyz::at(16, 16).with_z(7));
}

#[test]
fn the_destination_alpha_test_passes_nothing_in_a_24_bit_frame() {
    for datm in [false, true] {
        let mut packet = begin();
        packet.set(Frame(0).with_buffer(FRAME).with_psm(Psm::Ct24));
        flat_sprite(packet.set(Test(0).with_date(true).with_datm(datm)));
        assert_eq!(row(&run(Profile::Ideal, &packet)), [0]);
    }
}

#[test]
fn rgb_only_spares_alpha_in_a_32_bit_frame_alone() {
    for (psm, expected) in [(Psm::Ct32, 248), (Psm::Ct16, 0x801F)] {
        let mut packet = begin();
        packet.set(Frame(0).with_buffer(FRAME).with_psm(psm));
        flat_sprite(packet.set(Test(0).with_ate(true).with_afail(AlphaFail::RgbOnly)));
        assert_eq!(row(&run(Profile::Ideal, &packet)), [expected]);
    }
}

#[test]
fn a_z_format_frame_gives_the_z_buffer_the_colour_layout() {
    for (frame_psm, depth_psm) in [(Psm::Ct32, Psm::Z32), (Psm::Z32, Psm::Ct32)] {
        let mut packet = begin();
        packet.set(Frame(0).with_buffer(FRAME).with_psm(frame_psm)).set(Zbuf(0).with_zbp(Page(4)));
        flat_sprite(packet.set(Test(0).with_zte(true).with_ztst(DepthTest::Always)));
        let depth = Buffer::new(Page(4).block(), BufferWidth(1), depth_psm);
        assert_eq!(run(Profile::Ideal, &packet).read(depth.locate(0, 0)), 7);
    }
}

#[test]
fn a_watched_pixel_tells_its_story_and_stops_at_the_test_that_it_fails() {
    let mut packet = begin();
    flat_sprite(packet.set(Test(0).with_zte(true)));
    let mut gs = Gs::new(Plain::new());
    gs.backend().watch(0, 0);
    gs.transfer(Path::Three, packet.as_bytes()).unwrap();
    let covered = Step::Covered { primitive: 0, colour: Rgba::new(248, 0, 0, 0x80), z: 7 };
    assert_eq!(
        gs.backend().take_steps(),
        [covered, Step::DepthTest { z: 7, stored: 0, passed: false }]
    );
}
