//! The harder cases of coverage: meshes, slivers, far vertices, lines between pixels, and AA1.

use gs::reg::*;
use gs::{Psm, Rect, Rgba};
use judge::Tolerance;

use super::List;
use super::raster::{flat, shape};
use crate::art;
use crate::probe::*;

/// Only level edges have been measured, so a slanted one may be a few levels or pixels off.
const AA1_EDGES: Tolerance = Tolerance::new(4, 6);

pub(super) fn add(list: &mut List) {
    triangles(list);
    lines(list);
    queue(list);
    antialiasing(list);
}

fn jitter(n: u32, range: u32) -> i32 {
    (art::noise(11, n) % range) as i32
}

fn adding(p: &mut Probe) {
    p.set(Alpha(0).with_b(BlendColour::Zero).with_d(BlendColour::Destination));
}

fn triangles(list: &mut List) {
    list.later("raster-mesh", "A mesh added to the frame covers each pixel once.", |p| {
        adding(p);
        let corner = |x: u32, y: u32| {
            (
                16 + 120 * x as i32 + jitter(16 * y + x, 40),
                8 + 116 * y as i32 + jitter(340 + 16 * y + x, 32),
            )
        };
        for y in 0..4 {
            let strip = (0..9).flat_map(|x| [corner(x, y), corner(x, y + 1)]);
            shape(p, flat(PrimKind::TriangleStrip).with_abe(true), strip);
        }
    });
    list.later(
        "raster-triangle-orders",
        "One triangle, with its vertices in all six orders.",
        |p| {
            let orders = [[0, 1, 2], [0, 2, 1], [1, 0, 2], [1, 2, 0], [2, 0, 1], [2, 1, 0]];
            let placed = (0..).zip(orders).flat_map(|(n, order)| {
                let [left, top, ..] = edges(cell(n));
                order
                    .map(|corner| [(93, 11), (241, 130), (19, 235)][corner])
                    .map(|(x, y)| (left + x, top + y))
            });
            shape(p, flat(PrimKind::Triangle), placed);
        },
    );
    list.later(
        "raster-triangle-slivers",
        "Triangles thinner than a pixel, and some of no area.",
        |p| {
            let upright =
                (0..8).flat_map(|n| [(19 + 60 * n, 5), (20 + 62 * n, 9), (46 + 59 * n, 501)]);
            let level =
                (0..8).flat_map(|n| [(530, 20 + 50 * n), (533, 24 + 52 * n), (1013, 38 + 49 * n)]);
            let empty = [(544, 480), (800, 480), (992, 480), (560, 448), (560, 448), (720, 496)];
            shape(p, flat(PrimKind::Triangle), upright.chain(level).chain(empty));
        },
    );
    let mut beyond = |name, about, kind, points: &'static [(i32, i32)]| {
        list.later(name, about, move |p| {
            p.set(XyOffset(0).with_ofx(0x8000).with_ofy(0x8000));
            shape(p, flat(kind), points.iter().map(|(x, y)| (0x8000 + x, 0x8000 + y)));
        });
    };
    let about = "Triangles that start left of the frame and above it, between pixels.";
    let points = &[(-75, 37), (420, 141), (-29, 470), (500, -93), (990, -11), (711, 300)];
    beyond("raster-from-outside", about, PrimKind::Triangle, points);
    let about = "A corner of a triangle a thousand pixels across.";
    beyond(
        "raster-huge",
        about,
        PrimKind::Triangle,
        &[(-8001, -3003), (9005, 3907), (-7009, 9011)],
    );
    let about = "Sprites that reach past each side of the frame.";
    let points = &[
        (-160, 64),
        (128, 192),
        (256, -96),
        (512, 128),
        (896, 256),
        (4000, 384),
        (64, 400),
        (640, 4000),
    ];
    beyond("raster-sprites-outside", about, PrimKind::Sprite, points);
    list.later(
        "sample-from-outside",
        "A sprite that starts outside the frame keeps its texels.",
        |p| {
            p.lettered(Psm::Ct32, 32, 32);
            p.set(XyOffset(0).with_ofx(0x100).with_ofy(0x100));
            p.show(Rect::new(11, 9, 32, 32), (0, 0));
        },
    );
}

