//! What games send, which random registers seldom add up to.

use gs::reg::*;
use gs::{Block, Buffer, BufferWidth, Packet, Page, Profile, Psm, Rect, Rgba};
use gs_random::{Flavour, Generator};

use super::{assert_same, roll, run, seeds, variants};
use crate::Soft;

fn choose<T: Copy>(seed: &mut u64, choices: &[T]) -> T {
    choices[roll(seed, choices.len() as u32) as usize]
}

fn coin(seed: &mut u64) -> bool {
    roll(seed, 2) == 0
}

/// From 0 to 1, on a grid that is often so coarse that values land exactly on boundaries.
fn fraction(seed: &mut u64, steps: u32) -> f32 {
    roll(seed, steps + 1) as f32 / steps as f32
}

/// A frame, a Z buffer and a mipmapped texture that all lie apart, under common states.
fn common_state(seed: &mut u64, packet: &mut Packet, window: Rect) {
    let psm = choose(seed, &[Psm::Ct32, Psm::Ct32, Psm::Ct24, Psm::Ct16, Psm::Ct16S]);
    packet.set(Frame(0).with_fbw(BufferWidth(10)).with_psm(psm)).set(Scissor::around(window));
    let zbuf = Zbuf(u64::from(choose(seed, &[0u8, 1, 2, 10])) << 24).with_zbp(Page(160));
    packet.set(zbuf.with_zmsk(roll(seed, 4) == 0));
    let ztst = choose(seed, &[DepthTest::GEqual, DepthTest::Greater, DepthTest::Always]);
    let alpha_test = Test(u64::from(roll(seed, 1 << 14))).with_ate(roll(seed, 3) == 0);
    packet.set(alpha_test.with_zte(true).with_ztst(ztst));
    packet
        .set(Alpha(choose(seed, &[0x44, 0x48, 0x42])))
        .set(ColClamp(1))
        .set(Dthe(roll(seed, 4).div_ceil(3).into()));

    let psm = choose(seed, &[Psm::Ct32, Psm::Ct16, Psm::T8, Psm::T4]);
    let texture = Buffer::new(Block(10240 + 32 * roll(seed, 8) as u16), BufferWidth(4), psm);
    let tex1 = Tex1(u64::from(roll(seed, 1 << 9)) & !1).with_l(roll(seed, 4) as u8);
    packet.set(tex1.with_mxl(choose(seed, &[0, 0, 3, 6])).with_k(roll(seed, 96) as i16 - 64));
    packet.set(MipTbp1(0).with_tbp1(Block(12288)).with_tbp2(Block(12800)).with_tbp3(Block(13000)));
    packet.set(MipTbp2(0).with_tbp4(Block(13100)).with_tbp5(Block(13200)).with_tbp6(Block(13300)));
    let tex0 = Tex0(0).with_buffer(texture).with_cbp(Block(16000 + roll(seed, 2) as u16));
    let tex0 = tex0.with_tw(2 + roll(seed, 8) as u8).with_th(2 + roll(seed, 8) as u8);
    packet.set(tex0.with_tcc(true).with_cld(Cld::Load)).set(Clamp(choose(seed, &[0, 0, 5, 1, 4])));
}

