//! Set-up for flat rectangles. Most text is one texel to a pixel, and needs no division.

use std::ops::Range;

use gs::reg::Filter;
use gs::setup::{Plane, Primitive};
use gs::{DrawState, Profile, Rect, Shape, Vertex};

use super::pipeline::Pipeline;

/// Part of what a draw comes to.
pub(super) enum Piece<'a> {
    Rectangle(Job),
    Points(&'a [[Vertex; 1]]),
    Pairs(&'a [[Vertex; 2]]),
    Triangles(&'a [[Vertex; 3]]),
}

/// A sprite, or triangles that make a rectangle, waiting to be drawn. It is kept small, as it may
/// cross from one core to another.
#[derive(Clone, Debug)]
pub(super) struct Job {
    pub(super) bounds: Rect,
    pub(super) flat: Flat,
    pub(super) mapping: Mapping,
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
#[derive(Clone, Debug)]
pub(super) enum Mapping {
    /// They are the position plus this, in sixteenths.
    Shifted([i32; 2]),
    /// The same, less a sixteenth past this column and past this row: a console's shortfall.
    Short([i32; 2], [i16; 2]),
    /// U follows from x alone, and V from y alone.
    Scaled(Box<[Plane; 2]>),
}

/// What one draw's primitives have in common.
pub(super) struct Setup<'a> {
    pub(super) state: &'a DrawState,
    pub(super) scissor: Rect,
    antialiased: bool,
    /// The texture's size, in sixteenths.
    size: [f32; 2],
    /// Below these, a whole coordinate comes through set-up unchanged.
    limits: [f32; 2],
    nearest: bool,
}

impl<'a> Setup<'a> {
    #[inline]
    pub(super) fn new(state: &'a DrawState, pipeline: Pipeline) -> Self {
        let size = [state.tex0.tw(), state.tex0.th()].map(|log2| (16u32 << log2) as f32);
        // A console's grid for S, T and Q has 14 bits below a Q of 1.
        let limit = |size: f32| match state.profile {
            Profile::Console if size > 16384.0 => 0.0,
            Profile::Console => 2.0 * size,
            _ => 1e6,
        };
        let (limits, nearest) = (size.map(limit), pipeline.filter == Some(Filter::Nearest));
        Self {
            limits,
            nearest,
            state,
            scissor: state.scissor.area(),
            antialiased: pipeline.antialiased,
            size,
        }
    }

    /// A vertex's texture coordinates less its position, if the first are whole sixteenths.
    #[inline]
    pub(super) fn shift(&self, vertex: &Vertex) -> Option<[i32; 2]> {
        let (prim, (x, y)) = (self.state.prim, self.state.window(vertex));
        if !prim.tme() {
            return Some([0, 0]);
        }

        if prim.fst() {
            return Some([i32::from(vertex.u) - x, i32::from(vertex.v) - y]);
        }
        // Scaling by a power of two is exact, and so is adding 1.5 * 2^23 to a small whole number,
        // which leaves that number in the mantissa.
        const BIAS: f32 = (3 << 22) as f32;
        let [u, v] = [vertex.st.s() * self.size[0], vertex.st.t() * self.size[1]];
        let whole = |n: f32| n + BIAS - BIAS == n;
        let integer = |n: f32| (n + BIAS).to_bits() as i32 - BIAS.to_bits() as i32;
        let exact = (u.abs() < self.limits[0]) & (v.abs() < self.limits[1]);
        (whole(u) & whole(v) & exact & (vertex.rgbaq.q() == 1.0))
            .then(|| [integer(u) - x, integer(v) - y])
    }

    /// Whether a coordinate with this `shift` can show that a console's walk falls short. Without
    /// filtering, that takes a texel's boundary.
    #[inline]
    pub(super) fn may_fall_short(&self, shift: i32) -> bool {
        self.state.profile == Profile::Console
            && self.state.prim.tme()
            && !(self.nearest && shift % 16 != 0)
    }

    /// The pixels of an upright rectangle with these opposite corners.
    #[inline]
    pub(super) fn rectangle(&self, a: (i32, i32), b: (i32, i32)) -> Option<Rect> {
        self.scissor.clip(span([a.0, b.0]), span([a.1, b.1]))
    }

    /// Holds the pixels of any primitive, unless it plainly has none.
    #[inline(always)]
    pub(super) fn bounds<const N: usize>(&self, vertices: &[Vertex; N]) -> Option<Rect> {
        let ([a, b, c], false) = (&vertices[..], self.antialiased) else {
            return reach(self.state, vertices);
        };
        let [a, b, c] = [self.state.window(a), self.state.window(b), self.state.window(c)];
        let rise = |from: i32, to: i32| i64::from(to - from);
        let has_area = rise(a.0, b.0) * rise(a.1, c.1) != rise(a.0, c.0) * rise(a.1, b.1);
        self.scissor.clip(span([a.0, b.0, c.0]), span([a.1, b.1, c.1])).filter(|_| has_area)
    }

    /// The job for a sprite, unless it draws nothing.
    #[inline]
    pub(super) fn sprite(&self, vertices @ [first, second]: &[Vertex; 2]) -> Option<Job> {
        let (a, b) = (self.state.window(first), self.state.window(second));
        let bounds = self.rectangle(a, b)?;
        let last_exact = |shift, a: i32, b: i32| match self.may_fall_short(shift)
            && !a.abs_diff(b).is_power_of_two()
        {
            true => span([a, b]).start as i16,
            false => i16::MAX,
        };
        let mapping = match self.shift(second) {
            Some(shift) if self.shift(first) == Some(shift) => {
                match [last_exact(shift[0], a.0, b.0), last_exact(shift[1], a.1, b.1)] {
                    [i16::MAX, i16::MAX] => Mapping::Shifted(shift),
                    firsts => Mapping::Short(shift, firsts),
                }
            }
            _ => self.scaled(vertices)?,
        };
        Some(Job { bounds, flat: Flat::of(second), mapping })
    }

    #[inline(never)]
    fn scaled(&self, vertices: &[Vertex; 2]) -> Option<Mapping> {
        let texture = Primitive::new(self.state, vertices)?.texture;
        Some(Mapping::Scaled(Box::new([texture.u, texture.v])))
    }
}

/// Holds the pixels of some primitives. For sprites and triangles it has none to spare, so one that
/// ends at the frame's edge stays inside the frame, however wide the scissor is.
pub(super) fn reach(state: &DrawState, vertices: &[Vertex]) -> Option<Rect> {
    if state.antialiases() || matches!(state.shape(), Shape::Point | Shape::Line) {
        return state.reach(vertices);
    }
    let places = vertices.iter().map(|vertex| state.window(vertex));
    let (xs, ys) = (places.clone().map(|(x, _)| x), places.map(|(_, y)| y));
    let (columns, rows) =
        (span([xs.clone().min()?, xs.max()?]), span([ys.clone().min()?, ys.max()?]));
    state.scissor.area().clip(columns, rows)
}

/// The pixels from the least of some `places`, in sixteenths, up to but not at the greatest.
#[inline(always)]
pub(super) fn span<const N: usize>(places: [i32; N]) -> Range<i32> {
    let (mut least, mut greatest) = (places[0], places[0]);
    for place in places {
        (least, greatest) = (least.min(place), greatest.max(place));
    }
    (least + 15) >> 4..(greatest + 15) >> 4
}
