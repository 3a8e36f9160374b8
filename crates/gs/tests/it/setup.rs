use gs::reg::*;
use gs::setup::Primitive;
use gs::{Packet, Profile};
use proptest::prelude::*;

use crate::{begin, prim, seeded, send};

pub(crate) fn set_up(profile: Profile, packet: &Packet) -> Vec<Primitive> {
    let primitives = send(profile, packet).into_backend().primitives;
    primitives.iter().filter_map(|(state, vertices)| Primitive::new(state, vertices)).collect()
}

fn covered(primitive: &Primitive) -> Vec<(u32, u32)> {
    primitive.bounds.pixels().filter(|&(x, y)| primitive.covers(x, y)).collect()
}

/// A primitive whose corners, in pixels, map one texel to a pixel from (0, 0) at pixel (10, 10).
fn one_to_one(profile: Profile, kind: PrimKind, corners: &[(u16, u16)]) -> Primitive {
    let mut packet = begin(prim(kind).with_tme(true).with_fst(true));
    for &(x, y) in corners {
        packet.set(Uv::at(x * 16, y * 16)).set(Xyz::at(x * 16 + 160, y * 16 + 160));
    }
    set_up(profile, &packet).remove(0)
}

/// The pixels, from (10, 10), at which U falls short, and those at which V does.
fn shortfalls(primitive: &Primitive) -> [Vec<(u32, u32)>; 2] {
    [0, 1].map(|axis| {
        let short = |&(x, y): &(u32, u32)| {
            let found = <[i32; 2]>::from(primitive.texture.at(x + 10, y + 10))[axis];
            let error = [x, y][axis] as i32 * 16 - found;
            assert!(error == 0 || error == 1);
            error == 1
        };
        covered(primitive).into_iter().map(|(x, y)| (x - 10, y - 10)).filter(short).collect()
    })
}

#[test]
fn console_triangles_fall_short_past_their_first_column_and_row() {
    let top_left = one_to_one(Profile::Console, PrimKind::Triangle, &[(0, 0), (3, 0), (0, 3)]);
    assert_eq!(shortfalls(&top_left), [[(1, 0), (2, 0), (1, 1)], [(0, 1), (1, 1), (0, 2)]]);
}

#[test]
fn the_bottom_right_half_of_a_console_rectangle_has_exact_v() {
    let half = one_to_one(Profile::Console, PrimKind::Triangle, &[(3, 0), (3, 3), (0, 3)]);
    assert_eq!(shortfalls(&half), [vec![(2, 1), (1, 2), (2, 2)], vec![]]);
}

#[test]
fn nothing_falls_short_in_the_ideal_profile_or_with_a_power_of_two_area() {
    for (profile, size) in [(Profile::Ideal, (12, 7)), (Profile::Console, (16, 4))] {
        let triangle = one_to_one(profile, PrimKind::Triangle, &[(0, 0), (size.0, 0), (0, size.1)]);
        let sprite = one_to_one(profile, PrimKind::Sprite, &[(0, 0), size]);
        assert_eq!([shortfalls(&triangle), shortfalls(&sprite)], <[[Vec<_>; 2]; 2]>::default());
    }
}

#[test]
fn a_console_sprite_whose_step_is_not_whole_sixteenths_is_exact() {
    let mut packet = begin(prim(PrimKind::Sprite).with_tme(true).with_fst(true));
    packet.set(Uv::at(0, 0)).set(Xyz::at(0, 0)).set(Uv::at(64, 192)).set(Xyz::at(192, 192));
    assert_eq!(set_up(Profile::Console, &packet)[0].texture.at(3, 3), (16, 47));
}

