//! The cross-check catches an altered shader, and names the first command and pixel that differ.

use std::io::Write;

use gs::reg::*;
use gs::{Backend, Block, Buffer, BufferWidth, Gs, Memory, Packet, Path, Psm, Rect, Rgba};
use gs_wgpu::Device;
use harness::Engine;

const FRAME: Buffer = Buffer::new(Block(0), BufferWidth(1), Psm::Ct32);
const ELSEWHERE: Buffer = Buffer::new(Block(640), BufferWidth(2), Psm::T4);

type Alteration = (&'static str, &'static str, &'static str);

/// Only pixels whose red is 13 go wrong.
const UNLUCKY_RED: Alteration = (
    "output",
    "return Rgba(rgb & vec3(0xFF),",
    "return Rgba((rgb + i32(rgb.r == 13)) & vec3(0xFF),",
);

fn altered((unit, right, wrong): Alteration) -> Option<Gs<Engine>> {
    let skip = |error| {
        assert!(std::env::var_os("CI").is_none(), "{error}");
        _ = writeln!(std::io::stderr(), "SKIPPED, as there is no GPU: {error}");
    };
    let device = Device::shared().map_err(skip).ok()?.with_edited_shaders(move |name, text| {
        assert!(name != unit || text.contains(right), "{unit}.wgsl no longer has `{right}`");
        if name == unit { text.replacen(right, wrong, 1) } else { text.to_owned() }
    });
    let mut gs = Gs::new(Engine::both_on(&device));
    send(
        &mut gs,
        Packet::new()
            .set(Frame(0).with_buffer(FRAME))
            .set(Scissor::around(Rect::new(0, 0, 64, 32))),
    );
    Some(gs)
}

fn send(gs: &mut Gs<Engine>, packet: &Packet) {
    gs.transfer(Path::Three, packet.as_bytes()).unwrap();
}

/// One draw, of a 4x4 square for each red, from x = 8 rightwards.
fn draw(gs: &mut Gs<Engine>, reds: &[u8]) {
    let mut packet = Packet::new();
    packet.set(Prim(0).with_kind(PrimKind::Sprite));
    for (x, &red) in (8..).step_by(4).zip(reds) {
        packet.set(Rgbaq::new(Rgba::new(red, 0, 0, 0x80), 1.0));
        packet.set(Xyz::at(x * 16, 2 * 16)).set(Xyz::at((x + 4) * 16, 6 * 16));
    }
    send(gs, &packet);
    // Asking for the backend ends the draw.
    gs.backend();
}

#[track_caller]
fn assert_blames(mut gs: Gs<Engine>, start: &str) {
    gs.memory().unwrap();
    let found = gs.backend().disagreement().expect("the backends should differ").to_string();
    assert!(found.starts_with(start), "{found}");
    gs.backend().load(&Memory::new());
    assert!(gs.backend().disagreement().is_none());
}

#[test]
fn the_first_wrong_draw_is_named_even_if_it_is_drawn_over() {
    let Some(mut gs) = altered(UNLUCKY_RED) else { return };
    draw(&mut gs, &[1, 2]);
    gs.vsync();
    gs.vsync();
    for reds in [&[3][..], &[4, 5, 13, 13], &[6; 4], &[7; 4], &[8; 4], &[9; 4], &[13]] {
        draw(&mut gs, reds);
    }
    gs.vsync();
    draw(&mut gs, &[10; 4]);
    assert_eq!(gs.memory().unwrap().colour(FRAME, 8, 2).r, 10);
    assert_blames(
        gs,
        "frame 3, draw 3, primitive 3: pixel (16, 2) of the PSMCT32 frame is 0x8000000d on soft and 0x8001010e on wgpu (page 0, block 4",
    );
}

#[test]
fn agreement_costs_one_read_back_a_frame_and_a_long_frame_a_few() {
    let Some(mut gs) = altered(UNLUCKY_RED) else { return };
    let submissions = |gs: &mut Gs<Engine>| gs.backend().gpu().unwrap().counters().submissions;
    (0..100).for_each(|_| draw(&mut gs, &[1]));
    gs.vsync();
    gs.memory().unwrap();
    assert_eq!(submissions(&mut gs), 1);
    (0..16_400).for_each(|_| draw(&mut gs, &[1]));
    assert_eq!(submissions(&mut gs), 3);
    draw(&mut gs, &[13]);
    assert_blames(gs, "frame 2, draw 16501, primitive 1: pixel (8, 2)");
}

#[test]
fn a_wrong_upload_or_copy_is_named() {
    let Some(mut gs) = altered(("transfer", "return value;", "return value ^ u32(index == 9);"))
    else {
        return;
    };
    draw(&mut gs, &[1]);
    send(&mut gs, Packet::new().upload(ELSEWHERE, Rect::new(3, 5, 8, 4), &[0x44; 16]));
    assert_blames(
        gs,
        "frame 1, an upload after draw 1: pixel (4, 6) of the PSMT4 buffer is 0x4 on soft and 0x5",
    );

    let Some(mut gs) = altered(("transfer", "return read_pixel(", "return 1 + read_pixel(")) else {
        return;
    };
    send(&mut gs, Packet::new().copy(ELSEWHERE, Rect::new(0, 0, 2, 2), ELSEWHERE, (50, 60)));
    assert_blames(gs, "frame 1, a local copy before the first draw: pixel (50, 60)");
}

#[test]
fn a_wrong_clut_load_is_named_before_any_draw_uses_it() {
    let Some(mut gs) =
        altered(("clut", "let entry = read_pixel(", "let entry = u32(index == 5) + read_pixel("))
    else {
        return;
    };
    send(&mut gs, Packet::new().set(Tex0(0).with_buffer(ELSEWHERE).with_cld(Cld::Load)));
    assert_blames(
        gs,
        "frame 1, a CLUT load before the first draw: halfword 5 of the CLUT buffer is 0x0000 on soft",
    );
}

#[test]
fn a_stray_write_far_from_the_frame_is_found() {
    let stray = (
        "output",
        "    var written = address;",
        "    if colour.r == 13 { memory[0xFFFFF] = 1; }\n    var written = address;",
    );
    let Some(mut gs) = altered(stray) else { return };
    [1, 2, 13, 4, 5].into_iter().for_each(|red| draw(&mut gs, &[red]));
    assert_blames(
        gs,
        "frame 1, draw 3: the word at byte 0x3ffffc is 0x00000000 on soft and 0x00000001",
    );
}

#[test]
fn the_check_of_a_device_can_fail() {
    let Some(mut gs) = altered(("transfer", "return read_pixel(", "return 1 + read_pixel(")) else {
        return;
    };
    assert!(harness::check_device(gs.backend().gpu().unwrap().device()).unwrap().is_some());
    assert!(harness::check_device(&Device::shared().unwrap()).unwrap().is_none());
}

#[test]
fn a_gpu_that_fails_is_an_error_and_not_an_agreement() {
    let Some(mut gs) = altered(("raster", "fn covers(", "fn not_covers(")) else { return };
    draw(&mut gs, &[1]);
    gs.vsync();
    assert!(gs.memory().unwrap_err().to_string().contains("the GPU failed"));
}
