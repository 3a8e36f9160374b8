//! Boxes made of tiles, as behind a line of dialogue.

use gs::reg::{Clamp, Filter, PrimKind};
use gs::{Psm, Rect, Rgba};

use super::atlas::Atlas;
use super::quad::{Convention, Quad};
use super::scene;
use crate::probe::{FLAT, NEUTRAL, Probe, tex0, texture};
use crate::scenes::List;

/// The one tile, in a texture that is otherwise clear.
const TILE: Rect = Rect::new(8, 8, 12, 14);
/// Translucent, so that tiles which overlap show as well as tiles which part.
const GLASS: Rgba = Rgba::new(0xC0, 0xC0, 0xC0, 0x60);

pub(super) fn add(list: &mut List) {
    use Convention::*;
    let sprites = Quad::each(PrimKind::Sprite, &[Edge, Centre, Offset, Short, Clamped]);
    for quad in sprites.chain(Quad::each(PrimKind::TriangleStrip, &[Centre])) {
        let (name, about) = quad.words();
        let about = format!("A translucent box of tiles, as {about}.");
        scene(list, &format!("box-{name}"), about, move |p| tiled(p, quad));
    }
    scene(
        list,
        "box-flat-short",
        "A box of flat sprites that end just past their last pixel.",
        |p| {
            p.begin(FLAT, NEUTRAL);
            places().for_each(|area| p.corners(Short.corners(area, TILE).0, 0));
        },
    );
    let about = "Letters with a region clamp, on a box of tiles with half a texel added.";
    scene(list, "box-under-letters", about, |p| {
        tiled(p, Quad::sprite(Centre, Filter::Nearest));
        Atlas::new(p, 0).write(p, Quad::sprite(Clamped, Filter::Nearest));
    });
    let about = "Letters with half a texel added, on a box of tiles with a region clamp.";
    scene(list, "packed-on-box", about, |p| {
        tiled(p, Quad::sprite(Clamped, Filter::Nearest));
        p.set(Clamp(0));
        Atlas::new(p, 0).write(p, Quad::sprite(Centre, Filter::Nearest));
    });
}

fn places() -> impl Iterator<Item = Rect> {
    let place = |(x, y)| Rect { x: 4 + x * TILE.width, y: 2 + y * TILE.height, ..TILE };
    Rect::new(0, 0, 10, 2).pixels().map(place)
}

fn tiled(p: &mut Probe, quad: Quad) {
    let texel = |x, y| if TILE.contains(x, y) { GLASS } else { Rgba { a: 0, ..GLASS } }.to_ct32();
    p.paint(texture(2, Psm::Ct32), Rect::new(0, 0, 32, 32), texel);
    p.set(tex0(texture(2, Psm::Ct32), 32, 32));
    places().for_each(|area| quad.draw(p, area, TILE));
}
