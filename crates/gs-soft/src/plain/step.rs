//! A pixel's story, as the plain path tells it.

use gs::{Location, Rgba};

use super::{Levels, Texel};

/// One thing that happened to a watched pixel. Each primitive's story begins with
/// [`Covered`](Self::Covered), and ends early if a test fails.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Step {
    /// A primitive covers the pixel.
    Covered {
        /// Its place in its draw, from 0.
        primitive: usize,
        /// The vertex colour here.
        colour: Rgba,
        /// The depth here.
        z: u32,
    },
    /// Where the texture is sampled.
    Coordinates {
        /// Across, in sixteenths of a texel of level 0.
        u: i32,
        /// Down, likewise.
        v: i32,
        /// The level of detail, in sixteenths of a level.
        lod: i32,
        /// The levels and filter that follow from it.
        levels: Levels,
    },
    /// One level is read with the nearest filter.
    Nearest {
        /// The mipmap level.
        level: u8,
        /// The texel.
        texel: Texel,
    },
    /// One level is read with the bilinear filter.
    Bilinear {
        /// The mipmap level.
        level: u8,
        /// Top left, top right, bottom left, bottom right.
        texels: [Texel; 4],
        /// The weights of the right column and of the bottom row, in sixteenths.
        fractions: (u8, u8),
        /// The mix.
        result: Rgba,
    },
    /// The texture function.
    TextureFunction {
        /// The texture's colour.
        texel: Rgba,
        /// The vertex colour.
        vertex: Rgba,
        /// Their combination.
        result: Rgba,
    },
    /// Fog.
    Fog {
        /// The fog value here.
        f: u8,
        /// The fogged colour.
        result: Rgba,
    },
    /// AA1's coverage may replace alpha.
    #[non_exhaustive]
    Coverage {
        /// The pixel is on an edge, and so writes no Z.
        on_edge: bool,
        /// 0 to 127 on an edge, and 128 inside a triangle.
        coverage: u8,
        /// The pixel's alpha until now.
        before: u8,
        /// Its alpha from now on.
        after: u8,
    },
    /// The alpha test.
    AlphaTest {
        /// The pixel's alpha.
        alpha: u8,
        /// The outcome. AFAIL says what a failure still writes.
        passed: bool,
    },
    /// The destination alpha test.
    DestinationAlphaTest {
        /// The frame's alpha.
        alpha: u8,
        /// The outcome.
        passed: bool,
    },
    /// The depth test.
    DepthTest {
        /// The pixel's depth, fitted to the Z buffer.
        z: u32,
        /// The Z buffer's.
        stored: u32,
        /// The outcome.
        passed: bool,
    },
    /// The depth is stored.
    DepthWrite {
        /// Where.
        address: Location,
        /// The new value.
        z: u32,
    },
    /// Blending.
    Blend {
        /// The pixel's colour.
        source: Rgba,
        /// The frame's.
        destination: Rgba,
        /// R, G and B, before COLCLAMP.
        result: [i32; 3],
    },
    /// Dithering.
    Dither {
        /// What is added to R, G and B.
        offset: i8,
    },
    /// The colour is stored.
    FrameWrite {
        /// Where.
        address: Location,
        /// The colour, after COLCLAMP and FBA.
        colour: Rgba,
        /// The pixel's old value, in the frame's format.
        before: u32,
        /// Its new value, after FBMSK.
        after: u32,
    },
}
