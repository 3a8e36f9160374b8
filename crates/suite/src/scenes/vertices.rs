//! Every bit of the vertex registers.

use gs::Psm::*;
use gs::reg::*;
use gs::{Buffer, BufferWidth, Rect, Rgba};

use super::List;
use crate::art;
use crate::probe::*;

const KICKS: [Address; 4] = [Address::XYZ2, Address::XYZ3, Address::XYZF2, Address::XYZF3];
const TRIANGLES: Prim = Prim(3);

pub(super) fn add(list: &mut List) {
    for kick in KICKS {
        let name = |what| format!("vertex-{}-{what}", kick.to_string().to_lowercase());
        let about = format!("Edges at every sixteenth, and every bit of X and Y, through {kick}.");
        list.later(name("place"), about, move |p| places(p, kick));
        let about = format!("Depths on either side of each power of two, through {kick}.");
        list.later(name("depth"), about, move |p| depths(p, kick));
    }
    for source in [Address::FOG, Address::XYZF2, Address::XYZF3] {
        let name = format!("vertex-{}-f", source.to_string().to_lowercase());
        list.later(name, format!("Every bit of F, through {source}."), move |p| fog(p, source));
    }
    list.later("vertex-colour", "Every bit of R, G, B and A; alpha is below.", |p| {
        for n in 0..32 {
            let bits = [0x55AA_55AA, 0xAA55_AA55, 0, u32::MAX, 0x807F_807F, 0x7F80_7F80];
            let bits = bits.get(n as usize % 16).copied().unwrap_or(art::noise(6, n % 16));
            p.rect(tile(n), Rgba::from_ct32(bits));
        }
        p.reveal_alpha(Rect::new(0, 16, 64, 16));
    });
    list.later("vertex-uv", "Every bit of U and V, on a filtered 1024x1024 texture.", |p| {
        far_texels(p, &[0x1555, 0x2AAA, 0x3F0F, 0x00F0], |p, to, from| p.sprite(to, from));
    });
    list.later("vertex-st", "The signs of S and T, and the 14 bits that a console keeps.", |p| {
        let starts = [0x5555, 0x6AAA, -0x1555, -0x6AAA];
        far_texels(p, &starts, |p, to, from| p.sprite_st(to, from, 1024, 1.0));
    });
    list.later("vertex-q", "The sign of Q, and each bit that moves a sample half a texel.", q_bits);
    list.later(
        "vertex-second",
        "A sprite's alpha, depth, fog and Q are its second vertex's.",
        second,
    );
}

/// The first two vertices go through `kick`, and the third through its twin that draws.
fn triangle(p: &mut Probe, kick: Address, points: [(i32, i32); 3], z: u32, f: u8) {
    for (n, (x, y)) in points.into_iter().enumerate() {
        let xyz = xy(x, y).with_z(z);
        let has_fog = matches!(kick, Address::XYZF2 | Address::XYZF3);
        let address = if n == 2 { Address(kick.0 & 7) } else { kick };
        p.write(address, if has_fog { Xyzf(xyz.0).with_f(f).0 } else { xyz.0 });
    }
}

/// A triangle with a pixel exactly on its first vertex, where the others count for nothing.
fn wedge(area: Rect) -> [(i32, i32); 3] {
    let [left, top, right, bottom] = edges(area);
    [(left, top), (left, bottom), (right - 16, top)]
}

fn places(p: &mut Probe, kick: Address) {
    for n in 0..32 {
        let offset = [0x5550, 0xAAA0][n as usize % 2];
        p.set(XyOffset(0).with_ofx(offset as u16).with_ofy(offset as u16));
        p.begin(TRIANGLES, art::colour(n));
        let ([left, top, ..], fraction) = (moved(edges(tile(n)), offset, offset), n as i32 % 16);
        let points = [(fraction, 5), (fraction, 120), (117, 37)];
        let points =
            points.map(|(a, b)| if n < 16 { (left + a, top + b) } else { (left + b, top + a) });
        triangle(p, kick, points, 0, 0);
    }
}

fn depths(p: &mut Probe, kick: Address) {
    let bits = if matches!(kick, Address::XYZF2 | Address::XYZF3) { 24 } else { 32 };
    p.set(Zbuf(0).with_zbp(DEPTH));
    for (n, half) in (0..bits).flat_map(|n| [(n, 0), (n, 1)]) {
        let area = Rect { y: tile(n).y + 4 * half, height: 4, ..tile(n) };
        p.set(NO_TESTS);
        p.rect_at(area, BACKDROP, (1 << n) - 1 + half);
        // The upper triangle is just in front, and the lower just behind.
        p.set(NO_TESTS.with_ztst([DepthTest::Greater, DepthTest::GEqual][half as usize]));
        p.begin(TRIANGLES, art::colour(n));
        triangle(p, kick, wedge(area), (1 << n) - half, 0);
    }
}

