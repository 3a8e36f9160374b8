//! No core scene may hang on a detail in which right emulators differ.

use gs::setup::{Edge, Primitive};
use gs::{DrawState, Profile, Shape, Vertex};
use gs_soft::{Clut, Plain, Stages};
use judge::compare;
use scene::Tier;
use suite::Case;

/// Their subject is which side a pixel falls on when it lies exactly on an edge.
const ABOUT_TIES: [&str; 2] = ["raster-fill-rule", "raster-fan"];

/// Moves every vertex up and left by 1/320 pixel, as PCSX2's GPU renderers do.
struct Nudge;

impl Stages for Nudge {
    fn set_up(&self, state: &DrawState, vertices: &[Vertex]) -> Option<Primitive> {
        let mut primitive = Primitive::new(state, vertices)?;
        let Primitive { colour, fog, texture, edges, .. } = &mut primitive;
        for plane in colour.iter_mut().chain([fog, &mut texture.u, &mut texture.v, &mut texture.q])
        {
            plane.at_origin += (plane.per_x + plane.per_y) / 320;
        }
        if state.shape() == Shape::Triangle && !state.prim.aa1() {
            edges.iter_mut().for_each(|edge| nudge_edge(edge, state, vertices));
        }
        Some(primitive)
    }
}

fn nudge_edge(edge: &mut Edge, state: &DrawState, vertices: &[Vertex]) {
    let (across, down) = (i64::from(edge.per_x), i64::from(edge.per_y));
    // The edge's own two vertices are the furthest out. Units are sixteenths, so 1/320 is 1/20.
    let height = |(x, y): (i32, i32)| across * i64::from(x) + down * i64::from(y);
    let on_edge = vertices.iter().map(|vertex| height(state.window(vertex))).min().unwrap();
    if across + down != 0 {
        edge.at_origin = (across + down - 20 * on_edge).div_euclid(320) as i32;
    }
}

fn core() -> impl Iterator<Item = &'static Case> {
    suite::all().iter().filter(|case| matches!(case.tier(), Tier::Core | Tier::First))
}

#[test]
fn a_nudge_of_the_vertices_fails_only_the_scenes_about_ties() {
    let (mut memory, mut failed) = (suite::unused_memory().clone(), Vec::new());
    for case in core() {
        let plain = Plain::resume(Nudge, memory, Clut::default());
        let gs = case.program().play(plain, Profile::Ideal).unwrap();
        // No scene reads what it has not written, so one memory serves them all.
        memory = gs.into_backend().into_memory();
        let actual = case.program().picture(&memory);
        if let Some(mismatch) = compare(case.expected(), &actual, case.tolerance()) {
            println!("{}: {mismatch}", case.name());
            failed.push(case.name());
        }
    }
    assert_eq!(failed, ABOUT_TIES);
}

/// An emulator that takes some console rules and not others lies between the two answers.
#[test]
fn the_two_profiles_are_within_the_tolerance_of_each_other() {
    let apart = core().chain(suite::random(0, 25)).filter_map(|case| {
        let [ideal, console] = case.answers() else { panic!("{} has two answers", case.name()) };
        Some(format!("{}: {}", case.name(), compare(ideal, console, case.tolerance())?))
    });
    assert_eq!(apart.collect::<Vec<_>>(), [""; 0]);
}
