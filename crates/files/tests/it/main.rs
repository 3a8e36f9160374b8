//! Tests of `files` through its public API.

mod pictures;
mod reading;
mod text;
mod writing;
