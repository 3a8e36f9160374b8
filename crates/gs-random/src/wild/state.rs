//! Random drawing registers. Bits that a function does not set are noise.

use gs::Psm::{self, *};
use gs::reg::*;
use gs::{Packet, Rect};

use super::{Wild, width};
use crate::Dice;

const FRAME_FORMATS: [Psm; 12] =
    [Ct32, Ct32, Ct32, Ct24, Ct24, Ct16, Ct16, Ct16S, Z32, Z24, Z16, Z16S];

impl Wild {
    /// Writes each register with a chance of one in `calm`.
    pub(super) fn change_state(
        &mut self,
        dice: &mut Dice,
        packet: &mut Packet,
        context: Context,
        calm: u32,
    ) {
        macro_rules! sometimes {
            ($($register:expr,)+) => {$(
                if dice.one_in(calm) {
                    packet.set_in(context, $register);
                }
            )+};
        }
        sometimes! {
            XyOffset(0).with_ofx(self.offset.0 as u16).with_ofy(self.offset.1 as u16),
            self.scissor(dice),
            ScanMsk(if dice.one_in(8) { dice.bits() } else { 0 }),
            self.frame(dice),
            Zbuf(dice.bits()).with_zbp(self.block(dice).page()).with_zmsk(dice.one_in(3)),
            test(dice),
            Alpha(dice.bits()).with_fix(dice.level()),
            Pabe(dice.one_in(5).into()),
            Dimx(dice.bits()),
            Dthe(dice.bits()),
            ColClamp(dice.bits()),
            Fba(dice.one_in(5).into()),
            FogCol(dice.bits()),
            Texa(dice.bits()),
            TexClut(dice.bits()).with_cbw(width(dice)),
            clamp(dice),
            tex1(dice),
            MipTbp1(self.three_levels(dice)),
            MipTbp2(self.three_levels(dice)),
            self.tex0(dice),
        }
        if dice.one_in(8) {
            let tex2 = [Address::TEX2_1, Address::TEX2_2][context as usize];
            packet.write(tex2, self.tex0(dice).0);
        }
    }

    fn scissor(&self, dice: &mut Dice) -> Scissor {
        if dice.one_in(100) {
            return Scissor(dice.bits());
        }
        let reach = dice.pick(&[24, 60, 60, 100, 200]);
        let mut around =
            |at: i32| at - dice.within(reach / 2..reach)..at + dice.within(reach / 2..reach);
        let area = Rect::new(0, 0, 2048, 2048).clip(around(self.focus.0), around(self.focus.1));
        Scissor::around(area.expect("the focus lies in the frame"))
    }

    fn frame(&self, dice: &mut Dice) -> Frame {
        let noise = Frame(dice.bits()).with_fbp(self.block(dice).page()).with_fbw(width(dice));
        let frame = match dice.below(40) {
            0 => noise,
            1..3 => noise.with_psm(dice.pick(&[T8H, T4HL, T4HH])),
            _ => noise.with_psm(dice.pick(&FRAME_FORMATS)),
        };
        frame.with_fbmsk(dice.pick(&[0, 0, 0, 0, 0xFF00_0000, 0x00FF_FFFF, noise.fbmsk()]))
    }

    fn tex0(&mut self, dice: &mut Dice) -> Tex0 {
        let noise = Tex0(dice.bits()).with_cbp(self.block(dice));
        let mut log2 = || if dice.one_in(12) { dice.below(16) } else { 2 + dice.below(6) } as u8;
        let sized = noise.with_tw(log2()).with_th(log2());
        let tex0 = if dice.one_in(30) { sized } else { sized.with_buffer(self.buffer(dice)) };
        self.texture = tex0.buffer();
        tex0
    }

    fn three_levels(&self, dice: &mut Dice) -> u64 {
        let mut level = || u64::from(self.block(dice).0) | u64::from(width(dice).0) << 14;
        level() | level() << 20 | level() << 40
    }
}

fn test(dice: &mut Dice) -> Test {
    use DepthTest::*;
    let noise = Test(dice.bits()).with_aref(dice.level());
    if dice.one_in(16) {
        return noise;
    }
    let ztst = dice.pick(&[Always, Always, Always, GEqual, Greater]);
    noise
        .with_ate(dice.one_in(3))
        .with_date(dice.one_in(10))
        .with_zte(!dice.one_in(4))
        .with_ztst(ztst)
}

fn clamp(dice: &mut Dice) -> Clamp {
    let noise = Clamp(dice.bits());
    if dice.one_in(4) {
        return noise;
    }
    let [u, v, width, height] = [(); 4].map(|()| dice.below(48) as u16);
    noise.with_minu(u).with_maxu(u + width).with_minv(v).with_maxv(v + height)
}

fn tex1(dice: &mut Dice) -> Tex1 {
    let noise = Tex1(dice.bits()).with_mtba(dice.one_in(6));
    match dice.below(8) {
        0 => noise,
        1..4 => noise.with_mxl(0),
        _ => noise.with_k(dice.within(-24..80) as i16),
    }
}
