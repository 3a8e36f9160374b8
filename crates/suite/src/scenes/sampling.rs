//! Which texel a pixel samples.

use gs::Psm::Ct32;
use gs::Rect;
use gs::reg::*;

use super::{FILTER_ROUNDING, FILTERED_GRADIENT, List, NEAREST_GRADIENT};
use crate::probe::*;

/// A vertex's x and y, and its u and v, all in sixteenths.
type Corner = ([i32; 2], [i32; 2]);

pub(super) fn add(list: &mut List) {
    let mut probe = |name, about, draw: &dyn Fn(&mut Probe)| {
        list.probe(name, about, |p| {
            p.lettered(Ct32, 32, 32);
            draw(p);
        });
    };
    probe("sample-nearest-12", "A sprite 12 pixels each way, sampled inside its texels.", &|p| {
        p.show(Rect::new(0, 0, 12, 12), (2, 2));
    });
    probe("sample-nearest-offsets", "Every place inside a texel reads that texel.", &|p| {
        for (n, offset) in (0..).zip([1, 3, 5, 7, 9, 11, 13, 15]) {
            p.sprite(edges(cell(n)), moved(edges(LETTER), offset, 16 - offset));
        }
    });
    probe("sample-doubled", "Two pixels to a texel.", &|p| {
        p.sprite(edges(SCREEN), moved([0, 0, 512, 256], 4, 4));
    });
    probe("sample-halved", "Two texels to a pixel.", &|p| {
        p.sprite(edges(LETTER), moved([0, 0, 512, 512], 4, 4));
    });
    probe("sample-mirrored", "U, V or both run backwards.", &|p| {
        let mappings = [[508, 4, 252, 260], [4, 508, 260, 252], [508, 508, 252, 252]];
        (0..).zip(mappings).for_each(|(n, from)| p.sprite(edges(cell(n)), from));
    });
    probe("sample-from-each-corner", "Textured sprites given from each of their corners.", &|p| {
        for (n, order) in (0..).zip([[0, 1, 2, 3], [2, 1, 0, 3], [0, 3, 2, 1], [2, 3, 0, 1]]) {
            let (to, from) = (edges(cell(n)), moved(edges(cell(1)), 4, 4));
            p.sprite(order.map(|edge| to[edge]), order.map(|edge| from[edge]));
        }
    });
    probe("sample-between-pixels", "A sprite between pixels moves its texture with it.", &|p| {
        for (n, offset) in (0..).zip([2, 7, 13]) {
            let to = moved(edges(Rect { x: 20 * n, ..LETTER }), offset, 16 - offset);
            p.sprite(to, moved(edges(LETTER), 5, 5));
        }
    });
    probe("sample-scissored", "The scissor cuts a sprite without moving its texture.", &|p| {
        p.set(Scissor::around(Rect::new(5, 3, 20, 22)));
        p.show(Rect::new(0, 0, 32, 32), (0, 0));
    });
    probe("sample-st", "S / Q and T / Q, with Q = 1 and Q = 4.", &|p| {
        for (n, q) in [(0, 1.0), (1, 4.0)] {
            p.sprite_st(edges(cell(n)), moved(edges(cell(1)), 4, 4), 32, q);
        }
    });
    probe("sample-triangles", "Two triangles, sampled inside their texels.", &|p| {
        quad(p, rectangle([0, 0, 384, 320], [8, 8, 392, 328]));
    });
    gradients(list);
    boundaries(list);
}

fn rectangle(to: Edges, from: Edges) -> [Corner; 4] {
    [(0, 1), (2, 1), (0, 3), (2, 3)].map(|(x, y)| ([to[x], to[y]], [from[x], from[y]]))
}

fn quad(p: &mut Probe, corners: [Corner; 4]) {
    p.begin(TEXTURED.with_kind(PrimKind::TriangleStrip), NEUTRAL);
    for ([x, y], [u, v]) in corners {
        p.set(Uv::at(u as u16, v as u16)).set(xy(x, y));
    }
}

fn gradients(list: &mut List) {
    let filters =
        [("nearest", Tex1(0), NEAREST_GRADIENT), ("bilinear", BILINEAR, FILTERED_GRADIENT)];
    for (filter, tex1, tolerance) in filters {
        let mut probe = |name, about, draw: &dyn Fn(&mut Probe)| {
            list.probe(format!("sample-{name}-{filter}"), format!("{about}, {filter}."), |p| {
                p.lettered(Ct32, 32, 32);
                p.set(tex1);
                draw(p);
            })
            .within(tolerance)
            // The last row of the stretched sprite is all but on a boundary.
            .with_ties(if (name, filter) == ("stretched", "nearest") {
                53
            } else {
                0
            });
        };
        probe("stretched", "A sprite at a scale that is no power of two", &|p| {
            p.sprite(edges(Rect::new(1, 1, 53, 29)), [19, 23, 500, 430]);
        });
        probe("skewed", "Two skewed triangles", &|p| {
            let places = [[70, 11], [930, 75], [21, 433], [881, 497]];
            let texels = [[19, 21], [490, 21], [19, 300], [490, 300]];
            quad(p, std::array::from_fn(|n| (places[n], texels[n])));
        });
        probe("perspective", "A receding floor: S, T and Q are interpolated, then divided", &floor);
    }
}

fn floor(p: &mut Probe) {
    p.set(TEXTURED.with_kind(PrimKind::TriangleStrip).with_fst(false));
    let corners = [(275, 13, 0.5), (755, 13, 0.5), (35, 499, 1.0), (995, 499, 1.0)];
    for (n, (x, y, q)) in (0u8..).zip(corners) {
        let [s, t] = [n % 2, n / 2].map(|far| (0.0625 + 0.5 * f32::from(far)) * q);
        p.set(St::at(s, t)).set(Rgbaq::new(NEUTRAL, q)).set(xy(x, y));
    }
}

/// The only scenes that sample on texel boundaries.
fn boundaries(list: &mut List) {
    let sprite = |width, height, tex1: Tex1, offset| {
        move |p: &mut Probe| {
            p.lettered(Ct32, 32, 32);
            p.set(tex1);
            let to = edges(Rect::new(0, 0, width, height));
            p.sprite(to, moved(to, 32 + offset, 32 + offset));
        }
    };
    let sizes = [
        ("12", 12, 12, "A 12x12 sprite on texel boundaries repeats its first column and row."),
        ("12-across", 12, 16, "A 12x16 sprite on texel boundaries falls short in U alone."),
        ("12-down", 16, 12, "A 16x12 sprite on texel boundaries falls short in V alone."),
        ("16", 16, 16, "A 16x16 sprite on texel boundaries is exact."),
    ];
    for (name, width, height, about) in sizes {
        list.probe(format!("boundary-{name}"), about, sprite(width, height, Tex1(0), 0)).console();
    }
    let about = "A filtered 12x12 sprite on texel centres is a sixteenth short, and so soft.";
    let soft = sprite(12, 12, BILINEAR, 8);
    list.probe("boundary-12-bilinear", about, soft).console().within(FILTER_ROUNDING);
    list.probe("boundary-12-falling", "Falling coordinates on texel boundaries are exact.", |p| {
        p.lettered(Ct32, 32, 32);
        p.sprite([0, 0, 192, 192], [224, 224, 32, 32]);
    })
    .console();
    list.probe("boundary-12-triangles", "Two triangles on texel boundaries fall short.", |p| {
        p.lettered(Ct32, 32, 32);
        quad(p, rectangle([0, 0, 192, 192], [32, 32, 224, 224]));
    })
    .console();
}