/// Triangles of every size from a pixel to the whole drawing area, seen through a small window.
fn mesh(seed: &mut u64, packet: &mut Packet, window: Rect) {
    let kind = choose(
        seed,
        &[PrimKind::TriangleStrip, PrimKind::TriangleStrip, PrimKind::Triangle, PrimKind::Sprite],
    );
    let prim = Prim(u64::from(roll(seed, 1 << 7))).with_kind(kind).with_tme(roll(seed, 8) > 0);
    packet.set(prim.with_fst(roll(seed, 4) == 0).with_aa1(roll(seed, 8) == 0));
    let (reach, snap) = (choose(seed, &[40, 200, 200, 2000, 32000]), choose(seed, &[1, 1, 16, 64]));
    let (steps, tiles) = (choose(seed, &[4, 256, 1 << 20]), choose(seed, &[1.0, 1.0, 4.0, 60.0]));
    let (perspective, centre) = (coin(seed), choose(seed, &[0.0, 0.0, 0.5]));
    let (depths, q) =
        (choose(seed, &[1, 40, 1 << 16, 1 << 24, 1 << 31]), choose(seed, &[1.0, 1.0, 0.3]));
    let middle = [window.x + roll(seed, window.width), window.y + roll(seed, window.height)];
    for _ in 0..3 + roll(seed, 20) {
        let q = if perspective { 0.02 + fraction(seed, steps) } else { q };
        let [s, t] = [0; 2].map(|_| (fraction(seed, steps) - centre) * tiles * q);
        let colour = Rgba::from([0; 4].map(|_| (fraction(seed, steps) * 255.0) as u8));
        let [x, y] = middle
            .map(|at| (32768 + at * 16 + roll(seed, 2 * reach) - reach).min(65535) / snap * snap);
        packet
            .set(Rgbaq::new(colour, q))
            .set(St::at(s, t))
            .set(Fog(0).with_f(roll(seed, 256) as u8));
        packet.set(Uv::at((s * 1024.0) as u16, (t * 1024.0) as u16));
        packet.set(Xyz::at(x as u16, y as u16).with_z(roll(seed, depths) * 2));
    }
}

fn scene(mut seed: u64) -> Vec<Packet> {
    let seed = &mut seed;
    let window = Rect::new(roll(seed, 600), roll(seed, 400), 40, 44);
    let packet = |_| {
        let mut packet = Packet::new();
        packet.set(XyOffset(32768 << 32 | 32768));
        if roll(seed, 3) == 0 {
            // Over a texture or a palette that waiting draws may have read.
            let base = Block(choose(seed, &[10240, 10272, 12288, 16000]));
            packet.begin_upload(
                Buffer::new(base, BufferWidth(1), Psm::Ct32),
                Rect::new(0, 0, 16, 16),
            );
            packet.image(&[0; 1024].map(|_| roll(seed, 256) as u8));
        }
        common_state(seed, &mut packet, window);
        mesh(seed, &mut packet, window);
        packet
    };
    (0..24).map(packet).collect()
}

#[test]
fn meshes_give_the_plain_paths_bits_and_never_take_it() {
    let (start, mut variants) = (Generator::new(Flavour::Wild, 0).memory(), variants());
    for (seed, profile) in seeds(24) {
        let packets = scene(seed);
        assert_same(&mut variants, profile, &start, &packets, &format!("seed {seed}"));
        assert_eq!(run(Soft::new(), profile, &start, &packets).backend().plain_pixels(), 0);
    }
}

#[test]
fn a_buffer_drawn_from_itself_gives_the_plain_paths_bits() {
    let (start, mut variants) = (Generator::new(Flavour::Wild, 0).memory(), variants());
    for (mut seed, profile) in seeds(16) {
        let (case, seed, mut packet) = (format!("seed {seed}"), &mut seed, Packet::new());
        let psms = [Psm::Ct32, Psm::Ct32, Psm::Ct24, Psm::Ct16];
        let frame = Buffer::new(Block(0), BufferWidth(2), choose(seed, &psms));
        packet.set(Frame(0).with_buffer(frame)).set(Scissor::around(Rect::new(0, 0, 128, 96)));
        for _ in 0..6 {
            let texture = Buffer { psm: choose(seed, &psms), ..frame };
            packet.set(Tex0(0).with_buffer(texture).with_tw(7).with_th(7));
            packet.set(Tex1(0).with_mmag(choose(seed, &[Filter::Nearest, Filter::Bilinear])));
            packet.set(Rgbaq::new(Rgba::new(140, 120, 100, 0x80), 1.0));
            let kind = choose(seed, &[PrimKind::Sprite, PrimKind::TriangleStrip]);
            let (width, [du, dv]) =
                (choose(seed, &[128, 200, 512]), [0; 2].map(|_| choose(seed, &[8, 8, 0, 24, 300])));
            packet.set(Prim(0).with_kind(kind).with_tme(true).with_fst(true));
            for x in (0..2048).step_by(width) {
                for (x, y) in [(x, 0), (x + width as u16, 1500)] {
                    packet.set(Uv::at((x + du).saturating_sub(8), y + dv)).set(Xyz::at(x, y));
                }
            }
        }
        let packets = [packet];
        assert_same(&mut variants, profile, &start, &packets, &case);
        assert_eq!(run(Soft::new(), profile, &start, &packets).backend().plain_pixels(), 0);
    }
}

