//! The GPU against the plain path of the software model. `WGPU_BACKEND` picks the driver.

mod random;
mod rig;
