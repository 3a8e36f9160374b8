//! Whether a frame is right: tolerances, goldens, and pictures as files.

pub mod capture;
mod compare;
mod golden;
mod picture;

pub use compare::{Mismatch, Tolerance, compare, diff_picture, distance};
pub use golden::{Blessed, Golden};
pub use picture::{encode_png, read_picture, write_png};
