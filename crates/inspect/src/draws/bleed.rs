//! Which cells of an atlas a plain upscaler will read past.
//!
//! The GS samples a quad at whole pixels. An upscaler samples between them too, up to the quad's
//! very edges, and so can reach texels that the GS never reads. That shows if those hold ink.

use std::fmt;
use std::ops::RangeInclusive;

use gs::reg::Filter;
use gs::{Buffer, Rect};

use super::ink::{Look, Sampler, contrast};
use super::quad::Quad;
use crate::describe_buffer;

/// The largest scale that is reckoned with.
const SCALE: f64 = 8.0;
/// A fainter line is hardly seen.
const VISIBLE: u8 = 40;

/// A glyph or a tile beside which a plain upscaler will draw a line from the next cell.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Bleed {
    /// The first draw in which it does.
    pub draw: u64,
    /// Whether that draw looks like text.
    pub is_text: bool,
    /// The cell's top left pixel there.
    pub at: (i32, i32),
    /// The atlas.
    pub texture: Buffer,
    /// The cell's texels.
    pub cell: Rect,
    /// Which of `left`, `right`, `top` and `bottom`, on the screen.
    pub sides: Vec<&'static str>,
    /// How strong the line is at most, from 0 to 255.
    pub level: u8,
}

/// The sides of `quad` that bleed, and by how much at most. `continues` says whether the texels
/// past a side, given by axis and end, are what is drawn next to it anyway.
pub(super) fn sides(
    sampler: &Sampler<'_>,
    quad: &Quad,
    ground: Look,
    continues: impl Fn(usize, usize) -> bool,
) -> (Vec<&'static str>, u8) {
    let (mut sides, mut worst) = (Vec::new(), 0);
    // A turned quad is sampled all over its texels at any scale.
    let Some(texels) = quad.upright else { return (sides, worst) };
    let bilinear = sampler.state.tex1.mmag() == Filter::Bilinear;
    let maps = [0, 1].map(|axis| Map { pixels: quad.pixels[axis], texels: texels[axis], bilinear });
    for (axis, end) in [(0, 0), (0, 1), (1, 0), (1, 1)] {
        let Some((own, foreign, weight)) = maps[axis].overreach(end) else { continue };
        let strength = |along: i32| {
            let look = |n| sampler.look(if axis == 0 { [n, along] } else { [along, n] });
            contrast(look(foreign), ground).min(contrast(look(foreign), look(own)))
        };
        let level = maps[1 - axis].own().map(strength).max().unwrap_or(0);
        let level = (f64::from(level) * weight) as u8;
        if level > VISIBLE && !continues(axis, end) {
            sides.push([["left", "right"], ["top", "bottom"]][axis][end]);
            worst = worst.max(level);
        }
    }
    (sides, worst)
}

/// One axis of an upright quad.
struct Map {
    pixels: [f64; 2],
    texels: [f64; 2],
    bilinear: bool,
}

impl Map {
    /// Where the sample at `pixel` falls, with texel centres on whole numbers.
    fn sample(&self, pixel: f64) -> f64 {
        let Self { pixels: [x0, x1], texels: [u0, u1], bilinear } = *self;
        let u = u0 + (u1 - u0) * (pixel - x0) / (x1 - x0);
        if bilinear { (u * 16.0).floor() / 16.0 - 0.5 } else { u.floor() }
    }

    /// The texels that the GS reads, and any others that lie wholly within the quad.
    fn own(&self) -> RangeInclusive<i32> {
        let Self { pixels: [x0, x1], texels: [u0, u1], .. } = *self;
        let (a, b) = (self.sample(x0.ceil()), self.sample(x1.ceil() - 1.0));
        let (mut low, mut high) = (u0.min(u1), u0.max(u1));
        // From the first texel's centre to the last one's is a way to ask for both.
        if low.fract() == 0.5 && high.fract() == 0.5 && (x1 - x0) % (high - low + 1.0) == 0.0 {
            (low, high) = (low - 0.5, high + 0.5);
        }
        let first = a.min(b).floor().min(low.ceil());
        first as i32..=a.max(b).ceil().max(high.floor() - 1.0) as i32
    }

    /// If upscaling reads past the quad's own texels at one `end`: the last of those, the next one,
    /// and the weight that the next one gets.
    fn overreach(&self, end: usize) -> Option<(i32, i32, f64)> {
        let sample = self.sample([self.pixels[0], self.pixels[1] - 1.0 / SCALE][end]);
        let own = self.own();
        let (edge, step) = match sample {
            _ if sample < f64::from(*own.start()) => (*own.start(), -1),
            _ if sample > f64::from(*own.end()) => (*own.end(), 1),
            _ => return None,
        };
        Some((edge, edge + step, (sample - f64::from(edge)).abs().min(1.0)))
    }
}

impl fmt::Display for Bleed {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { draw, at: (x, y), cell, level, .. } = *self;
        let (what, sides) = (if self.is_text { "glyph" } else { "tile" }, self.sides.join(", "));
        write!(f, "draw {draw}, the {what} at {x},{y}: {sides}, by {level} levels; ")?;
        let (Rect { x, y, width, height }, texture) = (cell, describe_buffer(self.texture));
        write!(f, "texels {x},{y} {width}x{height} of {texture}")
    }
}
