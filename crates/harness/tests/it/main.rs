//! Tests of the harness through its public API.

mod goldens;
mod scene_files;
