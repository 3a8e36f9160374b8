//! What a game does to draw text: glyphs from a cache, which it keeps refilling.

use gs::Psm::{self, *};
use gs::reg::*;
use gs::{Block, Buffer, BufferWidth, Packet, Page, Rect, Rgba};

use crate::Dice;

/// The cache is 2 to this power texels each way.
const CACHE_LOG2: u8 = 7;
const CACHE_SIZE: u32 = 1 << CACHE_LOG2;
const CANVAS: Rect = Rect::new(0, 0, 250, 120);
/// XYOFFSET, in sixteenths of a pixel.
const OFFSET: u16 = 1024 * 16;

pub(crate) struct Text {
    frame: Buffer,
    cache: Buffer,
    /// The size of a cell of the cache.
    cell: (u32, u32),
    palette: Block,
    started: bool,
}

/// How the glyphs of one draw are placed. Lengths are in sixteenths.
struct Style {
    fan: bool,
    fst: bool,
    scale: (f32, f32),
    /// Added to every texture coordinate.
    bias: i32,
    /// The pen's position is a multiple of this.
    grid: i32,
    slant: f32,
    colour: Rgba,
}

impl Text {
    pub(crate) fn new(dice: &mut Dice) -> Self {
        let frame = Page(dice.below(512) as u16).block();
        let mut side = || if dice.one_in(2) { dice.pick(&[8, 16, 32]) } else { 5 + dice.below(28) };
        let cell = (side(), side());
        // Now and then the cache lies in the frame, and is drawn over.
        let cache =
            frame.offset(if dice.one_in(12) { 0 } else { 2048 } + dice.pick(&[0, 0, 4, 13]));
        Self {
            frame: Buffer::new(
                frame,
                BufferWidth(4),
                dice.pick(&[Ct32, Ct32, Ct32, Ct32, Ct24, Ct16, Ct16S]),
            ),
            cache: Buffer::new(cache, BufferWidth(2), cache_format(dice)),
            cell,
            palette: frame.offset(4096),
            started: false,
        }
    }

    pub(crate) fn draw(&mut self, dice: &mut Dice, packet: &mut Packet) {
        let first = !std::mem::replace(&mut self.started, true);
        if first || dice.one_in(6) {
            self.set_output(dice, packet);
        }
        if dice.one_in(20) {
            self.fill(dice, packet);
        }
        if first || dice.one_in(3) {
            self.set_texture(dice, packet);
        }
        let style = style(dice);
        let kind = if style.fan { PrimKind::TriangleFan } else { PrimKind::Sprite };
        let prim = Prim(0).with_kind(kind).with_tme(true).with_fst(style.fst);
        let prim = prim.with_abe(!dice.one_in(6)).with_iip(dice.one_in(4));
        let wrap = dice.pick(&[Wrap::Repeat, Wrap::Clamp, Wrap::RegionClamp, Wrap::RegionClamp]);
        let mut pen = (dice.within(-200..3200), dice.within(-100..1800));
        for _ in 0..1 + dice.below(8) {
            let cell = self.pick_cell(dice);
            if dice.one_in(5) {
                upload(dice, packet, self.cache, cell);
            }
            packet.set(clamp(wrap, cell)).set(prim);
            glyph(dice, packet, &style, cell, pen);
            pen.0 += (cell.width as f32 * 16.0 * style.scale.0.abs() * dice.real(0.5..1.1)) as i32;
        }
    }

    fn set_output(&self, dice: &mut Dice, packet: &mut Packet) {
        let scissor = if dice.one_in(5) {
            Rect::new(dice.below(40), dice.below(20), 190, 90)
        } else {
            CANVAS
        };
        let fbmsk = if dice.one_in(8) { 0xFF00_0000 } else { 0 };
        let ztst = if dice.one_in(6) { DepthTest::GEqual } else { DepthTest::Always };
        let test = Test(0).with_ate(dice.one_in(3)).with_aref(dice.pick(&[0, 0, 1, 0x40]));
        let test = test.with_atst(dice.pick(&[
            AlphaTest::NotEqual,
            AlphaTest::Greater,
            AlphaTest::GEqual,
        ]));
        // Over, over, over, added, subtracted, and over by FIX.
        let alpha = Alpha(dice.pick(&[0x44, 0x44, 0x44, 0x48, 0x42, 0x64])).with_fix(dice.level());
        packet.set(PrModeCont(1)).set(XyOffset(0).with_ofx(OFFSET).with_ofy(OFFSET));
        packet
            .set(Frame(0).with_buffer(self.frame).with_fbmsk(fbmsk))
            .set(Scissor::around(scissor));
        packet
            .set(Zbuf(0).with_zbp(self.frame.base.offset(1024).page()).with_zmsk(!dice.one_in(5)));
        packet.set(test.with_zte(true).with_ztst(ztst)).set(alpha);
        packet.set(ColClamp((!dice.one_in(8)).into())).set(Fba(dice.one_in(12).into()));
        packet.set(Dimx(dice.bits())).set(Dthe(dice.one_in(6).into()));
    }

    /// A flat box, as behind a line of text.
    fn fill(&self, dice: &mut Dice, packet: &mut Packet) {
        packet.set(Prim(0).with_kind(PrimKind::Sprite).with_abe(dice.one_in(2)));
        packet.set(Rgbaq(dice.bits()));
        for _ in 0..2 {
            packet.set(position(dice.within(-500..4500), dice.within(-500..2500)));
        }
    }