#[test]
fn a_console_keeps_fourteen_bits_of_s_below_the_largest_vertex() {
    // 1024 texels are 2^14 sixteenths, so S = 4 + 2^-13 is two sixteenths past a boundary.
    let u = |profile, kind, s: [f32; 3]| {
        let mut packet = begin(prim(kind).with_tme(true));
        packet.set(Tex0(0).with_tw(10));
        for (s, (x, y)) in s.into_iter().zip([(0, 0), (256, 256), (0, 256)]) {
            packet.set(St::at(s, 0.0)).set(Xyz::at(x, y));
        }
        set_up(profile, &packet)[0].texture.at(0, 0).0
    };
    let step = 2f32.powi(-13);
    assert_eq!(u(Profile::Ideal, PrimKind::Sprite, [4.0 + step; 3]), 65538);
    assert_eq!(u(Profile::Console, PrimKind::Sprite, [4.0 + step; 3]), 65536);
    assert_eq!(u(Profile::Console, PrimKind::Sprite, [1.0 + step, 1.0, 1.0]), 16386);
    assert_eq!(u(Profile::Console, PrimKind::Sprite, [1.0 + step, 4.0, 4.0]), 16384);
    assert_eq!(u(Profile::Console, PrimKind::Triangle, [1.0 + step, 4.0, 4.0]), 16384);
}

proptest! {
    #![proptest_config(seeded(500))]

    /// The planes against barycentric weights and a true division, on the largest triangles.
    #[test]
    fn triangles_interpolate_exactly(
        corners in any::<[(u16, u16, u32); 3]>(),
        grid in prop::sample::select(vec![1u16, 16, 4096]),
        offset: (u16, u16),
        pixels in prop::collection::vec((0u32..2048, 0u32..2048), 64),
    ) {
        let corners = corners.map(|(x, y, z)| (x / grid * grid, y / grid * grid, z));
        let offset = (offset.0 / 2 / grid * grid, offset.1 / 2 / grid * grid);
        let mut packet = begin(prim(PrimKind::Triangle));
        packet.set(XyOffset(0).with_ofx(offset.0).with_ofy(offset.1));
        corners.iter().for_each(|&(x, y, z)| _ = packet.set(Xyz::at(x, y).with_z(z)));
        let primitive = set_up(Profile::Ideal, &packet).pop();
        for (x, y) in pixels {
            let from_pixel = corners.map(|(cx, cy, _)| (
                i128::from(cx) - i128::from(offset.0) - i128::from(x) * 16,
                i128::from(cy) - i128::from(offset.1) - i128::from(y) * 16,
            ));
            let weights = [(1, 2), (2, 0), (0, 1)].map(|(a, b)| {
                from_pixel[a].0 * from_pixel[b].1 - from_pixel[b].0 * from_pixel[a].1
            });
            let total: i128 = weights.iter().sum();
            let least = weights.iter().map(|weight| weight * total.signum()).min().unwrap();
            let drawn = primitive.as_ref().filter(|primitive| primitive.covers(x, y));
            prop_assert!(least == 0 || drawn.is_some() == (least > 0));
            if let Some(primitive) = drawn {
                let sum: i128 = (0..3).map(|i| weights[i] * i128::from(corners[i].2)).sum();
                prop_assert_eq!(i128::from(primitive.z.at(x, y) as u32), sum / total);
            }
        }
    }

    #[test]
    fn a_line_has_one_pixel_for_each_step_and_never_overshoots_its_depths(
        ends in [(64u16..1024, 64u16..1024), (64u16..1024, 64u16..1024)],
        rising: bool,
    ) {
        let mut packet = begin(prim(PrimKind::Line));
        for ((x, y), z) in ends.into_iter().zip(if rising { [0, 1000] } else { [1000, 0] }) {
            packet.set(Xyz::at(x, y).with_z(z));
        }
        for line in set_up(Profile::Ideal, &packet) {
            let steep = ends[0].1.abs_diff(ends[1].1) > ends[0].0.abs_diff(ends[1].0);
            let mut steps: Vec<u32> = covered(&line).iter().map(|&(x, y)| if steep { y } else { x }).collect();
            steps.sort();
            let along = if steep { line.bounds.rows() } else { line.bounds.columns() };
            prop_assert!(steps.into_iter().eq(along));
            prop_assert!(covered(&line).iter().all(|&(x, y)| (0..=1000).contains(&line.z.at(x, y))));
        }
    }
}
