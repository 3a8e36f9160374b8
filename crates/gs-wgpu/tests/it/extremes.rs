//! Work too large or too deep for the random draws to reach.

use gs::Psm::*;
use gs::reg::*;
use gs::{Packet, Profile, Rect, Rgba};

use crate::rig::{
    adding_to, assert_agrees, assert_agrees_in, buffer, bytes, device, sprite, texture,
};

/// Each takes every loop of the shader to its longest, which must stay within llvmpipe's limit.
#[test]
fn thousands_of_the_costliest_triangles_in_one_tile() {
    let Some(device) = device() else { return };
    let mut packet = adding_to(buffer(0, 1, Ct32));
    packet.set(texture(buffer(100, 1, Ct32)).with_tw(4).with_th(4));
    packet.set(MipTbp1(0).with_tbp1(gs::Block(5000)).with_tbp2(gs::Block(5100)));
    packet.set(Tex1(0).with_mxl(2).with_mmin(MinFilter::LinearMipmapLinear).with_k(3));
    packet.set(
        Prim(0)
            .with_kind(PrimKind::Triangle)
            .with_iip(true)
            .with_tme(true)
            .with_fge(true)
            .with_abe(true),
    );
    for n in 0..3000 {
        // Every other one is a sliver, which sets neighbouring pixels out of step.
        let (x, width) = if n % 2 == 0 { (0, 256) } else { (n as u16 / 2 % 8 * 16, 15) };
        for (corner, (x, y)) in (0..).zip([(x, 0), (x + width, 0), (x, 256)]) {
            let random = bytes(6, 3 * n + corner);
            let colour = Rgba::new(random[0], random[1], random[2], random[3]);
            let (s, q) = (1e6 * f32::from(random[4]), 0.5 + 0.1 * corner as f32);
            packet.set(St::at(s / 1e3, s)).set(Rgbaq::new(colour, q)).set(Fog(0).with_f(random[5]));
            packet.set(Xyz::at(x, y).with_z(n + corner));
        }
    }
    assert!(assert_agrees(&device, packet).dispatches > 1);
}

#[test]
fn a_frame_that_folds_onto_itself_its_depth_and_its_texture() {
    let Some(device) = device() else { return };
    for (frame, depth) in [(Ct32, Ct16), (Ct16S, Ct24)] {
        let mut packet = adding_to(buffer(511, 0, frame));
        packet
            .set(Zbuf(0).with_psm(depth))
            .set(Test(0).with_zte(true).with_ztst(DepthTest::Always));
        packet.set(texture(buffer(510, 1, Ct32)));
        // The first fills queues several times over, and the others must not overtake it.
        packet
            .set(Prim(0).with_kind(PrimKind::Sprite).with_tme(true).with_fst(true).with_abe(true));
        packet.set(Uv::at(0, 0)).set(Xyz::at(0, 0));
        packet.set(Uv::at(900, 9000)).set(Xyz::at(200 * 16, 2048 * 16).with_z(0x1234_5678));
        packet.copy(buffer(511, 1, Ct32), Rect::new(0, 0, 64, 64), buffer(50, 1, Ct32), (0, 0));
        sprite(&mut packet, Rect::new(3, 30, 40, 40), (1, 1));
        assert_agrees(&device, packet);
    }
}

#[test]
fn a_primitive_that_fills_a_queue_keeps_its_texels_to_the_end() {
    let Some(device) = device() else { return };
    let frame = buffer(0, 1, Ct32);
    for source in [buffer(100, 1, Ct32), frame] {
        let mut packet = adding_to(buffer(0, 0, Ct32));
        packet.set(texture(source));
        for _ in 0..9 {
            sprite(&mut packet, Rect::new(0, 0, 16, 1000), (0, 0));
            sprite(&mut packet, Rect::new(0, 0, 16, 1000), (0, 1000));
        }
        packet.upload(source, Rect::new(0, 960, 16, 40), &bytes(16 * 40 * 4, 1));
        assert_agrees(&device, packet);
    }
}

#[test]
fn transfers_that_wrap_and_fold_keep_their_order() {
    let Some(device) = device() else { return };
    for (dir, psm) in (0..).zip([T4, Ct24, Z16S, T8]) {
        for (width, height) in [(4095, 70), (40, 4095)] {
            let (target, mut packet) = (buffer(510, 0, psm), Packet::new());
            let area = Rect::new(2001, 2003, width, height);
            packet.upload(target, area, &bytes(area.area() as usize * 3, 1));
            packet.set(
                BitBltBuf(0).with_source(buffer(500, 3, psm)).with_destination(buffer(100, 0, psm)),
            );
            packet.set(
                TrxPos(0).with_ssax(5).with_ssay(1999).with_dsax(2040).with_dsay(77).with_dir(dir),
            );
            packet.set(TrxDir(0).with_xdir(Direction::Copy));
            assert_agrees(&device, packet);
        }
    }
}

#[test]
fn thousands_of_uploads_to_one_block() {
    let Some(device) = device() else { return };
    let mut packet = Packet::new();
    for n in 0..20_000 {
        packet.upload(buffer(7, 2, T4), Rect::new(n % 29, n % 13, 3, 3), &bytes(16, n));
    }
    assert_agrees(&device, packet);
}

#[test]
fn a_console_copy_is_cut_only_where_it_overruns_itself() {
    let Some(device) = device() else { return };
    let dispatches = |to| {
        let (frame, mut packet) = (buffer(0, 4, T4), Packet::new());
        packet.copy(frame, Rect::new(0, 1, 200, 40), frame, to);
        assert_agrees_in(Profile::Console, &device, packet).dispatches
    };
    assert_eq!(dispatches((0, 100)), 2);
    assert!(dispatches((3, 2)) > 40);
}
