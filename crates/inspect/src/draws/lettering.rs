//! Looks at a draw's quads for glyphs, and for cells that will bleed.

use std::collections::{HashMap, HashSet};

use gs::{Backend, Buffer, Draw, Rect};
use gs_soft::Soft;

use super::bleed::{self, Bleed};
use super::ink::{Content, Ink, Sampler};
use super::quad::{Quad, quads};
use crate::Texture;

/// A glyph's greatest height in texels. A cell may be wider, as games also store whole lines.
const MAX_HEIGHT: i32 = 96;
const MAX_WIDTH: i32 = 1024;
/// The texels that are looked at in one draw.
const MAX_TEXELS: i32 = 1 << 19;
/// A draw of one cell more often than this is a pattern, or particles.
const MAX_REPEATS: usize = 16;
const MAX_BLEEDS: usize = 10_000;

/// The cells found to bleed so far, each once.
#[derive(Default)]
pub(super) struct Bleeds {
    pub(super) found: Vec<Bleed>,
    known: HashSet<(Buffer, [[i32; 2]; 2])>,
}

/// One draw's small quads, each with what its cell holds.
pub(super) struct Lettering<'a> {
    sampler: Sampler<'a>,
    cells: Vec<(Quad, Ink)>,
    /// Whether the draw looks like text.
    pub(super) is_text: bool,
}

impl<'a> Lettering<'a> {
    /// `None` if `draw`, which `soft` has yet to carry out, has no such quads.
    pub(super) fn of(draw: &Draw<'a>, soft: &'a mut Soft) -> Option<Self> {
        let state = draw.state;
        let (quads, mostly) = state.prim.tme().then(|| quads(draw))?;
        let size = |quad: &Quad| quad.cell().map(|[first, last]| last - first + 1);
        let is_small = |quad: &&Quad| size(quad)[0] <= MAX_WIDTH && size(quad)[1] <= MAX_HEIGHT;
        let small: Vec<&Quad> = quads.iter().filter(is_small).collect();
        if small.is_empty() || !mostly {
            return None;
        }
        let texture = Texture::new(state, 0, soft.clut());
        let memory = soft.memory().expect("the software model cannot fail");
        let sampler = Sampler { state, texture, memory };
        let (mut inks, mut texels, mut cells) = (HashMap::new(), 0, Vec::new());
        for &quad in &small {
            let ink = *inks.entry(quad.cell()).or_insert_with(|| {
                texels += size(quad)[0] * size(quad)[1];
                Ink::of(&sampler, quad.cell())
            });
            cells.push((*quad, ink));
            if texels > MAX_TEXELS {
                break;
            }
        }
        let count = |content| cells.iter().filter(|(_, ink)| ink.content == content).count();
        let others = count(Content::Other) + quads.len() - small.len();
        let is_swarm = inks.len() == 1 && cells.len() > MAX_REPEATS;
        Some(Self { is_text: !is_swarm && count(Content::Strokes) > 2 * others, sampler, cells })
    }

    pub(super) fn note_bleeds(&self, draw: u64, bleeds: &mut Bleeds) {
        let texture = self.sampler.texture.buffer;
        let edges: HashSet<_> = self.cells.iter().flat_map(|(quad, _)| edges(quad)).collect();
        for (quad, ink) in &self.cells {
            let cell @ [[left, right], [top, bottom]] = quad.cell();
            if bleeds.found.len() == MAX_BLEEDS || bleeds.known.contains(&(texture, cell)) {
                continue;
            }
            // A picture that is drawn in pieces loses nothing where they meet.
            let continues = |axis, end: usize| {
                let facing = edge(quad, axis, end).map(|(_, place)| (1 - end, place));
                !self.is_text && facing.is_some_and(|facing| edges.contains(&facing))
            };
            let (sides, level) = bleed::sides(&self.sampler, quad, ink.ground, continues);
            if !sides.is_empty() {
                bleeds.known.insert((texture, cell));
                let [x, y] = quad.pixels.map(|[first, _]| first.ceil() as i32);
                let [width, height] = [right - left + 1, bottom - top + 1].map(|n| n as u32);
                let cell = Rect::new(left.max(0) as u32, top.max(0) as u32, width, height);
                let is_text = self.is_text;
                bleeds.found.push(Bleed { draw, is_text, at: (x, y), texture, cell, sides, level });
            }
        }
    }
}

/// Which end of its axis a side is, and where it starts on the screen and on the texture.
type Edge = (usize, (usize, [u64; 4]));

fn edge(quad: &Quad, axis: usize, end: usize) -> Option<Edge> {
    let (pixels, texels, other) = (quad.pixels, quad.upright?, 1 - axis);
    let place = [pixels[axis][end], texels[axis][end], pixels[other][0], texels[other][0]];
    Some((end, (axis, place.map(f64::to_bits))))
}

fn edges(quad: &Quad) -> impl Iterator<Item = Edge> {
    [(0, 0), (0, 1), (1, 0), (1, 1)].into_iter().filter_map(|(axis, end)| edge(quad, axis, end))
}
