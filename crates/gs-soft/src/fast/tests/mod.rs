//! The fast path against the plain one, at every level of vectors and with threads.

mod dumps;
mod scenes;

use std::num::NonZeroUsize;

use fearless_simd::Level;
use gs::reg::*;
use gs::{Block, Buffer, BufferWidth, Gs, Memory, Packet, Path, Profile, Psm, Rect, Rgba};
use gs_random::{Flavour, Generator};

use super::{Soft, Workers};
use crate::Plain;

/// Every level that this CPU has.
fn levels() -> Vec<Level> {
    let best = Level::new();
    let mut levels = vec![best];
    #[cfg(target_arch = "x86_64")]
    levels.extend(
        [
            best.as_avx2().map(Level::Avx2),
            best.as_sse4_2().map(Level::Sse4_2),
            best.as_sse2().map(Level::Sse2),
        ]
        .into_iter()
        .flatten(),
    );
    levels
}

/// Every level alone, and then several counts of threads that share even the smallest batch.
fn variants() -> Vec<Soft> {
    let alone = levels().into_iter().map(|level| (level, 1));
    let variant = |(level, threads)| {
        let workers = Workers::new(level, NonZeroUsize::new(threads).unwrap()).always_sharing();
        Soft::with_workers(workers)
    };
    alone.chain([2, 3, 8].map(|threads| (Level::new(), threads))).map(variant).collect()
}

fn run<B: gs::Backend>(backend: B, profile: Profile, start: &Memory, packets: &[Packet]) -> Gs<B> {
    let mut gs = Gs::with_profile(backend, profile);
    gs.restore(&Default::default(), start);
    for packet in packets {
        gs.transfer(Path::Three, packet.as_bytes()).unwrap();
    }
    gs
}

/// The backends are reused from case to case, so anything that `load` fails to forget shows too.
fn assert_same(
    variants: &mut [Soft],
    profile: Profile,
    start: &Memory,
    packets: &[Packet],
    case: &str,
) {
    let mut plain = run(Plain::new(), profile, start, packets);
    let expected = plain.memory().unwrap();
    for soft in variants {
        if run(&mut *soft, profile, start, packets).memory().unwrap() != expected {
            let differs = |&count: &usize| {
                let packets = &packets[..count];
                run(&mut *soft, profile, start, packets).memory().unwrap()
                    != run(Plain::new(), profile, start, packets).memory().unwrap()
            };
            let first = (1..=packets.len()).find(differs);
            panic!("{case}, {profile}, {:?}: differs after {first:?} packets", soft.batch.workers);
        }
    }
}

/// Some seeds, each in one profile. Set `GLYPHSYNTH_SEEDS` to run that many, each in both.
fn seeds(usual: u64) -> Vec<(u64, Profile)> {
    match std::env::var("GLYPHSYNTH_SEEDS").map(|count| count.parse().unwrap()) {
        Ok(count) => {
            (0..count).flat_map(|seed| Profile::ALL.iter().map(move |&it| (seed, it))).collect()
        }
        Err(_) => (0..usual).map(|seed| (seed, Profile::ALL[seed as usize % 2])).collect(),
    }
}

fn random_programs(flavour: Flavour) {
    let mut variants = variants();
    for (seed, profile) in seeds(40) {
        let mut generator = Generator::new(flavour, seed);
        let start = generator.memory();
        let packets: Vec<_> = generator.take(100).collect();

        assert_same(&mut variants, profile, &start, &packets, &format!("seed {seed}"));
    }
}

#[test]
fn random_states_give_the_plain_paths_bits() {
    random_programs(Flavour::Wild);
}

#[test]
fn random_text_gives_the_plain_paths_bits() {
    random_programs(Flavour::Text);
}

/// A number below `limit`, from a linear congruential generator.
fn roll(seed: &mut u64, limit: u32) -> u32 {
    *seed = seed.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
    (*seed >> 33) as u32 % limit
}

#[test]
fn uploads_of_any_shape_and_cut_give_the_plain_paths_bits() {
    let (mut seed, mut variants) = (1, variants());
    let start = Generator::new(Flavour::Wild, 0).memory();
    for psm in Psm::ALL {
        let mut packet = Packet::new();
        for _ in 0..60 {
            let grid = [1, 2, 8, 32][roll(&mut seed, 4) as usize];
            let far = [100, 2048][usize::from(roll(&mut seed, 4) == 0)];
            let [x, y, width, height] =
                [far, far, 300, 80].map(|limit| roll(&mut seed, limit) / grid * grid);
            let (base, pitch) =
                (Block(roll(&mut seed, 16384) as u16), BufferWidth(roll(&mut seed, 8) as u8));
            packet.begin_upload(Buffer::new(base, pitch, psm), Rect::new(x, y, width, height));
            let mut data = &start.bytes()[roll(&mut seed, 4096) as usize..]
                [..(width * height * psm.bits() / 8) as usize];
            while !data.is_empty() {
                let (part, rest) =
                    data.split_at(data.len().min(16 + 16 * roll(&mut seed, 1000) as usize));
                packet.image(part);
                data = rest;
            }
        }
        assert_same(&mut variants, Profile::Ideal, &start, &[packet], psm.name());
    }
}

