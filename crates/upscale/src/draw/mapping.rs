//! How an upright figure's texture lies on its pixels, and which texels are its own.

use std::ops::RangeInclusive;

use gs::DrawState;
use gs::reg::{Clamp, Filter, Wrap};

use super::figure::{Corner, Figure, Gradient, extent};

/// One texture coordinate along the screen axis that it follows.
#[derive(Clone, Copy, Debug)]
pub(super) struct Ramp {
    /// 0 for x, 1 for y.
    pub(super) axis: usize,
    /// The figure's two edges, in pixels.
    pub(super) span: (f64, f64),
    /// The coordinate at each of them.
    ends: (f64, f64),
}

impl Ramp {
    /// The ramps of U and of V.
    pub(super) fn both(figure: &Figure<'_>, turned: bool) -> [Self; 2] {
        [0, 1].map(|coordinate| {
            let axis = coordinate ^ usize::from(turned);
            let span = extent(figure.corners().map(|corner| corner.at[axis]));
            let at = |edge: f64| {
                let corner = figure.corners().find(|corner| corner.at[axis] == edge);
                corner.map_or(0.0, |Corner { texel, .. }| texel[coordinate])
            };
            Self { axis, span, ends: (at(span.0), at(span.1)) }
        })
    }

    /// Texels for each pixel.
    pub(super) fn step(self) -> f64 {
        (self.ends.1 - self.ends.0) / (self.span.1 - self.span.0).max(1.0 / 16.0)
    }

    /// The coordinate of a pixel, to the GS's sixteenth of a texel.
    pub(super) fn at(self, pixel: f64) -> f64 {
        ((self.ends.0 + (pixel - self.span.0) * self.step()) * 16.0 + 1e-6).floor() / 16.0
    }

    /// Whether each texel takes the same whole number of pixels. The native picture then lacks
    /// nothing that finer samples could find.
    pub(super) fn is_blocky(self, filter: Filter) -> bool {
        let pixels = self.step().abs().recip();
        filter == Filter::Nearest && pixels > 0.5 && (pixels - pixels.round()).abs() < 1e-3
    }

    /// How far ahead of its first native pixel each texel of a blocky ramp really starts.
    pub(super) fn lead(self) -> f64 {
        let boundary = self.span.0 + (self.ends.0.round() - self.ends.0) / self.step();
        (boundary - 1e-3).ceil() - boundary
    }

    /// The texels that the GS reads, and any more that lie wholly between the vertices.
    pub(super) fn texels(self, filter: Filter) -> RangeInclusive<i32> {
        let pixels = [self.span.0.ceil(), self.span.1.ceil() - 1.0];
        let (least, most) = extent(pixels.into_iter().map(|pixel| self.at(pixel)));
        let read = match filter {
            Filter::Nearest => (least.floor(), most.floor()),
            Filter::Bilinear => ((least - 0.5).floor(), (most - 0.5).ceil()),
        };
        let (from, to) = extent([self.ends.0, self.ends.1].into_iter());
        read.0.min(from.ceil()) as i32..=read.1.max(to.floor() - 1.0) as i32
    }
}

/// How far the coordinates move for a sample that lies off the pixel's centre.
///
/// What was `drawn` earlier holds that very sample already, one texel for one pixel.
pub(super) fn gradient(ramps: [Ramp; 2], filter: Filter, drawn: bool) -> Gradient {
    let mut gradient = Gradient::default();
    for (coordinate, ramp) in ramps.into_iter().enumerate() {
        if drawn || !ramp.is_blocky(filter) {
            gradient[coordinate][ramp.axis] = ramp.step();
        }
        gradient[coordinate][coordinate] -= f64::from(u8::from(drawn));
    }
    gradient
}

/// A CLAMP that keeps every sample to `texels`, and what to add to U and V to go with it.
pub(super) fn confine(state: &DrawState, texels: &[RangeInclusive<i32>; 2]) -> (Clamp, [f64; 2]) {
    let (mut clamp, (width, height)) = (state.clamp, state.texture_size(0));
    let mut offset = [0.0; 2];
    if let Some((min, max, by)) = region(clamp.wms(), width, clamp.minu(), clamp.maxu(), &texels[0])
    {
        (clamp, offset[0]) = (clamp.with_wms(Wrap::RegionClamp).with_minu(min).with_maxu(max), by);
    }
    if let Some((min, max, by)) =
        region(clamp.wmt(), height, clamp.minv(), clamp.maxv(), &texels[1])
    {
        (clamp, offset[1]) = (clamp.with_wmt(Wrap::RegionClamp).with_minv(min).with_maxv(max), by);
    }
    (clamp, offset)
}

/// The region on one axis, and the offset. A texture that really repeats has none.
fn region(
    mode: Wrap,
    size: u32,
    min: u16,
    max: u16,
    texels: &RangeInclusive<i32>,
) -> Option<(u16, u16, f64)> {
    let (first, last, size) = (*texels.start(), *texels.end(), size as i32);
    let within = |least: i32, most: i32| {
        Some((first.max(least).min(most) as u16, last.max(least).min(most) as u16, 0.0))
    };
    match mode {
        Wrap::Clamp => within(0, size - 1),
        Wrap::RegionClamp => within(min.into(), max.into()),
        Wrap::Repeat => {
            let start = first.div_euclid(size) * size;
            let region = ((first - start) as u16, (last - start) as u16, f64::from(-start));
            (last < start + size).then_some(region)
        }
        Wrap::RegionRepeat => None,
    }
}
