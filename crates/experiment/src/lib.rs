//! Locating a fault by asking the emulator, with no catalogue of faults.
//!
//! Any edit of a program is a fair question, because the model gives its right answer. An
//! [`Inquiry`] starts from one [`Specimen`] that the emulator gets wrong, and goes in four stages:
//!
//! 1. `shrink`: bisect to the first wrong step, and keep only what it needs.
//! 2. `simplify`: rewrite it without changing its meaning, and reset each field in turn.
//! 3. `misreading`: look for a wrong value of one field under which the model draws the same picture.
//! 4. `rank`: weigh all that, and the other scenes' results, into a list of [`Suspect`]s.

mod bake;
mod conclude;
mod edit;
mod example;
mod features;
mod hazard;
mod inquiry;
mod lab;
mod leeway;
mod misreading;
mod model;
mod rank;
mod rewrites;
mod shrink;
mod simplify;
mod specimen;
mod suspect;
mod tell;

pub use conclude::{Conclusion, Witness};
pub use example::{Example, Smallest};
pub use inquiry::{Inquiry, Run};
pub use lab::Lab;
pub use leeway::{Damage, Leeway};
pub use shrink::live_loads;
pub use specimen::{Specimen, View};
pub use suspect::Suspect;
