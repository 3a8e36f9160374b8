//! Faults in how a picture was saved, and not in how it was drawn.

pub(crate) mod distortion;
pub(crate) mod framing;