    fn set_texture(&mut self, dice: &mut Dice, packet: &mut Packet) {
        if dice.one_in(4) {
            self.cache.psm = cache_format(dice);
        }
        if dice.one_in(10) {
            upload(dice, packet, self.cache, Rect::new(0, 0, CACHE_SIZE, CACHE_SIZE));
        }
        let (cbp, cpsm) = (self.palette.offset(dice.below(3) * 4), dice.pick(&[Ct32, Ct32, Ct16]));
        if dice.one_in(2) {
            let (width, height) = if self.cache.psm.bits() == 4 { (8, 2) } else { (16, 16) };
            upload(
                dice,
                packet,
                Buffer::new(cbp, BufferWidth(1), cpsm),
                Rect::new(0, 0, width, height),
            );
        }
        let tex0 = Tex0(0).with_buffer(self.cache).with_tw(CACHE_LOG2).with_th(CACHE_LOG2);
        let tex0 = tex0.with_tcc(!dice.one_in(10)).with_tfx(dice.pick(&[
            Tfx::Modulate,
            Tfx::Modulate,
            Tfx::Decal,
        ]));
        let cld = dice.pick(&[Cld::Load, Cld::Load, Cld::Load, Cld::CompareCbp0, Cld::Keep]);
        let csa = if dice.one_in(4) { dice.below(16) as u8 } else { 0 };
        packet.set(tex0.with_cbp(cbp).with_cpsm(cpsm).with_csa(csa).with_cld(cld));
        packet.set(Tex1(0).with_mmag(dice.pick(Filter::ALL))).set(Texa(dice.bits()));
    }

    fn pick_cell(&self, dice: &mut Dice) -> Rect {
        let (width, height) = self.cell;
        Rect::new(
            dice.below(CACHE_SIZE / width) * width,
            dice.below(CACHE_SIZE / height) * height,
            width,
            height,
        )
    }
}

fn cache_format(dice: &mut Dice) -> Psm {
    dice.pick(&[T4, T4, T4, T8, T8, Ct32, Ct32, Ct24, Ct16, T8H, T4HL, T4HH])
}

fn style(dice: &mut Dice) -> Style {
    let any = (dice.real(0.4..2.5), dice.real(0.4..2.5));
    let scales = [any, any, (2.0, 2.0), (0.5, 0.5), (1.0, 0.5), (-1.0, 1.0), (1.0, -1.0)];
    let colour = Rgba::from([(); 4].map(|()| dice.level()));
    Style {
        fan: dice.one_in(3),
        fst: !dice.one_in(4),
        scale: if dice.one_in(3) { dice.pick(&scales) } else { (1.0, 1.0) },
        bias: dice.pick(&[0, 8, 8, 1, -8]),
        grid: dice.pick(&[16, 16, 8, 1]),
        slant: if dice.one_in(4) { dice.real(-0.4..0.4) } else { 0.0 },
        colour: if dice.one_in(2) { Rgba::from([0x80; 4]) } else { colour },
    }
}

/// Uploads noise with runs of zeros, as a glyph has clear texels.
fn upload(dice: &mut Dice, packet: &mut Packet, buffer: Buffer, area: Rect) {
    let mut bytes = dice.bytes((area.area() as usize * buffer.psm.bits() as usize).div_ceil(8));
    for run in bytes.chunks_mut(12).filter(|_| dice.one_in(3)) {
        run.fill(0);
    }
    packet.upload(buffer, area, &bytes);
}

fn clamp(wrap: Wrap, cell: Rect) -> Clamp {
    let clamp = Clamp(0).with_wms(wrap).with_wmt(wrap);
    if wrap != Wrap::RegionClamp {
        return clamp;
    }
    let across = clamp.with_minu(cell.x as u16).with_maxu(cell.columns().end as u16 - 1);
    across.with_minv(cell.y as u16).with_maxv(cell.rows().end as u16 - 1)
}

fn glyph(dice: &mut Dice, packet: &mut Packet, style: &Style, cell: Rect, pen: (i32, i32)) {
    let (right, bottom) = (cell.width as i32 * 16, cell.height as i32 * 16);
    let (x, y) = (dice.within(0..right), dice.within(0..bottom));
    let fan = [
        (x, y),
        (0, 0),
        (x, 0),
        (right, 0),
        (right, y),
        (right, bottom),
        (0, bottom),
        (0, y),
        (0, 0),
    ];
    let quad = [(0, 0), (right, 0), (right, bottom), (0, bottom)];
    let sprite = [(0, 0), (right, bottom)];
    let corners: &[_] = if style.fan { dice.pick(&[&fan[..], &quad]) } else { &sprite };
    let shaded = dice.one_in(10);
    for &(x, y) in corners {
        let (u, v) = (cell.x as i32 * 16 + x + style.bias, cell.y as i32 * 16 + y + style.bias);
        let [s, t] = [u, v].map(|sixteenths| sixteenths as f32 / (CACHE_SIZE * 16) as f32);
        let colour = if shaded { Rgba::from_ct32(dice.bits() as u32) } else { style.colour };
        let across = x as f32 * style.scale.0 + y as f32 * style.slant;
        let (left, top) = (pen.0 / style.grid * style.grid, pen.1 / style.grid * style.grid);
        packet
            .set(Uv::at(u.max(0) as u16, v.max(0) as u16))
            .set(St::at(s, t))
            .set(Rgbaq::new(colour, 1.0));
        packet.set(position(left + across as i32, top + (y as f32 * style.scale.1) as i32));
    }
}

fn position(x: i32, y: i32) -> Xyz {
    Xyz::at(OFFSET.wrapping_add(x as u16), OFFSET.wrapping_add(y as u16)).with_z(0xC000_0000)
}