fn lines(list: &mut List) {
    list.later(
        "raster-line-slopes",
        "Lines in all eight octants, from the middle outwards.",
        |p| {
            let ends = [(29, 3), (25, 11), (9, 14), (2, 13)];
            let turned =
                [(1, 1), (-1, 1), (1, -1), (-1, -1)].into_iter().flat_map(|(across, down)| {
                    let at = move |(x, y): (i32, i32)| (512 + 16 * x * across, 256 + 16 * y * down);
                    ends.into_iter().flat_map(move |end| [at((0, 0)), at(end)])
                });
            shape(p, flat(PrimKind::Line), turned);
        },
    );
    list.later(
        "raster-line-ends",
        "A line draws a pixel when it leaves the diamond round it.",
        |p| {
            let line = |n: u32| {
                let [left, top, ..] = edges(tile(n));
                let ends = [
                    (16 + jitter(n, 16), 48 + jitter(40 + n, 16)),
                    (96 + jitter(80 + n, 16), 32 + jitter(120 + n, 48)),
                ];
                let ends = if n.is_multiple_of(2) { ends } else { [ends[1], ends[0]] };
                ends.map(|(a, b)| if n < 16 { (left + a, top + b) } else { (left + b, top + a) })
            };
            shape(p, flat(PrimKind::Line), (0..32).flat_map(line));
        },
    );
    list.later(
        "raster-lines-scissored",
        "The scissor cuts lines and points on all four sides.",
        |p| {
            p.set(Scissor::around(Rect::new(8, 6, 40, 20)));
            shape(
                p,
                flat(PrimKind::Line),
                [(0, 160), (1008, 160), (320, 0), (320, 496), (80, 16), (560, 496)],
            );
            let rim = [(7, 12), (8, 14), (47, 16), (48, 18), (30, 5), (32, 6), (38, 25), (40, 26)];
            shape(p, flat(PrimKind::Point), rim.map(|(x, y)| (16 * x, 16 * y)));
        },
    );
}

fn queue(list: &mut List) {
    list.later(
        "queue-xyz3",
        "XYZ3 skips a sprite, a line of a strip and a triangle of a fan.",
        |p| {
            let skipping = |p: &mut Probe, kind, skipped, points: &[(i32, i32)]| {
                p.set(flat(kind));
                for (n, &(x, y)) in (0..).zip(points) {
                    p.set(Rgbaq::new(art::colour(n), 1.0));
                    p.write(if n == skipped { Address::XYZ3 } else { Address::XYZ2 }, xy(x, y).0);
                }
            };
            skipping(p, PrimKind::Sprite, 1, &[(16, 16), (128, 128), (144, 144), (272, 272)]);
            skipping(p, PrimKind::LineStrip, 2, &[(32, 320), (256, 320), (256, 480), (32, 480)]);
            let fan = [(690, 251), (401, 41), (903, 25), (1001, 331), (701, 495), (391, 401)];
            skipping(p, PrimKind::TriangleFan, 3, &fan);
        },
    );
    list.later(
        "queue-outlasts-writes",
        "A strip goes on after other registers are written.",
        |p| {
            p.begin(flat(PrimKind::TriangleStrip).with_abe(true), art::colour(0));
            for n in 0..10 {
                p.set(Alpha::SOURCE_OVER.with_c(BlendFactor::Fix).with_fix(0x20 + 16 * n as u8));
                p.set(xy(19 + 107 * n, 21 + n % 2 * 451));
            }
        },
    );
    list.later("queue-long", "A strip of 5,000 triangles, of which the last ones show.", |p| {
        let far = (0..4994).map(|n| (2000 + n % 7, 2000 + n % 2 * 16));
        let near = (0..8).map(|n| (1005 - 135 * n, 35 + n % 2 * 420));
        shape(p, flat(PrimKind::TriangleStrip), far.chain(near));
    });
}

fn antialiasing(list: &mut List) {
    let green = Rgba::new(0x20, 0xE0, 0x40, 0x10);
    list.later(
        "aa1-inside",
        "Inside an AA1 triangle alpha is 0x80, unless ABE keeps its own.",
        move |p| {
            for (n, prim) in (0..).zip([Prim(0x03), Prim(0x83), Prim(0x43), Prim(0xC3)]) {
                p.set(Scissor::around(Rect::new(16 * n + 2, 2, 12, 28)))
                    .set(XyOffset(0x400_0000_0400));
                // The first of the two has no AA1, so that nothing else changes between them.
                for prim in [prim.with_aa1(false), prim] {
                    p.begin(prim, green);
                    p.set(xy(0, 0)).set(xy(8000, 0)).set(xy(0, 8000));
                }
            }
            p.set(Scissor::around(SCREEN)).set(XyOffset(0));
            p.reveal_alpha(Rect::new(0, 16, 64, 16));
        },
    );
    list.later("aa1-sprites", "AA1 does nothing to a sprite.", move |p| {
        p.begin(FLAT.with_aa1(true), green);
        p.corners(edges(cell(1)), 0);
    });
    list.later("aa1-triangles", "AA1 blends a pixel beside each side, by its coverage.", |p| {
        let points = [(37, 21), (455, 90), (130, 471), (990, 43), (517, 139), (811, 493)];
        shape(p, flat(PrimKind::Triangle).with_aa1(true), points);
    })
    .within(AA1_EDGES);
    list.later("aa1-lines", "An AA1 line shares each step between two pixels.", |p| {
        let ends = [
            (48, 52),
            (960, 52),
            (64, 112),
            (928, 304),
            (80, 176),
            (208, 464),
            (880, 448),
            (352, 384),
        ];
        shape(p, flat(PrimKind::Line).with_aa1(true), ends);
    })
    .within(AA1_EDGES);
}
