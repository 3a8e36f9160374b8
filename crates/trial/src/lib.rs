//! A scene under test, wherever it came from, and what became of it. The diagnosis and the
//! reports both start from these.

mod failure;
pub mod folder;
mod outcome;
pub mod tolerance;
mod trial;
mod upscaled;

pub use failure::{Difference, Failure};
pub use outcome::{Notes, Outcome, Status};
pub use trial::{Source, Trial};
pub use upscaled::Upscaled;
