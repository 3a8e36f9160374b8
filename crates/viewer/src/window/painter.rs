//! Draws egui's meshes with wgpu. `egui-wgpu` would do that, but with an older wgpu beside ours.

use std::collections::HashMap;

use egui::epaint::{ImageDelta, Mesh, Primitive, Vertex};
use egui::{ClippedPrimitive, ImageData, Rect, TextureFilter, TextureId, TexturesDelta};
use wgpu::util::DeviceExt;
use wgpu::*;

pub(super) struct Painter {
    device: Device,
    queue: Queue,
    pipeline: RenderPipeline,
    textures: HashMap<TextureId, (Texture, BindGroup)>,
}

impl Painter {
    pub(super) fn new(device: &Device, queue: &Queue, format: TextureFormat) -> Self {
        let module = device.create_shader_module(include_wgsl!("painter.wgsl"));
        let vertices = VertexBufferLayout {
            array_stride: size_of::<Vertex>() as u64,
            step_mode: VertexStepMode::Vertex,
            attributes: &vertex_attr_array![0 => Float32x2, 1 => Float32x2, 2 => Unorm8x4],
        };
        let screen_size = VertexBufferLayout {
            array_stride: size_of::<[f32; 2]>() as u64,
            step_mode: VertexStepMode::Instance,
            attributes: &vertex_attr_array![3 => Float32x2],
        };
        let blend = Some(BlendState::PREMULTIPLIED_ALPHA_BLENDING);
        let constants = &[("DECODE", f64::from(format != format.remove_srgb_suffix()))];
        let pipeline = device.create_render_pipeline(&RenderPipelineDescriptor {
            label: Some("egui"),
            layout: None,
            vertex: VertexState {
                module: &module,
                entry_point: None,
                compilation_options: Default::default(),
                buffers: &[Some(vertices), Some(screen_size)],
            },
            fragment: Some(FragmentState {
                module: &module,
                entry_point: None,
                compilation_options: PipelineCompilationOptions { constants, ..Default::default() },
                targets: &[Some(ColorTargetState { format, blend, write_mask: ColorWrites::ALL })],
            }),
            primitive: Default::default(),
            depth_stencil: None,
            multisample: Default::default(),
            multiview_mask: None,
            cache: None,
        });
        Self { device: device.clone(), queue: queue.clone(), pipeline, textures: HashMap::new() }
    }

    /// Applies the changes that come before a frame.
    pub(super) fn upload(&mut self, changes: &mut TexturesDelta) {
        for (id, deltas) in changes.set.drain() {
            deltas.iter().for_each(|delta| self.write(id, delta));
        }
    }

    /// Applies those that come after it.
    pub(super) fn free(&mut self, changes: &mut TexturesDelta) {
        changes.free.drain().for_each(|id| _ = self.textures.remove(&id));
    }

    fn write(&mut self, id: TextureId, delta: &ImageDelta) {
        let ImageData::Color(image) = &delta.image;
        let (width, height) = (image.width() as u32, image.height() as u32);
        let size = Extent3d { width, height, depth_or_array_layers: 1 };
        if delta.is_whole() {
            self.textures.insert(id, self.create(size, delta.options));
        }
        let Some((texture, _)) = self.textures.get(&id) else { return };
        let [x, y] = delta.pos.unwrap_or_default().map(|n| n as u32);
        let to =
            TexelCopyTextureInfo { origin: Origin3d { x, y, z: 0 }, ..texture.as_image_copy() };
        let layout = TexelCopyBufferLayout { bytes_per_row: Some(4 * width), ..Default::default() };
        self.queue.write_texture(to, image.as_raw(), layout, size);
    }

    fn create(&self, size: Extent3d, options: egui::TextureOptions) -> (Texture, BindGroup) {
        let texture = self.device.create_texture(&TextureDescriptor {
            label: None,
            size,
            mip_level_count: 1,
            sample_count: 1,
            dimension: TextureDimension::D2,
            format: TextureFormat::Rgba8Unorm,
            usage: TextureUsages::TEXTURE_BINDING | TextureUsages::COPY_DST,
            view_formats: &[],
            texture_binding_view_dimension: None,
        });
        let filter = |filter| match filter {
            TextureFilter::Nearest => FilterMode::Nearest,
            TextureFilter::Linear => FilterMode::Linear,
        };
        let sampler = self.device.create_sampler(&SamplerDescriptor {
            mag_filter: filter(options.magnification),
            min_filter: filter(options.minification),
            ..Default::default()
        });
        let view = texture.create_view(&Default::default());
        let group = self.device.create_bind_group(&BindGroupDescriptor {
            label: None,
            layout: &self.pipeline.get_bind_group_layout(0),
            entries: &[
                BindGroupEntry { binding: 0, resource: BindingResource::TextureView(&view) },
                BindGroupEntry { binding: 1, resource: BindingResource::Sampler(&sampler) },
            ],
        });
        (texture, group)
    }

    pub(super) fn paint(&self, target: &Texture, primitives: &[ClippedPrimitive], scale: f32) {
        let screen = egui::vec2(target.width() as f32, target.height() as f32);
        // One mesh for all, since GL cannot be relied on to add a base to the indices.
        let (mut all, mut calls) = (Mesh::default(), Vec::new());
        for ClippedPrimitive { clip_rect, primitive } in primitives {
            let Primitive::Mesh(mesh) = primitive else { continue };
            let clip = *clip_rect * scale;
            let clip = Rect::from_min_max(clip.min.round(), clip.max.round());
            let clip = clip.intersect(Rect::from_min_size(egui::Pos2::ZERO, screen));
            let (first, base) = (all.indices.len() as u32, all.vertices.len() as u32);
            all.indices.extend(mesh.indices.iter().map(|index| base + index));
            all.vertices.extend_from_slice(&mesh.vertices);
            if let Some((_, group)) =
                self.textures.get(&mesh.texture_id).filter(|_| clip.is_positive())
            {
                calls.push((clip, group, first..all.indices.len() as u32));
            }
        }

        let buffer = |contents, usage| {
            self.device.create_buffer_init(&util::BufferInitDescriptor {
                label: None,
                contents,
                usage,
            })
        };
        let mut encoder = self.device.create_command_encoder(&Default::default());
        let mut pass = encoder.begin_render_pass(&RenderPassDescriptor {
            color_attachments: &[Some(RenderPassColorAttachment {
                view: &target.create_view(&Default::default()),
                depth_slice: None,
                resolve_target: None,
                ops: Operations { load: LoadOp::Clear(Color::BLACK), store: StoreOp::Store },
            })],
            ..Default::default()
        });
        let points = [screen.x / scale, screen.y / scale];
        if !all.is_empty() {
            let vertices = buffer(bytemuck::cast_slice(&all.vertices), BufferUsages::VERTEX);
            let indices = buffer(bytemuck::cast_slice(&all.indices), BufferUsages::INDEX);
            pass.set_pipeline(&self.pipeline);
            pass.set_vertex_buffer(0, vertices.slice(..));
            pass.set_vertex_buffer(
                1,
                buffer(bytemuck::bytes_of(&points), BufferUsages::VERTEX).slice(..),
            );
            pass.set_index_buffer(indices.slice(..), IndexFormat::Uint32);
            for (clip, group, indices) in calls {
                let [x, y, width, height] = [clip.left(), clip.top(), clip.width(), clip.height()];
                pass.set_scissor_rect(x as u32, y as u32, width as u32, height as u32);
                pass.set_bind_group(0, group, &[]);
                pass.draw_indexed(indices, 0, 0..1);
            }
        }
        drop(pass);
        self.queue.submit([encoder.finish()]);
    }
}
