//! Set-up for the kernel. Most text is flat and one texel to a pixel, and needs no division.

use std::ops::Range;

use gs::reg::{Filter, Wrap};
use gs::setup::{Edge, Plane, Primitive};
use gs::{DrawState, Profile, Rect, Shape, Vertex};

use crate::Axis;

/// A primitive, or several that make one rectangle, waiting to be drawn.
#[derive(Clone, Debug)]
pub(super) struct Job {
    pub(super) bounds: Rect,
    /// `None` if all of `bounds` is drawn.
    pub(super) edges: Option<[Edge; 3]>,
    /// Every pixel is drawn twice over.
    pub(super) twice: bool,
    /// `None` if these vary.
    pub(super) flat: Option<Flat>,
    pub(super) mapping: Mapping,
    pub(super) wraps: [Wrapping; 2],
    /// The gradients, unless the job is flat with a shifted texture or none.
    pub(super) primitive: Option<Box<Primitive>>,
}

/// Attributes that are the same at every pixel.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Flat {
    pub(super) colour: u32,
    pub(super) z: u32,
    pub(super) fog: u8,
}

impl Flat {
    #[inline]
    pub(super) fn of(vertex: &Vertex) -> Self {
        Self { colour: vertex.rgbaq.colour().to_ct32(), z: vertex.xyz.z(), fog: vertex.f }
    }
}

/// How texture coordinates follow from a pixel's position.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Mapping {
    /// They are the position plus this, in sixteenths.
    Shifted([i32; 2]),
    /// U follows from x alone, and V from y alone.
    Separable,
    /// Anything else.
    Free,
}

/// The four wrap modes as one formula, and the steps before it.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Wrapping {
    pub(super) and: i32,
    pub(super) or: i32,
    pub(super) min: i32,
    pub(super) max: i32,
}

impl Wrapping {
    #[inline]
    pub(super) fn both(state: &DrawState) -> [Self; 2] {
        let wrapping = |axis: Axis| {
            let (last, min, max) = (axis.size as i32 - 1, axis.min as i32, axis.max as i32);
            match axis.mode {
                Wrap::Repeat => Self { and: last, or: 0, min: 0, max: last },
                Wrap::Clamp => Self { and: -1, or: 0, min: 0, max: last },
                Wrap::RegionClamp => Self { and: -1, or: 0, min: min.min(max), max },
                Wrap::RegionRepeat => Self { and: min, or: max, min: max, max: min | max },
            }
        };
        let [across, down] = Axis::both(state, 0);
        [wrapping(across), wrapping(down)]
    }

    #[inline]
    fn wrap(self, n: i32) -> i32 {
        (n & self.and | self.or).max(self.min).min(self.max)
    }

    /// Whether wrapping keeps the texels from `first` to `last` in their order.
    #[inline]
    fn in_order(self, (first, last): (i32, i32)) -> bool {
        let keeps_low_bits = self.or == 0 && self.and & self.and.wrapping_add(1) == 0;
        keeps_low_bits && (first ^ last) & !self.and == 0
    }

    /// Holds every texel that those from `first` to `last` can wrap to.
    #[inline]
    fn reach(self, (first, last): (i32, i32)) -> Range<u32> {
        let in_order = self.in_order((first, last));
        let (first, last) =
            if in_order { (self.wrap(first), self.wrap(last)) } else { (self.min, self.max) };
        first as u32..last as u32 + 1
    }
}

/// What one draw's primitives have in common.
pub(super) struct Setup<'a> {
    pub(super) state: &'a DrawState,
    pub(super) scissor: Rect,
    wraps: [Wrapping; 2],
    /// The texture's size, in sixteenths.
    size: [f32; 2],
}

impl<'a> Setup<'a> {
    #[inline]
    pub(super) fn new(state: &'a DrawState) -> Self {
        let size = [state.tex0.tw(), state.tex0.th()].map(|log2| (16u32 << log2) as f32);
        Self { state, scissor: state.scissor.area(), wraps: Wrapping::both(state), size }
    }

