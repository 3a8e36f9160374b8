//! A scene under test, wherever it came from, and what became of it. The diagnosis and the
//! reports both start from these.

pub mod folder;
mod outcome;
mod trial;

pub use outcome::{Difference, Failure, Outcome, Status};
pub use trial::{Source, Trial};
