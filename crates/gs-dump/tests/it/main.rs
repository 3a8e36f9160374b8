//! Reading and writing dumps.

mod containers;
mod format;
