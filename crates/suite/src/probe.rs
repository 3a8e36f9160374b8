//! The means to write a probe in a few lines.
//!
//! Unless it says otherwise, a probe uses the plainest path that can show its result: a PSMCT32
//! frame, uploads at the origin, and unblended DECAL sprites that sample well inside each texel.
//! A fault then fails only the probes that are about it.

use std::ops::{Deref, DerefMut};

use gs::display::Privileged;
use gs::reg::*;
use gs::{Block, Buffer, BufferWidth, Packet, Page, Psm, Rect, Rgba};

use super::art;
use program::Program;

/// The displayed frame: one page.
pub(super) const SCREEN: Rect = Rect::new(0, 0, 64, 32);
/// One letter.
pub(super) const LETTER: Rect = Rect::new(0, 0, 16, 16);
/// Grey, so that exchanged colour channels show the same wherever they were exchanged.
pub(super) const BACKDROP: Rgba = Rgba::new(0x40, 0x40, 0x40, 0x80);
/// The vertex colour that MODULATE takes for 1.0.
pub(super) const NEUTRAL: Rgba = Rgba::new(0x80, 0x80, 0x80, 0x80);
pub(super) const NO_TESTS: Test = Test(0x3_0000);
/// The Z buffer, which is not written unless a probe says so.
pub(super) const DEPTH: Page = Page(32);

pub(super) const FLAT: Prim = Prim(0x006);
/// A sprite with UV coordinates.
pub(super) const TEXTURED: Prim = Prim(0x116);
pub(super) const BLENDED: Prim = Prim(0x156);
pub(super) const BILINEAR: Tex1 = Tex1(0x60);

/// Left, top, right and bottom, in sixteenths of a pixel or texel.
pub(super) type Edges = [i32; 4];

/// The buffer of texture number `n`, with 64 pages to itself.
pub(super) fn texture(n: u16, psm: Psm) -> Buffer {
    Buffer::new(Page(128 + 64 * n).block(), BufferWidth(2), psm)
}

/// Where palette number `n`, of 64, lies. Each starts a page, so that it can be drawn to.
pub(super) fn palette(n: u32) -> Block {
    Page(64 + n as u16).block()
}

/// A DECAL texture of a given size. If it is indexed, it loads palette 0.
pub(super) fn tex0(buffer: Buffer, width: u32, height: u32) -> Tex0 {
    let tex0 = Tex0(0).with_buffer(buffer).with_tcc(true).with_tfx(Tfx::Decal);
    let tex0 = tex0.with_tw(width.ilog2() as u8).with_th(height.ilog2() as u8);
    if buffer.psm.is_indexed() { tex0.with_cbp(palette(0)).with_cld(Cld::Load) } else { tex0 }
}

/// Cell `n` of the screen's eight, in reading order.
pub(super) fn cell(n: u32) -> Rect {
    Rect::new(n % 4 * 16, n / 4 * 16, 16, 16)
}

/// Tile `n` of the screen's 32, in reading order.
pub(super) fn tile(n: u32) -> Rect {
    Rect::new(n % 8 * 8, n / 8 * 8, 8, 8)
}

/// The page of `buffer` that holds a pixel, as a narrow buffer of its own, and the pixel's place in
/// that. A mistake in a wide buffer or a far coordinate is not repeated there.
pub(super) fn page_of(buffer: Buffer, (x, y): (u32, u32)) -> (Buffer, (u32, u32)) {
    let (width, height) = buffer.psm.page_size();
    let pages = y / height * buffer.pages_per_row() + x / width;
    let base = buffer.base.offset(pages * Page::BLOCKS as u32);
    (Buffer::new(base, BufferWidth(2), buffer.psm), (x % width, y % height))
}

pub(super) fn edges(area: Rect) -> Edges {
    [area.x, area.y, area.columns().end, area.rows().end].map(|at| 16 * at as i32)
}

/// The same edges, moved across and down.
pub(super) fn moved([left, top, right, bottom]: Edges, across: i32, down: i32) -> Edges {
    [left + across, top + down, right + across, bottom + down]
}

/// A vertex, in sixteenths of a pixel.
pub(super) fn xy(x: i32, y: i32) -> Xyz {
    Xyz::at(x as u16, y as u16)
}

/// A format's name as scene names have it, such as `t4hl`.
pub(super) fn short(psm: Psm) -> String {
    psm.name().trim_start_matches("PSM").to_lowercase()
}