/// More primitives, states and textures than one batch holds, and more texels than the cache does.
#[test]
fn a_frame_past_every_limit_of_a_batch_gives_the_plain_paths_bits() {
    let (seed, mut packet) = (&mut 1, Packet::new());
    packet.set(Frame(0).with_fbw(BufferWidth(4))).set(Scissor::around(Rect::new(0, 0, 256, 256)));
    for index in 0..12_000u32 {
        let (base, log2) = match index {
            ..200 => (index, 6),
            200..240 => (index % 20, 10),
            _ => (0, 5),
        };
        let texture = Buffer::new(Block(4096 + base as u16), BufferWidth(1), Psm::Ct32);
        packet.set(Tex0(0).with_buffer(texture).with_tw(log2).with_th(log2).with_tfx(Tfx::Decal));
        packet.set(FogCol(index.min(2000).into()));
        let kind = choose(seed, &[PrimKind::Sprite, PrimKind::Triangle]);
        packet.set(Prim(0).with_kind(kind).with_tme(true).with_fst(true));
        let [x, y] = [0; 2].map(|_| roll(seed, 4000) as u16);
        for (right, down) in [(0, 0), (40, 40), (0, 40)] {
            packet.set(Uv::at(x / 8 + right, y / 8 + down)).set(Xyz::at(x + right, y + down));
        }
    }
    let start = Generator::new(Flavour::Wild, 0).memory();
    assert_same(&mut variants(), Profile::Ideal, &start, &[packet], "limits");
}

#[test]
fn the_pixels_that_take_the_plain_path_are_counted() {
    let plain_pixels = |right: u16| {
        let mut packet = Packet::new();
        packet
            .set(Frame(0).with_fbw(BufferWidth(1)))
            .set(Scissor::around(Rect::new(0, 0, 128, 64)));
        packet
            .set(Prim(0).with_kind(PrimKind::Sprite))
            .set(Xyz::at(0, 0))
            .set(Xyz::at(16 * right, 800));
        run(Soft::new(), Profile::Ideal, &gs::Memory::new(), &[packet]).backend().plain_pixels()
    };
    // Past the frame's width, pixels share memory with those of the rows below.
    assert_eq!([plain_pixels(64), plain_pixels(65)], [0, 65 * 50]);
}

#[test]
fn copies_of_whole_blocks_give_the_plain_paths_bits() {
    let (start, seed) = (Generator::new(Flavour::Wild, 0).memory(), &mut 5);
    for (psm, &profile) in Psm::ALL.into_iter().zip(Profile::ALL.iter().cycle()) {
        let (mut packet, (width, height)) = (Packet::new(), psm.block_size());
        for _ in 0..20 {
            let [from, to] = [0; 2].map(|_| Block(roll(seed, 1500) as u16));
            let [pitch, other] = [0; 2].map(|_| BufferWidth(roll(seed, 6) as u8));
            let buffers = BitBltBuf(0).with_sbp(from).with_sbw(pitch).with_spsm(psm);
            packet.set(buffers.with_dbp(to).with_dbw(other).with_dpsm(psm));
            let [source, destination, size] = [0; 3].map(|_| {
                u64::from(width * roll(seed, 6)) | u64::from(height * roll(seed, 6)) << 16
            });
            packet.set(TrxPos(source | destination << 32 | u64::from(roll(seed, 4)) << 59));
            packet.set(TrxReg(size & 0xFFFF | size >> 16 << 32)).set(TrxDir(2));
        }
        assert_same(&mut [Soft::new()], profile, &start, &[packet], psm.name());
    }
}
