//! Letters from an atlas whose cells touch, or have a gutter between them.

use gs::reg::{Filter, Prim, PrimKind, Rgbaq, Tex1};
use gs::{Psm, Rect, Rgba};

use super::quad::{Convention, Quad};
use super::{NIGHT, SCREEN, scene};
use crate::art;
use crate::probe::{BLENDED, NEUTRAL, Probe, edges, palette, tex0, texture, xy};
use crate::scenes::{FILTERED_GRADIENT, List};

/// A letter's ink reaches all four sides of its cell.
const CELL: (u32, u32) = (10, 14);
const LETTERS: &str = "ABFGKPRS";
const TEXT: &str = "FRAG PARKS";

pub(super) fn add(list: &mut List) {
    use Convention::*;
    let sprites = Quad::each(PrimKind::Sprite, &[Edge, Centre, Offset, Short, Inset, Clamped]);
    let strips = Quad::each(PrimKind::TriangleStrip, &[Centre, Offset, Short, Clamped]);
    for quad in sprites.chain(strips) {
        let (name, about) = quad.words();
        let about = format!("Letters from a tightly packed atlas, as {about}.");
        let case =
            scene(list, &format!("packed-{name}"), about, move |p| Atlas::new(p, 0).write(p, quad));
        if quad.convention == Inset {
            case.within(FILTERED_GRADIENT);
        }
    }
    for quad in Quad::each(PrimKind::Sprite, &[Centre, Offset]) {
        let (name, about) = quad.words();
        let about = format!("Letters from an atlas with gutters, as {about}.");
        scene(list, &format!("gutter-{name}"), about, move |p| Atlas::new(p, 2).write(p, quad));
    }
    for quad in Quad::each(PrimKind::Sprite, &[Centre]) {
        let (name, about) = quad.words();
        let about = format!("Letters with a clear margin of one texel, as {about}.");
        scene(list, &format!("margin-{name}"), about, move |p| {
            let grown = |it: Rect| Rect::new(it.x - 1, it.y - 1, it.width + 2, it.height + 2);
            Atlas::new(p, 2).letters().for_each(|(to, from)| quad.draw(p, grown(to), grown(from)));
        });
    }
    add_variations(list);
}

fn add_variations(list: &mut List) {
    let quad = Quad::sprite(Convention::Centre, Filter::Nearest);
    let about = "Mirrored letters from a tightly packed atlas, whose U falls from left to right.";
    scene(list, "packed-mirrored", about, |p| {
        for (area, cell) in Atlas::new(p, 0).letters() {
            let (to, [left, top, right, bottom]) = Convention::Centre.corners(area, cell);
            p.begin(BLENDED, NEUTRAL);
            p.mapped(to, [right - 16, top, left - 16, bottom]);
        }
    });
    let about = "Letters from a tightly packed atlas at twice their size, a quarter of a texel in.";
    scene(list, "packed-doubled", about, |p| {
        for (area, cell) in Atlas::new(p, 0).letters().take(4) {
            let area = Rect::new(2 * area.x, 2, 2 * area.width, 2 * area.height);
            let (to, from) = Convention::Edge.corners(area, cell);
            p.begin(BLENDED, NEUTRAL);
            p.mapped(to, from.map(|edge| edge + 4));
        }
    });
    let about = "Letters from a tightly packed atlas over a gradient of triangles at many depths.";
    scene(list, "packed-over-triangles", about, move |p| {
        p.set(Prim(0).with_kind(PrimKind::TriangleStrip).with_iip(true));
        for (n, x) in (0..).zip([0, 0, 40, 24, 72, 96, 128, 128]) {
            let colour = Rgba::new(0x10 + 12 * n as u8, 0x50 - 8 * n as u8, 0x30, 0x80);
            let vertex = xy(16 * x, 16 * 32 * (n % 2)).with_z(100 * n as u32);
            p.set(Rgbaq::new(colour, 1.0)).set(vertex);
        }
        Atlas::new(p, 0).write(p, quad);
    })
    .within(FILTERED_GRADIENT);
    let about = "Letters from a tightly packed atlas, drawn off screen and copied in columns.";
    scene(list, "packed-off-screen", about, move |p| {
        let hidden = texture(1, Psm::Ct32);
        p.off_screen(hidden, |p| {
            p.rect(SCREEN, NIGHT);
            Atlas::new(p, 0).write(p, quad);
        });
        p.set(tex0(hidden, SCREEN.width, SCREEN.height)).set(Tex1(0));
        for x in SCREEN.columns().step_by(32) {
            let column = edges(Rect { x, width: 32, ..SCREEN });
            p.sprite(column, column);
        }
    });
}

/// White letters in PSMT4, with more letters all around those that are used.
#[derive(Clone, Copy)]
pub(super) struct Atlas {
    /// From one cell to the next.
    pitch: (u32, u32),
}

impl Atlas {
    /// Uploads and selects an atlas with `gutter` clear texels between its cells.
    pub(super) fn new(p: &mut Probe, gutter: u32) -> Self {
        let pitch = (CELL.0 + gutter, CELL.1 + gutter);
        let white = |index: u32| Rgba::new(255, 255, 255, if index == 0 { 0 } else { 0x80 });
        let entries: Vec<u32> = (0..16).map(|index| white(index).to_ct32()).collect();
        p.upload_palette(palette(0), Psm::Ct32, &entries);
        p.paint(texture(0, Psm::T4), Rect::new(0, 0, 128, 64), |x, y| {
            let (letter, x, y) = (x / pitch.0 + 3 * (y / pitch.1), x % pitch.0, y % pitch.1);
            15 * u32::from(x < CELL.0 && y < CELL.1 && art::is_ink(letter + 4, x + 3, y + 1))
        });
        p.set(tex0(texture(0, Psm::T4), 128, 64));
        Self { pitch }
    }

    /// Each letter's place on the screen, and its cell.
    fn letters(self) -> impl Iterator<Item = (Rect, Rect)> {
        (0..).zip(TEXT.chars()).filter_map(move |(place, letter)| {
            let column = 1 + LETTERS.find(letter)? as u32;
            let cell = Rect::new(column * self.pitch.0, self.pitch.1, CELL.0, CELL.1);
            Some((Rect { x: 5 + 12 * place, y: 9, ..cell }, cell))
        })
    }

    pub(super) fn write(self, p: &mut Probe, quad: Quad) {
        self.letters().for_each(|(area, cell)| quad.draw(p, area, cell));
    }
}
