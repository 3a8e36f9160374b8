//! AA1's pixels and their coverage, against a walk along each edge.

use std::collections::BTreeMap;

use gs::Profile;
use gs::reg::*;
use proptest::prelude::*;

use crate::setup::set_up;
use crate::{begin, prim, seeded};

type Place = [i64; 2];
type Coverages = BTreeMap<Place, i64>;

/// The edge pixels of a primitive whose corners are in sixteenths.
fn edge_pixels(profile: Profile, prim: Prim, corners: &[Place]) -> Coverages {
    let mut packet = begin(prim);
    corners.iter().for_each(|&[x, y]| _ = packet.set(Xyz::at(x as u16, y as u16)));
    let mut pixels = Coverages::new();
    for part in set_up(profile, &packet).iter().flat_map(|primitive| primitive.parts()) {
        for (x, y) in part.spans().flat_map(|(y, columns)| columns.map(move |x| (x, y))) {
            let coverage = part.falloff.map_or(128, |falloff| falloff.coverage(x, y));
            assert_eq!(pixels.insert([x, y].map(i64::from), coverage.into()), None);
        }
    }
    pixels.retain(|_, coverage| *coverage < 128 || !prim.aa1());
    pixels
}

/// A line's major axis, and its minor coordinate at a major one, in pixels, as a fraction.
fn line_through(a: Place, b: Place) -> (usize, impl Fn(i64) -> (i64, i64)) {
    let major = usize::from((b[1] - a[1]).abs() > (b[0] - a[0]).abs());
    let (run, rise) = (b[major] - a[major], b[1 - major] - a[1 - major]);
    (major, move |at| {
        ((a[1 - major] * run + rise * (16 * at - a[major])) * run.signum(), 16 * run.abs())
    })
}

fn place(major: usize, along: i64, beside: i64) -> Place {
    if major == 0 { [along, beside] } else { [beside, along] }
}

fn corners<const N: usize>() -> impl Strategy<Value = [Place; N]> {
    let corners = prop::array::uniform([64i64..400, 64i64..400]);
    (corners, prop::sample::select(vec![1, 4, 16, 64])).prop_map(
        |(corners, grid): ([Place; N], i64)| corners.map(|at| at.map(|n| n / grid * grid)),
    )
}

#[test]
fn only_a_console_draws_the_column_left_of_an_upright_side() {
    let corners = [[81, 385], [95, 385], [81, 399]].map(|at| at.map(|n| 16 * n));
    let triangle = prim(PrimKind::Triangle).with_aa1(true);
    let console = edge_pixels(Profile::Console, triangle, &corners);
    assert!((385..=399).all(|y| console[&[80, y]] == 0) && console[&[85, 384]] == 0);
    assert_eq!(edge_pixels(Profile::Ideal, triangle, &corners).keys().next().unwrap()[0], 81);
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn a_line_shares_each_step_between_two_pixels([a, b] in corners()) {
        let (major, minor) = line_through(a, b);
        let mut expected = Coverages::new();
        for pixel in edge_pixels(Profile::Ideal, prim(PrimKind::Line), &[a, b]).into_keys() {
            let (exact, unit) = minor(pixel[major]);
            let beyond = exact - pixel[1 - major] * unit;
            let share = 0xFFFF * beyond.abs() / unit;
            let neighbour = pixel[1 - major] + if beyond < 0 { -1 } else { 1 };
            expected.insert(pixel, (0xFFFF - share) >> 9);
            expected.insert(place(major, pixel[major], neighbour), share >> 9);
        }
        prop_assert_eq!(edge_pixels(Profile::Ideal, prim(PrimKind::Line).with_aa1(true), &[a, b]), expected);
    }

    #[test]
    fn a_triangle_adds_the_first_pixel_outside_each_side([a, b, c] in corners()) {
        let turn = |a: Place, b: Place, c: Place| (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0]);
        prop_assume!(turn(a, b, c) != 0);
        let sides = if turn(a, b, c) > 0 { [(a, b), (b, c), (c, a)] } else { [(b, a), (a, c), (c, b)] };
        let inside = |(from, to): (Place, Place), pixel: Place| {
            let top_or_left = (to[1], from[0]) < (from[1], to[0]);
            turn(from, to, pixel.map(|n| 16 * n)) + i64::from(top_or_left) > 0
        };
        let mut expected = Coverages::new();
        for side @ (from, to) in sides {
            let range = |axis: usize| (from[axis].min(to[axis]) + 15) / 16 - 1..=from[axis].max(to[axis]) / 16 + 1;
            let (major, minor) = line_through(from, to);
            for (along, beside) in range(major).flat_map(|along| range(1 - major).map(move |beside| (along, beside))) {
                let pixel = place(major, along, beside);
                let next_to = [-1, 1].iter().any(|step| inside(side, place(major, along, beside + step)));
                if next_to && sides.iter().all(|&other| inside(other, pixel) == (other != side)) {
                    let (exact, unit) = minor(along);
                    expected.insert(pixel, (0xFFFF * (unit - (exact - beside * unit).abs()) / unit) >> 9);
                }
            }
        }
        let triangle = prim(PrimKind::Triangle).with_aa1(true);
        prop_assert_eq!(edge_pixels(Profile::Console, triangle, &[a, b, c]), expected);
    }
}
