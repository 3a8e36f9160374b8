//! The PlayStation 2's Graphics Synthesizer as compute shaders.
//!
//! [`Gpu`] is a [`gs::Backend`] that keeps the raw 4 MiB on the GPU, and does its own addressing,
//! transfers, sampling and blending there, in integers. It shares no code with the software model
//! past primitive set-up, and gives the same bits on every adapter.
//!
//! ```no_run
//! use gs::{Gs, Packet, Path};
//! use gs_wgpu::{Device, Gpu};
//!
//! let device = Device::shared()?;
//! let mut gs = Gs::new(Gpu::new(&device));
//! gs.transfer(Path::Three, Packet::new().as_bytes())?;
//! println!("{} holds {:#x}", device.adapter(), gs.memory()?.words()[0]);
//! # Ok::<(), gs::BackendError>(())
//! ```

mod adapter;
mod backend;
mod batch;
mod buffers;
mod device;
mod error;
mod plan;
mod primitive;
mod quiet;
mod records;
mod table;

pub use adapter::Adapter;
pub use backend::{Counters, Gpu};
pub use device::Device;
pub use error::Error;
#[doc(hidden)]
pub use quiet::quietly;
