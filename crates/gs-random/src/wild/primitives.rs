//! Random vertices.

use gs::reg::*;
use gs::{Packet, Rgba};

use super::Wild;
use crate::Dice;

const RGBAQ_MIRRORS: [Address; 3] = [Address(0x11), Address(0x81), Address(0x91)];

/// What the vertices of one draw have in common.
struct Manner {
    centre: (i32, i32),
    /// How far from the centre a vertex can lie, in sixteenths of a pixel.
    reach: i32,
    /// Positions are multiples of this many sixteenths, which puts edges exactly on pixels.
    grid: i32,
    /// If set, texels map to pixels 1:1 from this offset.
    unscaled: Option<(i32, i32)>,
    /// How far apart the texture coordinates are, as a fraction of the texture.
    texture_reach: f32,
    /// Each attribute, unless it varies.
    q: Option<f32>,
    z: Option<u32>,
    wild_floats: bool,
}

impl Wild {
    pub(super) fn primitives(&self, dice: &mut Dice, packet: &mut Packet, context: Context) {
        use PrimKind::*;
        let kinds = [Point, Line, LineStrip, Triangle, TriangleStrip, TriangleFan, Sprite, Sprite];
        let kind = if dice.one_in(200) { Reserved } else { dice.pick(&kinds) };
        let attributes = Prim(dice.bits()).with_tme(!dice.one_in(4)).with_ctxt(context);
        let attributes = attributes.with_aa1(dice.one_in(4));
        let from_prmode = dice.one_in(10);
        packet.set(PrModeCont(0).with_ac(!from_prmode)).write(Address::PRMODE, attributes.0);
        packet.set(if from_prmode { Prim(dice.bits()) } else { attributes }.with_kind(kind));

        let manner = self.manner(dice);
        let count = if dice.one_in(40) { 60 } else { dice.pick(&[3, 4, 6, 6, 12]) };
        for _ in 0..count {
            self.vertex(dice, packet, &manner);
        }
    }

    fn manner(&self, dice: &mut Dice) -> Manner {
        let mut near = |at: i32| (at + dice.within(-16..16)) * 16;
        Manner {
            centre: (near(self.focus.0), near(self.focus.1)),
            reach: if dice.one_in(50) { 1 << 15 } else { dice.pick(&[3, 8, 8, 20, 20, 48]) * 16 },
            grid: dice.pick(&[1, 1, 8, 16]),
            unscaled: dice.one_in(4).then(|| (dice.within(0..64) * 8, dice.within(0..64) * 8)),
            texture_reach: dice.pick(&[0.05, 0.3, 1.0, 1.0, 5.0, 400.0]),
            q: dice.one_in(2).then(|| if dice.one_in(2) { 1.0 } else { dice.real(-0.5..2.0) }),
            z: dice.one_in(3).then(|| depth(dice)),
            wild_floats: dice.one_in(10),
        }
    }

    fn vertex(&self, dice: &mut Dice, packet: &mut Packet, manner: &Manner) {
        let mut step = || dice.within(-manner.reach..manner.reach) / manner.grid * manner.grid;
        let (dx, dy) = (step(), step());
        let (x, y) = (manner.centre.0 + dx + self.offset.0, manner.centre.1 + dy + self.offset.1);

        let q = manner.q.unwrap_or_else(|| dice.real(0.02..1.5));
        let [s, t] = [(); 2].map(|()| 0.4 + dice.real(-0.5..0.5) * manner.texture_reach);
        let (u, v) = match manner.unscaled {
            Some((u, v)) => (u + dx + manner.reach, v + dy + manner.reach),
            None => ((s * 1024.0) as i32, (t * 1024.0) as i32),
        };
        let mut spoil =
            |value| if manner.wild_floats && dice.one_in(3) { wild_float(dice) } else { value };
        let [s, t, q] = [s * q, t * q, q].map(&mut spoil);
        let colour = Rgba::from([(); 4].map(|()| dice.level()));
        packet.set(St::at(s, t)).set(Uv::at(u as u16, v as u16));
        let rgbaq = if dice.one_in(20) { dice.pick(&RGBAQ_MIRRORS) } else { Address::RGBAQ };
        packet.write(rgbaq, Rgbaq::new(colour, q).0);
        packet.set(Fog(0).with_f(dice.level()));

        let xyz = Xyz::at(x as u16, y as u16).with_z(manner.z.unwrap_or_else(|| depth(dice)));
        let address = match dice.below(40) {
            0 => dice.pick(&[Address::XYZ3, Address::XYZF3]),
            1..8 => Address::XYZF2,
            _ => Address::XYZ2,
        };
        packet.write(address, xyz.0);
    }
}

fn depth(dice: &mut Dice) -> u32 {
    let any = dice.bits() as u32;
    dice.pick(&[any, any, any, any >> 8, any >> 16, 0, 0xFFFF, 0x1_0000, u32::MAX])
}

fn wild_float(dice: &mut Dice) -> f32 {
    let any = f32::from_bits(dice.bits() as u32);
    let magnitude = dice.pick(&[
        any,
        any,
        0.0,
        1e-42,
        f32::MIN_POSITIVE,
        1e-6,
        1e9,
        f32::MAX,
        f32::INFINITY,
        f32::NAN,
    ]);
    if dice.one_in(2) { -magnitude } else { magnitude }
}
