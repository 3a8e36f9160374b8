//! Turns layouts into GIF data.

use font::{ColorMode, GsColor, GsGlyph};
use gs::gif::{Descriptor, Mode, Tag};
use gs::reg::*;
use gs::{Buffer, BufferWidth, Packet, Psm, Rect, Rgba};

use crate::cache::Cache;
use crate::canvas::NO_TESTS;
use crate::layout::Placed;
use crate::placement::Placement;
use crate::{CacheGrid, CacheUse, Canvas, Error, Layout, Point, Style, shape};

/// Sixteen times the largest canvas, counting each glyph's box.
pub(crate) const MAX_PIXELS: u64 = 1 << 26;
pub(crate) const MAX_PACKET_MIB: usize = 256;

/// Observed: Gouraud, textured, blended, STQ.
const FAN: Prim = Prim(0x5D);
/// Flat, textured, blended, UV.
const SPRITE: Prim = Prim(0x156);

/// Builds the packet that clears a canvas and draws text on it.
///
/// The packet needs nothing from the GS's earlier state: it sets each register that it depends on
/// and uploads each glyph and palette. Text is drawn in context 1.
pub struct Painter<'a> {
    packet: Packet,
    canvas: Canvas,
    placement: Placement,
    cache: Cache,
    /// The palette that lies in memory.
    palette: &'a [GsColor],
    /// The grid that TEX0 and TEXA are set for.
    bound: Option<CacheGrid>,
    pixels: u64,
}

/// A corner of a primitive: its place on the screen and in the cache's texture.
type Corner = (Xyz, [i32; 2]);

