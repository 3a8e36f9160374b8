//! Which texels some primitives read, so that no more than those need be decoded.

use gs::reg::Filter;
use gs::{DrawState, Rect, Shape, Vertex};

use super::job::{Job, Mapping};
use super::wrapping::Wrapping;

/// Bounds on a coordinate that take in every texel, whatever the wrap mode.
const UNKNOWN: (i32, i32) = (-(3 << 29), 3 << 29);
/// Coordinates saturate from here on, in the console profile.
const LIMIT: i32 = 1 << 15;

/// Bounds on U and on V, in sixteenths of a texel of level 0.
#[derive(Clone, Copy)]
pub(super) struct Extent([(i32, i32); 2]);

impl Extent {
    #[inline(always)]
    pub(super) fn of_job(job: &Job) -> Self {
        let (first, last) = (
            (job.bounds.x, job.bounds.y),
            (job.bounds.columns().end - 1, job.bounds.rows().end - 1),
        );
        match &job.mapping {
            Mapping::Shifted([across, down]) | Mapping::Short([across, down], _) => {
                let short = i32::from(matches!(job.mapping, Mapping::Short(..)));
                let range = |first: u32, last: u32, shift: i32| {
                    (first as i32 * 16 + shift - short, last as i32 * 16 + shift)
                };
                Self([range(first.0, last.0, *across), range(first.1, last.1, *down)])
            }
            Mapping::Scaled(planes) => Self(planes.each_ref().map(|plane| {
                let (a, b) = (plane.at(first.0, first.1), plane.at(last.0, last.1));
                // A negative coordinate may be cut towards zero.
                Self::tame((a.min(b), a.max(b) + i32::from(a.max(b) < 0)))
            })),
        }
    }

    /// A pixel's coordinates lie between its vertices', except at the ends of lines and of AA1's
    /// edges. Unless it is to be `precise`, this takes in every texel.
    #[inline]
    pub(super) fn of_vertices(state: &DrawState, vertices: &[Vertex], precise: bool) -> Self {
        if !precise || state.shape() == Shape::Line || state.antialiases() {
            return Self([UNKNOWN; 2]);
        }
        if state.prim.fst() {
            let range = |of: fn(&Vertex) -> u16| {
                let values = vertices.iter().map(|vertex| i32::from(of(vertex)));
                values.fold((LIMIT, 0), |(least, most), at| (least.min(at - 1), most.max(at)))
            };
            return Self([range(|vertex| vertex.u), range(|vertex| vertex.v)]);
        }
        Self::of_quotients(state, vertices).unwrap_or(Self([UNKNOWN; 2]))
    }

    fn of_quotients(state: &DrawState, vertices: &[Vertex]) -> Option<Self> {
        let (mut least, mut most) = ([f32::MAX; 3], [f32::MIN; 2]);
        // As bits, so that what IEEE calls a NaN is the largest of all.
        let mut largest = 0;
        for (index, vertex) in vertices.iter().enumerate() {
            // A sprite has only its second vertex's Q.
            let q = vertices[index | usize::from(state.shape() == Shape::Sprite)].rgbaq.q();
            let words = [vertex.st.s(), vertex.st.t(), vertex.rgbaq.q()];
            largest = words.iter().fold(largest, |largest, word| word.abs().to_bits().max(largest));
            let values = [words[0] / q, words[1] / q, q];
            for (least, value) in least.iter_mut().zip(values) {
                *least = if value < *least { value } else { *least };
            }
            for (most, value) in most.iter_mut().zip(values) {
                *most = if value > *most { value } else { *most };
            }
        }
        // No profile's rounding moves S, T or Q by as much as this share of the least Q.
        let share = f32::from_bits(largest) / 1024.0 / least[2];
        let range = |axis: usize, log2: u8| {
            let size = (16u32 << log2) as f32;
            let margin = 2.0 * share * (1.0 + least[axis].abs().max(most[axis].abs()));
            Self::tame((
                ((least[axis] - margin) * size - 2.0) as i32,
                ((most[axis] + margin) * size + 2.0) as i32,
            ))
        };
        (least[2] > 1e-30 && share < 0.25)
            .then(|| Self([range(0, state.tex0.tw()), range(1, state.tex0.th())]))
    }

    fn tame((least, most): (i32, i32)) -> (i32, i32) {
        if -LIMIT < least && most < LIMIT { (least, most) } else { UNKNOWN }
    }

    /// Holds every texel that is read from `level`. With mipmaps, a bilinear `filter` may turn out
    /// to be nearest, whose texel is one of the same four.
    #[inline(always)]
    pub(super) fn texels(self, wraps: [Wrapping; 2], filter: Filter, level: u8) -> Rect {
        let columns = wraps[0].at_level(level).reach(self.unwrapped(0, filter, level));
        let rows = wraps[1].at_level(level).reach(self.unwrapped(1, filter, level));
        Rect::new(columns.start, rows.start, columns.end - columns.start, rows.end - rows.start)
    }

    /// Bounds on the texel columns or rows that are read, before wrapping.
    #[inline(always)]
    fn unwrapped(self, axis: usize, filter: Filter, level: u8) -> (i32, i32) {
        let (centre, taps) = if filter == Filter::Bilinear { (8, 1) } else { (0, 0) };
        let (least, most) = self.0[axis];
        let (least, most) = (least >> level, -(-most >> level));
        ((least - centre) >> 4, ((most - centre) >> 4) + taps)
    }
}

/// Whether a job's texels lie side by side as its pixels do.
#[inline(always)]
pub(super) fn is_block(job: &Job, across: Wrapping, filter: Filter) -> bool {
    matches!(job.mapping, Mapping::Shifted(_))
        && across.in_order(Extent::of_job(job).unwrapped(0, filter, 0))
}
