//! An array of records in a texture of integers, as `tables.wgsl` reads it.

use crate::device::Turn;

/// Texels to a row, as in `tables.wgsl`.
const WIDTH: u32 = 1024;
const TEXEL_BYTES: usize = 16;
const ROW_BYTES: usize = WIDTH as usize * TEXEL_BYTES;

#[derive(Debug)]
pub(crate) struct Table(wgpu::TextureView);

impl Table {
    pub(crate) fn new(turn: &Turn<'_>) -> Self {
        Self::with_rows(turn, 4)
    }

    fn with_rows(turn: &Turn<'_>, rows: u32) -> Self {
        let texture = turn.device.create_texture(&wgpu::TextureDescriptor {
            label: Some("table"),
            size: wgpu::Extent3d { width: WIDTH, height: rows, depth_or_array_layers: 1 },
            mip_level_count: 1,
            sample_count: 1,
            dimension: wgpu::TextureDimension::D2,
            format: wgpu::TextureFormat::Rgba32Uint,
            usage: wgpu::TextureUsages::TEXTURE_BINDING | wgpu::TextureUsages::COPY_DST,
            view_formats: &[],
            texture_binding_view_dimension: None,
        });
        Self(texture.create_view(&Default::default()))
    }

    /// Replaces the records, growing if need be. They must fill whole texels.
    pub(crate) fn send(&mut self, turn: &Turn<'_>, records: &[u8]) -> wgpu::BindingResource<'_> {
        let rows = records.len().div_ceil(ROW_BYTES) as u32;
        if rows > self.0.texture().height() {
            *self = Self::with_rows(turn, rows.next_power_of_two());
        }
        let (whole_rows, rest) = records.split_at(records.len() / ROW_BYTES * ROW_BYTES);
        self.write(turn, 0, whole_rows);
        self.write(turn, rows.saturating_sub(1), rest);
        wgpu::BindingResource::TextureView(&self.0)
    }

    /// Writes whole rows from row `y` on, or the start of that row.
    fn write(&self, turn: &Turn<'_>, y: u32, bytes: &[u8]) {
        let texels = (bytes.len() / TEXEL_BYTES) as u32;
        if texels > 0 {
            let origin = wgpu::Origin3d { x: 0, y, z: 0 };
            let (width, height) = (texels.min(WIDTH), texels.div_ceil(WIDTH));
            turn.queue.write_texture(
                wgpu::TexelCopyTextureInfo { origin, ..self.0.texture().as_image_copy() },
                bytes,
                wgpu::TexelCopyBufferLayout {
                    bytes_per_row: Some(ROW_BYTES as u32),
                    ..Default::default()
                },
                wgpu::Extent3d { width, height, depth_or_array_layers: 1 },
            );
        }
    }
}
