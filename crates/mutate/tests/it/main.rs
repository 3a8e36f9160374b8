//! What mutants promise.

mod machine;
mod names;
