//! Drawing many triangles as the one rectangle that they make.
//!
//! If triangles agree on every attribute at every pixel, all that matters is how many of them
//! cover each pixel. Count those that turn one way as +1 and the others as -1: shared edges cancel,
//! and the sum is 1 inside their outline and 0 outside. So where the outline is a rectangle,
//! drawing it once and each backward triangle twice does just what drawing them all would do.
//! A libpfont glyph's ten triangles become one rectangle, and a few more if the fan folds.

use gs::Vertex;

use super::job::{Flat, Job, Mapping, Piece, Setup};

type Point = (i32, i32);

/// The most triangles that are merged.
const MAX_TRIANGLES: usize = 14;

/// Turns some triangles from the start of `triangles` into pieces, and says how many: 0 if the first
/// is not flat with a shifted texture.
#[inline]
pub(super) fn merge(
    setup: &Setup<'_>,
    triangles: &[[Vertex; 3]],
    mut add: impl FnMut(Piece<'_>),
) -> usize {
    let first = &triangles[0];
    let (flat, Some(shift)) = (Flat::of(&first[2]), setup.shift(&first[2])) else { return 0 };
    let agrees = |vertex: &Vertex| Flat::of(vertex) == flat && setup.shift(vertex) == Some(shift);
    let walked = setup.may_fall_short(shift[0]) || setup.may_fall_short(shift[1]);
    if walked || !agrees(&first[0]) || !agrees(&first[1]) {
        return 0;
    }
    let place = |vertex: &Vertex| setup.state.window(vertex);
    let rectangle = |a, b| {
        let (bounds, mapping) = (setup.rectangle(a, b)?, Mapping::Shifted(shift));
        Some(Piece::Rectangle(Job { bounds, flat, mapping }))
    };
    let corners = |[a, b, c]: &[Vertex; 3]| [place(a), place(b), place(c)];

    // Two triangles, in any order of vertices, that cut a rectangle along one diagonal.
    if let Some(second) = triangles.get(1)
        && !triangles.get(2).is_some_and(|third| continues(second, third))
        && let Some([a, b]) = halves(corners(first), corners(second))
        && second.iter().all(agrees)
    {
        rectangle(a, b).into_iter().for_each(&mut add);
        return 2;
    }

    let mut outline = [(0, 0); MAX_TRIANGLES + 2];
    outline[..3].copy_from_slice(&corners(first));
    let mut count = 1;
    while let Some(next) = triangles.get(count).filter(|_| count < MAX_TRIANGLES)
        && continues(&triangles[count - 1], next)
        && agrees(&next[2])
    {
        outline[count + 2] = place(&next[2]);
        count += 1;
    }

    let Some(([a, b], turn)) = enclosed(&outline[..count + 2]) else {
        add(Piece::Triangles(&triangles[..count]));
        return count;
    };
    rectangle(a, b).into_iter().for_each(&mut add);
    for (vertices, rim) in triangles[..count].iter().zip(outline[1..].windows(2)) {
        if twice_area(outline[0], rim[0], rim[1]) * turn < 0 {
            add(Piece::Triangles(&[*vertices; 2]));
        }
    }
    count
}

/// Whether `next` follows `last` in a fan.
#[inline]
fn continues(last: &[Vertex; 3], next: &[Vertex; 3]) -> bool {
    next[0] == last[0] && next[1] == last[2]
}

#[inline]
fn twice_area(a: Point, b: Point, c: Point) -> i64 {
    i64::from(b.0 - a.0) * i64::from(c.1 - a.1) - i64::from(c.0 - a.0) * i64::from(b.1 - a.1)
}

/// Two opposite corners, if the triangles are the two halves of an upright rectangle.
#[inline]
fn halves(first: [Point; 3], second: [Point; 3]) -> Option<[Point; 2]> {
    let apex = *first.iter().find(|point| !second.contains(point))?;
    let opposite = *second.iter().find(|point| !first.contains(point))?;
    let diagonal = [(apex.0, opposite.1), (opposite.0, apex.1)];
    let shared = diagonal.iter().all(|end| first.contains(end) && second.contains(end));
    shared.then_some([apex, opposite])
}

/// If a closed outline winds once round an upright rectangle and round nothing else: two opposite
/// corners, and the sign of its area.
///
/// With upright edges only, the vertical ones settle that. So they must come down to one run up
/// and one run down, between the same two heights.
#[inline]
fn enclosed(outline: &[Point]) -> Option<([Point; 2], i64)> {
    // A fan that closes goes out along its first spoke and comes back along it.
    let closed = outline.len() > 3 && outline[1] == outline[outline.len() - 1];
    let outline = if closed { &outline[2..] } else { outline };
    // Each run is x, the first y and the last y. The outline may start in the middle of one.
    let (mut runs, mut count) = ([(0, 0, 0); 3], 0usize);
    let mut from = outline[outline.len() - 1];
    for &to in outline {
        if from.1 != to.1 {
            if from.0 != to.0 {
                return None;
            }
            if count == 0 || runs[count - 1].0 != to.0 {
                *runs.get_mut(count)? = (to.0, from.1, to.1);
                count += 1;
            }
            runs[count - 1].2 = to.1;
        }
        from = to;
    }
    let (x, top, bottom) = runs[1];
    let turn = i64::from((x - runs[0].0).signum() * (bottom - top).signum());
    let two_sides = count == 2 || (count == 3 && runs[2].0 == runs[0].0);
    (two_sides && turn != 0).then_some(([(runs[0].0, top), (x, bottom)], turn))
}
