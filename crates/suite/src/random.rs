//! Seeded scenes, made only from rules that are exact.
//!
//! Each is a chart whose cells have several features and random values, above a strip of free
//! shapes and transfers. The whole is then rewritten into other forms.

use gs::reg::*;
use gs::{Buffer, BufferWidth, Page, Psm, Rect, Rgba};
use program::Program;

use crate::art;
use crate::chart::{self, Feature, PARTNERS, PRINCIPALS, Swatch, field};
use crate::probe::*;
use crate::rewrite::Rewrite;

/// The height of the strip under the chart.
const STRIP: u32 = 32;

/// The project's own noise, so that no new version of a dependency can change a scene.
struct Dice {
    key: u32,
    rolls: u32,
}

impl Dice {
    fn bits(&mut self) -> u32 {
        self.rolls += 1;
        art::noise(self.key >> 1, self.rolls)
    }

    fn below(&mut self, end: u32) -> u32 {
        self.bits() % end
    }

    fn one_in(&mut self, times: u32) -> bool {
        self.below(times) == 0
    }

    fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.below(choices.len() as u32) as usize]
    }
}

/// Scene `number` of `seed`.
pub(crate) fn program(seed: u64, number: u32) -> Program {
    let parts = [seed as u32, (seed >> 32) as u32, number];
    let key = parts.into_iter().fold(0, |key, part| art::noise(key >> 1, part));
    let (dice, mut p) = (&mut Dice { key, rolls: 0 }, Probe::new());

    let swatches: Vec<Swatch> = (0..chart::COLUMNS).map(|_| swatch(dice)).collect();
    let top = chart::draw(&mut p, &swatches).height;
    let strip = Rect::new(0, top, 64, STRIP);
    p.display(p.screen(), Rect::new(0, 0, 64, top + STRIP));
    p.rect(strip, BACKDROP);
    p.set(Scissor::around(strip));
    transfers(dice, &mut p, strip);
    shapes(dice, &mut p, strip);

    let mut program = p.finish();
    let form = dice.pick(&[Rewrite::Packed, Rewrite::RegList]);
    for (rewrite, odds) in
        [(Rewrite::Tex2, 4), (Rewrite::Prmode, 4), (Rewrite::OtherContext, 4), (form, 2)]
    {
        if dice.one_in(odds) {
            program.packet = rewrite.apply(&program.packet);
        }
    }
    program
}

fn swatch(dice: &mut Dice) -> Swatch {
    loop {
        let groups = [PARTNERS, PARTNERS, PRINCIPALS, PRINCIPALS, PRINCIPALS, PRINCIPALS];
        let features = groups.map(|groups| {
            let (.., features) = dice.pick(groups);
            dice.pick(features)
        });
        let mut swatch = Feature::combine(&features[dice.below(3) as usize..]);
        vary(dice, &mut swatch);
        if swatch.is_settled() {
            return swatch;
        }
    }
}

fn vary(dice: &mut Dice, swatch: &mut Swatch) {
    let free = "ALPHA.A ALPHA.B ALPHA.D ALPHA.FIX TEST.ATST TEST.AREF FOGCOL.FCR FOGCOL.FCG \
        FOGCOL.FCB DIMX.DM0 DIMX.DM1 DIMX.DM2 DIMX.DM3 TEX0.CPSM";
    for field in free.split_whitespace().map(field) {
        let value = u64::from(dice.bits()) & field.max();
        if field.exists(value) && dice.one_in(2) {
            swatch.set(field, value);
        }
    }
    if Frame(swatch.get(Address::FRAME_1)).fbmsk() != 0 {
        swatch.set(field("FRAME.FBMSK"), (dice.bits() & dice.bits()).into());
    }
    for size in ["TEX0.TW", "TEX0.TH"] {
        swatch.set(field(size), (3 + dice.below(3)).into());
    }
    // Gouraud colours need room for their gradients.
    let mut colour = || Rgba::from(dice.bits().to_le_bytes().map(|level| 0x40 + level / 2));
    swatch.colours = [colour(), colour()];
    swatch.fog = [dice.bits() as u8, dice.bits() as u8];
    swatch.origin = (dice.below(32), dice.below(32));
    swatch.q = dice.pick(&[0.25, 1.0, 2.0]);
    (swatch.shows_alpha, swatch.refreshes) = (true, dice.one_in(3));
}

/// An upload and a copy in any format, on pages that are then shown as PSMCT32.
fn transfers(dice: &mut Dice, p: &mut Probe, strip: Rect) {
    let psm = dice.pick(&Psm::ALL);
    let (width, height) = psm.page_size();
    let [source, target] =
        [120, 124].map(|page| Buffer::new(Page(page).block(), BufferWidth(2), psm));
    let raw = |buffer| Buffer { psm: Psm::Ct32, ..buffer };
    p.letters(raw(source), SCREEN, dice.below(8));
    p.letters(raw(target), SCREEN, dice.below(8));

    // Emulators differ on rows of 4-bit pixels that start or end inside a byte.
    let grain = if psm.bits() == 4 { 2 } else { 1 };
    let size = (grain * (1 + dice.below(width / 2 / grain)), 1 + dice.below(height / 2));
    let mut place = || (grain * dice.below(width / 2 / grain), dice.below(height / 2));
    let [uploaded, from, to] = [place(), place(), place()];
    let (area, seed) = (|(x, y)| Rect::new(x, y, size.0, size.1), dice.below(1000));
    p.paint(target, area(uploaded), |x, y| art::noise(seed, y << 8 | x));
    p.copy(source, area(from), target, to);
    p.set(Tex1(0)).set(Clamp(0)).set(tex0(raw(target), 64, 32));
    p.show(strip, (0, 0));
}

/// Flat sprites and triangles at any sixteenth of a pixel, some of them cut by the scissor.
fn shapes(dice: &mut Dice, p: &mut Probe, strip: Rect) {
    let offset = [(); 2].map(|()| 0x100 + dice.below(0xF000));
    p.set(XyOffset(0).with_ofx(offset[0] as u16).with_ofy(offset[1] as u16));
    for _ in 0..3 {
        let (kind, vertices) = dice.pick(&[
            (PrimKind::Sprite, 2),
            (PrimKind::Triangle, 3),
            (PrimKind::TriangleStrip, 4),
            (PrimKind::TriangleFan, 4),
        ]);
        let corner =
            [offset[0] - 64 + dice.below(768), offset[1] - 64 + 16 * strip.y + dice.below(256)];
        p.set(Prim(0).with_kind(kind).with_abe(true));
        for _ in 0..vertices {
            p.set(Rgbaq::new(Rgba { a: 0x40, ..Rgba::from_ct32(dice.bits()) }, 1.0));
            let [x, y] = corner.map(|at| (at + dice.below(384)) as u16);
            p.set(Xyz::at(x, y));
        }
    }
}
