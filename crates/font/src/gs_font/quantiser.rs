//! Turns a block's stored pixels into texels of any of the five modes.

use std::collections::HashMap;

use super::palette::{self, Histogram};
use crate::color::{ColorMode, GsColor, OPAQUE};
use crate::glyph::{Glyph, Pixels};

/// Where a texel can only be clear or opaque, it is clear below this alpha: a quarter.
const FAINT: u8 = OPAQUE / 4;

pub(super) struct Quantiser {
    mode: ColorMode,
    rule: Rule,
    palette: Vec<GsColor>,
    clear: u32,
}

/// How a stored value becomes a texel.
enum Rule {
    /// It is one already.
    Keep,
    /// Coverage picks the nearest step of an even ramp.
    Ramp,
    /// Its colour is written out.
    Direct,
    /// Its colour is looked up; every colour of the block is a key.
    Indexed(HashMap<GsColor, u8>),
}

impl Quantiser {
    pub(super) fn new<'a>(
        pixels: &Pixels,
        glyphs: impl Iterator<Item = &'a Glyph> + Clone,
        mode: ColorMode,
    ) -> Self {
        let entries = mode.palette_len();
        let (rule, mut palette) = match pixels {
            Pixels::Gs(own, clut) if *own == mode || (1..entries).contains(&clut.len()) => {
                (Rule::Keep, clut.clone())
            }
            _ if entries == 0 => (Rule::Direct, Vec::new()),
            Pixels::Coverage { .. } if suits_ramp(glyphs.clone(), entries) => {
                (Rule::Ramp, ramp(entries))
            }
            _ => {
                let (palette, indices) = palette::choose(&histogram(pixels, glyphs), entries);
                (Rule::Indexed(indices), palette)
            }
        };
        palette.resize(entries, GsColor(0));
        // The bilinear filter mixes in the colour of clear texels too. Around white ink they are
        // white, or every edge would darken.
        let clear = match (&rule, pixels) {
            (Rule::Direct, Pixels::Coverage { .. }) => direct(mode, pixels.gs_color(0)),
            (Rule::Direct, Pixels::Gs(_, clut)) => {
                clut.iter().find(|color| color.alpha() == 0).map_or(0, |&color| direct(mode, color))
            }
            _ => palette.iter().position(|color| color.alpha() == 0).unwrap_or(0) as u32,
        };
        Self { mode, rule, palette, clear }
    }

    pub(super) fn palette(&self) -> &[GsColor] {
        &self.palette
    }

    /// The texel that pads a picture and borders a cell.
    pub(super) fn clear(&self) -> u32 {
        self.clear
    }

    pub(super) fn texel(&self, pixels: &Pixels, value: u32) -> u32 {
        match &self.rule {
            Rule::Keep => value,
            Rule::Ramp => (value * (self.palette.len() as u32 - 1) + 127) / 255,
            Rule::Direct => direct(self.mode, pixels.gs_color(value)),
            Rule::Indexed(indices) => indices[&pixels.gs_color(value)].into(),
        }
    }
}

/// The even ramp suits all coverage but a few uneven levels, which a palette can keep exactly.
fn suits_ramp<'a>(glyphs: impl Iterator<Item = &'a Glyph>, entries: usize) -> bool {
    if entries == 256 {
        return true;
    }
    let mut used = [false; 256];
    glyphs.for_each(|glyph| glyph.data.iter().for_each(|&level| used[usize::from(level)] = true));
    let levels = || (1..256).filter(|&level| used[level]);
    levels().count() >= entries || levels().all(|level| level % 17 == 0)
}

/// White, in even steps from clear to opaque.
fn ramp(entries: usize) -> Vec<GsColor> {
    let coverage = |step| (step * 255 / (entries - 1)) as u8;
    (0..entries).map(|step| GsColor::from_rgba([255, 255, 255, coverage(step)])).collect()
}

fn histogram<'a>(pixels: &Pixels, glyphs: impl Iterator<Item = &'a Glyph>) -> Histogram {
    let mut counts = HashMap::<GsColor, u64>::new();
    for glyph in glyphs {
        let values: Vec<u32> = pixels.values(glyph).collect();
        for run in values.chunk_by(|a, b| a == b) {
            *counts.entry(pixels.gs_color(run[0])).or_default() += run.len() as u64;
        }
    }
    let mut histogram: Histogram = counts.into_iter().collect();
    histogram.sort_unstable();
    histogram
}

/// A colour as a texel of a direct mode.
///
/// PSMCT16 and PSMCT24 have no partial alpha. A bare threshold would break thin strokes, so a
/// partly covered texel is drawn opaque and dimmed by its alpha, which is what blending over black
/// gives. The faintest are dropped, as they would ring the glyph on any lighter ground.
fn direct(mode: ColorMode, color: GsColor) -> u32 {
    let [r, g, b, alpha] = color.channels().map(u32::from);
    let visible = color.alpha() >= FAINT;
    let dim = |channel: u32| (channel * alpha.min(OPAQUE.into()) + 64) / 128;
    let five = |channel: u32| ((channel + 4) / 8).min(31);
    match mode {
        ColorMode::Ct16 if visible => {
            five(dim(r)) | five(dim(g)) << 5 | five(dim(b)) << 10 | 1 << 15
        }
        ColorMode::Ct16 => five(r) | five(g) << 5 | five(b) << 10,
        // Black ink must not turn clear, so it becomes the darkest red.
        ColorMode::Ct24 if visible => (dim(r) | dim(g) << 8 | dim(b) << 16).max(1),
        ColorMode::Ct24 => 0,
        _ => color.0,
    }
}
