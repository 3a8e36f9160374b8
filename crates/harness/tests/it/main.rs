//! Tests of the harness through its public API.

mod explain;
mod goldens;
mod scene_files;
mod textures;
