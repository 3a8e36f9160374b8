//! Mutated set-up: which pixels a primitive covers, and which vertex gives what.

use gs::reg::{ScanMsk, St};
use gs::setup::Primitive;
use gs::{DrawState, Shape, Vertex};

use super::Changes;
use crate::catalogue::Rule::*;

pub(super) fn mutate_attributes(changes: &Changes, state: &mut DrawState) {
    let (prim, is_sprite) = (state.prim, state.shape() == Shape::Sprite);
    if changes.has(ScanmskSparesFlat) && is_sprite && !prim.tme() && !prim.abe() {
        state.scanmsk = ScanMsk(0);
    }
    if changes.has(Aa1OnSprites) && is_sprite && prim.aa1() {
        state.prim = prim.with_abe(true);
    }
    if changes.has(SmallUnfiltered) && state.tex0.tw().min(state.tex0.th()) < 3 {
        state.tex1 = state.tex1.with_mmag(gs::reg::Filter::Nearest);
    }
}

pub(super) fn set_up(changes: &Changes, state: &DrawState, given: &[Vertex]) -> Option<Primitive> {
    let (mut vertices, shape) = (given.to_vec(), state.shape());
    for vertex in &mut vertices {
        share(changes, state, vertex, given[0], given[given.len() - 1]);
        shift(changes, state, vertex);
    }
    if shape == Shape::Line && changes.has(LineBackwards) {
        (vertices[0].xyz, vertices[1].xyz) = (vertices[1].xyz, vertices[0].xyz);
    }
    if let [a, b, c] = given
        && changes.has(OneWinding)
    {
        let [a, b, c] = [a, b, c].map(|at| (i64::from(at.xyz.x()), i64::from(at.xyz.y())));
        if (b.0 - a.0) * (c.1 - a.1) < (c.0 - a.0) * (b.1 - a.1) {
            return None;
        }
    }
    let mut primitive = Primitive::new(state, &vertices)?;
    if shape == Shape::Triangle {
        let grows =
            i32::from(changes.has(EdgesAllInside)) - i32::from(changes.has(EdgesAllOutside));
        primitive.edges.iter_mut().for_each(|edge| edge.at_origin += grows);
    }
    Some(primitive)
}

/// Gives a vertex attributes of the primitive's first or last one.
fn share(changes: &Changes, state: &DrawState, vertex: &mut Vertex, first: Vertex, last: Vertex) {
    let (is_sprite, is_flat) = (state.shape() == Shape::Sprite, !state.prim.iip());
    let Vertex { rgbaq, xyz, f, st, .. } = vertex;
    if changes.has(FirstVertexColour) && is_flat && !is_sprite {
        *rgbaq = first.rgbaq.with_q(rgbaq.q());
    }
    if changes.has(FlatAlpha) {
        *rgbaq = rgbaq.with_a(last.rgbaq.a());
    }
    if changes.has(FlatFog) && is_flat {
        *f = last.f;
    }
    if changes.has(FlatDepth) {
        *xyz = xyz.with_z(last.xyz.z());
    }
    if changes.has(NoPerspective) && state.shape() == Shape::Triangle {
        (*st, *rgbaq) = (St::at(st.s() / rgbaq.q(), st.t() / rgbaq.q()), rgbaq.with_q(1.0));
    }
    if is_sprite {
        let from = |rule| if changes.has(rule) { first } else { last };
        *rgbaq =
            rgbaq.with_a(from(SpriteFirstAlpha).rgbaq.a()).with_q(from(SpriteFirstQ).rgbaq.q());
        (*xyz, *f) = (xyz.with_z(from(SpriteFirstDepth).xyz.z()), from(SpriteFirstFog).f);
    }
}

/// Moves a vertex, in any of its three directions.
fn shift(changes: &Changes, state: &DrawState, vertex: &mut Vertex) {
    let (shape, (x, y)) = (state.shape(), state.window(vertex));
    let step = |at: i32| match shape {
        _ if at < 0 && changes.has(NegativeClamped) => -at,
        _ if at < 0 && changes.has(NegativeTruncated) => -at % 16,
        Shape::Sprite if changes.has(SpriteRounds) => ((at + 8) & !15) - at,
        Shape::Point if changes.has(PointTruncates) => -(at & 15),
        _ => 0,
    };
    let moved = |at: u16, step: i32| at.saturating_add_signed(step as i16);
    let mut z = vertex.xyz.z();
    if changes.has(FloatDepth) {
        z = z as f32 as u32;
    }
    if changes.has(TriangleDepthLow) && shape == Shape::Triangle {
        z = z.saturating_sub(1);
    }
    let xyz = vertex.xyz;
    vertex.xyz = xyz.with_x(moved(xyz.x(), step(x))).with_y(moved(xyz.y(), step(y))).with_z(z);
}
