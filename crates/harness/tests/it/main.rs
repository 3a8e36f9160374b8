//! Tests of the harness through its public API.

#[cfg(feature = "wgpu")]
mod cross_check;
mod explain;
mod goldens;
mod scene_files;
mod textures;