impl<'a> Painter<'a> {
    /// Clears `canvas`, and lends the cache enough memory for the glyphs of `layouts`.
    pub fn new<'b>(
        canvas: &Canvas,
        layouts: impl IntoIterator<Item = &'b Layout<'b>>,
    ) -> Result<Self, Error> {
        let glyphs = layouts.into_iter().flat_map(|l| l.shadows.iter().chain(&l.glyphs));
        let placement = Placement::new(canvas, glyphs)?;
        let mut packet = Packet::new();
        canvas.clear(&mut packet);
        let cache = Cache::default();
        Ok(Self { packet, canvas: *canvas, placement, cache, palette: &[], bound: None, pixels: 0 })
    }

    /// Draws `layout` with its first glyph's base point `at`, and returns how many of its glyphs
    /// touch the canvas. The others are not sent.
    pub fn draw(&mut self, layout: &Layout<'a>, at: Point) -> Result<usize, Error> {
        if !(at.x.is_finite() && at.y.is_finite()) {
            return Err(Error::Option("at", "two finite numbers"));
        }
        let tex1 = match layout.options.filter() {
            Filter::Nearest => Tex1(0),
            Filter::Bilinear => Tex1(0).with_mmag(Filter::Bilinear).with_mmin(MinFilter::Linear),
        };
        self.packet.set(self.canvas.xyoffset()).set(tex1).set(Alpha::SOURCE_OVER).set(NO_TESTS);

        let tint = layout.options.tint;
        let shadows = layout.shadows.iter().map(|placed| (placed, Rgba::new(0, 0, 0, tint.a)));
        let before = self.cache.used.glyphs;
        for (placed, colour) in shadows.chain(layout.glyphs.iter().map(|placed| (placed, tint))) {
            self.glyph(layout, &Placed { pen: at + placed.pen, ..*placed }, colour)?;
        }
        self.packet.set(XyOffset(0));
        Ok(self.cache.used.glyphs - before)
    }

    /// The packet so far, for adding commands of one's own. XYOFFSET is zero between texts.
    ///
    /// They may overwrite anything, so later text uploads its glyphs and palette again.
    pub fn packet(&mut self) -> &mut Packet {
        self.cache.forget();
        (self.palette, self.bound) = (&[], None);
        &mut self.packet
    }

    /// What the glyph cache has done so far.
    pub fn cache_use(&self) -> &CacheUse {
        &self.cache.used
    }

    /// The finished packet.
    pub fn into_packet(self) -> Packet {
        self.packet
    }

    fn glyph(&mut self, layout: &Layout<'_>, placed: &Placed<'a>, rgba: Rgba) -> Result<(), Error> {
        let bounds = placed.bounds(layout.matrix);
        let width = bounds.max.x.min(self.canvas.width.into()) - bounds.min.x.max(0.0);
        let height = bounds.max.y.min(self.canvas.height.into()) - bounds.min.y.max(0.0);
        if width <= 0.0 || height <= 0.0 {
            return Ok(());
        }
        self.pixels += (width.ceil() * height.ceil()) as u64;
        if self.pixels > MAX_PIXELS || self.packet.as_bytes().len() > MAX_PACKET_MIB << 20 {
            return Err(Error::TooMuchWork);
        }

        let grid = self.placement.grid(placed)?;
        let cell = self.bind(grid, placed.glyph);
        let fan = placed.glyph.fan();
        let base = [cell.x as i32 + 1 + fan.base_x, cell.y as i32 + 1 + fan.base_y];
        let corners = |outline: &[[i32; 2]]| {
            let corner = |&[x, y]: &[i32; 2]| {
                let xyz = self.canvas.vertex(placed.position(layout.matrix, [x, y]));
                Ok((xyz.ok_or(Error::Coordinates(placed.code))?, [base[0] + x, base[1] + y]))
            };
            outline.iter().map(corner).collect::<Result<Vec<Corner>, Error>>()
        };
        match (layout.options.style, shape::sprite(fan, placed.glyph.block().picture())) {
            (Style::Libpfont, _) => self.send_fan(&corners(&shape::fan(fan))?, grid, rgba),
            (Style::Sprite, Some([first, .., last])) if layout.matrix.is_upright() => {
                self.send_uv(SPRITE, &corners(&[first, last])?, rgba);
            }
            (Style::Sprite, Some(strip)) => {
                self.send_uv(SPRITE.with_kind(PrimKind::TriangleStrip), &corners(&strip)?, rgba);
            }
            (Style::Sprite, None) => {}
        }
        Ok(())
    }

    /// Makes the glyph the texture: uploads what is not in memory, and clamps to its cell.
    fn bind(&mut self, grid: CacheGrid, glyph: GsGlyph<'a>) -> Rect {
        let block = glyph.block();
        let palette = block.palette();
        if !palette.is_empty() && !std::ptr::eq(palette, self.palette) && palette != self.palette {
            self.upload_palette(palette);
        }
        let (cell, is_new) = self.cache.cell_for(grid, glyph);
        if is_new {
            self.packet.upload(grid.buffer(), cell, &glyph.cell_texels());
        }
        if self.bound != Some(grid) {
            self.select(grid, block.mode());
        }
        // Observed: from the cell's corner to the far side of the picture's border.
        let (u, v, picture) = (cell.x as u16, cell.y as u16, block.picture());
        let clamp = Clamp(0).with_wms(Wrap::RegionClamp).with_wmt(Wrap::RegionClamp);
        let clamp = clamp.with_minu(u).with_maxu(u + 1 + picture.width as u16);
        self.packet.set(clamp.with_minv(v).with_maxv(v + 1 + picture.height as u16));
        cell
    }

    /// Sends 16 colours as 8x2 pixels, or 256 as 16x16.
    fn upload_palette(&mut self, palette: &'a [GsColor]) {
        let (area, swap) = match palette.len() {
            16 => (Rect::new(0, 0, 8, 2), 0),
            _ => (Rect::new(0, 0, 16, 16), 0b11000),
        };
        // CSM1 exchanges bits 3 and 4 of an 8-bit index.
        let entry = |i: usize| if (i >> 3 ^ i >> 4) & 1 == 1 { i ^ swap } else { i };
        let pixels = Psm::Ct32.pack((0..palette.len()).map(|i| palette[entry(i)].0));
        self.packet.upload(
            Buffer::new(self.placement.clut, BufferWidth(1), Psm::Ct32),
            area,
            &pixels,
        );
        // The CLUT buffer takes it only at the next write of TEX0.
        (self.palette, self.bound) = (palette, None);
    }

    fn select(&mut self, grid: CacheGrid, mode: ColorMode) {
        let [tw, th] = grid.log2_size();
        let tex0 = Tex0(0).with_buffer(grid.buffer()).with_tw(tw).with_th(th);
        let tex0 = tex0.with_tcc(true).with_tfx(Tfx::Modulate);
        match mode {
            ColorMode::T4 | ColorMode::T8 => {
                self.packet.set(tex0.with_cbp(self.placement.clut).with_cld(Cld::Load))
            }
            ColorMode::Ct16 => self.packet.set(tex0).set(Texa(0).with_ta1(0x80)),
            // With no alpha of its own, black is clear.
            ColorMode::Ct24 => self.packet.set(tex0).set(Texa(0).with_ta0(0x80).with_aem(true)),
            ColorMode::Ct32 => self.packet.set(tex0),
        };
        self.bound = Some(grid);
    }

    /// Observed: ST, RGBAQ and XYZ2 for each vertex.
    fn send_fan(&mut self, corners: &[Corner], grid: CacheGrid, rgba: Rgba) {
        let [width, height] = grid.log2_size().map(|log2| (1 << log2) as f32);
        let items = corners.iter().map(|&(xyz, [u, v])| {
            let stq = [u as f32 / width, v as f32 / height, 1.0, 0.0].map(f32::to_bits);
            [stq, rgba.to_array().map(u32::from), [xyz.x().into(), xyz.y().into(), 0, 0]]
        });
        self.send(FAN, Address::ST, items);
    }

    fn send_uv(&mut self, prim: Prim, corners: &[Corner], rgba: Rgba) {
        let items = corners.iter().map(|&(xyz, texel)| {
            // A cell on the far side of the largest texture ends at 1024, just past UV's reach.
            let [u, v] = texel.map(|texels| (16 * texels as u32).min(0x3FFF));
            [[u, v, 0, 0], rgba.to_array().map(u32::from), [xyz.x().into(), xyz.y().into(), 0, 0]]
        });
        self.send(prim, Address::UV, items);
    }

    /// One PACKED tag that sets PRIM, then three quadwords a vertex.
    fn send(
        &mut self,
        prim: Prim,
        coordinates: Address,
        vertices: impl ExactSizeIterator<Item = [[u32; 4]; 3]>,
    ) {
        let descriptors = [coordinates, Address::RGBAQ, Address::XYZ2].map(Descriptor::from);
        let tag = Tag::new(Mode::Packed, vertices.len() as u16, &descriptors).with_prim(prim);
        let data: Vec<u8> = vertices.flatten().flatten().flat_map(u32::to_le_bytes).collect();
        self.packet.tagged(tag, &data);
    }
}
