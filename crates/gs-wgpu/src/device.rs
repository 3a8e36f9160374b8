//! An open adapter and its pipelines, for any number of backends to share.

use std::collections::HashMap;
use std::fmt;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError};

use shaders::Kernel;

use crate::{Adapter, Error};

/// The storage buffers of `work.wgsl`: two that shaders write, and three of a batch.
const STORAGE_BUFFERS: u32 = 5;

/// No more than any adapter with compute shaders should offer.
pub(crate) fn limits() -> wgpu::Limits {
    wgpu::Limits {
        max_storage_buffers_per_shader_stage: STORAGE_BUFFERS,
        ..wgpu::Limits::downlevel_defaults()
    }
}

/// An open adapter. Clones share it, and each shader is compiled once, when first needed.
#[derive(Clone)]
pub struct Device(Arc<Shaders>);

struct Connection {
    adapter: Adapter,
    device: wgpu::Device,
    queue: wgpu::Queue,
    layout: wgpu::BindGroupLayout,
    /// Held for all use of the device. That ties an error to its cause, and wgpu's GL backend
    /// panics if a thread waits long for the context.
    turn: Mutex<()>,
    /// The first error that wgpu has reported during this turn.
    error: Arc<Mutex<Option<String>>>,
    lost: Arc<OnceLock<String>>,
}

struct Shaders {
    connection: Arc<Connection>,
    edit: Box<Edit>,
    compiled: Mutex<HashMap<Kernel, Result<wgpu::ComputePipeline, String>>>,
}

type Edit = dyn Fn(&str, &str) -> String + Send + Sync;

/// The device, for the length of one turn.
pub(crate) struct Turn<'a> {
    pub(crate) device: &'a wgpu::Device,
    pub(crate) queue: &'a wgpu::Queue,
    pub(crate) layout: &'a wgpu::BindGroupLayout,
    shaders: &'a Shaders,
}

impl Device {
    /// The process's one device, on the best adapter that the environment allows.
    pub fn shared() -> Result<Self, Error> {
        static SHARED: OnceLock<Result<Device, Error>> = OnceLock::new();
        SHARED.get_or_init(Adapter::open_best).clone()
    }

    /// The adapter that it runs on.
    pub fn adapter(&self) -> &Adapter {
        &self.0.connection.adapter
    }

    /// The same device with other shaders, to prove that a comparison can fail. `edit` is given
    /// each unit's name and text, and returns the text to use.
    #[must_use]
    pub fn with_edited_shaders(
        &self,
        edit: impl Fn(&str, &str) -> String + Send + Sync + 'static,
    ) -> Self {
        Self::new(self.0.connection.clone(), Box::new(edit))
    }

    pub(crate) fn open(adapter: &Adapter) -> Result<Self, Error> {
        let descriptor = wgpu::DeviceDescriptor {
            required_limits: limits(),
            memory_hints: wgpu::MemoryHints::MemoryUsage,
            ..Default::default()
        };
        let request = pollster::block_on(adapter.raw.request_device(&descriptor));
        let (device, queue) = request.map_err(|error| adapter.failure(error))?;

        let (error, lost) = (Arc::new(Mutex::new(None)), Arc::new(OnceLock::new()));
        let (errors, losses) = (error.clone(), lost.clone());
        device.on_uncaptured_error(Arc::new(move |error| {
            lock(&errors).get_or_insert_with(|| error.to_string().trim().to_owned());
        }));
        device.set_device_lost_callback(move |reason, message| {
            losses.get_or_init(|| {
                format!("the device was lost: {reason:?} {message}").trim().to_owned()
            });
        });
        let layout = bind_group_layout(&device);
        let (adapter, turn) = (adapter.clone(), Mutex::new(()));
        let connection = Connection { adapter, device, queue, layout, turn, error, lost };
        Ok(Self::new(connection.into(), Box::new(|_, text| text.to_owned())))
    }

    fn new(connection: Arc<Connection>, edit: Box<Edit>) -> Self {
        Self(Arc::new(Shaders { connection, edit, compiled: Mutex::default() }))
    }

    /// Does `work` with the device to itself, and turns every kind of failure into an error.
    pub(crate) fn turn<T>(
        &self,
        work: impl FnOnce(&Turn<'_>) -> Result<T, String>,
    ) -> Result<T, Error> {
        let Connection { adapter, device, queue, layout, turn, error, lost } = &*self.0.connection;
        let _turn = lock(turn);
        if let Some(cause) = lost.get() {
            return Err(adapter.failure(cause));
        }
        // wgpu panics if the device is lost while we wait for it.
        let result = catch_unwind(AssertUnwindSafe(|| {
            work(&Turn { device, queue, layout, shaders: &self.0 })
        }));
        let reported = lock(error).take();
        match (lost.get().cloned().or(reported), result) {
            (Some(cause), _) | (None, Ok(Err(cause))) => Err(adapter.failure(cause)),
            (None, Ok(Ok(value))) => Ok(value),
            (None, Err(_)) => Err(adapter.failure("wgpu gave up on the device")),
        }
    }
}

impl fmt::Debug for Device {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Device({})", self.adapter())
    }
}