/// A packet that has set every register and cleared the screen.
pub(super) struct Probe(Program);

impl Deref for Probe {
    type Target = Packet;

    fn deref(&self) -> &Packet {
        &self.0.packet
    }
}

impl DerefMut for Probe {
    fn deref_mut(&mut self) -> &mut Packet {
        &mut self.0.packet
    }
}

impl Probe {
    /// One that has sent nothing yet.
    pub(super) fn bare() -> Self {
        let frame = Buffer::new(Block(0), BufferWidth(1), Psm::Ct32);
        Self(Program::new(Packet::new(), frame, SCREEN.width, SCREEN.height))
    }

    pub(super) fn new() -> Self {
        let mut p = Self::bare();
        p.set(PrModeCont(1)).set(ColClamp(1)).set(Dthe(0)).set(Pabe(0)).set(ScanMsk(0));
        p.set(Texa(0).with_ta0(0x80).with_ta1(0x80)).set(TexClut(0).with_cbw(BufferWidth(1)));
        p.reset(Context::One);
        p.rect(SCREEN, BACKDROP);
        p
    }

    pub(super) fn finish(self) -> Program {
        self.0
    }

    /// Gives a context its starting values.
    pub(super) fn reset(&mut self, context: Context) {
        let frame = Frame(0).with_buffer(self.0.frame);
        self.set_in(context, frame).set_in(context, Zbuf(0).with_zbp(DEPTH).with_zmsk(true));
        self.set_in(context, XyOffset(0)).set_in(context, Scissor::around(SCREEN));
        self.set_in(context, NO_TESTS).set_in(context, Alpha::SOURCE_OVER).set_in(context, Fba(0));
        self.set_in(context, Tex1(0)).set_in(context, Clamp(0));
    }

    /// The frame that is displayed.
    pub(super) fn screen(&self) -> Buffer {
        self.0.frame
    }

    /// Displays, and draws to, another frame.
    pub(super) fn display(&mut self, frame: Buffer, area: Rect) {
        (self.0.frame, self.0.width, self.0.height) = (frame, area.width, area.height);
        self.set(Frame(0).with_buffer(frame)).set(Scissor::around(area));
    }

    /// Makes the picture what these registers show.
    pub(super) fn display_through(&mut self, registers: Privileged) {
        (self.0.width, self.0.height) = registers.size().expect("a read circuit is on");
        self.0.screen = Some(registers);
    }

    /// Draws to `frame` for a while, then to the screen again.
    pub(super) fn off_screen(&mut self, frame: Buffer, draw: impl FnOnce(&mut Self)) {
        self.set(Frame(0).with_buffer(frame));
        draw(self);
        let screen = Frame(0).with_buffer(self.screen());
        self.set(screen).write(Address::TEXFLUSH, 0);
    }

    /// Uploads `value(x, y)`, counted from the corner of `area`.
    pub(super) fn paint(&mut self, buffer: Buffer, area: Rect, value: impl Fn(u32, u32) -> u32) {
        let values = area.pixels().map(|(x, y)| value(x - area.x, y - area.y));
        self.upload(buffer, area, &buffer.psm.pack(values));
    }

    /// Uploads lettered noise.
    pub(super) fn letters(&mut self, buffer: Buffer, area: Rect, seed: u32) {
        self.paint(buffer, area, |x, y| art::texel(buffer.psm, seed, x, y));
    }

    /// Uploads 16 or 256 entries in the CSM1 layout.
    pub(super) fn upload_palette(&mut self, at: Block, psm: Psm, entries: &[u32]) {
        let area = if entries.len() == 16 { Rect::new(0, 0, 8, 2) } else { LETTER };
        let entry = |x: u32, y: u32| x & 7 | (y & 1) << 3 | (x & 8) << 1 | (y & 14) << 4;
        self.paint(Buffer::new(at, BufferWidth(1), psm), area, |x, y| {
            entries[entry(x, y) as usize]
        });
    }

    /// Uploads palette `n` in PSMCT32, if textures of `psm` need one.
    pub(super) fn palette_for(&mut self, psm: Psm, n: u32) {
        if psm.is_indexed() {
            self.upload_palette(
                palette(n),
                Psm::Ct32,
                &art::palette(Psm::Ct32, 1 << psm.bits(), n),
            );
        }
    }

