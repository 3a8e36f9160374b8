//! Samples outside the envelope, named by where they lie: on a joint, along a side, or within.

use std::collections::{BTreeMap, HashSet};

use gs::Rect;
use judge::distance;

use super::envelope::{Stray, Window, is_trusted};
use super::frame::Frame;
use super::layout::Joint;
use super::shift::{self, Shift};
use super::spot::Spot;
use crate::piece::{edges, overlap, shrunk};
use crate::sheet::Footing;
use crate::{Kind, Side};

/// Wrong samples that run along a side.
struct Line {
    /// In output pixels.
    length: u32,
    /// In native pixels.
    width: f32,
    levels: u8,
    /// The native pixels that it runs through.
    area: Rect,
}

impl Line {
    fn of(frame: &Frame<'_>, side: Side, strays: impl Iterator<Item = Stray>) -> Option<Self> {
        let mut by_depth: BTreeMap<u32, Vec<Stray>> = BTreeMap::new();
        strays.for_each(|stray| by_depth.entry(stray.at[side.axis()]).or_default().push(stray));
        let length = by_depth.values().map(Vec::len).max()?;
        // What is much shorter is the end of a line along another side.
        by_depth.retain(|_, strays| 2 * strays.len() > length);
        Some(Self {
            length: length as u32,
            width: by_depth.len() as f32 / frame.sheet.pixel_size()[side.axis()] as f32,
            levels: by_depth.values().flatten().map(|stray| stray.levels).max()?,
            area: bounds(frame, by_depth.values().flatten())?,
        })
    }

    fn spot(&self, kind: Kind, piece: usize, side: Side, place: String) -> Spot {
        let Self { length, width, levels, area } = *self;
        let text = format!("{place}, {width:.2} native pixels wide and up to {levels} levels off");
        let (amount, weight) = (f32::from(levels), f32::from(levels) * length as f32 * width);
        Spot { kind, piece, side: Some(side), amount, weight, focus: area, text }
    }
}

/// The native pixels that hold some strays.
fn bounds<'a>(frame: &Frame<'_>, strays: impl Iterator<Item = &'a Stray> + Clone) -> Option<Rect> {
    let n = frame.sheet.scale.get();
    let along = |axis: usize| strays.clone().map(move |stray| stray.at[axis] / n);
    let (x, y) = (along(0).min()?, along(1).min()?);
    Some(Rect::new(x, y, along(0).max()? + 1 - x, along(1).max()? + 1 - y))
}

/// Finds the seams, and marks the joints of each box that has one as accounted for.
pub(super) fn seams(frame: &mut Frame<'_>) -> Vec<Spot> {
    let layout = frame.layout;
    let found = |joint| Some((joint, seam(frame, joint, Shift::default())?));
    let mut found: Vec<(&Joint, Spot)> = layout.joints.iter().filter_map(found).collect();
    // What has been moved onto a joint looks like a seam until the move is allowed for.
    let (mut runs, mut tried) = (layout.runs.iter(), HashSet::new());
    while let Some(run) = runs.next().filter(|_| !found.is_empty()) {
        let shift = shift::measure(frame, &run.clone().collect::<Vec<_>>());
        if shift.is_flawed() && tried.insert(shift.whole) {
            found.retain(|(joint, _)| seam(frame, joint, shift).is_some());
        }
    }
    let spots: Vec<Spot> = found.into_iter().map(|(_, spot)| spot).collect();
    let seamed: HashSet<_> = spots.iter().map(|spot| layout.run(spot.piece)).collect();
    // A seam that text hides in part is still no flaw of the text's.
    let of_seamed_box = |joint: &&Joint| seamed.contains(&layout.run(joint.first));
    layout.joints.iter().filter(of_seamed_box).for_each(|joint| frame.explain(joint));
    spots
}

fn seam(frame: &Frame<'_>, joint: &Joint, shift: Shift) -> Option<Spot> {
    let Joint { first, second, side, .. } = *joint;
    let (piece, depth, along) = (frame.piece(first), frame.depth(), 1 - side.axis());
    let band = overlap(side.band(piece.area, depth, depth), frame.sheet.inner());
    let is_open = |&(x, y): &(u32, u32)| {
        joint.along.binary_search(&[x, y][along]).is_ok()
            && frame.owner(x, y).is_some_and(|owner| owner == first || owner == second)
    };
    let window = placed(frame, first, shift);
    let strays = band.pixels().filter(is_open).flat_map(|at| window.strays(frame, at));
    let line = Line::of(frame, side, strays)?;
    let open = side.band(piece.area, 0, 1);
    let open = overlap(open, band).pixels().filter(is_open).count() as u32;
    // Lines on either side of a tile that is wrong throughout are no seams.
    let is_sound = |piece| is_trusted(frame, piece) && wrong(frame, piece, shift).is_none();
    (2 * line.length >= open.max(2) * frame.sheet.scale.get()
        && is_sound(first)
        && is_sound(second))
    .then(|| {
        let other = if side == Side::Right { "on its right" } else { "below it" };
        line.spot(Kind::Seam, first, side, format!("a line parts {piece} from the one {other}"))
    })
}

