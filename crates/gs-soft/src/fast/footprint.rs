//! Which texels a job reads, so that no more than those need be decoded.

use std::ops::Range;

use gs::reg::Filter;
use gs::setup::{Coordinates, Plane};
use gs::{Profile, Rect};

use super::job::{Job, Mapping};
use super::wrapping::limit;

/// Bounds on a coordinate that take in every texel, whatever the wrap mode.
const UNKNOWN: (i32, i32) = (-(3 << 29), 3 << 29);

impl Job {
    /// Holds every texel that the job's pixels read.
    #[inline]
    pub(super) fn footprint(&self, filter: Filter, profile: Profile) -> Rect {
        let columns = self.wraps[0].reach(self.texels(0, filter, profile));
        let rows = self.wraps[1].reach(self.texels(1, filter, profile));
        Rect::new(columns.start, rows.start, columns.end - columns.start, rows.end - rows.start)
    }

    /// Whether the job is a whole rectangle whose texels lie side by side as its pixels do.
    #[inline(always)]
    pub(super) fn is_block(&self, filter: Filter) -> bool {
        self.edges.is_none()
            && matches!(self.mapping, Mapping::Shifted(_))
            && self.wraps[0].in_order(self.texels(0, filter, Profile::Ideal))
    }

    /// Bounds on the texel columns or rows that are read, before wrapping.
    #[inline(always)]
    fn texels(&self, axis: usize, filter: Filter, profile: Profile) -> (i32, i32) {
        let (centre, taps) = if filter == Filter::Bilinear { (8, 1) } else { (0, 0) };
        let (least, most) = match self.mapping {
            Mapping::Shifted(shift) => {
                let pixels = if axis == 0 { self.bounds.columns() } else { self.bounds.rows() };
                let at = |pixel: u32| pixel as i32 * 16 + shift[axis] - centre;
                (at(pixels.start), at(pixels.end - 1))
            }
            _ => {
                let ((least, most), limit) =
                    (self.extremes(axis).unwrap_or(UNKNOWN), limit(profile).unwrap_or(i32::MAX));
                (
                    (least - centre).clamp(-limit, limit - 1),
                    (most - centre).clamp(-limit, limit - 1),
                )
            }
        };
        (least >> 4, (most >> 4) + taps)
    }

    /// Bounds on U or on V, unless they are too wild to tell.
    fn extremes(&self, axis: usize) -> Option<(i32, i32)> {
        let texture = &self.primitive.as_ref()?.texture;
        let (least, most) = self.range([&texture.u, &texture.v][axis])?;
        let Some(shift) = texture.perspective else { return Some((least, most)) };
        let (near, far) = self.range(&texture.q).filter(|&(least, _)| least > 0)?;
        let divide = |dividend: i32, q: i32| {
            let limit = i64::from(Coordinates::LIMIT);
            (i64::from(dividend) << shift).div_euclid(q.into()).clamp(-limit, limit) as i32
        };
        Some((
            divide(least, near).min(divide(least, far)),
            divide(most, near).max(divide(most, far)),
        ))
    }

    /// A plane's least and greatest values, which lie at corners of the bounds. Far outside a thin
    /// triangle or a short line they can be too large to use.
    fn range(&self, plane: &Plane) -> Option<(i32, i32)> {
        let ends = |step: i128, pixels: Range<u32>| {
            let (first, last) =
                (step * i128::from(pixels.start), step * i128::from(pixels.end - 1));
            (first.min(last), first.max(last))
        };
        let (across, down) =
            (ends(plane.per_x, self.bounds.columns()), ends(plane.per_y, self.bounds.rows()));
        let value = |offset: i128| {
            let value = (plane.at_origin + offset) >> Plane::FRACTION_BITS;
            (value.abs() <= UNKNOWN.1.into()).then_some(value as i32)
        };
        value(across.0 + down.0).zip(value(across.1 + down.1))
    }
}