fn fog(p: &mut Probe, source: Address) {
    p.paint(texture(0, Ct32), Rect::new(0, 0, 8, 8), |_, _| 0x8040_C0FF);
    p.set(tex0(texture(0, Ct32), 8, 8)).set(FogCol(0)).set(Uv::at(8, 8));
    p.begin(TEXTURED.with_kind(PrimKind::Triangle).with_fge(true), NEUTRAL);
    for (n, f) in (0..).zip([0x55, 0xAA, 0xFF, 0x0F, 0xF0, 0x33, 0xCC, 0x80]) {
        // A vertex with an F of its own must not take FOG's.
        p.set(Fog(0).with_f(if source == Address::FOG { f } else { !f }));
        let kick = if source == Address::FOG { Address::XYZ2 } else { source };
        triangle(p, kick, wedge(cell(n)), 0, f);
    }
}

/// A texture of which only the parts that are sampled get uploaded.
fn large(p: &mut Probe) -> Buffer {
    let buffer = Buffer { width: BufferWidth(16), ..texture(0, Ct16) };
    p.set(tex0(buffer, 1024, 1024));
    buffer
}

/// Draws from each of `starts`, in sixteenths: along U in the upper cells and V in the lower.
fn far_texels(p: &mut Probe, starts: &[i32], draw: fn(&mut Probe, Edges, Edges)) {
    let buffer = large(p);
    p.set(BILINEAR);
    for (n, &start) in (0..).zip(starts.iter().chain(starts)) {
        let (u, v) = if n < 4 { (start, 24) } else { (24, start) };
        let [x, y] = [u, v].map(|at| (((at - 8) >> 4) & 1023) as u32);
        let seed = 8 * start.unsigned_abs() + n;
        p.paint(buffer, Rect::new(x, y, 10, 10), |x, y| art::coarse_texel(Ct16, seed, x, y));
        let to = edges(Rect { width: 8, height: 8, ..cell(n) });
        draw(p, to, [u, v, u + 128, v + 128]);
    }
}

fn q_bits(p: &mut Probe) {
    let buffer = large(p);
    p.paint(buffer, Rect::new(0, 0, 1024, 1), |x, _| art::noise(8, x));
    p.set(TEXTURED.with_fst(false));
    let with_bit = (11..23).map(|bit| (f32::from_bits(1f32.to_bits() | 1 << bit), 0.75));
    for (n, (q, fraction)) in (0..).zip(with_bit.chain([(1.0, 0.25), (-1.0, 0.5), (-2.0, 0.5)])) {
        let u = (2000.0 / q.abs().clamp(1.0, 1.5)).floor() + fraction;
        p.set(St::at(u / 1024.0 * q, q / 2048.0)).set(Rgbaq::new(NEUTRAL, q));
        p.corners(edges(tile(n)), 0);
    }
}

fn second(p: &mut Probe) {
    p.set(Zbuf(0).with_zbp(DEPTH));
    p.rect_at(SCREEN, BACKDROP, 100);
    let tex0 = p.lettered(Ct32, 16, 16);
    p.set(tex0.with_tcc(false)).set(FogCol(0)).set(NO_TESTS.with_ztst(DepthTest::GEqual));
    p.set(BLENDED.with_fst(false).with_fge(true));
    let right = (0x80, 200, 0x80, 2.0);
    let firsts = [
        (0x10, 200, 0x80, 2.0),
        (0x80, 50, 0x80, 2.0),
        (0x80, 200, 0x10, 2.0),
        (0x80, 200, 0x80, 1.0),
    ];
    for (n, first) in (0..).zip(firsts) {
        let [left, top, end, bottom] = edges(cell(n));
        for ((a, z, f, q), st, (x, y)) in [(first, 1.0, (left, top)), (right, 65.0, (end, bottom))]
        {
            p.set(St::at(st / 32.0, st / 32.0)).set(Rgbaq::new(Rgba { a, ..NEUTRAL }, q));
            p.set(Xyzf(xy(x, y).0).with_z(z).with_f(f));
        }
    }
}
