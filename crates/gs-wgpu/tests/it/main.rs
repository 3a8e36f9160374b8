//! The GPU against the plain path of the software model. `WGPU_BACKEND` picks the driver.

mod altered;
mod batching;
mod extremes;
mod random;
mod rig;