/// The lines of foreign ink along a glyph's sides.
pub(super) fn bleed(frame: &Frame<'_>, index: usize, shift: Shift) -> Vec<Spot> {
    let piece = frame.piece(index);
    if piece.cell.is_none() || !piece.upright {
        return Vec::new();
    }
    let (window, ground) = (placed(frame, index, shift), frame.ground(index));
    // Ink that is missing is weighed elsewhere.
    let is_added = |&Stray { at: [x, y], .. }: &Stray| {
        distance(frame.actual.at(x, y), ground) > distance(frame.ideal.at(x, y), ground)
    };
    let on_side = |side: Side| {
        let across = edges(piece.area)[side.axis() + 2] - edges(piece.area)[side.axis()];
        let depth = (frame.depth()).min(across.div_ceil(2));
        let band = overlap(side.band(piece.area, frame.pitch(), depth), frame.sheet.inner());
        let pixels = || band.pixels().filter(|&(x, y)| frame.belongs(index, x, y));
        let line = Line::of(
            frame,
            side,
            pixels()
                .flat_map(|at| window.strays(frame, at))
                .filter(is_added)
                .filter(|&stray| !is_own_ink(frame, index, side, stray)),
        )?;
        let loose = pixels().any(|(x, y)| frame.sheet.footing(x, y) != Footing::Firm);
        let shortest = if loose { 4 } else { 2 } * frame.sheet.pixel_size()[1 - side.axis()];
        let place = format!("{piece} has a line at its {side}");
        (line.length >= shortest).then(|| line.spot(Kind::Bleed, index, side, place))
    };
    Side::ALL.into_iter().filter_map(on_side).collect()
}

/// Whether a stray only carries on the filter's slope at a glyph's side. Inset coordinates leave
/// the GS, and so the ideal, short of the last texel, which is still the glyph's own.
fn is_own_ink(frame: &Frame<'_>, piece: usize, side: Side, Stray { at, .. }: Stray) -> bool {
    let (area, axis) = (frame.sheet.enlarged(frame.piece(piece).area), side.axis());
    let (edges, size) = (edges(area), frame.sheet.pixel_size());
    let (last, before) = match side {
        Side::Left | Side::Top => (edges[axis], edges[axis] + frame.sheet.pitch[axis]),
        _ => (edges[axis + 2] - 1, edges[axis + 2] - 1 - frame.sheet.pitch[axis]),
    };
    let (n, colour) = (frame.sheet.scale.get(), frame.actual.at(at[0], at[1]));
    let tolerance = i32::from(frame.tolerance(at[0] / n, at[1] / n));
    let (along, half) = (at[1 - axis], size[1 - axis].div_ceil(2));
    let mut near =
        along.saturating_sub(half).max(edges[1 - axis])..(along + half + 1).min(edges[3 - axis]);
    near.any(|along| {
        let ideal = |depth| {
            if axis == 0 { frame.ideal.at(depth, along) } else { frame.ideal.at(along, depth) }
        };
        (0..3).all(|i| {
            let (from, step) = (
                i32::from(ideal(last)[i]),
                i32::from(ideal(last)[i]) - i32::from(ideal(before)[i]),
            );
            let to = from + step * n as i32;
            (from.min(to) - tolerance..=from.max(to) + tolerance).contains(&colour[i].into())
        })
    })
}

/// Wrong colours well within a piece, which not even a whole native pixel's move would explain.
pub(super) fn wrong(frame: &Frame<'_>, index: usize, shift: Shift) -> Option<Spot> {
    let piece = frame.piece(index);
    let core = overlap(shrunk(piece.area, frame.depth()), frame.sheet.inner());
    let window = Window::half(frame).doubled().also(shift.whole);
    let is_own = |&(x, y): &(u32, u32)| frame.differs(x, y) && frame.owner(x, y) == Some(index);
    // One stray for each native pixel that is mostly wrong, since thin things may come and go.
    let n = frame.sheet.scale.get();
    let most = (n * n / 2) as usize;
    let strays = core.pixels().filter(is_own).filter_map(|at| window.strays(frame, at).nth(most));
    let strays: Vec<Stray> = strays.take(1024).collect();
    let loose = strays
        .iter()
        .any(|Stray { at: [x, y], .. }| frame.sheet.footing(x / n, y / n) != Footing::Firm);
    let enough = if loose { (core.area() as usize / 16).clamp(4, 1024) } else { 2 };
    let levels =
        strays.iter().map(|stray| stray.levels).max().filter(|_| strays.len() >= enough)?;
    let [x, y] = strays[0].at.map(|at| at / n);
    Some(Spot {
        kind: Kind::Wrong,
        piece: index,
        side: None,
        amount: levels.into(),
        weight: f32::from(levels) * if piece.solid { 1.0 } else { 256.0 },
        focus: bounds(frame, strays.iter())?,
        text: format!("{piece} is up to {levels} levels off within, from {x},{y} on"),
    })
}

/// Half a native pixel from where the GS has a piece, its vertices have it, or the frame has it.
fn placed(frame: &Frame<'_>, piece: usize, shift: Shift) -> Window {
    let size = frame.sheet.pixel_size();
    let beyond_half =
        |axis: usize| (frame.piece(piece).lead[axis] - 0.5).max(0.0) * size[axis] as f32;
    Window::half(frame).also([0, 1].map(|axis| -beyond_half(axis).ceil() as i32)).also(shift.whole)
}
