//! Tests of the harness through its public API.

#[cfg(feature = "wgpu")]
mod cross_check;
mod diagnosis;
mod emulators;
mod explain;
mod goldens;
mod pictures;
mod scene_files;
mod suite;
mod textures;
