//! The registers that describe primitives and their vertices.

use super::Context;
use super::field::{choices, register};
use crate::Rgba;

choices! {
    /// What the vertices that follow make up.
    PrimKind {
        /// A point for each vertex.
        Point,
        /// A line for each two vertices.
        Line,
        /// A line from each vertex to the next.
        LineStrip,
        /// A triangle for each three vertices.
        Triangle,
        /// A triangle from each vertex and the two before it.
        TriangleStrip,
        /// A triangle from each vertex, the one before it, and the first.
        TriangleFan,
        /// An upright rectangle for each two vertices.
        Sprite,
        /// Draws nothing.
        Reserved,
    }
}

register! {
    /// PRIM: starts a primitive, and empties the vertex queue. PRMODE writes the same attributes.
    Prim at PRIM {
        /// The kind of primitive, which the hardware also calls PRIM.
        kind: PrimKind = 0:3,
        /// IIP: Gouraud shading. Without it the last vertex gives the colour.
        iip: bool = 3:1,
        /// TME: texture mapping.
        tme: bool = 4:1,
        /// FGE: fog.
        fge: bool = 5:1,
        /// ABE: alpha blending.
        abe: bool = 6:1,
        /// AA1: antialiases the edges of lines and triangles.
        aa1: bool = 7:1,
        /// FST: texture coordinates come from UV, not from ST and Q.
        fst: bool = 8:1,
        /// CTXT: the context to draw with.
        ctxt: Context = 9:1,
        /// FIX: stops the interpolators, which is not modelled.
        fix: bool = 10:1,
    }
}

register! {
    /// PRMODECONT: which register may write a primitive's attributes.
    PrModeCont at PRMODECONT {
        /// AC: PRIM if set, PRMODE if not.
        ac: bool = 0:1,
    }
}

register! {
    /// RGBAQ: the next vertex's colour, and the divisor of its S and T.
    Rgbaq at RGBAQ {
        /// Red.
        r: u8 = 0:8,
        /// Green.
        g: u8 = 8:8,
        /// Blue.
        b: u8 = 16:8,
        /// Alpha; 0x80 is 1.0.
        a: u8 = 24:8,
        /// Q.
        q: f32 = 32:32,
    }
}

impl Rgbaq {
    /// The register for a colour and a Q.
    #[inline]
    pub fn new(colour: Rgba, q: f32) -> Self {
        Self(colour.to_ct32().into()).with_q(q)
    }

    /// R, G, B and A together.
    #[inline]
    pub fn colour(self) -> Rgba {
        Rgba::from_ct32(self.0 as u32)
    }
}

register! {
    /// ST: the next vertex's texture coordinates. S / Q = 1.0 is the texture's width.
    St at ST {
        /// S, across.
        s: f32 = 0:32,
        /// T, down.
        t: f32 = 32:32,
    }
}

impl St {
    /// The register for `s` and `t`.
    #[inline]
    pub fn at(s: f32, t: f32) -> Self {
        Self(0).with_s(s).with_t(t)
    }
}

register! {
    /// UV: the next vertex's texture coordinates, in sixteenths of a texel.
    Uv at UV {
        /// U, across.
        u: u16 = 0:14,
        /// V, down.
        v: u16 = 16:14,
    }
}

impl Uv {
    /// The register for `u` and `v`, in sixteenths of a texel.
    #[inline]
    pub fn at(u: u16, v: u16) -> Self {
        Self(0).with_u(u).with_v(v)
    }
}

register! {
    /// XYZ2: queues a vertex, and draws if that completes a primitive. XYZ3 only queues.
    Xyz at XYZ2 {
        /// X, in sixteenths of a pixel.
        x: u16 = 0:16,
        /// Y, in sixteenths of a pixel.
        y: u16 = 16:16,
        /// Z; larger is nearer.
        z: u32 = 32:32,
    }
}

impl Xyz {
    /// The register for `x` and `y`, in sixteenths of a pixel, at depth 0.
    #[inline]
    pub fn at(x: u16, y: u16) -> Self {
        Self(0).with_x(x).with_y(y)
    }
}

register! {
    /// XYZF2 and XYZF3: as [`Xyz`], with a shorter Z and the fog value.
    Xyzf at XYZF2 {
        /// X, in sixteenths of a pixel.
        x: u16 = 0:16,
        /// Y, in sixteenths of a pixel.
        y: u16 = 16:16,
        /// Z; larger is nearer.
        z: u32 = 32:24,
        /// F, as in [`Fog`].
        f: u8 = 56:8,
    }
}

register! {
    /// FOG: the next vertex's fog value.
    Fog at FOG {
        /// F: 0 is all fog, 255 almost none.
        f: u8 = 56:8,
    }
}

register! {
    /// XYOFFSET: subtracted from a vertex to give its place in the frame.
    XyOffset at XYOFFSET_1, XYOFFSET_2 {
        /// OFX, in sixteenths of a pixel.
        ofx: u16 = 0:16,
        /// OFY, in sixteenths of a pixel.
        ofy: u16 = 32:16,
    }
}
