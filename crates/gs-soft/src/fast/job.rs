//! Set-up for the kernel. Most text is flat and one texel to a pixel, and needs no division.

use gs::setup::{Edge, Plane, Primitive};
use gs::{DrawState, Profile, Rect, Shape, Vertex};

use super::wrapping::Wrapping;

/// A primitive, or several that make one rectangle, waiting to be drawn. It is kept small, as it
/// may cross from one core to another.
#[derive(Clone, Debug)]
pub(super) struct Job {
    pub(super) bounds: Rect,
    /// `None` if all of `bounds` is drawn.
    pub(super) edges: Option<Box<[Edge; 3]>>,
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
            edges: (*edges != [Edge::default(); 3]).then(|| Box::new(*edges)),
            twice: false,
            flat,
            mapping: if separable { Mapping::Separable } else { Mapping::Free },
            wraps: self.wraps,
            primitive: Some(primitive),
        })
    }
}