    /// Uploads texture 0, full of letters, with its palette, and selects it.
    pub(super) fn lettered(&mut self, psm: Psm, width: u32, height: u32) -> Tex0 {
        self.palette_for(psm, 0);
        self.letters(texture(0, psm), Rect::new(0, 0, width, height), 0);
        let tex0 = tex0(texture(0, psm), width, height);
        self.set(tex0);
        tex0
    }

    /// Begins primitives of one colour.
    pub(super) fn begin(&mut self, prim: Prim, colour: Rgba) {
        self.set(prim).set(Rgbaq::new(colour, 1.0));
    }

    /// The two vertices of a sprite.
    pub(super) fn corners(&mut self, [left, top, right, bottom]: Edges, z: u32) {
        self.set(xy(left, top).with_z(z)).set(xy(right, bottom).with_z(z));
    }

    /// The two vertices of a sprite, with UV.
    pub(super) fn mapped(&mut self, to: Edges, from: Edges) {
        for corner in [0, 2] {
            self.set(Uv::at(from[corner] as u16, from[corner + 1] as u16));
            self.set(xy(to[corner], to[corner + 1]));
        }
    }

    /// A flat sprite.
    pub(super) fn rect(&mut self, area: Rect, colour: Rgba) {
        self.rect_at(area, colour, 0);
    }

    /// A flat sprite at a depth.
    pub(super) fn rect_at(&mut self, area: Rect, colour: Rgba, z: u32) {
        self.begin(FLAT, colour);
        self.corners(edges(area), z);
    }

    /// A sprite with any mapping.
    pub(super) fn sprite(&mut self, to: Edges, from: Edges) {
        self.begin(TEXTURED, NEUTRAL);
        self.mapped(to, from);
    }

    /// A sprite with ST coordinates, which may be negative, on a texture `size` texels each way.
    pub(super) fn sprite_st(&mut self, to: Edges, from: Edges, size: u32, q: f32) {
        let st = |at: i32| at as f32 / (16 * size) as f32 * q;
        self.set(TEXTURED.with_fst(false)).set(Rgbaq::new(NEUTRAL, q));
        for corner in [0, 2] {
            self.set(St::at(st(from[corner]), st(from[corner + 1])));
            self.set(xy(to[corner], to[corner + 1]));
        }
    }

    /// Draws the texture from (`u`, `v`) on, texel for pixel.
    pub(super) fn show(&mut self, area: Rect, from: (u32, u32)) {
        self.show_as(TEXTURED, NEUTRAL, area, from);
    }

    /// As [`show`](Self::show), with other attributes or another vertex colour.
    pub(super) fn show_as(&mut self, prim: Prim, colour: Rgba, area: Rect, (x, y): (u32, u32)) {
        self.begin(prim, colour);
        self.mapped(edges(area), moved(edges(Rect { x, y, ..area }), 4, 4));
    }

    /// Draws `buffer` from a pixel on, by way of [`page_of`].
    pub(super) fn peek(&mut self, area: Rect, buffer: Buffer, from: (u32, u32)) {
        let (page, from) = page_of(buffer, from);
        self.set(tex0(page, 128, 128));
        self.show(area, from);
    }

    /// Copies `area` of the screen to another place on it, in the order `dir`.
    pub(super) fn copy_within(&mut self, area: Rect, (x, y): (u32, u32), dir: u8) {
        let from = TrxPos(0).with_ssax(area.x as u16).with_ssay(area.y as u16).with_dir(dir);
        let screen = self.screen();
        self.set(BitBltBuf(0).with_source(screen).with_destination(screen));
        self.set(from.with_dsax(x as u16).with_dsay(y as u16));
        self.set(TrxReg(0).with_rrw(area.width as u16).with_rrh(area.height as u16));
        self.set(TrxDir(0).with_xdir(Direction::Copy));
    }

    /// Turns the frame's alpha into a grey, since screenshots do not keep alpha.
    pub(super) fn reveal_alpha(&mut self, area: Rect) {
        let product = Alpha(0).with_b(BlendColour::Zero).with_d(BlendColour::Zero);
        self.set(product.with_c(BlendFactor::Destination));
        self.begin(FLAT.with_abe(true), NEUTRAL);
        self.corners(edges(area), 0);
        self.set(Alpha::SOURCE_OVER);
    }
}