    /// A vertex's texture coordinates less its position, if the first are whole sixteenths.
    #[inline]
    pub(super) fn shift(&self, vertex: &Vertex) -> Option<[i32; 2]> {
        let (prim, (x, y)) = (self.state.prim, self.state.window(vertex));
        if !prim.tme() {
            return Some([0, 0]);
        }
        if self.state.profile != Profile::Ideal {
            return None;
        }
        if prim.fst() {
            return Some([i32::from(vertex.u) - x, i32::from(vertex.v) - y]);
        }
        // Scaling by a power of two is exact, and so is adding 1.5 * 2^23 to a small whole number,
        // which leaves that number in the mantissa.
        const BIAS: f32 = (3 << 22) as f32;
        let [u, v] = [vertex.st.s() * self.size[0], vertex.st.t() * self.size[1]];
        let whole = |n: f32| (n + BIAS - BIAS == n) & (n.abs() < 1e6);
        let integer = |n: f32| (n + BIAS).to_bits() as i32 - BIAS.to_bits() as i32;
        (whole(u) & whole(v) & (vertex.rgbaq.q() == 1.0)).then(|| [integer(u) - x, integer(v) - y])
    }

    /// A flat job with a shifted texture.
    #[inline]
    pub(super) fn simple(&self, bounds: Rect, flat: Flat, shift: [i32; 2]) -> Job {
        let (mapping, wraps) = (Mapping::Shifted(shift), self.wraps);
        Job { bounds, edges: None, twice: false, flat: Some(flat), mapping, wraps, primitive: None }
    }

    /// The pixels of an upright rectangle with these opposite corners.
    #[inline]
    pub(super) fn rectangle(&self, a: (i32, i32), b: (i32, i32)) -> Option<Rect> {
        let span = |a: i32, b: i32| (a.min(b) + 15) >> 4..(a.max(b) + 15) >> 4;
        self.scissor.clip(span(a.0, b.0), span(a.1, b.1))
    }

    /// The job for one primitive, unless it draws nothing.
    #[inline]
    pub(super) fn job(&self, vertices: &[Vertex]) -> Option<Job> {
        if let (Shape::Sprite, [first, second]) = (self.state.shape(), vertices)
            && let Some(shift) = self.shift(second)
            && self.shift(first) == Some(shift)
        {
            let bounds = self.rectangle(self.state.window(first), self.state.window(second))?;
            return Some(self.simple(bounds, Flat::of(second), shift));
        }
        self.general(vertices)
    }

    fn general(&self, vertices: &[Vertex]) -> Option<Job> {
        let primitive = Box::new(Primitive::new(self.state, vertices)?);
        let Primitive { bounds, edges, colour, fog, z, texture, .. } = &*primitive;
        let level = |plane: &Plane| plane.per_x == 0 && plane.per_y == 0;
        let byte = |plane: &Plane| plane.at(0, 0).clamp(0, 255) as u8;
        let flat = colour.iter().chain([fog, z]).all(level).then(|| Flat {
            colour: u32::from_le_bytes(colour.each_ref().map(byte)),
            z: z.at(0, 0) as u32,
            fog: byte(fog),
        });
        let separable =
            texture.perspective.is_none() && texture.u.per_y == 0 && texture.v.per_x == 0;
        Some(Job {
            bounds: *bounds,
            edges: (*edges != [Edge::default(); 3]).then_some(*edges),
            twice: false,
            flat,
            mapping: if separable { Mapping::Separable } else { Mapping::Free },
            wraps: self.wraps,
            primitive: Some(primitive),
        })
    }
}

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
                    (self.extremes(axis), super::sampler::limit(profile).unwrap_or(i32::MAX));
                (
                    (least - centre).clamp(-limit, limit - 1),
                    (most - centre).clamp(-limit, limit - 1),
                )
            }
        };
        (least >> 4, (most >> 4) + taps)
    }

    /// Bounds on U or on V.
    fn extremes(&self, axis: usize) -> (i32, i32) {
        const UNKNOWN: (i32, i32) = (-(1 << 30), 1 << 30);
        let ends =
            [self.bounds.columns(), self.bounds.rows()].map(|range| [range.start, range.end - 1]);
        match &self.primitive {
            Some(primitive) if primitive.texture.perspective.is_none() => {
                // A plane's extremes lie at corners. These may be far outside a thin triangle.
                let plane = [&primitive.texture.u, &primitive.texture.v][axis];
                let [across, down] = [(plane.per_x, ends[0]), (plane.per_y, ends[1])]
                    .map(|(step, ends)| ends.map(|at| step * i128::from(at)));
                let corner = |pick: fn(i128, i128) -> i128| {
                    let value =
                        plane.at_origin + pick(across[0], across[1]) + pick(down[0], down[1]);
                    (value >> Plane::FRACTION_BITS).clamp(UNKNOWN.0.into(), UNKNOWN.1.into()) as i32
                };
                (corner(i128::min), corner(i128::max))
            }
            _ => UNKNOWN,
        }
    }
}
