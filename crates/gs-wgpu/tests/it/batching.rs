//! What work costs in dispatches, submissions and bytes.

use gs::Psm::*;
use gs::reg::*;
use gs::{Block, Buffer, Gs, Packet, Path, Rect};
use gs_wgpu::Gpu;

use crate::rig::{adding_to, assert_agrees, buffer, bytes, device, sprite, texture};

/// As libpfont does: uploads each glyph to a cell, and then draws it. The cells share blocks.
fn glyphs(cells: impl Iterator<Item = u32>) -> Packet {
    let (cache, mut packet) = (buffer(200, 4, T4), adding_to(buffer(0, 10, Ct32)));
    packet
        .set(texture(cache).with_cbp(Block(10_000)).with_cld(Cld::Load))
        .set(Tex1(0).with_mmag(Filter::Bilinear));
    for (n, cell) in (0..).zip(cells) {
        let area = Rect::new(cell % 10 * 24, cell / 10 * 24, 24, 24);
        packet.upload(cache, area, &bytes(24 * 24 / 2, n));
        let (u, v) = (area.x as u16, area.y as u16);
        let clamp = Clamp(0).with_wms(Wrap::RegionClamp).with_wmt(Wrap::RegionClamp);
        packet.set(clamp.with_minu(u).with_maxu(u + 23).with_minv(v).with_maxv(v + 23));
        sprite(&mut packet, area, (n % 30 * 20, n / 30 * 20));
    }
    packet
}

#[test]
fn filling_a_glyph_cache_between_draws_needs_no_barrier() {
    let Some(device) = device() else { return };
    // One dispatch each for the uploads, the CLUT load and the draws.
    assert_eq!(assert_agrees(&device, glyphs(0..100)).dispatches, 3);
}

#[test]
fn reusing_a_cell_that_was_drawn_from_needs_one() {
    let Some(device) = device() else { return };
    assert_eq!(assert_agrees(&device, glyphs((0..100).chain(0..100))).dispatches, 3 + 2);
}

#[test]
fn draws_with_different_palettes_share_a_dispatch() {
    let Some(device) = device() else { return };
    let palettes = |count: u32| {
        let mut packet = adding_to(buffer(0, 10, Ct32));
        for n in 0..count {
            let tex0 = texture(buffer(200, 4, T4)).with_cbp(Block(10_000 + n as u16));
            // Each draw uses what an earlier load left, too.
            packet.set(tex0.with_csa(n as u8 % 16).with_cld(Cld::Load));
            packet.set(tex0.with_psm(T8));
            sprite(&mut packet, Rect::new(0, 0, 8, 8), (n % 80 * 8, n / 80 * 8));
        }
        assert_agrees(&device, packet).dispatches
    };
    assert_eq!(palettes(400), 2);
    // This goes twice round the ring of CLUT buffers.
    assert_eq!(palettes(2500), 10);
}

#[test]
fn sampling_what_was_just_drawn_needs_a_barrier() {
    let Some(device) = device() else { return };
    let targets = [buffer(0, 1, Ct32), buffer(10, 1, Ct16)];
    let mut packet = adding_to(targets[0]);
    for pass in 0..4 {
        packet.set(Frame(0).with_buffer(targets[pass % 2])).set(texture(targets[1 - pass % 2]));
        (0..5).for_each(|n| sprite(&mut packet, Rect::new(n, 0, 50, 50), (0, n)));
    }
    assert_eq!(assert_agrees(&device, packet).dispatches, 4);
}

#[test]
fn copies_that_do_not_feed_each_other_share_a_dispatch() {
    let Some(device) = device() else { return };
    let mut packet = Packet::new();
    for n in 0..100 {
        packet.copy(buffer(0, 4, T4), Rect::new(n, n, 20, 20), buffer(100, 4, T4), (2 * n, n));
    }
    assert_eq!(assert_agrees(&device, packet).dispatches, 2);
}

#[test]
fn a_frame_is_one_submission_and_only_written_pages_come_back() {
    let Some(device) = device() else { return };
    let mut gs = Gs::new(Gpu::new(&device));
    for _ in 0..5 {
        gs.transfer(Path::Three, glyphs(0..2).as_bytes()).unwrap();
        gs.vsync();
        gs.vsync();
    }
    let counters = gs.backend().counters();
    assert_eq!((counters.submissions, counters.bytes_read), (5, 0));
    for _ in 0..2 {
        gs.memory().unwrap();
        // A page of the frame, a page of the cache, and the CLUT buffer.
        assert_eq!(gs.backend().counters().bytes_read, 2 * 8192 + 1024);
    }
}

#[test]
fn a_very_long_frame_is_submitted_in_parts() {
    let Some(device) = device() else { return };
    let (mut packet, data) = (Packet::new(), bytes(4 << 20, 1));
    for n in 0..9 {
        let target = Buffer { base: Block(n * 7), ..buffer(0, 16, Ct32) };
        packet.upload(target, Rect::new(0, 0, 1024, 1024 - 100 * u32::from(n)), &data);
    }
    // The rig's second look at memory takes one of them.
    assert_eq!(assert_agrees(&device, packet).submissions, 2 + 1);
}
