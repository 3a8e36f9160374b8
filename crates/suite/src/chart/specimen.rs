//! What is drawn in a cell: two halves of 8x4 pixels, each with a colour and a depth of its own.
//!
//! The numbers leave nothing to an interpolator's precision. Extents and areas are powers of two,
//! and the vertices lie a sixteenth of a pixel before the first pixel. With colours that change by
//! 8 levels a pixel and coordinates by 24 sixteenths, each pixel then falls half way between two
//! whole values. Texels are multiples of 16, so that no filter has anything to round.

use gs::Rgba;
use gs::reg::*;

use super::Swatch;
use crate::probe::{Probe, xy};

/// A cell's width and height.
pub(super) const SIDE: u32 = 8;
/// The texels that a cell samples each way, at most.
pub(super) const TEXELS: u32 = 13;
/// The depths of the halves.
pub(super) const DEPTHS: [u32; 2] = [0x3000, 0x5000];

/// Sixteenths of a pixel from a half's corner.
type Offset = (i32, i32);

/// Each run of vertices that needs an empty queue.
fn runs(kind: PrimKind) -> Vec<Vec<Offset>> {
    let [a, b, c, d] = [(0, 0), (128, 0), (0, 64), (128, 64)];
    let row = |y: i32| vec![(0, 1 + 16 * y), (128, 1 + 16 * y)];
    match kind {
        PrimKind::Point => vec![(0..8).map(|n| (1 + 16 * n, 1 + 16 * (n % 4))).collect()],
        PrimKind::Line => vec![[row(0), row(3)].concat()],
        PrimKind::LineStrip => [1, 49].map(|y| vec![(0, y), (64, y), (128, y)]).into(),
        PrimKind::Triangle => vec![vec![a, b, d, a, c, d]],
        PrimKind::TriangleStrip => vec![vec![a, b, c, d]],
        PrimKind::TriangleFan => vec![vec![a, b, d, c]],
        _ => vec![vec![a, d]],
    }
}

/// Draws at pixel (`x`, `y`), once the registers are set.
pub(super) fn draw(p: &mut Probe, swatch: &Swatch, (x, y): (u32, u32)) {
    let prim = swatch.prim();
    let chains = matches!(
        prim.kind(),
        PrimKind::LineStrip | PrimKind::TriangleStrip | PrimKind::TriangleFan
    );
    for (half, top) in [0, 64].into_iter().enumerate() {
        if prim.fge() {
            p.set(Fog(0).with_f(swatch.fog[half]));
        }
        for run in runs(prim.kind()) {
            if chains {
                p.set(prim);
            }
            for (across, down) in run {
                if prim.tme() {
                    coordinates(p, swatch, (across, top + down));
                }
                let q = if prim.fst() { 1.0 } else { swatch.q };
                p.set(Rgbaq::new(shade(swatch, half, (across, down)), q));
                let (x, y) = (16 * x as i32 - 1 + across, 16 * y as i32 - 1 + top + down);
                p.set(xy(x, y).with_z(if swatch.uses_depth() { DEPTHS[half] } else { 0 }));
            }
        }
    }
}

fn shade(swatch: &Swatch, half: usize, (across, down): Offset) -> Rgba {
    let (colour, prim) = (swatch.colours[half], swatch.prim());
    if prim.iip() && prim.tme() && swatch.tex0().tfx() != Tfx::Decal {
        // PCSX2 multiplies a texel by the colour's fraction too, so here there must be none.
        return Rgba { r: colour.r / 2 + across as u8, b: colour.b / 2 + down as u8, ..colour };
    }
    // The last corner has the colour itself.
    let (x, y) = (64 - across as u8 / 2, 32 - down as u8 / 2);
    let Rgba { r, g, b, a } = colour;
    Rgba::new(r.saturating_sub(x), g.saturating_add(x), b.saturating_sub(y), a.saturating_sub(x))
}

fn coordinates(p: &mut Probe, swatch: &Swatch, (across, down): Offset) {
    let at = |origin: u32, offset: i32| (16 * origin + 3 + 3 * offset as u32 / 2) << swatch.level;
    let (u, v) = (at(swatch.origin.0, across), at(swatch.origin.1, down));
    if swatch.prim().fst() {
        p.set(Uv::at(u as u16, v as u16));
    } else {
        let scaled = |at: u32, log2: u8| at as f32 / (16 << log2) as f32 * swatch.q;
        p.set(St::at(scaled(u, swatch.tex0().tw()), scaled(v, swatch.tex0().th())));
    }
}
