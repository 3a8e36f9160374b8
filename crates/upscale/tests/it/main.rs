//! The ideal picture, and the judge of upscaled frames.

mod flaws;
mod ideal;
mod reference;
mod renderer;
mod simulated;
mod support;
