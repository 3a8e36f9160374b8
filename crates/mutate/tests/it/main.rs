//! What mutants promise.

mod machine;
mod names;
mod sweep;
