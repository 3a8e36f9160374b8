//! Which pixels a primitive covers, and how its colour varies.

use gs::reg::*;
use gs::{Block, Buffer, BufferWidth, Psm, Rect, Rgba};

use super::List;
use crate::art;
use crate::probe::*;
use judge::Tolerance;

/// A console keeps ten bits below a colour's gradient, and steps it several pixels at a time.
pub(super) const COLOUR_GRADIENT: Tolerance = Tolerance::new(3, 0);

type Point = (i32, i32);

pub(super) fn add(list: &mut List) {
    sprites(list);
    triangles(list);
    points_and_lines(list);
    windows(list);
}

/// Gives every vertex a colour of its own.
pub(super) fn shape(p: &mut Probe, prim: Prim, points: impl IntoIterator<Item = Point>) {
    p.set(prim);
    for (n, (x, y)) in (0..).zip(points) {
        p.set(Rgbaq::new(art::colour(n), 1.0)).set(xy(x, y));
    }
}

pub(super) fn flat(kind: PrimKind) -> Prim {
    Prim(0).with_kind(kind)
}

fn whole(points: &[Point]) -> impl Iterator<Item = Point> {
    points.iter().map(|(x, y)| (16 * x, 16 * y))
}

fn sprites(list: &mut List) {
    list.probe(
        "raster-sprites",
        "Sprites on whole pixels take their second vertex's colour.",
        |p| {
            shape(p, FLAT, whole(&[(2, 1), (21, 12), (17, 9), (40, 30), (45, 3), (46, 4)]));
        },
    );
    list.probe("raster-sprites-reversed", "Sprites given from each of their four corners.", |p| {
        let corners = [(2, 2), (13, 25), (29, 3), (18, 27), (34, 29), (45, 4), (61, 30), (50, 6)];
        shape(p, FLAT, whole(&corners));
    });
    list.probe("raster-edges-across", "Left and right edges at every sixteenth.", |p| {
        shape(p, FLAT, (0..16).flat_map(|n| [(64 + n, 32 * n), (320 + n, 32 * n + 32)]));
    });
    list.probe("raster-edges-down", "Top and bottom edges at every sixteenth.", |p| {
        shape(p, FLAT, (0..16).flat_map(|n| [(64 * n, 64 + n), (64 * n + 48, 320 + n)]));
    });
    list.probe("raster-sprite-slivers", "A sprite between two pixels draws nothing.", |p| {
        let sliver = |n| [(64 * n + 16 + n, 32), (64 * n + 21 + n, 400)];
        shape(p, FLAT, (0..16).flat_map(sliver));
    });
}

fn triangles(list: &mut List) {
    let loose = [(37, 21), (455, 90), (130, 471), (990, 43), (517, 139), (811, 493)];
    list.probe("raster-triangles", "Flat triangles of both windings, between pixels.", |p| {
        shape(p, flat(PrimKind::Triangle), loose);
    })
    .with_ties(1);
    list.probe("raster-gouraud", "Gouraud colours across two triangles.", |p| {
        shape(p, flat(PrimKind::Triangle).with_iip(true), loose);
    })
    .within(COLOUR_GRADIENT)
    .with_ties(1);
    list.probe(
        "raster-fill-rule",
        "Pixels on top and left edges are drawn; others are not.",
        |p| {
            let upright = [(2, 2), (14, 2), (2, 14), (30, 14), (18, 14), (30, 2)];
            let sloping = [(44, 2), (56, 14), (36, 18), (8, 18), (28, 28), (4, 26)];
            shape(p, flat(PrimKind::Triangle), whole(&[upright, sloping].concat()));
        },
    );
    list.probe("raster-strip", "A flat strip, whose colours are each last vertex's.", |p| {
        let zigzag = (0..8).map(|n| (25 + 135 * n, 35 + n % 2 * 420));
        shape(p, flat(PrimKind::TriangleStrip), zigzag);
    });
    list.probe("raster-fan", "A fan added to the frame, so that gaps and overlaps show.", |p| {
        let rim =
            [(24, 14), (8, 2), (24, 2), (50, 2), (50, 14), (40, 30), (24, 30), (8, 14), (8, 2)];
        p.set(Alpha(0).with_b(BlendColour::Zero).with_d(BlendColour::Destination));
        shape(p, flat(PrimKind::TriangleFan).with_abe(true), whole(&rim));
    });
}

fn points_and_lines(list: &mut List) {
    list.probe("raster-points", "Points on whole pixels.", |p| {
        shape(p, flat(PrimKind::Point), (0..15).map(|n| (32 + 64 * n, 16 * (1 + n * n % 29))));
    });
    list.probe("raster-points-between", "A point between pixels goes to the nearest.", |p| {
        let offsets = (0..16).filter(|&n| n != 8);
        shape(p, flat(PrimKind::Point), offsets.map(|n| (16 + 65 * n, 16 + 17 * n)));
    });
    list.probe("raster-lines", "Straight lines draw their first pixel and not their last.", |p| {
        let ends = [(2, 2), (30, 2), (30, 5), (2, 5), (40, 2), (40, 28), (4, 10), (22, 28)];
        shape(p, flat(PrimKind::Line), whole(&ends));
    });
    list.probe("raster-line-strip", "A line strip draws each joint once.", |p| {
        let joints = [(4, 4), (40, 4), (56, 20), (56, 28), (10, 28), (10, 12)];
        shape(p, flat(PrimKind::LineStrip), whole(&joints));
    });
}

fn windows(list: &mut List) {
    list.probe("raster-scissor", "All four bounds of the scissor are included.", |p| {
        p.set(Scissor::around(Rect::new(3, 5, 21, 14)));
        p.rect(SCREEN, art::colour(0));
        p.set(Scissor::around(Rect::new(30, 2, 25, 27)));
        shape(p, flat(PrimKind::Triangle), [(300, 7), (1010, 131), (520, 509)]);
    });
    list.probe(
        "raster-scissor-one-pixel",
        "A scissor whose bounds are equal leaves a pixel.",
        |p| {
            p.set(Scissor::around(Rect::new(9, 5, 1, 1)));
            p.rect(SCREEN, Rgba::new(255, 200, 0, 0x80));
        },
    );
    list.probe("raster-xyoffset", "XYOFFSET is subtracted, with its fraction.", |p| {
        for (n, (x, y)) in (0..).zip([(0x7000, 0x7900), (0x6E05, 0x7A0B), (0xE00C, 0x0103)]) {
            p.set(XyOffset(0).with_ofx(x as u16).with_ofy(y as u16));
            let corners = [(20, 30), (300, 100), (90, 470)];
            shape(p, flat(PrimKind::Triangle), corners.map(|at| (x + 330 * n + at.0, y + at.1)));
        }
    })
    .with_ties(6);
    list.probe("raster-scanmsk", "SCANMSK 2 skips even rows, and 3 odd ones.", |p| {
        p.lettered(Psm::Ct32, 32, 32);
        for (x, msk) in [(0, 2), (32, 3)] {
            p.set(ScanMsk(msk));
            p.show(Rect::new(x, 0, 32, 32), (0, 0));
        }
    });
    list.probe("raster-four-pages", "A sprite across the corner of four pages of a frame.", |p| {
        let area = Rect::new(0, 0, 96, 48);
        p.display(Buffer::new(Block(64), BufferWidth(3), Psm::Ct32), area);
        p.rect(area, BACKDROP);
        p.lettered(Psm::Ct32, 32, 16);
        p.show(Rect::new(50, 25, 32, 16), (0, 0));
    });
}