/// Fans, strips and lists whose corners come from a small grid, so that they fold, overlap and
/// make rectangles in every way. An additive blend counts how often each pixel is drawn.
#[test]
fn merged_triangles_cover_each_pixel_as_often_as_single_ones() {
    let (mut seed, mut packet) = (7, Packet::new());
    packet
        .set(Frame(0).with_fbw(BufferWidth(16)))
        .set(Scissor::around(Rect::new(0, 0, 1024, 1024)));
    packet.set(
        Alpha(0)
            .with_b(BlendColour::Zero)
            .with_c(BlendFactor::Fix)
            .with_d(BlendColour::Destination)
            .with_fix(0x80),
    );
    packet.set(Rgbaq::new(Rgba::new(1, 1, 1, 0), 1.0));
    for cell in 0..64 * 64 {
        let [xs, ys] = [cell % 64, cell / 64]
            .map(|at| [0; 4].map(|_| (at * 256 + roll(&mut seed, 32) * 8) as u16));
        let kind = [
            PrimKind::TriangleFan,
            PrimKind::TriangleFan,
            PrimKind::TriangleStrip,
            PrimKind::Triangle,
        ][cell as usize % 4];
        let corners: Vec<(usize, usize)> = match cell % 8 {
            0 => vec![
                (0, 0),
                (0, 1),
                (1, 1),
                (1, 0),
                (1, 2),
                (0, 2),
                (2, 2),
                (3, 2),
                (3, 0),
                (3, 1),
                (2, 1),
                (0, 1),
            ],
            1 | 4 => {
                let mut at = (0, 0);
                let mut step = |_| {
                    let to = roll(&mut seed, 3) as usize;
                    at = if roll(&mut seed, 2) == 0 { (to, at.1) } else { (at.0, to) };
                    at
                };
                (0..4 + cell / 8 % 14).map(&mut step).collect()
            }
            _ => {
                (0..6).map(|_| (roll(&mut seed, 2) as usize, roll(&mut seed, 2) as usize)).collect()
            }
        };
        packet.set(Prim(0).with_kind(kind).with_abe(true));
        for (x, y) in corners {
            packet.set(Xyz::at(xs[x], ys[y]));
        }
    }
    assert_same(&mut variants(), Profile::Ideal, &Memory::new(), &[packet], "triangles");
}

/// Coordinates of every magnitude, on primitives so thin that their planes run wild beside them.
#[test]
fn every_texel_that_a_wild_gradient_reads_is_decoded() {
    let (mut seed, mut packet) = (3, Packet::new());
    packet.set(Frame(0).with_fbw(BufferWidth(4))).set(Scissor::around(Rect::new(0, 0, 256, 256)));
    for cell in 0..32 * 32 {
        // Each primitive has a texture of its own, of which nothing is decoded yet.
        let texture = Buffer::new(Block(4096 + cell as u16), BufferWidth(1), Psm::Ct32);
        packet.set(Tex0(0).with_buffer(texture).with_tw(6).with_th(6).with_tfx(Tfx::Decal));
        packet
            .set(Clamp(roll(&mut seed, 2).into()))
            .set(Tex1(0).with_mmag(Filter::ALL[cell as usize / 4 % 2]));
        let kind = [PrimKind::Line, PrimKind::Triangle][cell as usize % 2];
        packet.set(Prim(0).with_kind(kind).with_tme(true));
        let (reach, magnitude) =
            ([3, 120][roll(&mut seed, 2) as usize], [0, 17][roll(&mut seed, 2) as usize]);
        for _ in 0..3 {
            let [s, t, q] = [0; 3].map(|_| (roll(&mut seed, 2001) as f32 - 1000.0) / 1000.0);
            let q = if cell % 4 < 2 { 1.0 } else { q + 0.9 };
            packet.set(Rgbaq(0).with_q(q)).set(St::at(s * (1 << magnitude) as f32, t));
            let [x, y] =
                [cell % 32, cell / 32].map(|at| (at * 128 + 6 + roll(&mut seed, reach)) as u16);
            packet.set(Xyz::at(x, y));
        }
    }
    let start = Generator::new(Flavour::Wild, 0).memory();
    assert_same(&mut variants(), Profile::Ideal, &start, &[packet], "gradients");
}

#[test]
fn a_clone_carries_on_with_the_jobs_that_were_waiting() {
    let mut generator = Generator::new(Flavour::Text, 5);
    let start = generator.memory();
    let packets: Vec<_> = generator.take(60).collect();
    let mut gs = Gs::new(Soft::new());
    gs.restore(&Default::default(), &start);
    for packet in &packets {
        gs.transfer(Path::Three, packet.as_bytes()).unwrap();
        gs.backend();
        gs = gs.clone();
    }
    assert!(
        gs.memory().unwrap()
            == run(Plain::new(), Profile::Ideal, &start, &packets).memory().unwrap()
    );
}
