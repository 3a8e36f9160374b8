//! Primitive set-up: from vertices to the equations that a rasteriser evaluates at each pixel.
//!
//! Floating point ends here. Everything in a [`Primitive`] is an integer, so every backend that
//! starts from one can give the same bits.

mod blocks;
mod coordinates;
mod coverage;
mod depth;
mod edge;
mod falloff;
mod float;
mod geometry;
mod grid;
mod mapping;
mod perspective;
mod plane;
mod primitive;
mod reciprocal;
mod shortfall;
mod triangle;

pub use blocks::{Blocks, Lag};
pub use coordinates::Coordinates;
pub use depth::DepthRows;
pub use edge::Edge;
pub(crate) use edge::spans;
pub use falloff::Falloff;
pub use plane::Plane;
pub use primitive::{Primitive, coverage};
pub use reciprocal::Reciprocal;
