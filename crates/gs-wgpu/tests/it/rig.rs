//! Running packets on both backends.

use std::io::Write;

use gs::reg::*;
use gs::{Backend, Buffer, BufferWidth, Gs, Memory, Packet, Page, Path, Profile, Psm, Rect, Rgba};
use gs_random::{Flavour, Generator};
use gs_soft::Plain;
use gs_wgpu::{Counters, Device, Gpu};

/// The shared device. Without one, a test fails in CI and is loudly skipped elsewhere.
pub(crate) fn device() -> Option<Device> {
    let skip = |error| {
        assert!(std::env::var_os("CI").is_none(), "{error}");
        // Unlike `eprintln!`, this gets past the test runner's capture.
        _ = writeln!(std::io::stderr(), "SKIPPED, as there is no GPU: {error}");
    };
    Device::shared().map_err(skip).ok()
}

fn play(backend: impl Backend, profile: Profile, memory: &Memory, packets: &[Packet]) {
    let mut gs = Gs::with_profile(backend, profile);
    gs.backend().load(memory);
    for packet in packets {
        gs.transfer(Path::Three, packet.as_bytes()).unwrap();
    }
    gs.into_backend();
}

/// How all of the GPU's memory and its CLUT buffer differ from the model's after `packets`, if they do.
pub(crate) fn difference(
    gpu: &mut Gpu,
    profile: Profile,
    memory: &Memory,
    packets: &[Packet],
) -> Option<String> {
    let mut model = Plain::new();
    play(&mut *gpu, profile, memory, packets);
    play(&mut model, profile, memory, packets);
    let dirty_pages_suffice = gpu.memory().unwrap() == model.memory().unwrap();
    if gpu.clut().unwrap() != *model.clut().halfwords() {
        return Some("the CLUT buffers differ".into());
    }
    let (actual, expected) = (gpu.whole_memory().unwrap(), model.memory().unwrap());
    if actual == expected {
        return (!dirty_pages_suffice).then(|| "a page that changed was not read back".into());
    }
    let pairs = actual.words().iter().zip(expected.words());
    let (word, (actual, expected)) = pairs.enumerate().find(|(_, (a, b))| a != b).unwrap();
    Some(format!("word {word:#x} is {actual:#010x}, not {expected:#010x}"))
}

/// Plays one frame over noise, requires the model's result, and returns what it cost.
#[track_caller]
pub(crate) fn assert_agrees(device: &Device, packet: Packet) -> Counters {
    assert_agrees_in(Profile::Ideal, device, packet)
}

#[track_caller]
pub(crate) fn assert_agrees_in(profile: Profile, device: &Device, packet: Packet) -> Counters {
    let (mut gpu, noise) = (Gpu::new(device), Generator::new(Flavour::Wild, 0).memory());
    assert_eq!(difference(&mut gpu, profile, &noise, &[packet]), None);
    gpu.counters()
}

pub(crate) fn buffer(page: u16, width: u8, psm: Psm) -> Buffer {
    Buffer::new(Page(page).block(), BufferWidth(width), psm)
}

/// Starts a packet that adds colours to `frame` modulo 256, so that nothing is ever hidden.
pub(crate) fn adding_to(frame: Buffer) -> Packet {
    let mut packet = Packet::new();
    packet.set(PrModeCont(1)).set(Frame(0).with_buffer(frame));
    packet.set(Scissor::around(Rect::new(0, 0, 2048, 2048)));
    let add = Alpha(0).with_b(BlendColour::Zero).with_c(BlendFactor::Fix).with_fix(0x80);
    packet.set(add.with_d(BlendColour::Destination)).set(ColClamp(0));
    packet.set(Rgbaq::new(Rgba::from([0x80; 4]), 1.0));
    packet
}

pub(crate) fn texture(buffer: Buffer) -> Tex0 {
    Tex0(0).with_buffer(buffer).with_tw(10).with_th(10).with_tcc(true)
}

/// Draws `texels` 1:1 with their top left at (`x`, `y`).
pub(crate) fn sprite(packet: &mut Packet, texels: Rect, (x, y): (u32, u32)) {
    packet.set(Prim(0).with_kind(PrimKind::Sprite).with_tme(true).with_fst(true).with_abe(true));
    for (dx, dy) in [(0, 0), (texels.width, texels.height)] {
        let [u, v, x, y] = [texels.x + dx, texels.y + dy, x + dx, y + dy].map(|at| at as u16 * 16);
        packet.set(Uv::at(u, v)).set(Xyz::at(x, y));
    }
}

/// Bytes that differ with `seed`.
pub(crate) fn bytes(count: usize, seed: u32) -> Vec<u8> {
    (0..count as u32)
        .map(|n| ((n + 1).wrapping_mul(2 * seed + 1).wrapping_mul(0x9E37_79B9) >> 24) as u8)
        .collect()
}