impl Drop for Shaders {
    fn drop(&mut self) {
        let _turn = lock(&self.connection.turn);
        lock(&self.compiled).clear();
    }
}

impl Turn<'_> {
    pub(crate) fn pipeline(&self, kernel: Kernel) -> Result<wgpu::ComputePipeline, String> {
        lock(&self.shaders.compiled).entry(kernel).or_insert_with(|| self.compile(kernel)).clone()
    }

    /// Blocks until a submission is done.
    pub(crate) fn wait_for(&self, submission: wgpu::SubmissionIndex) -> Result<(), String> {
        let wait = wgpu::PollType::Wait { submission_index: Some(submission), timeout: None };
        self.device.poll(wait).map(drop).map_err(|error| error.to_string())
    }

    /// Fails if wgpu has reported an error during this turn.
    pub(crate) fn check(&self) -> Result<(), String> {
        lock(&self.shaders.connection.error).clone().map_or(Ok(()), Err)
    }

    fn compile(&self, kernel: Kernel) -> Result<wgpu::ComputePipeline, String> {
        let label = Some(kernel.entry_point());
        let source = wgpu::ShaderSource::Wgsl(kernel.source(&self.shaders.edit).into());
        let module =
            self.device.create_shader_module(wgpu::ShaderModuleDescriptor { label, source });
        if let Err(error) = self.check() {
            // The error itself leaves out what the compiler said.
            let said = pollster::block_on(module.get_compilation_info()).messages;
            *lock(&self.shaders.connection.error) = None;
            return Err(said.first().map_or(error, |first| first.message.trim().to_owned()));
        }
        let layout = self.device.create_pipeline_layout(&wgpu::PipelineLayoutDescriptor {
            bind_group_layouts: &[Some(self.layout)],
            ..Default::default()
        });
        let pipeline = self.device.create_compute_pipeline(&wgpu::ComputePipelineDescriptor {
            label,
            layout: Some(&layout),
            module: &module,
            entry_point: label,
            compilation_options: Default::default(),
            cache: None,
        });
        self.check().map(|()| pipeline)
    }
}

/// The textures of `tables.wgsl`.
const TABLES: u32 = 3;

fn bind_group_layout(device: &wgpu::Device) -> wgpu::BindGroupLayout {
    let buffer = |ty| wgpu::BindingType::Buffer {
        ty,
        has_dynamic_offset: ty == wgpu::BufferBindingType::Uniform,
        min_binding_size: None,
    };
    let entry = |binding| wgpu::BindGroupLayoutEntry {
        binding,
        visibility: wgpu::ShaderStages::COMPUTE,
        ty: match binding {
            0 => buffer(wgpu::BufferBindingType::Uniform),
            1..=STORAGE_BUFFERS => {
                buffer(wgpu::BufferBindingType::Storage { read_only: binding > 2 })
            }
            _ => wgpu::BindingType::Texture {
                sample_type: wgpu::TextureSampleType::Uint,
                view_dimension: wgpu::TextureViewDimension::D2,
                multisampled: false,
            },
        },
        count: None,
    };
    let entries: Vec<_> = (0..=STORAGE_BUFFERS + TABLES).map(entry).collect();
    device.create_bind_group_layout(&wgpu::BindGroupLayoutDescriptor {
        label: None,
        entries: &entries,
    })
}

/// Nothing behind these locks can be left half changed.
fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

#[cfg(test)]
mod tests {
    use gs::{Backend, Buffer, Gs, Memory, Packet, Path, Rect};

    use crate::{Adapter, Gpu};

    #[test]
    fn a_lost_device_is_an_error() {
        let device = match Adapter::open_best() {
            Ok(device) => device,
            // The integration tests say so loudly.
            Err(error) => return assert!(std::env::var_os("CI").is_none(), "{error}"),
        };
        let mut packet = Packet::new();
        packet.upload(Buffer::default(), Rect::new(0, 0, 4, 1), &[7; 16]);
        let mut gs = Gs::new(Gpu::new(&device));
        gs.transfer(Path::Three, packet.as_bytes()).unwrap();
        gs.vsync();
        assert_eq!(gs.memory().unwrap().words()[0], 0x0707_0707);

        device.0.connection.device.destroy();
        for _ in 0..2 {
            gs.transfer(Path::Three, packet.as_bytes()).unwrap();
            gs.vsync();
            assert!(gs.memory().unwrap_err().to_string().starts_with("the GPU failed"));
            gs.backend().load(&Memory::new());
        }
        assert!(Gpu::new(&device).whole_memory().is_err());
    }
}
