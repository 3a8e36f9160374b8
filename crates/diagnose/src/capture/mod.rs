//! Faults in how a picture was saved, and not in how it was drawn.

mod colours;
pub(crate) mod distortion;
pub(crate) mod framing;
mod geometry;
