//! The test card, which a program reads back before any scene.
//!
//! All of it is uploaded, and sprites are then drawn over its right half. If either half comes
//! back right, the way back works, and a wrong picture is the fault of what drew it.

use gs::reg::*;
use gs::{Buffer, BufferWidth, Packet, Page, Psm, Rect, Rgba};

use crate::scene::Band;

const AREA: Rect = Rect::new(0, 0, 16, 8);
const SPRITES: [(Rect, u32); 4] = [
    (Rect::new(8, 0, 4, 4), 0x20_40E0),
    (Rect::new(12, 0, 4, 4), 0x40_E020),
    (Rect::new(8, 4, 4, 4), 0xE0_2040),
    (Rect::new(12, 4, 4, 4), 0xE0_C0A0),
];
/// GPU renderers round colours, which is no fault of the read-back.
const LEVELS: u8 = 8;

pub(crate) const BAND: Band = Band {
    buffer: Buffer::new(Page(511).block(), BufferWidth(1), Psm::Ct32),
    area: AREA,
    is_alpha: false,
};

fn uploaded((x, y): (u32, u32)) -> u32 {
    0x60_6000 + (y << 19) + (x << 9) + 2 * (16 * y + x)
}

pub(crate) fn packet() -> Packet {
    let mut packet = Packet::new();
    packet.upload(BAND.buffer, AREA, &Psm::Ct32.pack(AREA.pixels().map(uploaded)));
    packet.set(Frame(0).with_buffer(BAND.buffer)).set(Scissor::around(AREA));
    packet.set(Zbuf(0).with_zbp(Page(510)).with_zmsk(true));
    packet.set(Test(0).with_zte(true).with_ztst(DepthTest::Always)).set(ColClamp(1));
    for (area, colour) in SPRITES {
        packet.set(Prim(0).with_kind(PrimKind::Sprite));
        packet.set(Rgbaq::new(Rgba::from_ct32(0x8000_0000 | colour), 1.0));
        for (x, y) in [(area.x, area.y), (area.columns().end, area.rows().end)] {
            packet.set(Xyz::at(16 * x as u16, 16 * y as u16));
        }
    }
    packet
}

/// What is wrong with the read-back, if the card came back as `pixels`.
pub(crate) fn complaint(pixels: &[u32]) -> Option<&'static str> {
    let near = |(x, y): (u32, u32), colour: u32| {
        let pixel = pixels[(y * AREA.width + x) as usize].to_le_bytes();
        pixel.into_iter().zip(colour.to_le_bytes()).all(|(a, b)| a.abs_diff(b) <= LEVELS)
    };
    let is_as_uploaded = |half: Rect| half.pixels().all(|at| near(at, uploaded(at)));
    let is_drawn = SPRITES.iter().all(|&(area, colour)| near((area.x + 2, area.y + 2), colour));
    if is_as_uploaded(AREA) {
        Some("it returns what was uploaded and not what was drawn, unless nothing is drawn at all")
    } else if is_drawn || is_as_uploaded(Rect { width: 7, ..AREA }) {
        None
    } else {
        Some("it returns neither the pixels that were uploaded nor those that were drawn")
    }
}
