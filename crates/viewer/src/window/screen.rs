//! The window's surface, and the device that draws to it.

use std::sync::Arc;

use egui::{ClippedPrimitive, TexturesDelta};
use wgpu::CurrentSurfaceTexture as Current;
use winit::event_loop::ActiveEventLoop;
use winit::window::Window;

use super::Error;
use super::painter::Painter;

pub(super) struct Screen {
    painter: Painter,
    surface: wgpu::Surface<'static>,
    config: wgpu::SurfaceConfiguration,
    /// The surface no longer matches `config`.
    stale: bool,
    device: wgpu::Device,
    queue: wgpu::Queue,
    instance: wgpu::Instance,
    window: Arc<Window>,
}

fn no_adapter(cause: impl ToString) -> Error {
    Error::NoAdapter(cause.to_string())
}

impl Screen {
    pub(super) fn new(events: &ActiveEventLoop, window: &Arc<Window>) -> Result<Self, Error> {
        let display = Box::new(events.owned_display_handle());
        let mut descriptor = wgpu::InstanceDescriptor::new_with_display_handle(display);
        descriptor.flags = wgpu::InstanceFlags::empty();
        let instance = wgpu::Instance::new(descriptor.with_env());
        let surface = instance.create_surface(window.clone()).map_err(no_adapter)?;
        let wishes = wgpu::RequestAdapterOptions {
            compatible_surface: Some(&surface),
            ..Default::default()
        };
        let adapter = pollster::block_on(instance.request_adapter(&wishes)).map_err(no_adapter)?;
        let required_limits =
            wgpu::Limits::downlevel_webgl2_defaults().using_resolution(adapter.limits());
        let descriptor = wgpu::DeviceDescriptor { required_limits, ..Default::default() };
        let (device, queue) =
            pollster::block_on(adapter.request_device(&descriptor)).map_err(no_adapter)?;

        let mut config = surface
            .get_default_config(&adapter, 1, 1)
            .ok_or_else(|| no_adapter("it cannot present"))?;
        // With a plain 8-bit format, the GS's bytes reach the screen untouched.
        let plain = [wgpu::TextureFormat::Bgra8Unorm, wgpu::TextureFormat::Rgba8Unorm];
        let formats = surface.get_capabilities(&adapter).formats;
        config.format = formats.into_iter().find(|f| plain.contains(f)).unwrap_or(config.format);
        config.present_mode = wgpu::PresentMode::AutoVsync;
        let (painter, window) = (Painter::new(&device, &queue, config.format), window.clone());
        Ok(Self { painter, surface, config, stale: true, device, queue, instance, window })
    }

    pub(super) fn max_texture_side(&self) -> usize {
        self.device.limits().max_texture_dimension_2d as usize
    }

    pub(super) fn show(
        &mut self,
        primitives: &[ClippedPrimitive],
        textures: &mut TexturesDelta,
        pixels_per_point: f32,
    ) -> Result<(), Error> {
        self.painter.upload(textures);
        let frame = self.next_frame();
        if let Ok(Some(frame)) = &frame {
            self.painter.paint(&frame.texture, primitives, pixels_per_point);
        }
        self.painter.free(textures);
        if let Some(frame) = frame? {
            self.window.pre_present_notify();
            self.queue.present(frame);
        }
        Ok(())
    }

    /// `None` if there is nothing to draw to for now.
    fn next_frame(&mut self) -> Result<Option<wgpu::SurfaceTexture>, Error> {
        let (size, most) = (self.window.inner_size(), self.max_texture_side() as u32);
        let size = (size.width.min(most), size.height.min(most));
        if size.0 == 0 || size.1 == 0 {
            return Ok(None);
        }
        if std::mem::take(&mut self.stale) || size != (self.config.width, self.config.height) {
            (self.config.width, self.config.height) = size;
            self.surface.configure(&self.device, &self.config);
        }
        match self.surface.get_current_texture() {
            Current::Success(frame) => return Ok(Some(frame)),
            Current::Suboptimal(frame) => {
                self.stale = true;
                return Ok(Some(frame));
            }
            Current::Occluded => return Ok(None),
            Current::Validation => return Err(no_adapter("it refused the window's surface")),
            Current::Lost => {
                self.surface =
                    self.instance.create_surface(self.window.clone()).map_err(no_adapter)?;
            }
            Current::Timeout | Current::Outdated => {}
        }
        self.stale = true;
        self.window.request_redraw();
        Ok(None)
    }
}
