//! What a cell of a texture looks like, and whether that is like a glyph.
//!
//! The thresholds are guessed. They only decide a mark in a list.

use gs::{DrawState, Memory};
use gs_soft::{Axis, Hardware, Stages};

use crate::Texture;

/// A texel as it shows: its colour times its opacity, and that opacity.
pub(super) type Look = [u8; 4];

const CLEAR: Look = [0; 4];

/// The greatest difference in any channel.
pub(super) fn contrast(a: Look, b: Look) -> u8 {
    (0..4).map(|channel| a[channel].abs_diff(b[channel])).max().unwrap_or(0)
}

/// A draw's texture, read as the draw reads it.
pub(super) struct Sampler<'a> {
    pub(super) state: &'a DrawState,
    pub(super) texture: Texture,
    pub(super) memory: &'a Memory,
}

impl Sampler<'_> {
    pub(super) fn look(&self, [u, v]: [i32; 2]) -> Look {
        let DrawState { tex0, test, .. } = self.state;
        let [across, down] = Axis::both(self.state, 0);
        let place = self.texture.buffer.locate(Hardware.wrap(across, u), Hardware.wrap(down, v));
        let colour = self.texture.colour(self.memory.read(place));
        let alpha_counts = tex0.tcc() && (self.state.blends() || test.ate());
        let opacity = if alpha_counts { u16::from(colour.a.min(128)) } else { 128 };
        [colour.r, colour.g, colour.b, 255].map(|level| (u16::from(level) * opacity / 128) as u8)
    }
}

/// What a cell holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Content {
    /// Thin strokes on a plain ground.
    Strokes,
    /// A space, a dot or a bar, which text has but which anything else may have too.
    Little,
    /// A picture, a pattern or a blob.
    Other,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Ink {
    pub(super) content: Content,
    /// Clear if any of the cell is, or else its commonest look.
    pub(super) ground: Look,
}

impl Ink {
    pub(super) fn of(sampler: &Sampler<'_>, [[left, right], [top, bottom]]: [[i32; 2]; 2]) -> Self {
        let places = (top..=bottom).flat_map(|v| (left..=right).map(move |u| [u, v]));
        let looks: Vec<Look> = places.map(|place| sampler.look(place)).collect();
        let ground = if looks.contains(&CLEAR) { CLEAR } else { commonest(looks.clone()) };
        let levels: Vec<u8> = looks.iter().map(|&look| contrast(look, ground)).collect();
        Self { content: content(&levels, (right - left + 1) as usize), ground }
    }
}

fn commonest(mut looks: Vec<Look>) -> Look {
    looks.sort_unstable();
    looks.chunk_by(|a, b| a == b).max_by_key(|run| run.len()).map_or(CLEAR, |run| run[0])
}

/// `levels` are the texels' contrasts with the ground, in rows of `width`.
fn content(levels: &[u8], width: usize) -> Content {
    let strongest = levels.iter().copied().max().unwrap_or(0);
    if strongest < 32 {
        return Content::Little;
    }
    let is_ink = |x: usize, y: usize| {
        x < width && levels.get(y.saturating_mul(width).saturating_add(x)) > Some(&(strongest / 2))
    };
    let (mut area, mut outline, mut low, mut high) = (0, 0, [usize::MAX; 2], [0; 2]);
    for (x, y) in (0..levels.len()).map(|n| (n % width, n / width)).filter(|&(x, y)| is_ink(x, y)) {
        let beside = [(x.wrapping_sub(1), y), (x + 1, y), (x, y.wrapping_sub(1)), (x, y + 1)];
        area += 1;
        outline += beside.into_iter().filter(|&(x, y)| !is_ink(x, y)).count();
        (low, high) = ([low[0].min(x), low[1].min(y)], [high[0].max(x), high[1].max(y)]);
    }
    let [across, down] = [0, 1].map(|axis| high[axis] - low[axis] + 1);
    let plain = levels.iter().filter(|&&level| level <= strongest / 4).count();
    // A stroke's thickness is twice its area over its outline. A disc's is 0.4 of its width.
    let is_thin = 2 * area * 10 <= 3 * outline * across.max(down);
    // An l or an i stands free in its cell, where the side of a box runs through it.
    let is_stem =
        down >= 7 && across <= 3 && down < levels.len() / width && 2 * plain >= levels.len();
    match across.min(down) {
        _ if is_stem => Content::Strokes,
        ..=3 => Content::Little,
        _ if across.max(down) <= 5 => Content::Little,
        _ if is_thin && 5 * plain >= levels.len() => Content::Strokes,
        _ => Content::Other,
    }
}
