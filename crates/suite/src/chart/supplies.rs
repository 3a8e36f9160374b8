//! Uploading what the swatches sample, wherever their registers say that it lies.

use std::collections::{BTreeSet, HashSet};

use gs::reg::*;
use gs::{Buffer, BufferWidth, DrawState, Psm, Rect};
use gs_soft::{Axis, Hardware, Stages};

use super::Swatch;
use super::specimen::TEXELS;
use crate::art;
use crate::probe::Probe;

const TILE: u32 = 16;

/// The areas uploaded so far. Each has noise of its own.
#[derive(Default)]
pub(super) struct Supplies {
    sent: HashSet<(Buffer, [u32; 4])>,
    seed: u32,
}

impl Supplies {
    /// Uploads what `swatch` reads, unless that is there already and need not be `fresh`.
    pub(super) fn provide(&mut self, p: &mut Probe, swatch: &Swatch, fresh: bool) {
        if !swatch.prim().tme() {
            return;
        }
        for (buffer, area) in tiles(swatch).into_iter().chain(palette(swatch)) {
            if self.sent.insert((buffer, [area.x, area.y, area.width, area.height])) || fresh {
                self.seed += 1;
                p.paint(buffer, area, |x, y| art::coarse_texel(buffer.psm, self.seed, x, y));
            }
        }
    }
}

fn tiles(swatch: &Swatch) -> Vec<(Buffer, Rect)> {
    let mut state = DrawState::default();
    (state.tex0, state.tex1) = (swatch.tex0(), Tex1(swatch.get(Address::TEX1_1)));
    state.clamp = Clamp(swatch.get(Address::CLAMP_1));
    state.miptbp1 = MipTbp1(swatch.get(Address::MIPTBP1_1));
    state.miptbp2 = MipTbp2(swatch.get(Address::MIPTBP2_1));

    let mut tiles = Vec::new();
    for level in 0..=state.last_level() {
        let starts = |axis: Axis, origin: u32| -> BTreeSet<u32> {
            let [first, last] =
                [origin, origin + TEXELS].map(|n| (n << swatch.level >> level) as i32);
            (first - 1..=last + 1).map(|n| Hardware.wrap(axis, n) / TILE * TILE).collect()
        };
        // A level far larger than the one counted in is never the one sampled.
        if u32::from(level) + 1 >= swatch.level {
            let [across, down] = Axis::both(&state, level);
            for y in starts(down, swatch.origin.1) {
                let tile = |x| (state.texture_buffer(level), Rect::new(x, y, TILE, TILE));
                tiles.extend(starts(across, swatch.origin.0).into_iter().map(tile));
            }
        }
    }
    tiles
}

fn palette(swatch: &Swatch) -> Option<(Buffer, Rect)> {
    let (tex0, texclut) = (swatch.tex0(), TexClut(swatch.get(Address::TEXCLUT)));
    let entries = tex0.psm().is_indexed().then(|| 1 << tex0.psm().bits())?;
    Some(match tex0.csm() {
        Csm::Csm1 => {
            let area = if entries == 16 { Rect::new(0, 0, 8, 2) } else { Rect::new(0, 0, 16, 16) };
            (Buffer::new(tex0.cbp(), BufferWidth(1), tex0.clut_psm()), area)
        }
        Csm::Csm2 => {
            let area = Rect::new(16 * u32::from(texclut.cou()), texclut.cov().into(), entries, 1);
            (Buffer::new(tex0.cbp(), texclut.cbw(), Psm::Ct16), area)
        }
    })
}
